// An aspiration's trapezoid, with how the plan fares on it.

import { html, ofRoute, svg } from "./elements.js";
import { number, share } from "./format.js";
import { measureOf, satisfactionAt } from "./measures.js";
import { extent, pointList, scale } from "./scales.js";
import { t } from "./words.js";

const MAX_MISSES = 4;

/** The span of values to draw, with room on both sides. */
export function trapezoidRange(measure, values, room = 0.22) {
  const known = values.filter(Number.isFinite);
  const [low, high] = extent(known.length ? known : [0]);
  const margin = Math.max(room * (high - low), measure.step / 2);
  return [measure.signed || low < margin / 4 ? low - margin : Math.max(low - margin, 0), high + margin];
}

/** `x` places a value, and `y` a satisfaction. */
export function trapezoidShape([limitMin, idealMin, idealMax, limitMax], [low, high], x, y) {
  const at = (value, level) => [x(value), y(level)];
  const outline = [
    ...(idealMin === null ? [at(low, 1)] : [at(low, 0), at(limitMin, 0), at(idealMin, 1)]),
    ...(idealMax === null ? [at(high, 1)] : [at(idealMax, 1), at(limitMax, 0), at(high, 0)]),
  ];
  return [
    svg("polygon", { points: pointList([at(low, 0), ...outline, at(high, 0)]) }),
    svg("line", { class: "base", x1: x(low), x2: x(high), y1: y(0), y2: y(0) }),
    svg("polyline", { points: pointList(outline) }),
  ];
}

/** The ideals are labelled first, and a limit only where there is room left. */
function cornerLabels([limitMin, idealMin, idealMax, limitMax], measure, x, y) {
  const taken = [];
  return [idealMax, idealMin, limitMax, limitMin].map((corner) => {
    if (corner === null) return null;
    const label = measure.show(corner);
    const reach = 3.2 * label.length;
    if (taken.some(([centre, other]) => Math.abs(centre - x(corner)) < reach + other)) return null;
    taken.push([x(corner), reach]);
    return [
      svg("line", { class: "base", x1: x(corner), x2: x(corner), y1: y(0), y2: y(0) + 4 }),
      svg("text", { x: x(corner), y: y(0) + 17 }, label),
    ];
  });
}

function trapezoid({ corners, achieved }, measure, routes) {
  const items = measure.ofRoute ? routes.map((route) => [route, measure.ofRoute(route)]) : [];
  const drawn = items.filter(([, value]) => Number.isFinite(value));
  const range = trapezoidRange(measure, [...corners, achieved, ...drawn.map(([, value]) => value)]);
  const [x, y] = [scale(range, [6, 274]), scale([0, 1], [88, 28])];
  const on = (value) => ({ cx: x(value), cy: y(satisfactionAt(corners, value)) });
  const dot = ([route, value]) => {
    const title = svg("title", {}, `${route.label}: ${measure.show(value)}`);
    return svg("circle", { r: 3.5, ...on(value), ...ofRoute(route) }, title);
  };
  const label = t("{measure}: satisfaction by value", { measure: measure.title });
  return svg(
    "svg",
    { class: "trapezoid", viewBox: "0 0 280 110", role: "img", "aria-label": label },
    trapezoidShape(corners, range, x, y),
    cornerLabels(corners, measure, x, y),
    achieved !== null && [
      svg("line", { class: "achieved", x1: x(achieved), x2: x(achieved), y1: 18, y2: y(0) }),
      svg("circle", { class: "achieved", r: 6, ...on(achieved) }),
      svg("text", { class: "achieved", x: x(achieved), y: 12 }, measure.show(achieved)),
    ],
    drawn.map(dot),
  );
}

function missList(misses, measure) {
  const line = ({ who, by, pastLimit }) => {
    const values = { who, by: measure.show(Math.abs(by)) };
    const text = by < 0 ? t("{who}: {by} under", values) : t("{who}: {by} over", values);
    return html("li", {}, text, pastLimit && t(", past the limit"));
  };
  const hidden = misses.length - MAX_MISSES;
  const more = hidden > 0 && html("li", {}, t("and {n} more", { n: number(hidden) }));
  return html("ul", { class: "misses" }, misses.slice(0, MAX_MISSES).map(line), more);
}

const verdictOf = ({ misses, satisfaction }, leftOut) =>
  misses.some((miss) => miss.pastLimit) ? "bad" : satisfaction < 1 || leftOut ? "fair" : "good";

/** Nothing is plainly met while the plan leaves out required stops. */
export function verdictBadge(aspiration, leftOut) {
  const met = leftOut ? t("met, with stops left out") : t("met");
  const text = aspiration.satisfaction < 1 ? t("{share} satisfied", { share: share(aspiration.satisfaction) }) : met;
  return html("span", { class: `badge ${verdictOf(aspiration, leftOut)}` }, text);
}

export function aspirationChart(aspiration, { routes, leftOut }) {
  const measure = measureOf(aspiration.measure);
  return html(
    "figure",
    { class: verdictOf(aspiration, leftOut), "data-measure": aspiration.measure },
    html("figcaption", {}, html("b", {}, measure.title), verdictBadge(aspiration, leftOut)),
    trapezoid(aspiration, measure, routes),
    missList(aspiration.misses, measure),
    aspiration.proof && html("p", { class: "proof" }, aspiration.proof),
  );
}
