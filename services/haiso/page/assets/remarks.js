// The reader's faults and warnings, worded for somebody who has this page and no command line.

import { t } from "../../report/assets/words.js";

const IN_FLEET_FORM = t("See “Fleet”.");
const IN_OPTIONS = t("See “Reading options”.");
const IN_POSITIONS = t("See “Positions”.");
const HOW = {
  match: t("See “Pair rows by”."),
  places: IN_POSITIONS,
  column: t("Choose what a column holds in the list at its head."),
  capacity: IN_FLEET_FORM,
  depot: IN_FLEET_FORM,
  fleet: IN_FLEET_FORM,
  shift: IN_FLEET_FORM,
  skills: IN_FLEET_FORM,
  vehicles: IN_FLEET_FORM,
  decimal: IN_OPTIONS,
  encoding: IN_OPTIONS,
  rounding: IN_OPTIONS,
  sheet: IN_OPTIONS,
  time_zone: IN_OPTIONS,
};
// These fields are the subjects of their sentences.
const LABELS = { driver_rules: t("Drivers' rules"), traffic: t("Rush hours") };
const FIELD = /`(?:settings\.)?([a-z_]+)`/;

export const FLEET_SETTINGS = ["vehicles", "depot", "capacity", "shift", "skills"];

/** Whether a remark's place is a field of the request, and no place in a file. */
export const isOfTheRequest = (place) => /^(settings\.\w+|fleet|encoding|rounding|places)$/.test(place);

/** A last clause that advises a field of the request gives way to the page's own advice. */
function wordsOf({ description: original, setting }, settings) {
  if (setting === "vehicles" && !settings.vehicles) return t("The sheet has no vehicles. Type them in under “Fleet”.");
  if (setting === "depot" && !settings.depot) return t("The vehicles need a depot. Type it in under “Fleet”.");
  if (setting === "places" && !FIELD.test(original)) return `${original}. ${IN_POSITIONS}`;
  const description = original.replace(/`settings\.(\w+)`/g, (all, name) =>
    name in LABELS ? `“${LABELS[name]}”` : all,
  );
  const field = description.match(FIELD);
  if (!field || !Object.hasOwn(HOW, field[1])) return description;
  const fact = description.slice(0, field.index).match(/^(.+?)(?:\. To obey it)?[.;:] (?!.*[.;:] )/s)?.[1];
  return fact ? `${fact}. ${HOW[field[1]]}` : description;
}

/** All of a reading's remarks, faults first, each with its `kind` and `words`. */
export function remarksOf({ faults, warnings }, settings) {
  const tagged = (kind) => (remark) => ({ ...remark, kind, words: wordsOf(remark, settings) });
  return [...faults.map(tagged("violation")), ...warnings.map(tagged("warning"))];
}
