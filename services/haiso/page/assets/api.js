// The gateway's public API. Every call here is safe to repeat, so each outlasts a restart of the gateway.

import { t } from "../../report/assets/words.js";
import { askForKey, currentKey } from "./key.js";
import { say } from "./widgets.js";

const RETRY_MS = 1000;
const UNAVAILABLE = [502, 503, 504];
// These answer 503 also when OSRM is down, which the planner must be told.
const SCORING_TRIES = 3;

let calls = new AbortController();

/** Makes every call under way, and every pause, throw an AbortError. */
export function abandonCalls() {
  calls.abort();
  calls = new AbortController();
}

export function pause(milliseconds, signal = calls.signal) {
  return new Promise((resolve, reject) => {
    setTimeout(() => (signal.aborted ? reject(signal.reason) : resolve()), milliseconds);
  });
}

async function refusal(response) {
  const status = await response.json().catch(() => ({}));
  return new Error(status.message ?? `${response.status} ${response.statusText}`);
}

/** Asks for a key where one is needed, and tries again while the gateway is away. `read` takes in the answer. */
async function call(
  path,
  { body, read = (response) => response.json(), tries = Infinity, signal = calls.signal } = {},
) {
  const request = body ? { method: "POST", body: JSON.stringify(body) } : {};
  for (let left = tries; ; ) {
    const key = currentKey();
    const headers = { "Content-Type": "application/json", ...(key && { Authorization: `Bearer ${key}` }) };
    try {
      const response = await fetch(path, { ...request, headers, signal, cache: "no-store" });
      if (!UNAVAILABLE.includes(response.status) || --left === 0) {
        say("offline");
        if (response.ok) return await read(response);
        const error = await refusal(response);
        if (response.status !== 401 || error.message.includes("certificate")) throw error;
        await askForKey(key);
        continue;
      }
    } catch (error) {
      if (!(error instanceof TypeError)) throw error; // which is how fetch says that the network failed
    }
    say("offline", t("The service does not answer. Trying again; nothing is lost."));
    await pause(RETRY_MS, signal);
  }
}

const jobPath = (id) => `v1/jobs/${encodeURIComponent(id)}`;
export const reportPath = (id, format) => `${jobPath(id)}/report?format=${format}`;

export const readProblem = (body) => call("v1/read", { body });
export const submitJob = (body) => call("v1/jobs", { body });
export const getJob = (id, query = {}) => call(`${jobPath(id)}?${new URLSearchParams(query)}`);
export const cancelJob = (id) => call(`${jobPath(id)}/cancel`, { body: {} });
export const getReport = (id, format) => call(reportPath(id, format), { read: (response) => response.blob() });

export function listJobs(query) {
  const signal = new AbortController().signal; // the list belongs to no day
  return call(`v1/jobs?${new URLSearchParams({ newest_first: true, ...query })}`, { signal });
}

export const evaluate = async (body) => (await call("v1/evaluate", { body, tries: SCORING_TRIES })).plan;

export async function renderPlan(body) {
  const { file } = await call("v1/render", { body, tries: SCORING_TRIES });
  return new Blob([Uint8Array.from(atob(file.content), (letter) => letter.charCodeAt(0))]);
}

/** Tells `onEvent` of a job's events to its end. An EventSource could not send the key. */
export async function watchJob(id, onEvent) {
  const { signal } = calls;
  for (let cursor = 0; ; await pause(RETRY_MS, signal)) {
    const response = await call(`${jobPath(id)}/events?cursor=${cursor}`, { read: (answer) => answer, signal });
    if (response.status === 204) return;
    for await (const { event } of messagesIn(response)) {
      if (!event) break; // an error, after which the stream is opened again
      cursor = event.cursor;
      onEvent(event);
      if (event.job && hasEnded(event.job)) return;
    }
  }
}

export const hasEnded = (job) => !["JOB_STATE_QUEUED", "JOB_STATE_RUNNING"].includes(job.state);

/** The data of server-sent events, until the stream ends or breaks. */
async function* messagesIn(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ; ) {
    const { value } = await reader.read().catch(() => ({}));
    if (value === undefined) return;
    const lines = (rest + value).split("\n");
    rest = lines.pop();
    for (const line of lines) if (line.startsWith("data: ")) yield JSON.parse(line.slice("data: ".length));
  }
}
