// The day in hand: all that the page shows, and the one queue in which it is changed.

import { abandonCalls } from "./api.js";
import { keep } from "./keep.js";
import { say } from "./widgets.js";

const MAX_UNDOS = 30;

/** What a reload brings back. */
const KEPT = {
  key: "", // the URL's fragment: "day=…", or "job=…" once there is a job
  tab: "day",
  source: null, // the ReadProblemRequest
  reading: null, // its answer
  problem: null, // as read, or as a reopened job has it
  aspirations: {},
  spend: null, // the percent that they may add to the cost
  roads: true,
  seconds: "",
  fromPresent: true,
  // A version has a `plan`, the `problem` that it was made for, and the desk's problem of that time as `day`.
  // `unplaced` names the rows that were left out of that for want of a position.
  // It may have the plan `before` it and, unless it was edited, a `jobId` and a `history`.
  version: null,
  past: [],
  future: [],
  run: null, // the version being searched for: it has its `request` in place of a plan
};
const PASSING = {
  live: null, // the run's `state`, `plan`, `progress` and `history` so far
  busy: false,
};

export const desk = { ...KEPT, ...PASSING };
const watchers = [];
let queue = Promise.resolve();
let waiting = 0;
let opened = 0;

/** Calls `draw` now, and whenever one of the named fields has changed. */
export function watch(names, draw) {
  watchers.push({ names, draw });
  draw();
}

export function update(changes) {
  const formerKey = desk.key;
  const changed = Object.keys(changes).filter((name) => desk[name] !== changes[name]);
  Object.assign(desk, changes);
  if (desk.key && changed.some((name) => name in KEPT)) {
    keep(desk.key, Object.fromEntries(Object.keys(KEPT).map((name) => [name, desk[name]])), formerKey);
  }
  if (desk.key && changed.includes("key")) history.replaceState(null, "", `#${desk.key}`);
  for (const { names, draw } of watchers) if (names.some((name) => changed.includes(name))) draw();
}

/** Puts another day, or none, on the desk, and drops whatever was under way for the last. */
export function replaceDesk(day = {}) {
  abandonCalls();
  opened += 1;
  queue = Promise.resolve();
  for (const kind of ["news", "error", "offline"]) say(kind);
  Object.assign(desk, KEPT, PASSING, { key: day.key ?? "" });
  // The watchers see the empty desk first, and so forget the last day.
  for (const { draw } of watchers) draw();
  update(day);
}

export function report(error) {
  if (error.name !== "AbortError") say("error", error.message);
}

/** Runs an action after those before it, and shows its error if it fails. */
export function act(action) {
  const day = opened;
  waiting += 1;
  update({ busy: true });
  say("error");
  queue = queue
    .then(() => day === opened && action())
    .catch(report)
    .finally(() => update({ busy: --waiting > 0 }));
  return queue;
}

/** Makes a version the present one, along with other changes. */
export function commit(version, changes = {}) {
  const past = desk.version ? [...desk.past, desk.version].slice(-MAX_UNDOS) : [];
  update({ version, past, future: [], ...changes });
}

/** The desk's fields that say what a problem asks for. */
export const askedOf = (problem) => ({
  aspirations: problem.aspirations,
  spend: problem.max_extra_cost_percent ?? null,
});

/** Going back to another search's plan also brings back what was asked of it. */
function travel(from, to) {
  const version = desk[from].at(-1);
  if (!version || desk.run) return;
  say("news");
  const asked = version.problem === desk.version.problem ? {} : askedOf(version.problem);
  update({ version, ...asked, tab: "routes", [from]: desk[from].slice(0, -1), [to]: [...desk[to], desk.version] });
}

export const undo = () => act(() => travel("past", "future"));
export const redo = () => act(() => travel("future", "past"));

/** `crypto.randomUUID` exists only under HTTPS and on localhost. */
export const randomId = () => [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36)).join("");
