// What a sheet leaves unsaid: a fleet to type in, and how the file is to be read.

import { button, html, put } from "../../report/assets/elements.js";
import { t } from "../../report/assets/words.js";
import { desk } from "./desk.js";
import { bringEarlierDay, bringFleet, changeSettings, changeSource } from "./reading.js";
import { chooseFile, field, select } from "./widgets.js";

const LAST_FLEET = "haiso.fleet";
/** The unit of a column such as "Demand", which names none. */
export const NO_UNIT = "load";
const ENCODINGS = ["utf-8", "cp932", "cp1252", "cp1250", "cp1251", "gbk", "big5", "euc-kr"];
const ROUNDINGS = ["round", "trunc", "dimacs", "exact", "fine"];

/** The fleet is much the same every day, so the last one typed is offered again. */
function lastFleet(typed) {
  try {
    if (typed) localStorage.setItem(LAST_FLEET, JSON.stringify(typed));
    return JSON.parse(localStorage.getItem(LAST_FLEET)) ?? {};
  } catch {
    return {};
  }
}

function unitsOf(sheet) {
  const loads = sheet.columns.map((column) => column.field.match(/^(?:delivery|pickup)_(.+)/s)?.[1]);
  return [...new Set(loads.filter(Boolean))];
}

export class FleetForm {
  #shape = null;
  element = html("form", {
    class: "fields",
    onsubmit: (event) => {
      event.preventDefault();
      this.#apply();
    },
    // Once the day can be planned, what the form shows is what will be planned.
    onchange: () => desk.problem && this.element.reportValidity() && this.#apply(),
  });

  /** Rebuilt only when it needs other fields, so that a reading never wipes what is being typed. */
  show({ source, reading }) {
    const hasSheet = Boolean(reading.fleet) && !source.settings.vehicles;
    const units = hasSheet ? [] : unitsOf(reading.stops);
    if (this.#shape === JSON.stringify([hasSheet, units])) return;
    const typed = this.#shape && !hasSheet ? this.#typed() : {};
    const values = hasSheet ? source.settings : { ...lastFleet(), ...typed, ...source.settings };
    this.#shape = JSON.stringify([hasSheet, units]);
    this.depot = html("input", {
      name: "depot",
      value: values.depot,
      placeholder: t("Type them, or click the map"),
    });
    const depot = field(t("Depot: latitude, longitude"), this.depot);
    const buttons = html(
      "div",
      { class: "buttons" },
      html("button", { class: "primary" }, t("Use this fleet")),
      button({ onclick: () => chooseFile(bringFleet) }, t("Add a sheet of vehicles")),
    );
    depot.classList.add("whole");
    put(this.element, depot, !hasSheet && vehicleFields(values, units), buttons);
  }

  clear() {
    this.#shape = null;
  }

  /** Takes a click on the map as the depot, and says whether it did. A stray one must not move a depot in use. */
  offerDepot({ lat, lng }) {
    if (desk.problem && this.depot.value) return false;
    this.depot.value = `${lat.toFixed(5)}, ${lng.toFixed(5)}`;
    if (desk.problem) this.#apply();
    return true;
  }

  #typed() {
    const value = (name) => this.element.elements[name]?.value.trim() || undefined;
    const capacities = [...this.element.querySelectorAll("[data-unit]")].filter((input) => input.value);
    const hours = [value("from"), value("until")];
    return {
      depot: value("depot"),
      vehicles: value("vehicles") && Number(value("vehicles")),
      capacity: capacities.map((input) => `${input.dataset.unit}=${input.valueAsNumber}`),
      shift: hours.some(Boolean) ? hours.join("-") : undefined,
      skills: value("skills"),
    };
  }

  #apply() {
    const typed = this.#typed();
    if (typed.vehicles) lastFleet(typed);
    changeSettings(typed);
  }
}

function vehicleFields({ vehicles, capacity = [], shift = "", skills }, units) {
  const [from, until] = shift.split("-");
  const capacityField = (unit) => {
    const value = capacity.find((entry) => entry.startsWith(`${unit}=`))?.slice(unit.length + 1);
    const input = html("input", {
      type: "number",
      min: "0",
      step: "any",
      required: units.length > 0,
      value,
      "data-unit": unit,
    });
    return field(unit === NO_UNIT ? t("Each carries") : t("Each carries ({unit})", { unit }), input);
  };
  const time = (name, value) => html("input", { name, value, placeholder: "hh:mm" });
  return [
    field(t("Vehicles"), html("input", { name: "vehicles", type: "number", min: 1, required: true, value: vehicles })),
    (units.length ? units : [NO_UNIT]).map(capacityField),
    field(t("Shift starts"), time("from", from)),
    field(t("Shift ends"), time("until", until)),
    field(t("Skills"), html("input", { name: "skills", value: skills })),
  ];
}

/** The column by which rows are paired with those of another sheet. */
export function pairBy({ source, reading }, automatic) {
  const columns = [["", automatic], ...reading.stops.columns.map(({ header }) => [header, header])];
  const onchange = ({ target }) => changeSettings({ match: target.value || undefined });
  return field(t("Pair rows by"), select({ onchange }, columns, source.settings.match));
}

/** An earlier day's lists, which give each stop its usual driver. */
export function earlierDay(day) {
  const { like, places, settings } = day.source;
  const remove = () =>
    changeSource({ like: undefined, settings: { ...settings, match: places ? settings.match : undefined } });
  return [
    html(
      "div",
      { class: "buttons" },
      button({ onclick: () => chooseFile(bringEarlierDay) }, like?.name ?? t("Add an earlier day's lists")),
      like && button({ onclick: remove }, t("Take it back")),
    ),
    like && day.reading.stops && pairBy(day, t("Place")),
  ];
}

export const isBenchmark = ({ file }) => /\.vrp$/i.test(file.name);

export function readingOptions({ source, reading }) {
  const automatic = ["", t("Automatic")];
  const same = (values) => values.map((value) => [value, value]);
  const choice = (label, name, choices, change, chosen) => {
    const onchange = ({ target }) => change({ [name]: target.value || undefined });
    return field(label, select({ onchange, "data-focus": name }, [automatic, ...choices], chosen));
  };
  const typed = (label, name, attributes) => {
    const onchange = ({ target }) => target.reportValidity() && changeSettings({ [name]: target.value || undefined });
    return field(label, html("input", { ...attributes, value: source.settings[name], onchange, "data-focus": name }));
  };
  // Columns are given by their letters, which mean something else on another worksheet.
  const changeSheet = (changes) => changeSettings({ ...changes, column: [] });
  const marks = [
    ["point", "1,234.5"],
    ["comma", "1.234,5"],
  ];
  const isSheet =
    reading.stops || reading.worksheets.length > 0 || Boolean(source.settings.decimal || source.settings.speed);
  const hasZone = isSheet || reading.problem?.time_zone || source.settings.time_zone;
  return [
    reading.worksheets.length > 1 &&
      choice(t("Worksheet"), "sheet", same(reading.worksheets), changeSheet, source.settings.sheet),
    choice(t("Encoding"), "encoding", same(ENCODINGS), changeSource, source.encoding),
    hasZone && typed(t("Time zone"), "time_zone", { placeholder: t("e.g. {example}", { example: "UTC" }) }),
    isSheet
      ? [
          choice(t("Numbers"), "decimal", marks, changeSettings, source.settings.decimal),
          typed(t("Speed (km/h)"), "speed", { type: "number", min: 1, step: "any", placeholder: 40 }),
        ]
      : /\.(vrp|txt)$/i.test(source.file.name) &&
        choice(t("Rounding"), "rounding", same(ROUNDINGS), changeSource, source.rounding),
  ];
}
