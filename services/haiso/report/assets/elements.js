// Every name reaches the page through these, as a text node or an attribute's value, and never as markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === null || value === undefined || value === false) continue;
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    // A strict content security policy refuses the attribute, but not the property.
    else if (name === "style") element.style.cssText = value;
    else element.setAttribute(name, value === true ? "" : value);
  }
  for (const child of children.flat(Infinity)) {
    if (child || child === 0) element.append(child);
  }
  return element;
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
export const button = (attributes, ...children) => html("button", { type: "button", ...attributes }, children);
export const find = (selector) => document.querySelector(selector);

/** Replaces an element's children. If the focus was on one with a `data-focus`, its successor gets it. */
export function put(element, ...children) {
  const focus = element.contains(document.activeElement) && document.activeElement.dataset.focus;
  element.replaceChildren();
  fill(element, {}, children);
  if (focus) element.querySelector(`[data-focus="${CSS.escape(focus)}"]`)?.focus({ preventScroll: true });
}

/** Scrolls the list alone; `scrollIntoView` would move the page too. */
export function reveal(list, item) {
  if (!item) return;
  const [outer, inner] = [list, item].map((element) => element.getBoundingClientRect());
  const margin = Math.max(0, outer.height - inner.height) / 2;
  if (inner.top < outer.top || inner.bottom > outer.bottom) list.scrollTop += inner.top - outer.top - margin;
}

/** Attributes that give an element its route's colour, and let it choose that route and be highlighted with it. */
export const ofRoute = (route) => ({ "data-route": route.index, style: `--route: ${route.colour}` });

/** `columns` have a `title`, a class `kind`, and `cell(item)`. */
export function table(columns, items, attributesOf = () => ({})) {
  const cells = (item) => columns.map(({ kind, cell }) => html("td", { class: kind }, cell(item)));
  const titles = columns.map(({ kind, title }) => html("th", { class: kind }, title));
  const rows = items.map((item) => html("tr", attributesOf(item), cells(item)));
  const content = html("table", {}, html("thead", {}, html("tr", {}, titles)), html("tbody", {}, rows));
  return html("div", { class: "table" }, content);
}

export function notice(kind, title, lines) {
  const items = lines.map((line) => html("li", {}, line));
  return items.length > 0 && html("div", { class: `notice ${kind}` }, html("b", {}, title), html("ul", {}, items));
}
