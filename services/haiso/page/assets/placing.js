// Settles one vehicle's steps after a move. The service scores each try on a problem of that route alone, which is quick.

import { evaluate } from "./api.js";
import { rankPlaces } from "./places.js";
import { hasStops, withDueBreaks, withoutBreaks } from "./routes.js";

const MAX_PLACES_TRIED = 4;

/** The problem with one vehicle, and only the stops and locations that these steps need. */
function narrowed(problem, vehicle, steps) {
  const stopIds = new Set(steps.map((step) => step.stop));
  const stops = problem.stops.filter(({ id }) => stopIds.has(id));
  const depots = [
    vehicle.start,
    vehicle.end,
    ...(vehicle.reload?.locations ?? []),
    ...steps.map((step) => step.reload),
  ];
  const needed = new Set([...depots, ...stops.map((stop) => stop.location)]);
  const kept = [...problem.locations.keys()].filter((index) => needed.has(problem.locations[index].id));
  const size = problem.locations.length;
  const cut = (table) => (table.length ? kept.flatMap((row) => kept.map((column) => table[row * size + column])) : []);
  const travel = problem.travel.map(({ matrix, ...rest }) => ({
    ...rest,
    matrix: matrix && { durations_s: cut(matrix.durations_s), distances_m: cut(matrix.distances_m) },
  }));
  return { ...problem, stops, travel, vehicles: [vehicle], locations: kept.map((index) => problem.locations[index]) };
}

async function scored(problem, vehicle, steps) {
  const plan = await evaluate(narrowed(problem, vehicle, steps), [{ vehicle: vehicle.id, steps }]);
  return { steps, route: plan.routes[0], rules: plan.violations.map(({ rule }) => rule) };
}

const better = (one, other) =>
  (other.rules.length - one.rules.length || other.route.cost - one.route.cost) < 0 ? other : one;

/** Evaluation leaves breaks where they are given, so those that a move has upset, or left needless, are placed anew. */
async function withBreaksMended(problem, vehicle, steps) {
  const given = await scored(problem, vehicle, steps);
  if (!vehicle.breaks.length || !(given.rules.length || "break_id" in steps.at(-1))) return given;
  const unbroken = await scored(problem, vehicle, withoutBreaks(steps));
  return better(given, await scored(problem, vehicle, withDueBreaks(vehicle, unbroken.route)));
}

/** The steps as they are, but for their breaks. */
export async function settled(problem, vehicle, steps) {
  return vehicle.breaks.length && hasStops(steps) ? (await withBreaksMended(problem, vehicle, steps)).steps : steps;
}

/** A route's steps with one more stop, at the first of its likeliest places that breaks no rule by its order. */
export async function withStopPlaced(problem, vehicle, route, stopId) {
  const loadVaries = vehicle.reload || problem.stops.some((stop) => Object.keys(stop.pickup).length);
  const inAnyOrder = ["RULE_SKILL", "RULE_MAX_STOPS", !loadVaries && "RULE_CAPACITY"];
  let best = null;
  for (const place of rankPlaces(problem, vehicle, route, stopId).slice(0, MAX_PLACES_TRIED)) {
    const tried = await withBreaksMended(problem, vehicle, route.steps.toSpliced(place, 0, { stop: stopId }));
    best = better(best ?? tried, tried);
    if (tried.rules.every((rule) => inAnyOrder.includes(rule))) break;
  }
  return best.steps;
}
