// Puts the planner's page together, and opens the day that its address names.

import { button, find, html, put } from "../../report/assets/elements.js";
import { LANGUAGE, t } from "../../report/assets/words.js";
import { drawControls } from "./controls.js";
import { drawDay } from "./day.js";
import { desk, redo, replaceDesk, undo, update, watch } from "./desk.js";
import { drawHandout } from "./handout.js";
import { showJobs } from "./jobs.js";
import { recall } from "./keep.js";
import { reopen, resumeRun } from "./planning.js";
import { resumeReading } from "./reading.js";
import { drawResult } from "./result.js";
import { drawStart, showWelcome } from "./start.js";
import { say } from "./widgets.js";
import { drawWishes } from "./wishes.js";

function drawTitle() {
  const name = desk.problem?.name || desk.source?.file.name || "";
  put(find("h1"), name);
  document.title = name ? `${name} · haiso` : "haiso";
}

function drawTabs() {
  const { source, problem, reading, version, run } = desk;
  const remarks = reading ? reading.faults.length + reading.warnings.length : 0;
  const count = remarks > 0 && html("span", { class: `badge ${problem ? "fair" : "bad"}` }, remarks);
  const tab = (name, disabled, ...content) => {
    const state = { role: "tab", "aria-selected": String(desk.tab === name), "data-focus": name, disabled };
    return button({ ...state, onclick: () => update({ tab: name }) }, content);
  };
  const tabs = [tab("day", false, t("Stops"), count), tab("routes", !version && !run, t("Routes"))];
  put(find("#tabs"), (source || problem) && html("div", { role: "tablist" }, tabs));
}

function drawHistory() {
  const step = (text, keys, versions, onclick) =>
    button({ title: keys, disabled: !versions.length, "data-focus": keys, onclick }, text);
  const steps = [step(t("Undo"), "Ctrl+Z", desk.past, undo), step(t("Redo"), "Ctrl+Shift+Z", desk.future, redo)];
  put(find("#history"), desk.version && !desk.run && steps);
}

function onKey(event) {
  const isTyping = event.target.closest("dialog, input:not([type=checkbox], [type=file])");
  if (isTyping || !(event.ctrlKey || event.metaKey) || !desk.version) return;
  const step = { z: event.shiftKey ? redo : undo, y: redo }[event.key.toLowerCase()];
  if (!step) return;
  event.preventDefault();
  step();
}

/** A day that this browser has kept opens as it was left. Any other job is fetched. */
async function openAddress() {
  const key = location.hash.slice(1);
  const kept = key && (await recall(key));
  if (key !== location.hash.slice(1)) return;
  replaceDesk(kept || {});
  if (desk.run) resumeRun();
  else if (desk.source && (!desk.reading || desk.reading.addresses_left)) resumeReading();
  else if (!kept && key.startsWith("job=")) await reopen(key.slice("job=".length));
  else if (!kept && key) say("error", t("This browser no longer has that day. Bring its file again."));
  showWelcome(!desk.key);
}

document.documentElement.lang = LANGUAGE;
find("#home").title = t("Start a new day");
put(find("#earlier"), button({ onclick: showJobs }, t("Earlier jobs")));
for (const draw of [drawStart, drawDay, drawResult, drawWishes, drawControls, drawHandout]) draw();
watch(["source", "problem"], drawTitle);
watch(["source", "reading", "problem", "version", "run", "tab"], drawTabs);
watch(["version", "run"], drawHistory);
watch(["source", "problem"], () => showWelcome(false));
watch(["busy"], () => document.body.classList.toggle("busy", desk.busy));
document.addEventListener("keydown", onKey);
window.addEventListener("hashchange", openAddress);
openAddress();
