// Numbers and names as the report and the page word them.

import { LANGUAGE, t } from "./words.js";

const NUMBER_FORMATS = new Map(
  [0, 1, 2, 6].map((digits) => [digits, new Intl.NumberFormat(LANGUAGE, { maximumFractionDigits: digits })]),
);
export const number = (value, digits = 1) => (value === null ? "–" : NUMBER_FORMATS.get(digits).format(value + 0));

/** JSON has "Infinity" and "NaN" as strings. */
export const finite = (value) => (Number.isFinite(value) ? value : null);

export const stopCount = (n) => (n === 1 ? t("1 stop") : t("{n} stops", { n: number(n) }));
export const routeCount = (n) => (n === 1 ? t("1 route") : t("{n} routes", { n: number(n) }));
export const vehicleCount = (n) => (n === 1 ? t("1 vehicle") : t("{n} vehicles", { n: number(n) }));

export const amounts = (load) =>
  [...load]
    .filter(([, amount]) => amount)
    .map(([unit, amount]) => `${number(amount, 6)} ${unit}`)
    .join(", ");

export const distance = (metres) => (metres < 1000 ? `${number(metres, 0)} m` : `${number(metres / 1000)} km`);

/** Rounded down, so that only full satisfaction reads as 100%. */
export const share = (fraction) => `${number(Math.floor(fraction * 1000 + 1e-6) / 10)}%`;

export function duration(seconds) {
  if (seconds < 0) return `−${duration(-seconds)}`;
  if (seconds > 0 && seconds < 60) return t("{s} s", { s: number(seconds) });
  const minutes = Math.round(seconds / 60);
  if (minutes < 120) return t("{min} min", { min: minutes });
  const parts = { h: number(Math.floor(minutes / 60)), min: minutes % 60 };
  return parts.min ? t("{h} h {min} min", parts) : t("{h} h", parts);
}

export function deviation(seconds) {
  const time = duration(Math.abs(seconds));
  return seconds < 0 ? t("{time} early", { time }) : t("{time} late", { time });
}

export const placeName = (visit) => visit.name || visit.id;
export const numbersOf = ([first, ...others]) =>
  others.length > 1 ? `${first.number}+` : [first, ...others].map((stop) => stop.number).join(",");
export const dotted = (...parts) => parts.filter(Boolean).join(" · ");

export const ACTIONS = {
  start: t("Start"),
  reload: t("Reload"),
  unload: t("Unload"),
  break: t("Break"),
  rest: t("Rest"),
  end: t("End"),
  collect: t("Collect"),
  failed: t("Failed call"),
  position: t("Free again"),
  stopped: t("Stopped"),
};

const numbered = (place) => (place.number ? `${place.number}. ${placeName(place)}` : placeName(place));

/** Where a shipment's end sends its load, or has it from. */
export function tieText({ tie }) {
  if (!tie) return "";
  const stop = numbered(tie);
  return tie.isAhead ? t("to {stop}", { stop }) : t("from {stop}", { stop });
}

/** How long a break or a rest is, and where it is taken. */
export function pauseText({ isPause, times, halt, offRoute }) {
  if (!isPause) return "";
  if (offRoute) return dotted(duration(offRoute.length), offRoute.where);
  const values = halt && { place: numbered(halt.place) };
  const where = halt && (halt.isThere ? t("at {place}", values) : t("on the way to {place}", values));
  return dotted(duration(times[2] - times[1]), where);
}

export const collectedText = ({ goodsOf }) => goodsOf && t("goods for {stop}", { stop: placeName(goodsOf) });

export const priorityText = ({ priority }) =>
  priority > 0 && (priority === 100 ? t("urgent") : t("priority {n}", { n: priority }));

/** Who is to serve a stop, and with which others. */
export const termsText = ({ allowed, pinned, usual, companions }) =>
  dotted(
    companions?.length && t("with {stops}", { stops: companions.join(", ") }),
    pinned && t("pinned to {vehicle}", { vehicle: pinned }),
    allowed && t("only {vehicles}", { vehicles: allowed }),
    usual && t("usually {vehicles}", { vehicles: usual }),
  );

export function describe(visit) {
  return dotted(
    `${visit.action === "stop" ? `${visit.number}.` : ACTIONS[visit.action]} ${placeName(visit)}`,
    visit.hours,
    priorityText(visit),
    pauseText(visit),
    visit.setup && t("set-up {time}", { time: duration(visit.setup) }),
    tieText(visit),
    collectedText(visit),
    visit.windowsText && t("window {windows}", { windows: visit.windowsText }),
    visit.deviation && deviation(visit.deviation),
    visit.isDone && visit.action !== "failed" && t("done"),
  );
}

/** By the names of `UnassignedReason` and `Rule`, less their prefixes. */
const CAUSES = {
  ALLOWED_VEHICLES: t("allowed vehicles"),
  BREAK: t("break"),
  CAPACITY: t("capacity"),
  CHEAPER_TO_SKIP: t("cheaper to skip"),
  FAILED: t("failed call"),
  MAX_DISTANCE: t("distance limit"),
  MAX_DRIVING: t("driving limit"),
  MAX_DURATION: t("duration limit"),
  MAX_STOPS: t("limit on stops"),
  NO_PLACE: t("no place"),
  NO_ROAD: t("no road"),
  NOT_IN_ROUTES: t("not in routes"),
  ON_BOARD: t("goods on board"),
  PINNED: t("pinned"),
  PRIORITY: t("priority"),
  RELOAD: t("reload"),
  REPEATED_STOP: t("repeated stop"),
  REST: t("rest"),
  ROUTE_LIMIT: t("route limit"),
  SHIFT: t("shift"),
  SHIPMENT: t("shipment"),
  SKILL: t("skill"),
  SKIPPED_FOR_ASPIRATION: t("skipped for aspiration"),
  TOGETHER: t("together"),
  WINDOW: t("window"),
};

export function cause(value) {
  const name = String(value).replace(/^(UNASSIGNED_REASON|RULE)_/, "");
  return CAUSES[name] ?? name.toLowerCase().replaceAll("_", " ");
}
