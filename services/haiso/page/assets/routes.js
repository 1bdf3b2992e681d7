// A plan's routes as InitialRoute messages, and the changes that a planner makes to them.

import { countOf, keyOf } from "../../report/assets/view.js";

const isStop = (step) => "stop" in step;
export const isPause = (step) => "break_id" in step;
const KINDS = ["stop", "reload", "break_id"];
/** A step without its times and load. */
export const bare = (step) =>
  Object.fromEntries(KINDS.filter((kind) => kind in step).map((kind) => [kind, step[kind]]));
const isSame = (one, other) => KINDS.every((kind) => one[kind] === other[kind]);

export const vehicleOf = (problem, who) => problem.vehicles.find(({ id }) => id === who.vehicle);

/** A vehicle's breaks and rests. A day that an older release left in the browser has no `rests`. */
export const pausesOf = ({ breaks, rests = [] }) => [...breaks, ...rests];

/** The problem's lock on a vehicle holds for as many steps as are still in their places. */
export function initialRoute(problem, { vehicle, copy }, steps) {
  const given = problem.initial_routes.find((route) => route.vehicle === vehicle && route.copy === copy);
  let locked = 0;
  while (locked < Math.min(given?.locked ?? 0, steps.length) && isSame(steps[locked], given.steps[locked])) locked += 1;
  return { vehicle, copy, steps, locked };
}

/** Such a day's routes say what is on board, so to edit them would be to move goods between vehicles on the road. */
export const isUnderWay = (problem) => "now_s" in problem;

/** A plan's routes, less whatever the problem no longer has. */
export function routesOf(problem, plan) {
  if (isUnderWay(problem)) return plan.routes;
  const ids = (items) => new Set(items.map((item) => item.id));
  const [stops, locations] = [ids(problem.stops), ids(problem.locations)];
  return plan.routes.flatMap((route) => {
    const vehicle = vehicleOf(problem, route);
    if (!vehicle || route.copy >= countOf(vehicle)) return [];
    const pauses = ids(pausesOf(vehicle));
    const exists = (step) => stops.has(step.stop) || locations.has(step.reload) || pauses.has(step.break_id);
    return [initialRoute(problem, route, route.steps.filter(exists).map(bare))];
  });
}

/** Routes as a Plan, which is then compared with the routes that its problem started from. */
export const planOf = (routes) => ({ routes: routes.map(({ vehicle, copy, steps }) => ({ vehicle, copy, steps })) });

/** What must stay even when planning starts afresh. */
export const lockedRoutes = (problem) =>
  problem.initial_routes
    .filter((route) => route.locked)
    .map((route) => ({ ...route, steps: route.steps.slice(0, route.locked) }));

/** The stop alone, or the pickup and the delivery of its shipment. */
export function endsOf(problem, stopId) {
  const shipment = problem.shipments.find(({ pickup, delivery }) => stopId === pickup || stopId === delivery);
  return shipment ? [shipment.pickup, shipment.delivery] : [stopId];
}

export const placeOf = (steps, stopId) => steps.findIndex((step) => step.stop === stopId);

/** Where a route's last stop goes: before the reload that ends it, if one does. */
export function lastPlace(steps) {
  const last = steps.findLastIndex((step) => !isPause(step));
  return steps[last]?.reload ? last : steps.length;
}

/** A stop that was alone on its trip takes one of the trip's reloads with it. */
export function withoutStop(steps, stopId) {
  const index = placeOf(steps, stopId);
  if (index < 0) return steps;
  const before = steps.slice(0, index).findLast((step) => !isPause(step));
  const after = steps.slice(index + 1).find((step) => !isPause(step));
  const wasAlone = ![before, after].some((step) => step && isStop(step));
  return steps.filter((step, place) => place !== index && !(wasAlone && step === (before ?? after)));
}

/** The routes with one vehicle's steps replaced. A vehicle with no stop left stays at home. */
export function withSteps(problem, routes, who, steps) {
  const others = routes.filter((route) => keyOf(route) !== keyOf(who));
  if (!hasStops(steps)) return others;
  const order = (route) => problem.vehicles.findIndex(({ id }) => id === route.vehicle);
  const changed = initialRoute(problem, who, steps);
  return [...others, changed].sort((one, other) => order(one) - order(other) || one.copy - other.copy);
}

export const hasStops = (steps) => steps.some(isStop);
