// Submits the day as a job, follows it to its end, and reopens earlier ones.

import { t } from "../../report/assets/words.js";
import { cancelJob, evaluate, getJob, hasEnded, pause, submitJob, watchJob } from "./api.js";
import { act, askedOf, commit, desk, randomId, report, update } from "./desk.js";
import { placementsOf } from "./positions.js";
import { isUnderWay, lockedRoutes, routesOf } from "./routes.js";
import { SETTINGS } from "./settings.js";
import { say } from "./widgets.js";

const MIN_POLL_MS = 350;
// Fetching and drawing the best plan may take one part in this many of the time.
const REST_PER_POLL = 4;
const MIN_SAMPLE_GAP = 0.004;

const isEstimated = (travel) => !("matrix" in travel || "plane" in travel || "osrm" in travel);

/** Whether the gateway's road times could stand in for a problem's estimates. */
export const canUseRoads = (problem) =>
  SETTINGS.has_roads && (!problem.travel.length || problem.travel.some(isEstimated));

function askedProblem() {
  const problem = { ...desk.problem, aspirations: desk.aspirations, max_extra_cost_percent: desk.spend ?? undefined };
  if (!desk.roads || !canUseRoads(problem)) return problem;
  const onRoads = (travel) => (isEstimated(travel) ? { ...travel, estimate: undefined, osrm: {} } : travel);
  return { ...problem, travel: (problem.travel.length ? problem.travel : [{ profile: "" }]).map(onRoads) };
}

/** The routes that a search is compared with, scored by the same aspirations. */
const scoreBefore = (problem, routes) =>
  routes.length ? evaluate({ problem: { ...problem, initial_routes: routes } }) : null;

/** A day under way always starts from the routes that its drivers have. */
function startOf(problem, present) {
  if (isUnderWay(problem)) return problem.initial_routes;
  return desk.version && !desk.fromPresent ? lockedRoutes(problem) : present;
}

export function plan() {
  return act(async () => {
    if (!desk.problem || desk.run) return;
    const problem = askedProblem();
    const present = desk.version ? routesOf(problem, desk.version.plan) : problem.initial_routes;
    const request = {
      request_id: randomId(),
      problem: { ...problem, initial_routes: startOf(problem, present) },
      options: desk.seconds ? { time_limit_s: Number(desk.seconds) } : {},
    };
    const before = await scoreBefore(problem, present);
    const unplaced = placementsOf(desk.reading).flatMap(({ name, position }) => (position ? [] : [name]));
    say("news");
    update({
      run: { day: desk.problem, problem: request.problem, unplaced, request, before },
      tab: "routes",
    });
    await submit();
  });
}

/** After a reload. A request that may have arrived is sent again under its id, and so makes no second job. */
export const resumeRun = () => act(submit);

async function submit() {
  try {
    const { request, ...run } = desk.run;
    if (request) {
      const { job } = await submitJob(request);
      update({ run: { ...run, jobId: job.id }, key: `job=${job.id}` });
    }
    follow(desk.run).catch(giveUp);
  } catch (error) {
    giveUp(error);
  }
}

function giveUp(error) {
  if (error.name === "AbortError") return;
  update({ run: null, live: null, tab: desk.version ? "routes" : "day" });
  report(error);
}

export const stop = () => act(() => desk.run?.jobId && cancelJob(desk.run.jobId));

async function follow(run) {
  const { job } = await getJob(run.jobId);
  if (hasEnded(job)) return finish(run, job);
  update({ live: { state: job.state, plan: job.plan, progress: job.progress, history: job.history } });
  pollBest(run).catch(() => {}); // whatever stops it stops the watch too, which says so
  await watchJob(run.jobId, (event) => update({ live: { ...desk.live, ...changesOf(event) } }));
  finish(run, (await getJob(run.jobId)).job);
}

function changesOf({ job, progress }) {
  if (job) return { state: job.state };
  const { history } = desk.live;
  const isNew = !history.length || progress.fraction_done >= history.at(-1).fraction_done + MIN_SAMPLE_GAP;
  return { state: "JOB_STATE_RUNNING", progress, history: isNew ? [...history, progress] : history };
}

/** Events carry figures but no routes. */
async function pollBest(run) {
  const quality = (best) => `${best?.summary.cost} ${best?.summary.satisfaction}`;
  for (let took = 0; ; ) {
    await pause(Math.min(Math.max(MIN_POLL_MS, REST_PER_POLL * took), 5000));
    if (desk.run !== run) return;
    const began = performance.now();
    const { job } = await getJob(run.jobId, { omit_history: true });
    const isBetter = job.plan && desk.run === run && quality(job.plan) !== quality(desk.live.plan);
    if (isBetter) update({ live: { ...desk.live, plan: job.plan } });
    took = performance.now() - began;
  }
}

function finish(run, job) {
  if (job.error || !job.plan) throw new Error(job.error || t("The job was stopped before it had a plan."));
  commit({ ...run, plan: job.plan, history: job.history }, { run: null, live: null });
  if (job.state === "JOB_STATE_CANCELLED") say("news", t("Stopped. This is the best plan so far."));
}

/** Puts a job of the service's on the empty desk, whether it has ended or not. */
export function reopen(jobId) {
  return act(async () => {
    const { problem: day } = await getJob(jobId, { include_problem: true, omit_history: true });
    const problem = { ...day, aspirations: day.aspirations ?? {} };
    // The plan is worth opening even if the routes that it started from can no longer be scored.
    const before = await scoreBefore(problem, problem.initial_routes)?.catch((error) => {
      if (error.name === "AbortError") throw error;
    });
    const run = { day, problem, before, jobId };
    update({ key: `job=${jobId}`, problem: day, ...askedOf(problem), run, tab: "routes" });
    await submit();
  });
}
