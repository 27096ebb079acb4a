// Text from a network reaches the page only through these, so it is never markup.

// biome-ignore lint/suspicious/noControlCharactersInRegex: it is these that XML cannot hold
const ILLEGAL_IN_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

export function element(tag, text, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

export function fillSelect(select, names, first) {
  const before = select.value;
  const options = names.filter(Boolean).map((name) => element("option", name, { value: name }));
  select.replaceChildren(element("option", first, { value: "" }), ...options);
  select.value = names.includes(before) ? before : "";
}

// An element of an XML file. `parent` is its parent, or for the root, its namespace.
export function xmlElement(parent, tag, attributes = {}, text = "") {
  const legal = (value) => String(value).toWellFormed().replace(ILLEGAL_IN_XML, "\ufffd");
  const made = document.createElementNS(parent.namespaceURI ?? parent, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, legal(value));
  made.textContent = legal(text);
  parent.append?.(made);
  return made;
}

export function xmlFile(root, type) {
  return new Blob(['<?xml version="1.0" encoding="UTF-8"?>\n', new XMLSerializer().serializeToString(root)], { type });
}

export function chip(text, remove) {
  return element("button", `${text} ×`, { className: "chip", title: "Remove", onclick: remove });
}

export function save(name, blob) {
  const href = URL.createObjectURL(blob);
  element("a", "", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

export function csvCell(value) {
  if (typeof value === "number") return String(value);
  return `"${value.replace(/^('*[=+\-@\t\r])/, "'$1").replaceAll('"', '""')}"`;
}

export const count = (number) => number.toLocaleString("en");
