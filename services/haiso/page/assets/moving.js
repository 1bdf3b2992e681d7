// Moves a stop by hand, and has the service time and score the result.

import { button } from "../../report/assets/elements.js";
import { dotted } from "../../report/assets/format.js";
import { keyOf, labelOf } from "../../report/assets/view.js";
import { t } from "../../report/assets/words.js";
import { evaluate } from "./api.js";
import { act, commit, desk, undo } from "./desk.js";
import { rankPlaces } from "./places.js";
import { routesOf, stepsOf, withDueBreaks, withoutBreaks, withoutStop, withSteps } from "./routes.js";

import { say } from "./widgets.js";

const MAX_PLACES_TRIED = 4;

/** For `moveStop`, in place of the id of the stop to go before. */
export const [BEST_PLACE, LAST_PLACE] = [Symbol("best"), Symbol("last")];

const vehicleOf = (problem, who) => problem.vehicles.find(({ id }) => id === who.vehicle);
const violationsOf = (plan, who) => plan.violations.filter((violation) => keyOf(violation) === keyOf(who));

/** Evaluation leaves breaks where they are given, so those that a move has upset, or left needless, are placed anew. */
async function scoreWithBreaks(problem, routes, touched) {
  const plan = await evaluate(problem, routes);
  const hasBreaks = (who) => vehicleOf(problem, who).breaks.length > 0;
  const endsWithBreak = (who) => stepsOf(routes, who).at(-1)?.break_id !== undefined;
  const upset = touched.filter((who) => hasBreaks(who) && (violationsOf(plan, who).length || endsWithBreak(who)));
  if (!upset.length) return plan;
  const changed = (steps) => upset.reduce((all, who) => withSteps(problem, all, who, steps(who)), routes);
  const unbroken = await evaluate(
    problem,
    changed((who) => withoutBreaks(stepsOf(routes, who))),
  );
  const timed = (who) => unbroken.routes.find((route) => keyOf(route) === keyOf(who));
  const mended = await evaluate(
    problem,
    changed((who) => withDueBreaks(vehicleOf(problem, who), timed(who))),
  );
  const worse = mended.violations.length - plan.violations.length || mended.summary.cost - plan.summary.cost;
  return worse < 0 ? mended : plan;
}

/** Whether another place in the same route might keep a rule that this one breaks. */
function mightFitElsewhere(problem, plan, who) {
  const loadVaries = vehicleOf(problem, who).reload || problem.stops.some((stop) => Object.keys(stop.pickup).length);
  const anywhere = ["RULE_SKILL", "RULE_MAX_STOPS", !loadVaries && "RULE_CAPACITY"];
  return violationsOf(plan, who).some(({ rule }) => !anywhere.includes(rule));
}

function placesToTry(problem, routes, who, stopId, before) {
  if (before === BEST_PLACE) return rankPlaces(problem, routes, who, stopId).slice(0, MAX_PLACES_TRIED);
  const steps = stepsOf(routes, who);
  const place = steps.findIndex((step) => step.stop === before);
  return [place < 0 ? steps.length : place];
}

async function moved({ problem, plan }, stopId, to, before) {
  let routes = routesOf(problem, plan);
  const from = routes.find((route) => route.steps.some((step) => step.stop === stopId));
  if (from) routes = withSteps(problem, routes, from, withoutStop(from.steps, stopId));
  const touched = [from, to].filter(Boolean);
  if (!to) return scoreWithBreaks(problem, routes, touched);
  let best = null;
  for (const place of placesToTry(problem, routes, to, stopId, before)) {
    const steps = stepsOf(routes, to).toSpliced(place, 0, { stop: stopId });
    const tried = await scoreWithBreaks(problem, withSteps(problem, routes, to, steps), touched);
    if (!best || tried.violations.length < best.violations.length) best = tried;
    if (!mightFitElsewhere(problem, tried, to)) break;
  }
  return best;
}

function announce(stop, to, { problem, plan }) {
  const values = { stop: stop.name || stop.id, vehicle: to && labelOf(vehicleOf(problem, to), to.copy) };
  const broken = plan.violations.length;
  const text = dotted(
    to ? t("{stop} moved to {vehicle}", values) : t("{stop} taken off its route", values),

    broken ? t("broken rules: {n}", { n: broken }) : t("no rule is broken"),
  );
  say("news", text, button({ class: "link", onclick: undo }, t("Take it back")));
}

/** `to` has a `vehicle` and a `copy`; null takes the stop off its route. */
export function moveStop(stop, to, before = BEST_PLACE) {
  return act(async () => {
    if (desk.run) return;
    const { day, problem, plan } = desk.version;
    commit({ day, problem, plan: await moved(desk.version, stop.id, to, before), before: plan });
    announce(stop, to, desk.version);
  });
}
