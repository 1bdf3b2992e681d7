// A lane for each vehicle, on one axis of time.

import { html, ofRoute } from "./elements.js";
import { ACTIONS, describe, dotted, duration, number } from "./format.js";
import { extent, scale } from "./scales.js";
import { t } from "./words.js";

const MAX_CLEAR_WINDOWS = 8; // more than this on one lane are drawn faintly, or they would hide the stops

/** A box over a span of time, cut to the span of its track. An end of null is endless. */
function bar(track, kind, [start, end], title, stop = null) {
  const [from, to] = [Math.max(start, track[0]), Math.min(end ?? Infinity, track[1])];
  if (to < from) return null;
  const percent = scale(track, [0, 100]);
  const style = `left: ${percent(from)}%; width: ${percent(to) - percent(from)}%`;
  return html("i", { class: kind, title, style, "data-stop": stop });
}

export function visitBars(track, visit) {
  const [arrival, start, departure] = visit.times;
  const atWork = !["start", "position", "end"].includes(visit.action);
  const kind = [visit.action, visit.deviation && "missed", visit.isDone && "past"].filter(Boolean).join(" ");
  const stop = visit.action === "stop" ? visit.id : null;
  return [
    start > arrival && bar(track, "wait", [arrival, start], t("waiting {time}", { time: duration(start - arrival) })),
    atWork && bar(track, kind, [start, departure], describe(visit), stop),
    visit.setup > 0 && !visit.isDone && bar(track, "setup", [start, start + visit.setup]),
  ];
}

export const windowBars = (track, visit) => visit.windows.map((span) => bar(track, "window", span, describe(visit)));

const TRAFFIC = { rush: t("Rush hours"), quiet: t("Quiet hours") };
const trafficKind = ({ factor }) => (factor > 1 ? "rush" : "quiet");
const within = (track, traffic) =>
  traffic.filter(({ span: [start, end] }) => start < track[1] && (end ?? Infinity) > track[0]);

function factorsText(traffic) {
  const ends = new Set(extent(traffic.map(({ factor }) => factor)).map((factor) => number(factor, 2)));
  return t("drives take ×{factor}", { factor: [...ends].join("–") });
}

/** The further a factor is from 1, the deeper its shade. */
export const trafficBars = (track, traffic) =>
  within(track, traffic).map((each) => {
    const kind = trafficKind(each);
    const shade = bar(track, kind, each.span, dotted(TRAFFIC[kind], each.hours, factorsText([each])));
    shade.style.opacity = Math.min(0.45 + 0.55 * Math.abs(Math.log2(each.factor)), 1);
    return shade;
  });

function lane(view, route) {
  // Stops that share a window would only darken the same band.
  const distinct = new Map(route.visits.map((visit) => [visit.windows.join(), visit]));
  const track = html(
    "div",
    { class: distinct.size > MAX_CLEAR_WINDOWS ? "track crowded" : "track" },
    trafficBars(view.span, route.traffic),
    [...distinct.values()].map((visit) => windowBars(view.span, visit)),
    bar(view.span, "drive", route.span, `${route.label} · ${route.hours}`),
    route.visits.map((visit) => visitBars(view.span, visit)),
  );
  return html("div", { class: "lane", ...ofRoute(route) }, html("span", { class: "label" }, route.label), track);
}

export function timeline(view) {
  const percent = scale(view.span, [0, 100]);
  const ticks = (labelled) =>
    view.ticks.map(([instant, label]) => html("span", { style: `left: ${percent(instant)}%` }, labelled && label));
  const now = (text) => view.now && html("b", { class: "now", style: `left: ${percent(view.now.instant)}%` }, text);
  const day = ([[start, end], name]) =>
    html("span", { style: `left: ${percent(start)}%; right: ${100 - percent(end)}%` }, name);
  return [
    html(
      "div",
      { class: "axis" },
      view.days.length > 0 && html("div", { class: "days" }, view.days.map(day)),
      html("div", { class: "ticks" }, ticks(true), now(t("now {value}", { value: view.now.clock }))),
    ),
    html(
      "div",
      { class: "lanes" },
      html("div", { class: "rules" }, ticks(false), now()),
      view.routes.map((route) => lane(view, route)),
    ),
  ];
}

export function timelineLegend(view) {
  const has = (test) => view.routes.some((route) => route.visits.some(test));
  const traffic = within(view.span, [...new Set(view.routes.flatMap((route) => route.traffic))]);
  const trafficName = (kind) => {
    const own = traffic.filter((each) => trafficKind(each) === kind);
    return own.length > 0 && dotted(TRAFFIC[kind], factorsText(own));
  };
  const kinds = {
    drive: t("Driving"),
    stop: t("Service"),
    setup: has((visit) => visit.setup) && t("Set-up"),
    wait: t("Waiting"),
    break: ACTIONS.break,
    rest: has((visit) => visit.action === "rest") && ACTIONS.rest,
    reload: ACTIONS.reload,
    unload: has((visit) => visit.action === "unload") && ACTIONS.unload,
    collect: has((visit) => visit.action === "collect") && ACTIONS.collect,
    failed: has((visit) => visit.action === "failed") && ACTIONS.failed,
    stopped: has((visit) => visit.action === "stopped") && ACTIONS.stopped,
    "stop past": view.now && t("Done"),
    window: t("Window"),
    "stop missed": t("Outside its window"),
    rush: trafficName("rush"),
    quiet: trafficName("quiet"),
  };
  return Object.entries(kinds).map(([kind, name]) => name && html("li", {}, html("i", { class: kind }), name));
}
