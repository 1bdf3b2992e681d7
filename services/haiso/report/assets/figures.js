// A plan's totals.

import { distance, duration, number, share } from "./format.js";
import { t } from "./words.js";

/** To the nearest `grain`, unless that would hide all of it. */
const rounded = (value = 0, grain = 1) => (value < grain ? value : Math.round(value / grain) * grain);

/** Each has a `value`, rounded as it is shown so that differences add up, and a `sign` of 1 where more is better. */
export function figuresOf({ summary, stops, unassigned, leftOut, urgentLeftOut, aspirations }) {
  const figure = (name, title, value, show, sign = -1, verdict = null) => ({ name, title, value, show, sign, verdict });
  const served = (n) => t("{n} of {all}", { n: number(n), all: number(stops) });
  const satisfaction = Math.floor(summary.satisfaction * 1000 + 1e-6) / 1000;
  return [
    aspirations.length > 0 &&
      figure("satisfaction", t("Satisfaction"), satisfaction, share, 1, satisfaction < 1 || leftOut ? "fair" : "good"),
    leftOut > 0 && figure("left-out", t("Required stops left out"), leftOut, number, -1, "bad"),
    urgentLeftOut > 0 && figure("urgent", t("Urgent stops left out"), urgentLeftOut, number, -1, "bad"),
    figure("served", t("Stops served"), stops - unassigned.length, served, 1, unassigned.length ? "fair" : null),
    figure("vehicles", t("Vehicles"), summary.vehicles_used ?? 0, number),
    figure("time", t("Total time"), rounded(summary.duration_s, 60), duration),
    summary.distance_m > 0 &&
      figure("distance", t("Distance"), rounded(summary.distance_m, summary.distance_m < 1000 ? 1 : 100), distance),
    figure("cost", t("Cost"), rounded(summary.cost, summary.cost < 1e4 ? 0.01 : 1), (cost) => number(cost, 2)),
  ].filter(Boolean);
}

/** What the aspirations add to the cost, if the search worked that out. */
export function priceText({ cost, cost_without_aspirations: without }) {
  if (without === undefined) return "";
  const costs = { cost: number(cost, 2), without: number(without, 2) };
  if (costs.cost === costs.without) return t("The aspirations add nothing to the cost.");
  const extra = without ? `${number(100 * (cost / without - 1))}%` : costs.cost;
  return t("The aspirations add {extra} to the cost: {cost} against {without}.", { extra, ...costs });
}
