// The drivers' lists, cut into pages. A browser would cut them too, but could not say whose page 2 of 3 is.

import { alsoOnBoard, attributeList, brokenRules, columnsOf, routeFacts } from "./drivers.js";
import { html, put } from "./elements.js";
import { dotted } from "./format.js";
import { sketch } from "./sketch.js";
import { LANGUAGE, t } from "./words.js";

// In CSS pixels: 186 mm by 253 mm, which is within the margins of both A4 and Letter.
const [LEAF_WIDTH, LEAF_HEIGHT] = [703, 956];
const [MIN_SKETCH_HEIGHT, MAX_SKETCH_HEIGHT, SKETCH_MARGIN] = [130, 320, 12];

const heightOf = (element) => element.getBoundingClientRect().height;

/** A stop's address and notes have the page's whole width, under its name and times. */
function linesTable(route, lines) {
  const columns = columnsOf(route).filter(({ kind }) => kind !== "when");
  const titles = columns.map(({ kind, title }) => html("th", { class: kind }, title));
  const rows = (line) => {
    const cells = columns.map(({ kind, cell }) => html("td", { class: kind }, cell({ ...line, attributes: [] })));
    const notes = attributeList(line);
    return html(
      "tbody",
      {},
      html("tr", { class: line.isDone ? "past" : line.isPause && "pause" }, cells),
      notes && html("tr", {}, html("td"), html("td", { colspan: columns.length - 1 }, notes)),
    );
  };
  return html("table", {}, html("thead", {}, html("tr", {}, titles)), lines.map(rows));
}

function leaf(view, route, lines, { page, pages, printed }) {
  const day = dotted(view.name, view.date, view.now && t("as of {time}", { time: view.now.clock }));
  return html(
    "section",
    { class: "leaf", style: `--route: ${route.colour}` },
    html(
      "div",
      { class: "heading" },
      html("h2", {}, route.label),
      html("p", { class: "day" }, day),
      html("p", { class: "folio" }, t("{page} of {pages}", { page, pages })),
    ),
    attributeList(route),
    html("p", { class: "facts-line" }, html("span", {}, dotted(route.hours, routeFacts(route))), printed),
    page === 1 && [brokenRules(route), alsoOnBoard(route)],
    linesTable(route, lines),
  );
}

/** `whole` has all of a route's lines. A page with fewer has no narrower a place for names, and so no taller a row. */
function cutIntoPages(whole, lines) {
  const heights = [...whole.querySelectorAll("tbody")].map(heightOf);
  const room = LEAF_HEIGHT - heightOf(whole) + heights.reduce((sum, height) => sum + height, 0);
  const pages = [];
  for (const [index, line] of lines.entries()) {
    if (!pages.length || heights[index] > pages.at(-1).left) pages.push({ lines: [], left: room });
    pages.at(-1).lines.push(line);
    pages.at(-1).left -= heights[index];
  }
  return pages;
}

/** A route's drawing takes what its last page has left, and never a page of its own. */
export function drawPages(paper, view, routes) {
  const time = new Date().toLocaleString(LANGUAGE, { dateStyle: "medium", timeStyle: "short", hourCycle: "h23" });
  const printed = t("printed {time}", { time });
  const wholes = routes.map((route) => leaf(view, route, route.lines, { page: 1, pages: 1, printed }));
  put(paper, wholes);
  paper.classList.add("measured");
  const cuts = routes.map((route, index) => cutIntoPages(wholes[index], route.lines));
  paper.classList.remove("measured");
  const leavesOf = (route, index) => {
    const pages = cuts[index];
    const leaves = pages.map(({ lines }, at) =>
      leaf(view, route, lines, { page: at + 1, pages: pages.length, printed }),
    );
    const height = Math.min(pages.at(-1).left - SKETCH_MARGIN, MAX_SKETCH_HEIGHT);
    const drawing = height >= MIN_SKETCH_HEIGHT && sketch(view.surface, [route], [], [LEAF_WIDTH, height]);
    if (drawing) leaves.at(-1).append(drawing);
    return leaves;
  };
  put(paper, routes.map(leavesOf));
}
