// The list of routes, each driver's own list, and the stops that no driver has.

import { button, html, ofRoute, table } from "./elements.js";
import {
  ACTIONS,
  amounts,
  collectedText,
  deviation,
  distance,
  dotted,
  duration,
  number,
  pauseText,
  placeName,
  priorityText,
  stopCount,
  termsText,
  tieText,
} from "./format.js";
import { fullness } from "./measures.js";
import { trafficBars, visitBars, windowBars } from "./timeline.js";
import { t } from "./words.js";

// Phones of every make open this in a map; only Android knows `geo:`.
const MAP_LINK = "https://www.google.com/maps/search/?api=1&query=";
const ADDRESS_HEADER = /^(?!.*mail).*(addr|adress|anschrift|street|stra(ss|ß)e|direcci|住所|所在地)/i;

function meter(amount, capacity) {
  const level = fullness(amount, capacity);
  const filled = html("i", { style: `width: ${Math.min(level, 1) * 100}%` });
  return html("span", { class: level > 1 ? "meter over" : "meter" }, filled);
}

export const routeFacts = (route) =>
  dotted(stopCount(route.stops.length), duration(route.duration), route.distance && distance(route.distance));

const overtimeText = ({ overtime }) => overtime > 0 && t("overtime {time}", { time: duration(overtime) });

export function routeButton(route) {
  const loads = route.loads.map(({ unit, peak, capacity }) => [
    meter(peak, capacity),
    html("span", { class: "amount" }, `${number(peak, 2)} / ${number(capacity, 2)} ${unit}`),
  ]);
  const causes = [...new Set(route.violations.map((violation) => violation.cause))];
  const badge = (verdict, text) => html("span", { class: `badge ${verdict}` }, text);
  const badges = [
    route.isStopped ? badge("bad", t("stopped")) : route.isChanged && badge("fair", t("changed")),
    route.isSilent && badge("fair", t("silent")),
    route.overtime > 0 && badge("fair", overtimeText(route)),
    ...causes.map((text) => badge("bad", text)),
  ].filter(Boolean);
  return button(
    { class: "route", "aria-pressed": "false", "data-focus": route.key, ...ofRoute(route) },
    html("span", { class: "line" }, html("b", {}, route.label), html("span", {}, routeFacts(route))),
    html("span", { class: "loads", title: t("Peak load and capacity") }, loads),
    badges.length > 0 && html("span", { class: "causes" }, badges),
  );
}

/** The address, phone number and so on of a stop or a vehicle. */
export function attributeList({ attributes }) {
  const rank = ([name]) => (ADDRESS_HEADER.test(name) ? 0 : 1);
  const sorted = [...attributes].sort((one, other) => rank(one) - rank(other));
  const items = sorted.map(([name, text]) => html("li", {}, html("span", {}, name), " ", text));
  return items.length > 0 && html("ul", { class: "attributes" }, items);
}

function mapLink(place) {
  if (!place.degrees) return null;
  const href = MAP_LINK + place.degrees.map((degrees) => Number(degrees.toFixed(6))).join(",");
  const title = t("Open {place} in a map", { place: placeName(place) });
  return html("a", { class: "map-link", href, title, target: "_blank", rel: "noreferrer" }, t("Map"));
}

function tieLine(stop) {
  if (stop.goodsOf) return html("p", { class: "tie ahead" }, collectedText(stop));
  if (!stop.tie) return null;
  const kind = stop.tie.isAhead ? "tie ahead" : "tie";
  return html("p", { class: kind }, tieText(stop), html("small", {}, t("shipment {id}", { id: stop.tie.shipment })));
}

function placeCell(place) {
  const action = ACTIONS[place.action];
  const id = place.name && place.name !== place.id && !action && html("small", {}, place.id);
  const isNew = place.isNew && html("span", { class: "badge fair" }, t("new"));
  return [
    action && html("em", {}, action),
    placeName(place),
    id,
    isNew,
    place.priority > 0 && html("span", { class: "badge bad" }, priorityText(place)),
    mapLink(place),
    place.isPause && html("p", { class: "halt" }, pauseText(place)),
    tieLine(place),
    termsText(place) && html("p", { class: "halt" }, termsText(place)),
    attributeList(place),
  ];
}

function loadCell(route, visit) {
  if (visit.action === "end" || visit.offRoute) return null;
  return route.loads.map(({ unit, capacity }) => {
    const amount = visit.load.get(unit) ?? 0;
    return html("span", { class: "on-board" }, meter(amount, capacity), `${number(amount, 6)} ${unit}`);
  });
}

const trackCell = ({ span, traffic }, visit) =>
  !visit.offRoute &&
  html("div", { class: "track" }, trafficBars(span, traffic), windowBars(span, visit), visitBars(span, visit));

const mark = ({ action }) => (action === "failed" ? "✗" : "✓");

export function columnsOf(route) {
  const anyVisit = (test) => route.lines.some(test);
  const waits = (visit) => visit.times[1] > visit.times[0];
  const column = (title, kind, cell) => ({ title, kind, cell });
  return [
    column("#", "figure", (visit) => visit.number),
    column(t("Place"), "name", placeCell),
    column(t("Arrive"), "time", (visit) => visit.action !== "start" && visit.clocks[0]),
    anyVisit(waits) && column(t("Wait until"), "time", (visit) => waits(visit) && visit.clocks[1]),
    anyVisit((visit) => visit.setup) &&
      column(t("Set-up"), "figure", (visit) => visit.setup > 0 && duration(visit.setup)),
    column(t("Leave"), "time", (visit) => !["end", "stopped"].includes(visit.action) && visit.clocks[2]),
    anyVisit((visit) => visit.windowsText) &&
      column(t("Window"), "windows", (visit) => [
        visit.windowsText,
        visit.deviation !== 0 && html("strong", {}, deviation(visit.deviation)),
      ]),
    anyVisit((visit) => visit.delivery.size) && column(t("Deliver"), "figure", (visit) => amounts(visit.delivery)),
    anyVisit((visit) => visit.pickup.size) && column(t("Pick up"), "figure", (visit) => amounts(visit.pickup)),
    route.loads.length && column(t("On board"), "load", (visit) => loadCell(route, visit)),
    column(route.hours, "when", (visit) => trackCell(route, visit)),
    column(t("Done"), anyVisit((visit) => visit.isDone) ? "done begun" : "done", (visit) =>
      visit.isDone ? mark(visit) : ["stop", "collect"].includes(visit.action) && html("span", { class: "box" }),
    ),
  ].filter(Boolean);
}

export const violationLine = ({ cause, who, detail }) => [
  html("span", { class: "badge bad" }, cause),
  who ? ` ${who}: ${detail}` : ` ${detail}`,
];

export const brokenRules = (route) =>
  route.violations.map((violation) => html("p", { class: "broken" }, violationLine({ ...violation, who: "" })));

export function alsoOnBoard({ onBoard }) {
  const stops = onBoard.map(placeName).join(", ");
  return stops && html("p", { class: "hint" }, t("Also on board: the goods for {stops}", { stops }));
}

/** The chosen driver's list, on screen. */
export function driverSheet(view, route, onPrint) {
  const facts = dotted(
    view.date,
    route.hours,
    routeFacts(route),
    overtimeText(route),
    route.paidIdle > 0 && t("paid idle {time}", { time: duration(route.paidIdle) }),
    t("cost {cost}", { cost: number(route.cost, 2) }),
  );
  const print = html("span", { class: "actions" }, button({ onclick: onPrint }, t("Print this list")));
  return html(
    "section",
    { class: "card driver", style: `--route: ${route.colour}` },
    html("div", { class: "heading" }, html("h2", {}, route.label), html("p", { class: "hint" }, facts), print),
    attributeList(route),
    brokenRules(route),
    table(columnsOf(route), route.lines, (visit) => ({
      class: visit.isDone ? "past" : visit.isPause && "pause",
      "data-stop": visit.action === "stop" && visit.id,
    })),
    alsoOnBoard(route),
  );
}

/** `action(stop)`, if given, fills a last column. */
export function unassignedTable(stops, action) {
  const columns = [
    { title: t("Place"), kind: "name", cell: placeCell },
    { title: t("Reason"), kind: "time", cell: (stop) => html("span", { class: "badge bad" }, stop.reason) },
    { title: t("Why"), kind: "name", cell: (stop) => stop.detail },
    action && { title: "", kind: "time", cell: action },
  ];
  return table(columns.filter(Boolean), stops, (stop) => ({ "data-stop": stop.id }));
}
