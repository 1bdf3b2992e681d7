// The plan's totals, beside those of the plan before it.

import { html } from "../../report/assets/elements.js";
import { figuresOf } from "../../report/assets/figures.js";
import { number } from "../../report/assets/format.js";
import { requiredLeftOut, urgentLeftOut } from "../../report/assets/view.js";
import { t } from "../../report/assets/words.js";

/** `+12`, `−3 min`, or nothing where the difference does not show. */
function change(difference, show) {
  const size = show(Math.abs(difference));
  return size === show(0) ? "" : `${difference < 0 ? "−" : "+"}${size}`;
}

function figuresWithRules(plan, problem) {
  const count = plan.violations.length;
  const verdict = count ? "bad" : null;
  const broken = { name: "broken", title: t("Broken rules"), value: count, show: number, sign: -1, verdict };
  const lacks = { leftOut: requiredLeftOut(problem, plan), urgentLeftOut: urgentLeftOut(problem, plan) };
  return [...figuresOf({ ...plan, stops: problem.stops.length, ...lacks }), broken];
}

/** What is gained over routes that break rules is not shown as good. */
function difference({ name, value, show, sign }, was, isFair) {
  const text = was && change(value - was.value, name === "served" ? number : show);
  const part =
    text && name === "cost" && was.value > 0 && change(100 * (value / was.value - 1), (size) => `${number(size)}%`);
  const isGood = text && (isFair || name === "broken") && sign * (value - was.value) > 0;
  return text && html("small", { class: isGood ? "good" : "fair" }, text, part && ` (${part})`);
}

/** `before` is a Plan too, or nothing. `label` names the plan's own row. */
export function scoreTable(problem, plan, before, label) {
  const earlier = new Map(before ? figuresWithRules(before, problem).map((figure) => [figure.name, figure]) : []);
  const isShown = ({ name, value }) => name !== "broken" || value || earlier.get(name)?.value;
  const isFair = !before?.violations.length;
  const figures = figuresWithRules(plan, problem).filter(isShown);
  const row = (kind, title, cell) =>
    html("tr", { class: kind }, before && html("th", { scope: "row" }, title), figures.map(cell));
  const now = (figure) => {
    const value = html("b", { class: figure.verdict }, figure.show(figure.value));
    return html("td", { "data-figure": figure.name }, value, difference(figure, earlier.get(figure.name), isFair));
  };
  const then = ({ name, show }) =>
    html("td", { "data-figure": name }, earlier.has(name) && show(earlier.get(name).value));
  return html(
    "table",
    { title: before && t("Both plans are scored by the same aspirations.") },
    !isFair && html("caption", { class: "hint" }, t("The routes before break rules, so the difference is no saving.")),
    row(null, "", ({ title }) => html("th", { scope: "col" }, title)),
    before && row("before", t("Before"), then),
    row("now", label, now),
  );
}
