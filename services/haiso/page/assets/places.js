// Guesses where in a route a stop fits best. The service then scores the guesses.

import { endsOf, hasStops, lastPlace, pausesOf, placeOf } from "./routes.js";

const WAYS_KEPT = 6;
const METRES_A_DEGREE = 111_000;
const METRES_A_SECOND = 8.5; // as the crow flies
const NO_ROAD_S = 1e6;
const DISTURBED_LOCK_S = 1e9;
const SECONDS_PER_LATE_SECOND = 10;

/** Rough seconds from one location id to another; an open end costs nothing. */
function drivingTimes(problem, vehicle) {
  const indexes = new Map(problem.locations.map((location, index) => [location.id, index]));
  const travel = problem.travel.find(({ profile = "" }) => profile === vehicle.profile);
  return (from, to) => {
    if (!from || !to || from === to) return 0;
    const [start, end] = [from, to].map((id) => indexes.get(id));
    if (travel?.matrix) {
      const seconds = travel.matrix.durations_s[start * indexes.size + end];
      return seconds < 0 ? NO_ROAD_S : seconds;
    }
    const [a, b] = [problem.locations[start], problem.locations[end]];
    if (travel?.plane) return Math.hypot(a.x - b.x, a.y - b.y) * (travel.plane.scale ?? 1);
    const east = (((a.lon - b.lon + 540) % 360) - 180) * Math.cos((a.lat * Math.PI) / 180);
    return (Math.hypot(a.lat - b.lat, east) * METRES_A_DEGREE) / METRES_A_SECOND;
  };
}

/** When service could start, and how late that is. */
function serviceAt({ windows }, arrival) {
  const open = windows.filter((window) => arrival <= (window.end_s ?? Infinity));
  if (open.length) return [Math.max(arrival, Math.min(...open.map((window) => window.start_s ?? 0))), 0];
  return [arrival, windows.length ? arrival - Math.max(...windows.map((window) => window.end_s)) : 0];
}

/** Prices a vehicle's steps by their driving and lateness. */
function pricing(problem, vehicle) {
  const stops = new Map(problem.stops.map((stop) => [stop.id, stop]));
  const driving = drivingTimes(problem, vehicle);
  const pauses = pausesOf(vehicle);
  return (steps) => {
    let [here, now, total] = [vehicle.start, vehicle.shift?.start_s ?? 0, 0];
    for (const step of steps) {
      const stop = stops.get(step.stop);
      const pause = pauses.find(({ id }) => id === step.break_id);
      const there = stop?.location ?? step.reload ?? here;
      const drive = driving(here, there);
      const [start, late] = serviceAt(stop ?? { windows: pause?.window ? [pause.window] : [] }, now + drive);
      const setup = stop && there !== here ? stop.setup_s : 0;
      total += drive + setup + SECONDS_PER_LATE_SECOND * late;
      [here, now] = [there, start + setup + (stop?.service_s ?? (pause ?? vehicle.reload)?.duration_s ?? 0)];
    }
    return total + driving(here, vehicle.end);
  };
}

function cheapest(price, ways) {
  const prices = new Map(ways.map((steps) => [steps, price(steps)]));
  return ways.sort((one, other) => prices.get(one) - prices.get(other)).slice(0, WAYS_KEPT);
}

/** Each way to add a stop that keeps its shipment in order. */
function waysToAdd(problem, steps, stopId) {
  const [pickup, delivery] = endsOf(problem, stopId).map((id) => placeOf(steps, id));
  const [first, last] = [pickup + 1, delivery >= 0 ? delivery : lastPlace(steps)];
  return Array.from({ length: last - first + 1 }, (_, index) => steps.toSpliced(first + index, 0, { stop: stopId }));
}

/** A few ways to add stops to a route's steps, the likeliest first, and last those that disturb its locked steps. */
export function rankWays(problem, vehicle, { steps, locked }, stopIds) {
  const priceOf = pricing(problem, vehicle);
  const price = (way) => priceOf(way) + (way[locked - 1] === steps[locked - 1] ? 0 : DISTURBED_LOCK_S);
  let ways = [steps];
  for (const stopId of stopIds)
    ways = cheapest(
      price,
      ways.flatMap((way) => waysToAdd(problem, way, stopId)),
    );
  return ways;
}

/** The way, if there is one, to serve stops on a trip of their own at the end of the day. */
export function newTrip(problem, vehicle, steps, stopIds) {
  if (!vehicle.reload || !hasStops(steps) || endsOf(problem, stopIds[0]).length > stopIds.length) return [];
  const trip = stopIds.map((stop) => ({ stop }));
  const ways = vehicle.reload.locations.map((reload) => steps.toSpliced(lastPlace(steps), 0, { reload }, ...trip));
  return cheapest(pricing(problem, vehicle), ways).slice(0, 1);
}

/** The steps with a last unloading if the vehicle needs one, and without it if not. */
export function withUnloading(problem, vehicle, steps) {
  if (!vehicle.reload?.before_end) return steps;
  const end = lastPlace(steps);
  const trip = steps.slice(0, end);
  const lastStops = new Set(trip.slice(trip.findLastIndex((step) => step.reload) + 1).map((step) => step.stop));
  const isNeeded = problem.stops.some(({ id, pickup }) => lastStops.has(id) && Object.values(pickup).some(Boolean));
  if (!isNeeded) return steps.toSpliced(end, 1);
  if (end < steps.length) return steps;
  const ways = vehicle.reload.locations.map((reload) => [...steps, { reload }]);
  return cheapest(pricing(problem, vehicle), ways)[0];
}
