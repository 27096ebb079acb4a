// Text from a network reaches the page only through these, so it is never markup.

export function element(tag, text, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

export function fillSelect(select, names, first) {
  const before = select.value;
  const options = names.map((name) => element("option", name, { value: name }));
  select.replaceChildren(element("option", first, { value: "" }), ...options);
  select.value = names.includes(before) ? before : "";
}

export function swatch(text, color, shape = "dot") {
  const mark = element("i", "", { className: shape });
  mark.style.background = color;
  const item = element("span", text);
  item.prepend(mark);
  return item;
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
