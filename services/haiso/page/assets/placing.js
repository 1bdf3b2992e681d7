// Settles one vehicle's steps after a move. The service scores each try on a problem of that route alone, which is quick.

import { evaluate } from "./api.js";
import { newTrip, rankWays, withUnloading } from "./places.js";
import { hasStops, withDueBreaks, withoutBreaks } from "./routes.js";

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
  const shipments = problem.shipments.filter(({ pickup, delivery }) => stopIds.has(pickup) && stopIds.has(delivery));
  const locations = kept.map((index) => problem.locations[index]);
  return { ...problem, stops, shipments, locations, travel, vehicles: [vehicle] };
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

const mended = (problem, vehicle, steps) => withBreaksMended(problem, vehicle, withUnloading(problem, vehicle, steps));

/** The steps as they are, but for their breaks and their last unloading. */
export async function settled(problem, vehicle, steps) {
  if (!vehicle.breaks.length || !hasStops(steps)) return withUnloading(problem, vehicle, steps);
  return (await mended(problem, vehicle, steps)).steps;
}

/** A route's steps with more stops, in the first of the likeliest ways that breaks no rule by its order. */
export async function withStopsPlaced(problem, vehicle, route, stopIds) {
  if (!stopIds.length) return settled(problem, vehicle, route.steps);
  const loadVaries =
    vehicle.reload || problem.shipments.length || problem.stops.some((stop) => Object.keys(stop.pickup).length);
  const inAnyOrder = ["RULE_SKILL", "RULE_MAX_STOPS", !loadVaries && "RULE_CAPACITY"];
  let best = null;
  for (const steps of [
    ...rankWays(problem, vehicle, route, stopIds),
    ...newTrip(problem, vehicle, route.steps, stopIds),
  ]) {
    const tried = await mended(problem, vehicle, steps);
    best = better(best ?? tried, tried);
    if (tried.rules.every((rule) => inAnyOrder.includes(rule))) break;
  }
  return best.steps;
}
