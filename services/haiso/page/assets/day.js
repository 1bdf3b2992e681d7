// The stops' tab: what was understood of the file, on a map and row by row.

import { button, find, html, notice, put } from "../../report/assets/elements.js";
import {
  amounts,
  dotted,
  duration,
  number,
  priorityText,
  stopCount,
  termsText,
  tieText,
  vehicleCount,
} from "../../report/assets/format.js";
import { placesOf } from "../../report/assets/geometry.js";
import { RouteMap } from "../../report/assets/map.js";
import { countOf, fleetSize, NO_PLAN, stopIn, viewOf } from "../../report/assets/view.js";
import { t } from "../../report/assets/words.js";
import { desk, watch } from "./desk.js";
import { earlierDay, FleetForm, isBenchmark, readingOptions } from "./forms.js";
import { HOURS_SETTINGS, HoursForm } from "./hours.js";
import { Positions, placementsOf } from "./positions.js";
import { FLEET_SETTINGS, isOfTheRequest, remarksOf } from "./remarks.js";
import { SETTINGS } from "./settings.js";
import { SheetTable } from "./sheet.js";

export const factsOf = (problem) => dotted(stopCount(problem.stops.length), vehicleCount(fleetSize(problem)));

function total(items, loadOf, timesOf = () => 1) {
  const sums = new Map();
  for (const item of items) {
    for (const [unit, amount] of Object.entries(loadOf(item)))
      sums.set(unit, (sums.get(unit) ?? 0) + amount * timesOf(item));
  }
  return amounts(sums);
}

function restsOf({ vehicles }) {
  const texts = vehicles
    .flatMap(({ rests = [] }) => rests)
    .flatMap(({ duration_s: length, after_driving_s: driving, after_working_s: working }) => [
      driving && t("{rest} after {time} of driving", { rest: duration(length), time: duration(driving) }),
      working && t("{rest} after {time} of work", { rest: duration(length), time: duration(working) }),
    ]);
  return dotted(...new Set(texts));
}

function payOf({ vehicles }) {
  const texts = vehicles.flatMap(({ cost = {} }) => [
    "overtime_after_s" in cost &&
      t("{rate} an hour after {time}", {
        rate: number(cost.overtime_per_hour, 2),
        time: duration(cost.overtime_after_s),
      }),
    cost.min_paid_s && t("for at least {time}", { time: duration(cost.min_paid_s) }),
  ]);
  return dotted(...new Set(texts));
}

function summary(problem) {
  const { stops, vehicles, shipments } = problem;
  const having = (test) => stops.some(test) && stopCount(stops.filter(test).length);
  const service = stops.reduce((sum, stop) => sum + stop.service_s, 0);
  const facts = [
    [t("Stops"), stopCount(stops.length)],
    [t("With a window"), having((stop) => stop.windows.length)],
    [t("With a priority"), having((stop) => stop.priority)],
    [t("For certain vehicles"), having((stop) => stop.allowed_vehicles?.length || stop.pinned)],
    [t("With a usual vehicle"), having((stop) => stop.preferred_vehicles?.length)],
    [t("Served together"), having((stop) => stop.together)],
    [t("Deliver"), total(stops, (stop) => stop.delivery)],
    [t("Pick up"), total(stops, (stop) => stop.pickup)],
    [
      t("Shipments"),
      shipments.length > 0 &&
        dotted(
          number(shipments.length),
          total(shipments, (each) => each.load),
        ),
    ],
    [t("Service"), service > 0 && duration(service)],
    [t("Fleet"), vehicleCount(fleetSize(problem))],
    [t("Capacity"), total(vehicles, (vehicle) => vehicle.capacity, countOf)],
    [t("Rests"), restsOf(problem), "whole"],
    [t("Pay"), payOf(problem), "whole"],
  ];
  const entry = ([title, text, kind]) =>
    text && html("div", { class: kind }, html("dt", {}, title), html("dd", {}, text));
  return html("dl", { class: "facts" }, facts.map(entry));
}

/** The rows of a refused sheet that have a position, as enough of a problem to draw. */
function draftOf(sheet) {
  const rows = sheet?.rows.filter((row) => "lat" in row) ?? [];
  const nameAt = sheet?.columns.findIndex((column) => column.field === "name");
  const locations = rows.map(({ id, cells, lat, lon }) => ({ id, name: cells[nameAt], lat, lon }));
  return { locations, stops: rows.map(({ id }) => ({ id, location: id })), vehicles: [], shipments: [], travel: [] };
}

/** A table for a day that came from no sheet. */
function sheetOf(stops, name) {
  const cells = [
    [t("ID"), (stop) => stop.id],
    [t("Name"), (stop) => stop.name],
    [t("Deliver"), (stop) => amounts(stop.delivery)],
    [t("Pick up"), (stop) => amounts(stop.pickup)],
    [t("Shipment"), (stop) => dotted(stop.tie?.shipment, tieText(stop))],
    [t("Set-up"), (stop) => stop.setup > 0 && duration(stop.setup)],
    [t("Service"), (stop) => stop.service > 0 && duration(stop.service)],
    [t("Window"), (stop) => stop.windowsText],
    [t("Terms"), (stop) => dotted(priorityText(stop), termsText(stop))],
    [t("Note for the driver"), (stop) => dotted(...stop.attributes.values())],
  ].filter(([, cell]) => stops.some(cell));
  const rows = stops.map((stop, index) => ({
    number: index + 1,
    id: stop.id,
    cells: cells.map(([, cell]) => cell(stop)),
  }));
  return { name, columns: cells.map(([header]) => ({ header })), rows, fields: [] };
}

class Day {
  #map = null;
  #outline = "";
  #tables = { stops: new SheetTable("stops", (id) => this.#ring(id)), fleet: new SheetTable("fleet") };
  #fleetForm = new FleetForm();
  #hoursForm = new HoursForm();
  #positions = new Positions();

  constructor(root) {
    const fold = (title, content) => html("details", {}, html("summary", {}, title), content);
    const sheetCard = (table) =>
      html("section", { class: "card" }, html("div", { class: "heading" }), this.#tables[table].element);
    this.notices = html("div", { id: "remarks", role: "status" });
    this.frame = html("div", { class: "map-frame" });
    this.facts = html("div");
    this.positions = fold(t("Positions"), this.#positions.element);
    this.fleet = fold(t("Fleet"), this.#fleetForm.element);
    this.usual = fold(t("Usual drivers"), html("div", { class: "fields" }));
    this.hours = fold(t("Drivers' hours and traffic"), this.#hoursForm.element);
    this.options = fold(t("Reading options"), html("div", { class: "fields" }));
    this.folds = [this.positions, this.fleet, this.usual, this.hours, this.options];
    const side = html("div", { id: "understood" }, this.facts, this.folds);
    this.overview = html("section", { id: "day-overview", class: "card" }, this.frame, side);
    this.cards = { stops: sheetCard("stops"), fleet: sheetCard("fleet") };
    put(root, this.notices, this.overview, this.cards.stops, this.cards.fleet);
  }

  clear() {
    this.#fleetForm.clear();
    for (const fold of this.folds) fold.open = false;
  }

  show() {
    const { source, reading, problem } = desk;
    const remarks = reading ? remarksOf(reading, source.settings) : [];
    const view = viewOf(problem ?? draftOf(reading?.stops), NO_PLAN);
    const needsMap = placementsOf(reading).length > 0;
    const isReading = !reading && !problem;
    this.overview.hidden = isReading;
    put(this.notices, isReading ? html("p", { class: "reading" }, t("Reading…")) : this.#notices(remarks));
    put(this.facts, problem && [html("h2", {}, t("What was understood")), summary(problem)]);
    this.#showForms(remarks);
    this.#showMap(needsMap ? { ...view, surface: "globe" } : view, needsMap);
    this.#showTable("stops", t("Stops"), reading?.stops ?? (problem && sheetOf(view.waiting, problem.name)), remarks);
    this.#showTable("fleet", t("Vehicles"), reading?.fleet, remarks);
  }

  #notices(remarks) {
    const line = ({ table, rows, column, place, setting, words }) => {
      const sheet = this.#tables[table];
      if (!sheet || !rows.length) {
        // The file's name adds nothing to a sentence about one of its columns.
        const text = place && !isOfTheRequest(place) && place !== setting ? `${place}: ${words}` : words;
        return text.replace(`${desk.reading.stops?.name}: column`, "Column");
      }
      const onclick = () => {
        sheet.element.scrollIntoView({ block: "nearest" });
        sheet.pick((row) => row.number === rows[0]);
      };
      const where = dotted(table === "fleet" && t("Vehicles"), t("Row {row}", { row: rows[0] }), column);
      return [button({ class: "link", onclick }, where), " ", words];
    };
    const ofKind = (kind, title) => notice(kind, title, remarks.filter((remark) => remark.kind === kind).map(line));
    const inCell = remarks.some(
      ({ kind, rows, setting }) => kind === "violation" && rows.length && setting !== "places",
    );
    const how =
      inCell && html("p", { class: "hint" }, t("Mend the file and drop it here again. What you have set is kept."));
    return [ofKind("violation", t("To put right")), how, ofKind("warning", t("Warnings"))];
  }

  #showForms(remarks) {
    const { source, reading } = desk;
    this.fleet.hidden = !reading?.stops;
    this.options.hidden = !reading;
    this.usual.hidden = this.hours.hidden = !reading || isBenchmark(source);
    this.positions.hidden = !reading?.stops || !(placementsOf(reading).length || source.places);
    if (!reading) return;
    put(this.options.lastChild, readingOptions(desk));
    put(this.usual.lastChild, earlierDay(desk));
    this.#hoursForm.show(source);
    this.hours.open ||= remarks.some(({ setting }) => HOURS_SETTINGS.includes(setting));
    if (!reading.stops) return;
    this.#positions.show({ source, reading });
    this.positions.open ||= placementsOf(reading).some(({ position, note }) => note || !position);
    this.#fleetForm.show(desk);
    this.fleet.open ||= remarks.some(({ setting }) => FLEET_SETTINGS.includes(setting));
  }

  /** The map is made anew only when the stops have moved. While rows are being placed, it is there even if empty. */
  #showMap(view, isNeeded) {
    const hasMap = isNeeded || placesOf(view).length > 0;
    const outline = JSON.stringify([view.surface, hasMap, view.waiting.map((stop) => [stop.id, stop.point])]);
    this.overview.classList.toggle("no-map", !hasMap);
    if (outline !== this.#outline) {
      this.#map?.remove();
      const pick = (_route, id) => {
        this.#map.highlight(null, id);
        const shipment = stopIn(this.#map.view, id)?.tie?.shipment;
        const hasRow = this.#tables.stops.sheet.rows.some((row) => row.id === id);
        this.#tables.stops.pick((row) => row.id === (hasRow ? id : shipment));
      };
      this.#map = hasMap ? new RouteMap(this.frame, view, SETTINGS.tiles, pick) : null;
      this.#map?.map.on(
        "click",
        ({ latlng }) => this.#positions.offer(latlng.wrap()) || this.#placeDepot(latlng.wrap()),
      );
    }
    this.#outline = outline;
    this.#map?.show(view);
    this.#map?.highlight(null, null);
  }

  /** A row is a stop, or else a whole shipment. */
  #ring(rowId) {
    if (!this.#map) return;
    const { view } = this.#map;
    const stop = stopIn(view, rowId) ?? view.waiting.find(({ tie }) => tie?.shipment === rowId);
    this.#map.highlight(null, stop?.id);
  }

  #placeDepot(point) {
    if (!this.fleet.open || this.fleet.hidden || !this.#fleetForm.offerDepot(point)) return;
    this.#map.show({ ...this.#map.view, depots: [{ id: t("Depot"), point: [point.lat, point.lng] }] });
    this.#map.highlight(null, null);
  }

  #showTable(table, title, sheet, remarks) {
    const card = this.cards[table];
    card.hidden = !sheet;
    if (!sheet) return;
    const hint = sheet.fields.length > 0 && t("A column that was misread can be changed at its head.");
    put(card.firstChild, html("h2", {}, title, html("small", {}, sheet.name)), html("p", { class: "hint" }, hint));
    this.#tables[table].show(sheet, remarks);
  }
}

export function drawDay() {
  const root = find("#day");
  const day = new Day(root);
  watch(["source", "reading", "problem", "tab"], () => {
    const hasDay = desk.source || desk.problem;
    root.hidden = !hasDay || desk.tab !== "day";
    if (!hasDay) day.clear();
    if (!root.hidden) day.show();
  });
}
