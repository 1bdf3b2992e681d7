// A plan's totals.

import { distance, duration, number, share } from "./format.js";
import { t } from "./words.js";

/** Each has a `value` and the way to `show` it; `sign` is 1 where more is better. */
export function figuresOf({ summary, stops, unassigned, aspirations }) {
  const figure = (name, title, value, show, sign = -1, verdict = null) => ({ name, title, value, show, sign, verdict });
  const served = (n) => t("{n} of {all}", { n: number(n), all: number(stops) });
  const { satisfaction } = summary;
  return [
    aspirations.length > 0 &&
      figure("satisfaction", t("Satisfaction"), satisfaction, share, 1, satisfaction < 1 ? "fair" : "good"),
    figure("served", t("Stops served"), stops - unassigned.length, served, 1, unassigned.length ? "fair" : null),
    figure("vehicles", t("Vehicles"), summary.vehicles_used ?? 0, number),
    figure("time", t("Total time"), summary.duration_s ?? 0, duration),
    summary.distance_m > 0 && figure("distance", t("Distance"), summary.distance_m, distance),
    figure("cost", t("Cost"), summary.cost ?? 0, (cost) => number(cost, cost < 1e4 ? 2 : 0)),
  ].filter(Boolean);
}
