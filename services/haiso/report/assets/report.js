// The saved report: one plan, from the messages that are written into its file.

import { Board } from "./board.js";
import { driverOnCards, offerCards } from "./cards.js";
import { button, find, html, put } from "./elements.js";
import { figuresOf } from "./figures.js";
import { dotted } from "./format.js";
import { addRoads } from "./geometry.js";
import { viewOf } from "./view.js";
import { LANGUAGE, t } from "./words.js";

function drawReport({ problem, plan, history, tiles, roads }) {
  const view = addRoads(viewOf(problem, plan), roads);
  const entry = ({ title, value, show, verdict }) =>
    html("div", { class: verdict }, html("dt", {}, title), html("dd", {}, show(value)));
  document.documentElement.lang = LANGUAGE;
  if (!problem.name) put(find("h1"), t("Delivery plan"));
  put(find("#date"), dotted(view.date, view.now && t("as of {time}", { time: view.now.clock })));
  put(find("#figures"), figuresOf(view).map(entry));
  offerCards();
  const board = new Board(find("main"), tiles, {
    actions: button({ onclick: () => window.print() }, t("Print")),
    printsOnly: driverOnCards,
  });
  board.show(view);
  board.showCooling(history, view.summary);
}

drawReport(JSON.parse(find("#plan").textContent));
