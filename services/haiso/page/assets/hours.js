// The law on drivers' hours and the rush hours, for the whole fleet.

import { html, put } from "../../report/assets/elements.js";
import { t } from "../../report/assets/words.js";
import { changeSettings } from "./reading.js";
import { field, select } from "./widgets.js";

export const HOURS_SETTINGS = ["driver_rules", "traffic"];

const LAWS = [
  ["", t("As in the file")],
  ["eu", t("EU")],
  ["japan", t("Japan")],
  ["us", t("United States")],
];

const valuesOf = (row) => [...row.querySelectorAll("input")].map((input) => input.value.trim());
const isComplete = (row) => !row || valuesOf(row).every(Boolean);

/** From a setting such as `07:00-09:30=1.5`. */
function rushRow(setting = "") {
  const [from, until, factor] = setting.split(/[-=]/);
  const time = (value) => html("input", { value, placeholder: "hh:mm" });
  const times = html("input", { type: "number", min: 0.1, max: 10, step: "any", value: factor, placeholder: "1.5" });
  return html(
    "div",
    { class: "rush-hour whole" },
    field(t("Rush hour from"), time(from)),
    field(t("Until"), time(until)),
    field(t("Drives take ×"), times),
  );
}

export class HoursForm {
  #file = null;
  #sent = "";
  element = html("form", {
    class: "fields",
    oninput: () => this.#keepBlankRow(),
    onchange: ({ target }) => isComplete(target.closest(".rush-hour")) && this.#apply(),
    onfocusout: ({ target, relatedTarget }) => target.closest(".rush-hour")?.contains(relatedTarget) || this.#apply(),
  });

  /** Rebuilt only for another file, so that a reading never wipes what is being typed. */
  show({ file, settings }) {
    if (file === this.#file) return;
    this.#file = file;
    const law = field(t("Drivers' rules"), select({ name: "law" }, LAWS, settings.driver_rules));
    const hint = html("p", { class: "hint whole" }, t("The rests and limits of one day. No proof of compliance."));
    law.classList.add("whole");
    put(this.element, law, hint, [...(settings.traffic ?? []), ""].map(rushRow));
    this.#sent = JSON.stringify(this.#typed());
  }

  #keepBlankRow() {
    if (valuesOf(this.element.lastChild).some(Boolean)) this.element.append(rushRow());
  }

  /** A row that is left half filled is sent too, so that it is refused and not passed over. */
  #typed() {
    const rows = [...this.element.querySelectorAll(".rush-hour")].map(valuesOf).filter((row) => row.some(Boolean));
    const traffic = rows.map(([from, until, factor]) => `${from}-${until}=${factor}`);
    return { driver_rules: this.element.elements.law.value || undefined, traffic };
  }

  #apply() {
    const typed = this.#typed();
    if (JSON.stringify(typed) !== this.#sent) changeSettings(typed);
    this.#sent = JSON.stringify(typed);
  }
}
