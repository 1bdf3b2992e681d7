// Each aspiration's trapezoid, and the search over its cooling.

const peakPercent = (route) => 100 * Math.max(0, ...route.loads.map((load) => fullness(load.peak, load.capacity)));

// `step` is the least width worth drawing; `ofRoute` is the measure of one vehicle, where it has one.
const MEASURES = {
  load_percent: { title: "Load", colour: "#2563eb", step: 20, show: (value) => `${number(value)}%`, ofRoute: peakPercent },
  arrival_deviation_s: { title: "Arrival deviation", colour: "#ea580c", step: 300, show: duration, signed: true },
  vehicles_used: { title: "Vehicles used", colour: "#059669", step: 2, show: (value) => number(value) },
  duration_stddev_s: { title: "Deviation of durations", colour: "#c026d3", step: 300, show: duration },
  route_duration_s: { title: "Route duration", colour: "#b8860b", step: 1800, show: duration, ofRoute: (route) => route.duration },
  stops_per_route: { title: "Stops a route", colour: "#0891b2", step: 2, show: (value) => number(value), ofRoute: (route) => route.stops },
};
const MAX_MISSES = 4;

const measureOf = (name) => MEASURES[name] ?? { title: name, colour: "#64748b", step: 1, show: (value) => number(value) };
const pointList = (points) => points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");

function satisfactionAt([limitMin, idealMin, idealMax, limitMax], value) {
  if (idealMin !== null && value < idealMin) return value <= limitMin ? 0 : (value - limitMin) / (idealMin - limitMin);
  if (idealMax !== null && value > idealMax) return value >= limitMax ? 0 : (limitMax - value) / (limitMax - idealMax);
  return 1;
}

function trapezoidRange(measure, values) {
  const [low, high] = extent(values);
  const margin = Math.max(0.22 * (high - low), measure.step / 2);
  return [measure.signed || low < margin / 4 ? low - margin : Math.max(low - margin, 0), high + margin];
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
  const values = [...corners, achieved, ...drawn.map(([, value]) => value)].filter((value) => value !== null);
  const [low, high] = trapezoidRange(measure, values.length ? values : [0]);
  const [x, y] = [scale([low, high], [6, 274]), scale([0, 1], [88, 28])];
  const [limitMin, idealMin, idealMax, limitMax] = corners;
  const outline = [
    ...(idealMin === null ? [[low, 1]] : [[low, 0], [limitMin, 0], [idealMin, 1]]),
    ...(idealMax === null ? [[high, 1]] : [[idealMax, 1], [limitMax, 0], [high, 0]]),
  ].map(([value, level]) => [x(value), y(level)]);
  const on = (value) => ({ cx: x(value), cy: y(satisfactionAt(corners, value)) });
  return svg(
    "svg",
    { class: "trapezoid", viewBox: "0 0 280 110", role: "img", "aria-label": `${measure.title}: satisfaction by value` },
    svg("polygon", { points: pointList([[x(low), y(0)], ...outline, [x(high), y(0)]]) }),
    svg("line", { class: "base", x1: x(low), x2: x(high), y1: y(0), y2: y(0) }),
    svg("polyline", { points: pointList(outline) }),
    cornerLabels(corners, measure, x, y),
    achieved !== null && [
      svg("line", { class: "achieved", x1: x(achieved), x2: x(achieved), y1: 18, y2: y(0) }),
      svg("circle", { class: "achieved", r: 6, ...on(achieved) }),
      svg("text", { class: "achieved", x: x(achieved), y: 12 }, measure.show(achieved)),
    ],
    drawn.map(([route, value]) =>
      svg("circle", { r: 3.5, ...on(value), ...ofRoute(route) }, svg("title", {}, `${route.label}: ${measure.show(value)}`)),
    ),
  );
}

function missList(misses, measure) {
  const line = ({ who, by, pastLimit }) =>
    html("li", {}, `${who}: ${measure.show(Math.abs(by))} ${by < 0 ? "under" : "over"}${pastLimit ? ", past the limit" : ""}`);
  const more = misses.length > MAX_MISSES && html("li", {}, `and ${number(misses.length - MAX_MISSES)} more`);
  return html("ul", { class: "misses" }, misses.slice(0, MAX_MISSES).map(line), more);
}

function aspirationChart(aspiration, routes) {
  const { misses, proof, satisfaction } = aspiration;
  const measure = measureOf(aspiration.measure);
  const verdict = misses.some((miss) => miss.pastLimit) ? "bad" : satisfaction < 1 ? "fair" : "good";
  const badge = html("span", { class: `badge ${verdict}` }, verdict === "good" ? "met" : `${share(satisfaction)} satisfied`);
  return html(
    "figure",
    { class: verdict, "data-measure": aspiration.measure },
    html("figcaption", {}, html("b", {}, measure.title), badge),
    trapezoid(aspiration, measure, routes),
    missList(misses, measure),
    proof && html("p", { class: "proof" }, proof),
  );
}

/** `series` hold [fraction done, value] points; `ticks` are the [value, label] pairs of the vertical axis. */
function lineChart(title, series, ticks) {
  const [x, y] = [scale([0, 1], [52, 362]), scale(extent(ticks.map(([value]) => value)), [132, 10])];
  const line = ({ points, colour, dashed }) =>
    svg("polyline", {
      points: pointList(points.map(([done, value]) => [x(done), y(value)])),
      stroke: colour,
      "stroke-dasharray": dashed ? "4 4" : null,
    });
  const key = ({ name, colour }) => html("li", {}, html("i", { class: "drive", style: `--route: ${colour}` }), name);
  const chart = svg(
    "svg",
    { class: "lines", viewBox: "0 0 380 154", role: "img", "aria-label": title },
    ticks.map(([value, label]) => [
      svg("line", { class: "rule", x1: x(0), x2: x(1), y1: y(value), y2: y(value) }),
      svg("text", { class: "level", x: x(0) - 6, y: y(value) + 3.5 }, label),
    ]),
    [0, 0.25, 0.5, 0.75, 1].map((done) => svg("text", { x: x(done), y: 149 }, share(done))),
    series.map(line),
  );
  return html("figure", {}, html("figcaption", {}, html("b", {}, title)), chart, html("ul", { class: "legend" }, series.map(key)));
}

const trace = (history, value) =>
  history.map((moment) => [moment.done, value(moment)]).filter((point) => point.every(Number.isFinite));

function satisfactionChart(history) {
  const series = [
    { name: "Target Π₀", colour: "#94a3b8", dashed: true, points: trace(history, (moment) => moment.target) },
    { name: "Observed Π", colour: "#059669", points: trace(history, (moment) => moment.satisfaction) },
  ];
  const [least] = extent(series.flatMap(({ points }) => points.map(([, value]) => value)));
  const low = Math.min(Math.floor(least * 5) / 5, 0.8);
  return lineChart("Satisfaction", series, [low, (low + 1) / 2, 1].map((value) => [value, number(value, 2)]));
}

function weightChart(history) {
  const names = [...new Set(history.flatMap((moment) => Object.keys(moment.weights)))];
  const series = names
    .map((name) => ({
      name: measureOf(name).title,
      colour: measureOf(name).colour,
      points: trace(history, (moment) => Math.log10(moment.weights[name])),
    }))
    .filter(({ points }) => points.length);
  if (!series.length) return null;
  const [least, most] = extent(series.flatMap(({ points }) => points.map(([, value]) => value)));
  const low = Math.floor(least);
  const stride = Math.max(1, Math.ceil((most - low) / 4));
  const powers = Array.from({ length: Math.max(1, Math.ceil((most - low) / stride)) + 1 }, (_, n) => low + n * stride);
  const label = (power) => (Math.abs(power) > 4 ? `1e${power}` : number(10 ** power, 6));
  return lineChart("Weights (log scale)", series, powers.map((power) => [power, label(power)]));
}

function costChart(history) {
  const points = trace(history, (moment) => moment.cost);
  if (!points.length) return null;
  const [low, high] = extent(points.map(([, cost]) => cost));
  const brief = new Intl.NumberFormat("en", { notation: high < 1e5 ? "standard" : "compact", maximumSignificantDigits: 4 });
  const ticks = [...new Set([low, (low + high) / 2, high])].map((cost) => [cost, brief.format(cost)]);
  return lineChart("Cost", [{ name: "Best plan so far", colour: INK, points }], ticks);
}
