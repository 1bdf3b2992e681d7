// A lane for each vehicle, on one axis of time.

const MAX_CLEAR_WINDOWS = 8; // more than this on one lane are drawn faintly, or they would hide the stops

/** A box over a span of time, cut to the span of its track. An end of null is endless. */
function bar(track, kind, [start, end], title = null) {
  const [from, to] = [Math.max(start, track[0]), Math.min(end ?? Infinity, track[1])];
  if (to < from) return null;
  const percent = scale(track, [0, 100]);
  return html("i", { class: kind, title, style: `left: ${percent(from)}%; width: ${percent(to) - percent(from)}%` });
}

function visitBars(track, visit) {
  const [arrival, start, departure] = visit.times;
  const atWork = visit.action !== "start" && visit.action !== "end";
  return [
    start > arrival && bar(track, "wait", [arrival, start], `waiting ${duration(start - arrival)}`),
    atWork && bar(track, visit.deviation ? "stop missed" : visit.action, [start, departure], describe(visit)),
  ];
}

const windowBars = (track, visit) => visit.windows.map((span) => bar(track, "window", span, describe(visit)));

function lane(plan, route) {
  // Stops that share a window would only darken the same band.
  const distinct = new Map(route.visits.map((visit) => [visit.windows.join(), visit]));
  const track = html(
    "div",
    { class: distinct.size > MAX_CLEAR_WINDOWS ? "track crowded" : "track" },
    [...distinct.values()].map((visit) => windowBars(plan.span, visit)),
    bar(plan.span, "drive", route.span, `${route.label} · ${route.hours}`),
    route.visits.map((visit) => visitBars(plan.span, visit)),
  );
  return html("div", { class: "lane", ...ofRoute(route) }, html("span", { class: "label" }, route.label), track);
}

function timeline(plan) {
  const percent = scale(plan.span, [0, 100]);
  const ticks = (labelled) =>
    plan.ticks.map(([instant, label]) => html("span", { style: `left: ${percent(instant)}%` }, labelled && label));
  return [
    html("div", { class: "axis" }, html("div", { class: "ticks" }, ticks(true))),
    html(
      "div",
      { class: "lanes" },
      html("div", { class: "rules" }, ticks(false)),
      plan.routes.map((route) => lane(plan, route)),
    ),
  ];
}
