// Settles one vehicle's steps after a move. The service scores each try on a problem of that route alone, which is quick.

import { evaluate } from "./api.js";
import { newTrip, rankWays, withUnloading } from "./places.js";
import { bare, hasStops, initialRoute, isPause, pausesOf, vehicleOf } from "./routes.js";

/** The problem with one vehicle, and only the stops and locations that these steps need. */
function narrowed(problem, vehicle, steps) {
  const stopIds = new Set(steps.map((step) => step.stop));
  // Who may serve a stop says nothing of its place in the route, and may name other vehicles.
  const stops = problem.stops
    .filter(({ id }) => stopIds.has(id))
    .map((stop) => ({ ...stop, allowed_vehicles: [], preferred_vehicles: [], pinned: undefined }));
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

/** The steps with the unloading, breaks and rests that they now need, and the rules that they then break. */
async function mended(problem, who, given) {
  const vehicle = vehicleOf(problem, who);
  const { steps, locked } = initialRoute(problem, who, withUnloading(problem, vehicle, given));
  // A pause that no locked place follows may have become needless.
  const route = {
    vehicle: vehicle.id,
    steps,
    locked: steps.slice(0, locked).findLastIndex((step) => !isPause(step)) + 1,
  };
  const alone = { ...narrowed(problem, vehicle, steps), initial_routes: [route] };
  const { routes, violations } = await evaluate({ problem: alone, place_pauses: true });
  return { steps: routes[0].steps.map(bare), cost: routes[0].cost, rules: violations.map(({ rule }) => rule) };
}

const better = (one, other) => ((other.rules.length - one.rules.length || other.cost - one.cost) < 0 ? other : one);

/** The steps as they are, but for their pauses and their last unloading. */
export async function settled(problem, who, steps) {
  const vehicle = vehicleOf(problem, who);
  if (!pausesOf(vehicle).length || !hasStops(steps)) return withUnloading(problem, vehicle, steps);
  return (await mended(problem, who, steps)).steps;
}

/** A route's steps with more stops, in the first of the likeliest ways that breaks no rule by its order. */
export async function withStopsPlaced(problem, route, stopIds) {
  if (!stopIds.length) return settled(problem, route, route.steps);
  const vehicle = vehicleOf(problem, route);
  const loadVaries =
    vehicle.reload || problem.shipments.length || problem.stops.some((stop) => Object.keys(stop.pickup).length);
  const inAnyOrder = ["RULE_SKILL", "RULE_MAX_STOPS", !loadVaries && "RULE_CAPACITY"];
  let best = null;
  for (const steps of [
    ...rankWays(problem, vehicle, route, stopIds),
    ...newTrip(problem, vehicle, route.steps, stopIds),
  ]) {
    const tried = await mended(problem, route, steps);
    best = better(best ?? tried, tried);
    if (tried.rules.every((rule) => inAnyOrder.includes(rule))) break;
  }
  return best.steps;
}
