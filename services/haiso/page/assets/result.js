// The routes' tab: the report's board, live while a search runs and editable after it.

import { Board } from "../../report/assets/board.js";
import { button, find, html, ofRoute, put } from "../../report/assets/elements.js";
import { ACTIONS, deviation, dotted, pauseText, placeName, tieText } from "../../report/assets/format.js";
import { countOf, NO_PLAN, viewOf } from "../../report/assets/view.js";
import { t } from "../../report/assets/words.js";
import { desk, watch } from "./desk.js";
import { enableDragging } from "./drag.js";
import { askWhereTo } from "./mover.js";
import { drawRoads } from "./roads.js";
import { scoreTable } from "./score.js";
import { SETTINGS } from "./settings.js";

/** A vehicle keeps its colour from plan to plan, whichever others are used. */
function shadesOf(problem) {
  let next = 0;
  const firsts = new Map();
  for (const vehicle of problem.vehicles) {
    firsts.set(vehicle.id, next);
    next += countOf(vehicle);
  }
  return (route) => firsts.get(route.vehicle) + route.copy;
}

let last = {};

/** What the tab shows: the run's best so far, or else the present version. Its `view` is made once for each plan. */
export function shown() {
  const { run, live, version } = desk;
  if (!run && !version) return null;
  const { problem, before, unplaced = [] } = run ?? version;
  const plan = run ? (live?.plan ?? before ?? NO_PLAN) : version.plan;
  if (last.plan !== plan || last.problem !== problem) {
    last = { problem, plan, view: viewOf(problem, plan, shadesOf(problem)) };
    const left = t("These orders have no position, and are not in this plan: {names}", { names: unplaced.join(", ") });
    if (unplaced.length) last.view.warnings = [left, ...last.view.warnings];
  }
  return { ...last, before };
}

function moveButton(board, stop) {
  if (board.view.now) return null;
  const label = t("Move {stop}", { stop: placeName(stop) });
  const attributes = {
    class: "move",
    "aria-label": label,
    "data-focus": `move ${stop.id}`,
    disabled: Boolean(desk.run),
  };
  return button({ ...attributes, onclick: () => askWhereTo(board, stop) }, t("Move"));
}

/** The chosen route's steps, under its button. */
function stepList(board, route) {
  const row = (visit) => {
    const time = html("time", { title: visit.offRoute && visit.windowsText }, visit.clocks[1]);
    if (visit.action !== "stop") {
      const text = dotted(ACTIONS[visit.action], visit.action === "failed" && placeName(visit), pauseText(visit));
      return html("li", { class: "other" }, html("b"), time, html("span", { title: text }, text));
    }
    const late = visit.deviation !== 0 && html("strong", {}, deviation(visit.deviation));
    const isAtFault = route.violations.some((violation) => violation.stop === visit.id);
    return html(
      "li",
      { class: visit.isDone ? "past" : isAtFault && "at-fault", "data-stop": visit.id },
      html("b", {}, visit.number),
      time,
      html(
        "span",
        { title: dotted(placeName(visit), tieText(visit)) },
        placeName(visit),
        visit.tie && html("small", {}, tieText(visit)),
      ),
      late,
      moveButton(board, visit),
    );
  };
  return html("ol", { class: "steps", style: ofRoute(route).style }, route.lines.map(row));
}

export function drawResult() {
  const [score, root] = [html("div", { id: "score" }), html("div", { class: "board" })];
  put(find("#result"), score, root);
  const board = new Board(root, SETTINGS.tiles, {
    hint: ({ now }) =>
      now
        ? t("This day is under way, so stops are moved only by planning again.")
        : t("Drag a stop to another vehicle, or choose a route and press Move."),
    underRoute: (route) => stepList(board, route),
    besideUnassigned: (stop) => moveButton(board, stop),
  });
  enableDragging(board);

  let drawn = {};
  watch(["version", "run", "live", "tab"], () => {
    const [now, { run, live, version }] = [shown(), desk];
    find("#result").hidden = !now || desk.tab !== "routes";
    find("#result").classList.toggle("running", Boolean(run));
    find("#result").classList.toggle("editable", !run && !now?.view.now);
    if ((run ?? version)?.day !== drawn.day) board.clear();
    if (!now) drawn = {};
    if (find("#result").hidden) return;
    if (now.view !== board.view || Boolean(run) !== drawn.isRunning) {
      const label = run ? t("So far") : t("Now");
      put(score, now.plan !== NO_PLAN && scoreTable(now.problem, now.plan, now.before, label));
      board.show(now.view);
    }
    if (!run) drawRoads(board, version);
    const history = (run ? live : version)?.history;
    if (history !== drawn.history) board.showCooling(history ?? [], run ? history?.at(-1) : version.plan.summary);
    drawn = { day: (run ?? version).day, isRunning: Boolean(run), history };
  });
}
