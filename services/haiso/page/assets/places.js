// Guesses where in a route a stop fits best. The service then scores the guesses.

const METRES_A_DEGREE = 111_000;
const METRES_A_SECOND = 8.5; // as the crow flies
const NO_ROAD_S = 1e6;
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

/** Each index at which the stop could be put among a vehicle's steps, the least driving and lateness first. */
export function rankPlaces(problem, vehicle, route, stopId) {
  const stops = new Map(problem.stops.map((stop) => [stop.id, stop]));
  const driving = drivingTimes(problem, vehicle);
  const price = (steps) => {
    let [here, now, total] = [vehicle.start, vehicle.shift?.start_s ?? 0, 0];
    for (const step of steps) {
      const stop = stops.get(step.stop);
      const pause = vehicle.breaks.find(({ id }) => id === step.break_id);
      const there = stop?.location ?? step.reload ?? here;
      const [start, late] = serviceAt(
        stop ?? { windows: pause?.window ? [pause.window] : [] },
        now + driving(here, there),
      );
      total += driving(here, there) + SECONDS_PER_LATE_SECOND * late;
      [here, now] = [there, start + (stop?.service_s ?? (pause ?? vehicle.reload)?.duration_s ?? 0)];
    }
    return total + driving(here, vehicle.end);
  };
  const { steps, locked } = route;
  const places = Array.from({ length: steps.length + 1 }, (_, index) => index);
  const prices = new Map(places.map((place) => [place, price(steps.toSpliced(place, 0, { stop: stopId }))]));
  // Locked steps are disturbed only where nothing else will do.
  const isLocked = (place) => place < locked;
  return places.sort((one, other) => isLocked(one) - isLocked(other) || prices.get(one) - prices.get(other));
}
