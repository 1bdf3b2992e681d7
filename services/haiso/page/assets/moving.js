// Moves a stop by hand, and has the service time and score the result.

import { button } from "../../report/assets/elements.js";
import { dotted, placeName } from "../../report/assets/format.js";
import { keyOf } from "../../report/assets/view.js";
import { t } from "../../report/assets/words.js";
import { evaluate } from "./api.js";
import { act, commit, desk, undo } from "./desk.js";
import { settled, withStopsPlaced } from "./placing.js";
import { endsOf, initialRoute, lastPlace, placeOf, planOf, routesOf, withoutStop, withSteps } from "./routes.js";
import { say } from "./widgets.js";

/** For `moveStop`, in place of the id of the stop to go before. */
export const [BEST_PLACE, LAST_PLACE] = [Symbol("best"), Symbol("last")];

async function takenOff(problem, routes, stopIds) {
  let left = routes;
  for (const from of routes.filter((route) => stopIds.some((id) => placeOf(route.steps, id) >= 0))) {
    const steps = await settled(problem, from, stopIds.reduce(withoutStop, from.steps));
    left = withSteps(problem, left, from, steps);
  }
  return left;
}

/** The stop goes exactly where it is asked to. If that is on the wrong side of its shipment's other end, that end goes. */
function pinned(steps, ends, stopId, before) {
  const asked = placeOf(steps, before);
  const placed = steps.toSpliced(asked < 0 ? lastPlace(steps) : asked, 0, { stop: stopId });
  const [pickup, delivery] = ends.map((id) => placeOf(placed, id));
  const other = ends.find((id) => id !== stopId);
  return delivery < pickup ? withoutStop(placed, other) : placed;
}

/** A shipment's other end comes along, to where it fits best, unless it is on the route and in order. */
async function moved(problem, routes, stopId, to, before) {
  const ends = endsOf(problem, stopId);
  if (!to) return takenOff(problem, routes, ends);
  const target = (among) => among.find((each) => keyOf(each) === keyOf(to)) ?? initialRoute(problem, to, []);
  const missing = (steps) => ends.filter((id) => placeOf(steps, id) < 0);
  const left = await takenOff(problem, routes, [stopId, ...missing(target(routes).steps)]);
  const route = target(left);
  const steps = before === BEST_PLACE ? route.steps : pinned(route.steps, ends, stopId, before);
  return withSteps(problem, left, to, await withStopsPlaced(problem, { ...route, steps }, missing(steps)));
}

/** The other orders of a stop's visit come along, and follow it. */
async function movedWith(companions, problem, routes, stopId, to, before) {
  const alone = await moved(problem, await takenOff(problem, routes, companions), stopId, to, before);
  if (!to || !companions.length) return alone;
  const { steps } = alone.find((route) => keyOf(route) === keyOf(to));
  const joined = steps.toSpliced(placeOf(steps, stopId) + 1, 0, ...companions.map((id) => ({ stop: id })));
  return withSteps(problem, alone, to, await settled(problem, to, joined));
}

function announce(stop, to, { violations }) {
  const name = stop.tie ? t("Shipment {id}", { id: stop.tie.shipment }) : placeName(stop);
  const values = { stop: name, vehicle: to?.label };
  const text = dotted(
    to ? t("{stop} moved to {vehicle}", values) : t("{stop} taken off its route", values),
    violations.length ? t("broken rules: {n}", { n: violations.length }) : t("no rule is broken"),
  );
  say("news", text, button({ class: "link", onclick: undo }, t("Take it back")));
}

/** `to` has a `vehicle`, a `copy` and a `label`; null takes the stop off its route. */
export function moveStop(stop, to, before = BEST_PLACE) {
  return act(async () => {
    if (desk.run) return;
    const { day, problem, unplaced, plan } = desk.version;
    const routes = await movedWith(stop.companions ?? [], problem, routesOf(problem, plan), stop.id, to, before);
    commit({ day, problem, unplaced, plan: await evaluate({ problem, plan: planOf(routes) }), before: plan });
    announce(stop, to, desk.version.plan);
  });
}
