// Hands the plan out: the drivers' lists, print, and the other formats.

import { button, find, html, put } from "../../report/assets/elements.js";
import { t } from "../../report/assets/words.js";
import { getReport, renderPlan, reportPath } from "./api.js";
import { act, desk, update, watch } from "./desk.js";
import { currentKey } from "./key.js";
import { saveAs } from "./widgets.js";

const OTHER_FORMATS = {
  html: t("Report, for phones too (HTML)"),
  csv: t("Lists as text (CSV)"),
  geojson: t("Map data (GeoJSON)"),
  json: t("For programs (JSON)"),
  sol: t("VRPLIB solution"),
};

const fileName = (format) => `${desk.version.problem.name || "plan"}-${t("routes")}.${format}`;

/** An edited plan is no job's, so it is sent to be written. */
export const fileOf = ({ jobId, problem, plan }, format) =>
  jobId ? getReport(jobId, format) : renderPlan({ problem, plan: { routes: plan.routes }, format });

/** A click fetches the file, with the key and with any error shown. Where it can, the link also names the file. */
function link(format, text, kind) {
  const { jobId } = desk.version;
  const href = jobId && !currentKey() ? reportPath(jobId, format) : `#${desk.key}`;
  const onclick = (event) => {
    event.preventDefault();
    act(async () => saveAs(fileName(format), await fileOf(desk.version, format)));
  };
  return html("a", { class: kind, href, onclick }, text);
}

function printPlan() {
  update({ tab: "routes" });
  window.print();
}

function buttons() {
  const links = Object.entries(OTHER_FORMATS).map(([format, text]) => link(format, text));
  return [
    link("xlsx", t("Drivers' lists"), "button primary"),
    button({ onclick: printPlan }, t("Print")),
    html(
      "details",
      { class: "menu" },
      html("summary", { class: "button" }, t("Other formats")),
      html("div", {}, links),
    ),
  ];
}

export function drawHandout() {
  watch(["version", "run"], () => put(find("#handout"), desk.version && !desk.run && buttons()));
  const closeMenu = () => find("#handout .menu")?.removeAttribute("open");
  document.addEventListener("click", ({ target }) => target.closest("#handout summary") || closeMenu());
  document.addEventListener("keydown", ({ key }) => key === "Escape" && closeMenu());
}
