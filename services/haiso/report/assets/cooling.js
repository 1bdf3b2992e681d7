// The search over its cooling: Π against its target, the weights, and the best cost.

import { html, svg } from "./elements.js";
import { number, share } from "./format.js";
import { measureOf } from "./measures.js";
import { extent, pointList, scale } from "./scales.js";
import { LANGUAGE, t } from "./words.js";

/** `series` hold [fraction done, value] points; `ticks` are the [value, label] pairs of the vertical axis. */
function lineChart(title, series, ticks) {
  const [x, y] = [scale([0, 1], [52, 362]), scale(extent(ticks.map(([value]) => value)), [132, 10])];
  const line = ({ points, colour, dashed }) =>
    svg("polyline", {
      points: pointList(points.map(([done, value]) => [x(done), y(value)])),
      stroke: colour,
      "stroke-dasharray": dashed && "4 4",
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
  const legend = html("ul", { class: "legend" }, series.map(key));
  return html("figure", {}, html("figcaption", {}, html("b", {}, title)), chart, legend);
}

const trace = (history, value) =>
  history.map((progress) => [progress.fraction_done, value(progress)]).filter((point) => point.every(Number.isFinite));

const valuesOf = (series) => series.flatMap(({ points }) => points.map(([, value]) => value));

function satisfactionChart(history) {
  const target = trace(history, (progress) => progress.satisfaction_target);
  const series = [
    { name: t("Target Π₀"), colour: "#94a3b8", dashed: true, points: target },
    { name: t("Observed Π"), colour: "#059669", points: trace(history, (progress) => progress.satisfaction) },
  ];
  const low = Math.min(Math.floor(extent(valuesOf(series))[0] * 5) / 5, 0.8);
  const ticks = [low, (low + 1) / 2, 1].map((value) => [value, number(value, 2)]);
  return lineChart(t("Satisfaction"), series, ticks);
}

function weightChart(history) {
  const names = new Set(history.flatMap((progress) => progress.terms.map((term) => term.measure)));
  const power = (name) => (progress) => Math.log10(progress.terms.find((term) => term.measure === name)?.weight);
  const series = [...names]
    .map((name) => ({ ...measureOf(name), name: measureOf(name).title, points: trace(history, power(name)) }))
    .filter(({ points }) => points.length);
  if (!series.length) return null;
  const [least, most] = extent(valuesOf(series));
  const low = Math.floor(least);
  const stride = Math.max(1, Math.ceil((most - low) / 4));
  const powers = Array.from({ length: Math.max(1, Math.ceil((most - low) / stride)) + 1 }, (_, n) => low + n * stride);
  const ticks = powers.map((each) => [each, Math.abs(each) > 4 ? `1e${each}` : number(10 ** each, 6)]);
  return lineChart(t("Weights (log scale)"), series, ticks);
}

function costChart(history) {
  const points = trace(history, (progress) => progress.best_cost);
  if (!points.length) return null;
  const series = [{ name: t("Best plan so far"), colour: "#0f172a", points }];
  const [low, high] = extent(valuesOf(series));
  const notation = high < 1e5 ? "standard" : "compact";
  const brief = new Intl.NumberFormat(LANGUAGE, { notation, maximumSignificantDigits: 4 });
  const ticks = [...new Set([low, (low + high) / 2, high])].map((cost) => [cost, brief.format(cost)]);
  return lineChart(t("Cost"), series, ticks);
}

/** `history` is a list of Progress messages. */
export const coolingCharts = (history) => [satisfactionChart(history), weightChart(history), costChart(history)];

export function effort({ iterations, elapsed_s: seconds }) {
  const values = { n: number(Number(iterations)), s: number(seconds) };
  return t("{n} moves in {s} s, from hot (0%) to cold (100%)", values);
}
