// A Plan joined with its Problem, both as the API writes them: what the other scripts draw.

import { Clock } from "./clock.js";
import { cause, finite } from "./format.js";
import { cornersOf } from "./measures.js";
import { t } from "./words.js";

export const NO_PLAN = {
  routes: [],
  unassigned: [],
  aspirations: [],
  violations: [],
  warnings: [],
  changes: [],
  summary: {},
};

// Dark enough to carry white text. GeoJSON has the same colours.
const PALETTE = "#2563eb #ea580c #059669 #c026d3 #b8860b #0891b2 #be123c #6d28d9 #65a30d #78553a".split(" ");
const GOLDEN_TURN = 0.381966;
const NOTHING = new Map();
const BLANK_VISIT = {
  times: [],
  clocks: [],
  windows: [],
  deviation: 0,
  delivery: NOTHING,
  pickup: NOTHING,
  attributes: NOTHING,
  load: NOTHING,
};

const colourAt = (index) => PALETTE[index] ?? `hsl(${360 * ((index * GOLDEN_TURN) % 1)} 68% ${32 + 7 * (index % 3)}%)`;
const byId = (items) => new Map(items.map((item) => [item.id, item]));
const pairs = (object = {}) => new Map(Object.entries(object));
const spanOf = (window) => [window.start_s ?? 0, window.end_s ?? null];

function summed(loads) {
  const sum = new Map();
  for (const [unit, amount] of loads.flatMap((load) => [...pairs(load)])) {
    sum.set(unit, Math.round(1e6 * ((sum.get(unit) ?? 0) + amount)) / 1e6);
  }
  return sum;
}

export const countOf = (vehicle) => vehicle.count ?? 1;
export const fleetSize = ({ vehicles }) => vehicles.reduce((sum, vehicle) => sum + countOf(vehicle), 0);

/** Names one copy of a vehicle, in any message that has `vehicle` and `copy`. */
export const keyOf = ({ vehicle, copy }) => `${copy} ${vehicle}`;

/** Where several vehicles are alike, people count them from 1. */
export const labelOf = (vehicle, copy) => (countOf(vehicle) > 1 ? `${vehicle.id} #${copy + 1}` : vehicle.id);

/** How many required stops are unassigned, which no satisfaction shows. A shipment's are required if either is. */
export function requiredLeftOut({ stops, shipments }, { unassigned }) {
  const required = new Set(stops.filter((stop) => stop.skip_cost === undefined).map(({ id }) => id));
  for (const { pickup, delivery } of shipments) {
    if (required.has(pickup) || required.has(delivery)) required.add(pickup).add(delivery);
  }
  return unassigned.filter(({ stop }) => required.has(stop)).length;
}

/** The levels of the one aspiration that holds unstated: that stops keep their usual vehicles. */
export const preferenceLevels = ({ stops }) => ({
  ideal_max: 0,
  limit_max: stops.filter((stop) => stop.preferred_vehicles?.length).length,
});

/** How many stops with a priority are unassigned. */
export function urgentLeftOut({ stops }, { unassigned }) {
  const urgent = new Set(stops.filter((stop) => stop.priority).map(({ id }) => id));
  return unassigned.filter(({ stop }) => urgent.has(stop)).length;
}

/** Looks up a problem's ids. */
class Directory {
  constructor(problem, clock) {
    this.clock = clock;
    this.now = problem.now_s;
    this.locations = byId(problem.locations);
    this.stops = byId(problem.stops);
    this.vehicles = byId(problem.vehicles);
    this.traffic = new Map(problem.travel.map(({ profile = "", traffic = [] }) => [profile, this.#spansOf(traffic)]));
    this.shipments = new Map(problem.shipments.flatMap((each) => [each.pickup, each.delivery].map((id) => [id, each])));
    this.visits = new Map();
    for (const { id, together } of problem.stops.filter((stop) => stop.together)) {
      this.visits.set(together, [...(this.visits.get(together) ?? []), id]);
    }
    this.firstOnGlobe = problem.locations.find((location) => "lat" in location);
    const onPlane = problem.locations.some((location) => "x" in location);
    this.surface = this.firstOnGlobe ? "globe" : onPlane ? "plane" : null;
  }

  label({ vehicle, copy }) {
    return labelOf(this.vehicles.get(vehicle), copy);
  }

  /** A `point` is north, then east, as Leaflet takes them. */
  place(id) {
    const { name = "", lat, lon, x, y } = this.locations.get(id) ?? {};
    const place = { id, location: id, name };
    if (lat === undefined) return { ...place, point: this.surface === "plane" && x !== undefined ? [y, x] : null };
    // A route across the date line must not circle the world.
    const east = lon + 360 * Math.round((this.firstOnGlobe.lon - lon) / 360);
    return { ...place, point: [lat, east], degrees: [lat, lon] };
  }

  /** A shipment's end has a `tie` to the other, and the shipment's load among its own. `route` is the one that serves it. */
  stop(id, route) {
    const [stop, shipment] = [this.stops.get(id), this.shipments.get(id)];
    const goods = (kind) => summed([stop[kind], shipment?.[kind] === id ? shipment.load : {}]);
    return {
      ...this.place(stop.location),
      ...this.windows(stop.windows ?? []),
      id,
      service: stop.service_s,
      setup: stop.setup_s,
      delivery: goods("delivery"),
      pickup: goods("pickup"),
      tie: shipment && this.#tie(shipment, id),
      attributes: pairs(stop.attributes),
      ...this.#terms(stop, route),
    };
  }

  /** It has `usual` vehicles only if none of them serves it. */
  #terms({ id, priority, together, pinned, allowed_vehicles: allowed = [], preferred_vehicles: usual = [] }, route) {
    const names = (references) =>
      references.map((each) => ("copy" in each ? this.label(each) : each.vehicle)).join(", ");
    const isKept = usual.some(({ vehicle, copy = route?.copy }) => vehicle === route?.vehicle && copy === route.copy);
    return {
      priority,
      companions: this.visits.get(together)?.filter((other) => other !== id),
      allowed: names(allowed),
      pinned: pinned && names([pinned]),
      usual: !isKept && names(usual),
    };
  }

  #tie({ id: shipment, pickup, delivery }, from) {
    const id = from === pickup ? delivery : pickup;
    return { ...this.place(this.stops.get(id).location), id, shipment, isAhead: from === pickup };
  }

  windows(windows) {
    return { windows: windows.map(spanOf), windowsText: this.clock.windows(windows) };
  }

  #spansOf(traffic) {
    const spans = traffic.filter(({ factor }) => factor !== 1);
    return spans.map(({ window = {}, factor }) => ({
      span: spanOf(window),
      hours: this.clock.windows([window]),
      factor,
    }));
  }
}

/** What is loaded for the trip that these steps begin: its deliveries. */
function takenOn(directory, steps) {
  const end = steps.findIndex((step) => "reload" in step);
  const trip = steps.slice(0, end < 0 ? Infinity : end);
  const collected = new Set(trip.map((step) => step.collect).filter(Boolean));
  const stops = [...new Set(trip.map((step) => step.stop))];
  return summed(stops.map((id) => !collected.has(id) && directory.stops.get(id)?.delivery));
}

function stepFacts(directory, vehicle, route, index) {
  const { steps } = route;
  const step = steps[index];
  if (step.failed)
    return { action: "failed", ...directory.place(directory.stops.get(step.stop).location), id: step.stop };
  if ("stop" in step) {
    const stop = directory.stop(step.stop, route);
    const setup = step.departure_s - step.start_s > stop.service ? stop.setup : 0;
    return { action: "stop", ...stop, setup, deviation: step.deviation_s };
  }
  if ("collect" in step) {
    const { id, name, delivery } = directory.stop(step.collect);
    return { action: "collect", ...directory.place(step.location), pickup: delivery, goodsOf: { id, name } };
  }
  if ("reload" in step) {
    const onlyUnloads =
      vehicle.reload?.before_end && ![...takenOn(directory, steps.slice(index + 1)).values()].some(Boolean);
    return { action: onlyUnloads ? "unload" : "reload", ...directory.place(step.reload) };
  }
  const windows = vehicle.breaks.filter(({ id }) => id === step.break_id).map((pause) => pause.window ?? {});
  return { action: windows.length ? "break" : "rest", isPause: true, id: step.break_id, ...directory.windows(windows) };
}

function nearestPlace(visits, from, direction) {
  let isThere = true;
  for (let index = from, other = from + direction; visits[other]; index = other, other += direction) {
    isThere &&= visits[Math.max(index, other)].times[0] <= visits[Math.min(index, other)].times[2];
    if (!visits[other].isPause) return { place: visits[other], isThere };
  }
  return null;
}

/** The plan's own times say where a pause is: at a place if no driving comes between the two, or else on the way. */
function withHalt(visit, index, visits) {
  if (!visit.isPause) return visit;
  const [ahead, behind] = [1, -1].map((direction) => nearestPlace(visits, index, direction));
  return { ...visit, halt: [ahead, behind].find((halt) => halt?.isThere && halt.place.id) ?? ahead };
}

/** The route's start, its steps and its end. */
function visitsOf(directory, vehicle, route) {
  const { clock } = directory;
  const visit = (times, facts) => {
    const clocks = times.map((at) => clock.time(at));
    const hours = clocks[1] === clocks[2] ? clocks[1] : clock.between(times[1], times[2]);
    return { ...BLANK_VISIT, times, clocks, hours, ...facts };
  };
  const terminus = (action, id, at, load) => visit([at, at, at], { action, ...directory.place(id), load });
  let stops = 0;
  const steps = route.steps.map((step, index) =>
    visit([step.arrival_s, step.start_s, step.departure_s], {
      ...stepFacts(directory, vehicle, route, index),
      number: "stop" in step && !step.failed ? ++stops : null,
      load: pairs(step.load),
      isDone: index < route.done,
    }),
  );
  const numbers = new Map(steps.filter((step) => step.number).map((step) => [step.id, step.number]));
  for (const { tie } of steps) if (tie) tie.number = numbers.get(tie.id);
  const { departure_s: left, return_s: back, position, done } = route;
  const isFirstTrip = !route.steps.slice(0, done).some((step) => "reload" in step);
  const onBoard = isFirstTrip ? route.on_board.map((id) => ({ stop: id })) : [];
  const start = terminus("start", vehicle.start, left, takenOn(directory, [...onBoard, ...route.steps]));
  const visits = [{ ...start, isDone: left <= directory.now }, ...steps];
  if (route.stopped) {
    const where = position?.location ?? visits.findLast((each) => each.location)?.location;
    return [...visits, terminus("stopped", where, back, visits.at(-1).load)];
  }
  if (position) visits.splice(done + 1, 0, terminus("position", position.location, position.time_s, visits[done].load));
  const end = vehicle.end && { ...terminus("end", vehicle.end, back, NOTHING), isDone: back < directory.now };
  return end ? [...visits, end] : visits;
}

/** The breaks before the route and after it, each with the part of its window that the route leaves. */
function breaksOffRoute(directory, vehicle, route) {
  const [before, after] = [[], []];
  const left = vehicle.breaks.filter(({ id }) => !route.steps.some((step) => step.break_id === id));
  for (const { id, window = {}, duration_s: length = 0 } of left) {
    const [first, last] = [window.start_s ?? 0, window.end_s ?? Infinity];
    const pause = (where, start, end) => {
      const windows = directory.windows([{ start_s: start, end_s: finite(end) ?? undefined }]);
      return { ...BLANK_VISIT, ...windows, action: "break", isPause: true, id, offRoute: { where, length } };
    };
    const latest = route.departure_s - length;
    if (latest >= first) before.push(pause(t("before the route"), first, Math.min(last, latest)));
    else if (!route.stopped && route.return_s <= last)
      after.push(pause(t("after the route"), Math.max(first, route.return_s), last));
  }
  return [before, after].map((pauses) => pauses.sort((one, other) => one.windows[0][0] - other.windows[0][0]));
}

function routeOf(directory, route) {
  const vehicle = directory.vehicles.get(route.vehicle);
  const visits = visitsOf(directory, vehicle, route).map(withHalt);
  const capacity = pairs(vehicle.capacity);
  const units = new Set([capacity, ...visits.map((visit) => visit.load)].flatMap((load) => [...load.keys()]));
  const peak = (unit) => visits.reduce((most, visit) => Math.max(most, visit.load.get(unit) ?? 0), 0);
  const loads = [...units].sort().map((unit) => ({ unit, peak: peak(unit), capacity: capacity.get(unit) ?? 0 }));
  const [before, after] = breaksOffRoute(directory, vehicle, route);
  const span = [route.departure_s, route.return_s];
  return {
    key: keyOf(route),
    vehicle: route.vehicle,
    copy: route.copy,
    label: directory.label(route),
    attributes: pairs(vehicle.attributes),
    isStopped: route.stopped,
    isSilent: route.silent,
    onBoard: route.on_board.map((id) => directory.stop(id)),
    stops: visits.filter((visit) => visit.action === "stop"),
    span,
    hours: directory.clock.between(...span),
    traffic: directory.traffic.get(vehicle.profile) ?? [],
    duration: route.duration_s,
    overtime: Math.max(route.duration_s - (vehicle.cost?.overtime_after_s ?? Infinity), 0),
    paidIdle: Math.max((vehicle.cost?.min_paid_s ?? 0) - route.duration_s, 0),
    distance: route.distance_m,
    cost: route.cost,
    loads: loads.filter((load) => load.peak || load.capacity),
    visits,
    lines: [...before, ...visits, ...after],
  };
}

function aspirationOf(directory, problem, result) {
  const misses = result.misses.map((miss) => ({
    who: miss.stop || (miss.vehicle ? directory.label(miss) : t("The plan")),
    by: finite(miss.by),
    pastLimit: miss.past_limit,
  }));
  const levels = problem.aspirations?.[result.measure] ?? preferenceLevels(problem);
  return { ...result, corners: cornersOf(levels), achieved: finite(result.achieved), misses };
}

function changeOf(directory, { stop, before, after }) {
  const side = (who) =>
    who && { key: keyOf(who), label: directory.label(who), time: who.start_s && directory.clock.time(who.start_s) };
  return { ...directory.stop(stop), before: side(before), after: side(after) };
}

/** A stop of a view, wherever it is. */
export const stopIn = (view, id) =>
  [...view.routes.flatMap((route) => route.stops), ...view.unassigned, ...view.waiting].find((stop) => stop.id === id);

/** `shadeOf` picks a route's colour by number. Stops that the plan does not mention are `waiting`. */
export function viewOf(problem, plan, shadeOf = (_route, index) => index) {
  // A vehicle that stopped before it left has no day to draw.
  const driven = plan.routes.filter((route) => !route.stopped || route.return_s || route.steps.length);
  const now = problem.now_s;
  const instants = driven.flatMap((route) => [route.departure_s, route.return_s, now ?? route.return_s]);
  const start = instants.length ? Math.min(...instants) : undefined;
  const span = [start ?? 0, Math.max((start ?? 0) + 60, ...instants)];
  const directory = new Directory(problem, new Clock(problem.time_zone, [start, span[1]]));
  const violations = plan.violations.map((violation) => ({
    ...violation,
    key: keyOf(violation),
    who: violation.vehicle && directory.label(violation),
    cause: cause(violation.rule),
  }));
  const changes = plan.changes.map((change) => changeOf(directory, change));
  const changed = new Set(changes.flatMap(({ before, after }) => [before?.key, after?.key]));
  const routes = driven.map((route, index) => ({
    ...routeOf(directory, route),
    index,
    isChanged: now !== undefined && changed.has(keyOf(route)),
    colour: colourAt(shadeOf(route, index)),
    violations: violations.filter(({ key }) => key === keyOf(route)),
  }));
  const unassigned = plan.unassigned.map(({ stop, reason, detail }) => ({
    ...directory.stop(stop),
    reason: cause(reason),
    detail,
  }));
  unassigned.sort((one, other) => (other.priority ?? 0) - (one.priority ?? 0));
  const arrivals = new Set(now === undefined ? [] : changes.map(({ id }) => id));
  for (const stop of routes.flatMap((route) => route.stops)) stop.isNew = arrivals.has(stop.id);
  const planned = new Set([...routes.flatMap((route) => route.stops), ...unassigned].map((stop) => stop.id));
  const depots = problem.vehicles.flatMap(({ start, end, reload }) => [start, end, ...(reload?.locations ?? [])]);
  return {
    name: problem.name,
    date: directory.clock.date,
    surface: directory.surface,
    stops: problem.stops.length,
    summary: plan.summary ?? {},
    span,
    now: now !== undefined && { instant: now, clock: directory.clock.time(now) },
    ...directory.clock.axis(span),
    depots: [...new Set(depots)].filter(Boolean).map((id) => directory.place(id)),
    routes,
    unassigned,
    leftOut: requiredLeftOut(problem, plan),
    urgentLeftOut: urgentLeftOut(problem, plan),
    waiting: problem.stops.filter(({ id }) => !planned.has(id)).map(({ id }) => directory.stop(id)),
    aspirations: plan.aspirations.map((result) => aspirationOf(directory, problem, result)),
    violations,
    changes,
    warnings: plan.warnings,
  };
}
