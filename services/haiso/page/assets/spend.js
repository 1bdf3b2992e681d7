// The price of the aspirations, and the most that they may add to the cost.

import { html, put } from "../../report/assets/elements.js";
import { priceText } from "../../report/assets/figures.js";
import { preferenceLevels } from "../../report/assets/view.js";
import { t } from "../../report/assets/words.js";
import { desk, update, watch } from "./desk.js";
import { shown } from "./result.js";

const FIRST_PERCENT = 5;

/** Usual drivers are wished for with no switch. */
export const hasWishes = () =>
  Object.keys(desk.aspirations).length > 0 || Boolean(desk.problem && preferenceLevels(desk.problem).limit_max);

export function priceLine() {
  const line = html("p", { id: "spent", class: "hint" });
  watch(["version", "run", "live"], () => put(line, priceText(shown()?.view.summary ?? {})));
  return line;
}

export function spendCard() {
  const onchange = ({ target }) => update({ spend: target.checked ? FIRST_PERCENT : null });
  const toggle = html("input", { type: "checkbox", class: "switch", onchange });
  const percent = html("input", { type: "number", min: 0, step: "any", required: true });
  percent.addEventListener("change", () => {
    if (percent.checkValidity()) update({ spend: percent.valueAsNumber });
    else percent.value = desk.spend;
  });
  const field = html("label", { class: "spend hint" }, t("Extra cost, at most (%)"), percent);
  const title = html("div", { class: "line" }, html("label", {}, toggle, html("b", {}, t("Limit the extra cost"))));
  const card = html("div", { id: "spend", class: "wish" }, title, field);

  watch(["spend"], () => {
    toggle.checked = desk.spend !== null;
    field.hidden = desk.spend === null;
    percent.value = desk.spend ?? "";
  });
  watch(["aspirations", "problem"], () => {
    card.hidden = !hasWishes();
  });
  return card;
}
