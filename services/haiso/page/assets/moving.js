// Moves a stop by hand, and has the service time and score the result.

import { button } from "../../report/assets/elements.js";
import { dotted, placeName } from "../../report/assets/format.js";
import { keyOf } from "../../report/assets/view.js";
import { t } from "../../report/assets/words.js";
import { evaluate } from "./api.js";
import { act, commit, desk, undo } from "./desk.js";
import { settled, withStopPlaced } from "./placing.js";
import { routesOf, withoutStop, withSteps } from "./routes.js";
import { say } from "./widgets.js";

/** For `moveStop`, in place of the id of the stop to go before. */
export const [BEST_PLACE, LAST_PLACE] = [Symbol("best"), Symbol("last")];

const vehicleOf = (problem, who) => problem.vehicles.find(({ id }) => id === who.vehicle);

async function takenOff(problem, routes, stopId) {
  const from = routes.find((route) => route.steps.some((step) => step.stop === stopId));
  if (!from) return routes;
  const steps = await settled(problem, vehicleOf(problem, from), withoutStop(from.steps, stopId));
  return withSteps(problem, routes, from, steps);
}

async function putOn(problem, routes, stopId, to, before) {
  const vehicle = vehicleOf(problem, to);
  const route = routes.find((each) => keyOf(each) === keyOf(to)) ?? { steps: [], locked: 0 };
  if (before === BEST_PLACE)
    return withSteps(problem, routes, to, await withStopPlaced(problem, vehicle, route, stopId));
  const place = route.steps.findIndex((step) => step.stop === before);
  const steps = route.steps.toSpliced(place < 0 ? Infinity : place, 0, { stop: stopId });
  return withSteps(problem, routes, to, await settled(problem, vehicle, steps));
}

function announce(stop, to, { violations }) {
  const values = { stop: placeName(stop), vehicle: to?.label };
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
    const { day, problem, plan } = desk.version;
    const without = await takenOff(problem, routesOf(problem, plan), stop.id);
    const routes = to ? await putOn(problem, without, stop.id, to, before) : without;
    commit({ day, problem, plan: await evaluate(problem, routes), before: plan });
    announce(stop, to, desk.version.plan);
  });
}
