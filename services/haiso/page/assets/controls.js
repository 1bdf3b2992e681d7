// Plan and Stop, with the search's few settings and its progress.

import { button, find, html, put } from "../../report/assets/elements.js";
import { dotted, duration, number } from "../../report/assets/format.js";
import { t } from "../../report/assets/words.js";
import { askedOf, desk, update, watch } from "./desk.js";
import { canUseRoads, plan, stop } from "./planning.js";
import { isUnderWay } from "./routes.js";
import { select } from "./widgets.js";
import { haveSameLevels } from "./wishes.js";

const SECONDS = [5, 15, 60, 300];

/** A checkbox for one of the desk's fields, shown while `isOffered`. */
function option(name, text, isOffered) {
  const input = html("input", { type: "checkbox", onchange: () => update({ [name]: input.checked }) });
  const label = html("label", { class: "option" }, input, text);
  watch([name, "problem", "version", "run"], () => {
    input.checked = desk[name];
    label.hidden = Boolean(desk.run) || !isOffered();
  });
  return label;
}

function progressText({ state, progress } = {}) {
  if (state !== "JOB_STATE_RUNNING") return t("Waiting for a worker…");
  if (!progress) return t("Building a first plan…");
  return dotted(t("Searching"), `${number(100 * progress.fraction_done, 0)}%`, `Π ${number(progress.satisfaction, 2)}`);
}

function advice() {
  const { source, reading, problem, aspirations, version } = desk;
  if (!problem) return !source ? t("Bring a day first.") : reading && t("The day has faults to put right first.");
  if (!version) return "";
  if (version.day !== problem) return t("The day has changed since this plan.");
  const asked = version.problem.aspirations;
  const isAsked = Object.keys({ ...asked, ...aspirations }).every((name) =>
    haveSameLevels(asked[name], aspirations[name]),
  );
  const isAllowed = askedOf(version.problem).spend === desk.spend;
  return !(isAsked && isAllowed) && t("Plan again to see what your change costs.");
}

export function drawControls() {
  const times = [["", t("Automatic")], ...SECONDS.map((seconds) => [String(seconds), duration(seconds)])];
  const time = select({ onchange: () => update({ seconds: time.value }) }, times);
  const timeLabel = html("label", { class: "time-limit" }, html("span", { class: "hint" }, t("Search time")), time);
  const planButton = button({ class: "primary", onclick: plan }, t("Plan"));
  // It takes the place of Plan, and so must not take the second half of a double click.
  const stopButton = button(
    { onclick: ({ detail }) => detail < 2 && stop(), title: t("Keeps the best plan so far") },
    t("Stop"),
  );
  const bar = html("progress", { "aria-label": t("Searching") });
  const note = html("p", { id: "advice" });
  put(
    find("#controls"),
    note,
    option("fromPresent", t("Start from the present routes"), () => desk.version && !isUnderWay(desk.version.problem)),
    option("roads", t("Use road times"), () => desk.problem && canUseRoads(desk.problem)),
    html("div", { class: "buttons" }, timeLabel, bar, planButton, stopButton),
  );

  watch(["source", "reading", "problem", "aspirations", "spend", "version", "run", "live", "seconds"], () => {
    const { run, live } = desk;
    const hadFocus = [planButton, stopButton].includes(document.activeElement);
    time.value = desk.seconds;
    planButton.disabled = !desk.problem;
    planButton.hidden = timeLabel.hidden = Boolean(run);
    stopButton.hidden = bar.hidden = !run;
    if (hadFocus) (run ? stopButton : planButton).focus();
    if (live?.progress) bar.value = live.progress.fraction_done;
    else bar.removeAttribute("value");
    put(note, run ? progressText(live ?? {}) : advice());
    note.classList.toggle("changed", Boolean(!run && desk.version));
  });
}
