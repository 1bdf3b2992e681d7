"use strict";

// Every name reaches the page through these, as a text node or an attribute's value, and never as markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== null) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child || child === 0) element.append(child);
  }
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const find = (selector) => document.querySelector(selector);
const add = (selector, ...children) => fill(find(selector), {}, children);

/** Attributes that give an element its route's colour, and let it choose that route and be highlighted with it. */
const ofRoute = (route) => ({ "data-route": route.index, style: `--route: ${route.colour}` });

/** The linear map from one range to another. */
const scale = ([from, to], [start, end]) => (value) => start + ((value - from) / (to - from || 1)) * (end - start);

const extent = (values) =>
  values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
