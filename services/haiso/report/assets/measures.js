// What aspirations measure, in the dispatcher's words, and the trapezoid that scores each.

import { duration, finite, number } from "./format.js";
import { t } from "./words.js";

export const CORNERS = ["limit_min", "ideal_min", "ideal_max", "limit_max"];

export const fullness = (amount, capacity) => (amount ? amount / capacity : 0);
const peakPercent = (route) => 100 * Math.max(0, ...route.loads.map((load) => fullness(load.peak, load.capacity)));
const percent = (value) => `${number(value)}%`;
const plain = (value) => number(value);

// `step` is the least width worth drawing; `ofRoute` is the measure of one vehicle, where it has one.
const MEASURES = {
  load_percent: {
    title: t("Load"),
    colour: "#2563eb",
    step: 20,
    show: percent,
    ofRoute: peakPercent,
  },
  arrival_deviation_s: { title: t("Lateness"), colour: "#ea580c", step: 300, show: duration, signed: true },
  vehicles_used: { title: t("Vehicles used"), colour: "#059669", step: 2, show: plain },
  duration_stddev_s: { title: t("Balance"), colour: "#c026d3", step: 300, show: duration },
  route_duration_s: {
    title: t("Route duration"),
    colour: "#b8860b",
    step: 1800,
    show: duration,
    ofRoute: (route) => route.duration,
  },
  stops_per_route: {
    title: t("Stops per route"),
    colour: "#0891b2",
    step: 2,
    show: plain,
    ofRoute: (route) => route.stops.length,
  },
  stops_moved: { title: t("Stops moved"), colour: "#be123c", step: 2, show: plain },
  duration_spread_s: { title: t("Spread"), colour: "#7c3aed", step: 600, show: duration },
  overlap_percent: { title: t("Overlap"), colour: "#4d7c0f", step: 4, show: percent },
  preferences_missed: { title: t("Preferences"), colour: "#0f766e", step: 2, show: plain },
};

export const measureOf = (name) => MEASURES[name] ?? { title: name, colour: "#64748b", step: 1, show: plain };

/** An Aspiration's four levels, with null on an open side. A missing level equals its partner. */
export const cornersOf = (aspiration) =>
  CORNERS.map((corner, index) => finite(aspiration[corner]) ?? finite(aspiration[CORNERS[index ^ 1]]));

export function satisfactionAt([limitMin, idealMin, idealMax, limitMax], value) {
  if (idealMin !== null && value < idealMin) return value <= limitMin ? 0 : (value - limitMin) / (idealMin - limitMin);
  if (idealMax !== null && value > idealMax) return value >= limitMax ? 0 : (limitMax - value) / (limitMax - idealMax);
  return 1;
}
