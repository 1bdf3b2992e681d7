// What is good enough: a switch for each aspiration, and its trapezoid while it is on.

import { find, html, put } from "../../report/assets/elements.js";
import { cornersOf, measureOf } from "../../report/assets/measures.js";
import { verdictBadge } from "../../report/assets/trapezoid.js";
import { fleetSize, preferenceLevels } from "../../report/assets/view.js";
import { t } from "../../report/assets/words.js";
import { desk, update, watch } from "./desk.js";
import { TrapezoidEditor } from "./handles.js";
import { shown } from "./result.js";
import { hasWishes, priceLine, spendCard } from "./spend.js";

const MINUTES = { unit: t("min"), per: 60, grain: 60 };
const PERCENT = { unit: "%", per: 1, grain: 1 };
const COUNT = { unit: "", per: 1, grain: 1 };

const upTo = (ideal, limit) => ({ ideal_max: ideal, limit_max: limit });

/** The vehicles in use or, before there is a plan, all of them. */
const vehiclesOut = () => shown()?.view.routes.length || fleetSize(desk.problem) || 1;

// `first` gives the levels that an aspiration has when it is switched on.
const WISHES = {
  duration_spread_s: {
    meaning: t("The longest day minus the shortest."),
    scale: MINUTES,
    first: () => upTo(3600, 7200),
  },
  vehicles_used: {
    meaning: t("How many vehicles go out."),
    scale: COUNT,
    first: () => upTo(vehiclesOut(), vehiclesOut() + 2),
  },
  arrival_deviation_s: {
    meaning: t("How long after its window a stop may be served."),
    scale: MINUTES,
    first: () => upTo(0, 900),
  },
  route_duration_s: {
    meaning: t("How long each driver's day is."),
    scale: { unit: t("h"), per: 3600, grain: 900 },
    first: () => upTo(8 * 3600, 9 * 3600),
  },
  load_percent: {
    meaning: t("How full each vehicle is. Over 100% allows overload."),
    scale: PERCENT,
    first: () => ({ limit_min: 40, ideal_min: 70 }),
  },
  stops_per_route: {
    meaning: t("How many stops each driver has."),
    scale: COUNT,
    first: () => {
      const even = Math.ceil(desk.problem.stops.length / vehiclesOut());
      return upTo(even, even + 3);
    },
  },
  overlap_percent: {
    meaning: t("How many neighbouring stops have different drivers."),
    scale: PERCENT,
    first: () => upTo(20, 60),
  },
  duration_stddev_s: {
    meaning: t("The standard deviation of the drivers' days."),
    scale: MINUTES,
    first: () => upTo(1800, 3600),
  },
  stops_moved: {
    meaning: t("How many stops may change driver."),
    scale: COUNT,
    first: () => upTo(0, Math.ceil(desk.problem.stops.length / 4)),
    isOffered: () => desk.version || desk.problem?.initial_routes.length,
  },
  preferences_missed: {
    meaning: t("How many stops may have another driver than their usual one. Switched off, as few as can be."),
    scale: COUNT,
    first: () => preferenceLevels(desk.problem),
    isOffered: () => desk.problem && preferenceLevels(desk.problem).limit_max > 0,
  },
};

export const haveSameLevels = (one, other) => String(cornersOf(one ?? {})) === String(cornersOf(other ?? {}));

/** The value in the shown plan that is furthest from the ideal range, or else nearest to its edge. */
function achievedIn(view, name, levels) {
  if (!view?.routes.length) return null;
  const { ofRoute } = measureOf(name);
  if (!ofRoute) return view.aspirations.find(({ measure }) => measure === name)?.achieved ?? view.summary[name] ?? null;
  const [, low, high] = cornersOf(levels);
  const excess = (value) => Math.max((low ?? -Infinity) - value, value - (high ?? Infinity));
  const values = view.routes.map(ofRoute).filter(Number.isFinite);
  return values.sort((one, other) => excess(other) - excess(one))[0] ?? null;
}

function setLevels(name, levels) {
  const { [name]: _former, ...others } = desk.aspirations;
  update({ aspirations: levels && Object.keys(levels).length ? { ...others, [name]: levels } : others });
}

function wishCard(name, { meaning, scale, first, isOffered = () => true }) {
  const editor = new TrapezoidEditor(name, scale, (levels) => setLevels(name, levels));
  const onchange = ({ target }) => setLevels(name, target.checked && first());
  const toggle = html("input", { type: "checkbox", class: "switch", onchange });
  const badge = html("span");
  const body = html("div", {}, html("p", { class: "hint" }, meaning), editor.element);
  const title = html("label", { title: meaning }, toggle, html("b", {}, measureOf(name).title));
  const card = html("div", { class: "wish", "data-measure": name }, html("div", { class: "line" }, title, badge), body);

  watch(["aspirations", "problem", "version", "run", "live"], () => {
    const [levels, now] = [desk.aspirations[name], shown()];
    Object.assign(toggle, { checked: Boolean(levels), disabled: !desk.problem });
    card.hidden = !levels && !isOffered();
    body.hidden = !levels;
    // A verdict on other levels than these would mislead.
    const isJudged = now && haveSameLevels(levels, now.problem.aspirations[name]);
    const result = isJudged && now.view.aspirations.find(({ measure }) => measure === name);
    put(badge, result && verdictBadge(result, now.view.leftOut));
    if (levels) editor.show(levels, achievedIn(now?.view, name, levels));
  });
  return card;
}

export function drawWishes() {
  const hint = html("p", { class: "hint" }, t("With none switched on, haiso looks for the cheapest plan."));
  const cards = Object.entries(WISHES).map(([name, wish]) => wishCard(name, wish));
  put(find("#wishes"), html("h2", {}, t("Say what is good enough")), priceLine(), cards, spendCard(), hint);
  watch(["aspirations", "problem"], () => {
    hint.hidden = hasWishes();
  });
}
