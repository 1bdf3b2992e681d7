// The caller's earlier jobs, newest first. Each is a link that reopens it.

import { button, html, put, table } from "../../report/assets/elements.js";
import { finite, number } from "../../report/assets/format.js";
import { LANGUAGE, t } from "../../report/assets/words.js";
import { listJobs } from "./api.js";
import { closeButton, openDialog } from "./widgets.js";

const STATES = {
  JOB_STATE_QUEUED: [t("waiting"), "fair"],
  JOB_STATE_RUNNING: [t("running"), "fair"],
  JOB_STATE_SUCCEEDED: [t("done"), "good"],
  JOB_STATE_CANCELLED: [t("stopped"), "plain"],
  JOB_STATE_FAILED: [t("failed"), "bad"],
};
const WHEN = new Intl.DateTimeFormat(LANGUAGE, { dateStyle: "medium", timeStyle: "medium", hourCycle: "h23" });

const COLUMNS = [
  {
    title: t("Day"),
    kind: "name",
    cell: (job) => html("a", { href: `#job=${job.id}` }, job.name || t("Delivery plan")),
  },
  { title: t("Submitted"), kind: "time", cell: (job) => WHEN.format(new Date(job.create_time)) },
  { title: t("Cost"), kind: "figure", cell: (job) => number(finite(job.progress?.best_cost), 0) },
  {
    title: "",
    kind: "time",
    cell: (job) => {
      const [text, verdict] = STATES[job.state] ?? [job.state, "plain"];
      return html("span", { class: `badge ${verdict}`, title: job.error || null }, text);
    },
  },
];

/** An element that fills itself, `pageSize` jobs at a time. */
export function jobList(pageSize) {
  const list = html("div", { class: "jobs" }, html("p", { class: "hint" }, t("Loading…")));
  const jobs = [];
  async function more(token) {
    try {
      const page = await listJobs({ page_size: pageSize, page_token: token });
      jobs.push(...page.jobs);
      const next = page.next_page_token && button({ onclick: () => more(page.next_page_token) }, t("Show more"));
      put(list, jobs.length ? table(COLUMNS, jobs) : html("p", { class: "hint" }, t("There are none yet.")), next);
    } catch (error) {
      put(list, html("p", { class: "broken" }, error.message));
    }
  }
  more("");
  return list;
}

export function showJobs() {
  const dialog = openDialog(t("Earlier jobs"), jobList(15), html("div", { class: "buttons" }, closeButton(t("Close"))));
  dialog.classList.add("wide");
  dialog.addEventListener("click", ({ target }) => target.closest("a") && dialog.close());
}
