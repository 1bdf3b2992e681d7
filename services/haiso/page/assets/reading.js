// Brings a day: sends its file to be read, and again whenever the planner corrects the reading.

import { number } from "../../report/assets/format.js";
import { LANGUAGE, t } from "../../report/assets/words.js";
import { readProblem } from "./api.js";
import { act, desk, randomId, replaceDesk, report, update } from "./desk.js";
import { SETTINGS } from "./settings.js";

// Base64 takes four bytes for three.
const MAX_FILE_BYTES = (SETTINGS.max_request_bytes * 3) / 4 - 65_536;

// Addresses are looked up for so long at a time, and between those the page shows what was found.
const LOOKUP_TIME_S = 2;

export const SAMPLE = {
  stops: `static/page/assets/sample-stops-${LANGUAGE}.csv`,
  fleet: `static/page/assets/sample-fleet-${LANGUAGE}.csv`,
  aspirations: {
    duration_spread_s: { ideal_max: 2700, limit_max: 7200 },
    vehicles_used: { ideal_max: 4, limit_max: 6 },
  },
};

/** A browser's File as the API's. */
function encode(file) {
  return new Promise((resolve, reject) => {
    const values = { name: file.name, limit: number(MAX_FILE_BYTES / 2 ** 20, 0) };
    if (file.size > MAX_FILE_BYTES) throw new Error(t("{name} is over the limit of {limit} MiB.", values));
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, content: reader.result.split(";base64,")[1] ?? "" });
    reader.onerror = () => reject(new Error(t("{name} cannot be read. Is it a folder?", values)));
    reader.readAsDataURL(file);
  });
}

async function read(source) {
  const reading = await readProblem({ ...source, lookup_time_s: LOOKUP_TIME_S });
  const problem = reading.problem ?? null;
  const spend = desk.spend ?? problem?.max_extra_cost_percent ?? null;
  update({ source, reading, problem, aspirations: { ...problem?.aspirations, ...desk.aspirations }, spend });
  if (reading.addresses_left) act(() => desk.source === source && read(source));
}

/** Starts a new day. The last one stays in the browser's history. */
function begin(source, asked = {}) {
  const key = `day=${randomId()}`;
  history.pushState(null, "", `#${key}`);
  replaceDesk({ key, source, ...asked });
  return resumeReading();
}

export const resumeReading = () => act(() => read(desk.source));

const headersOf = (reading) => JSON.stringify(reading?.stops?.columns.map((column) => column.header));

/** A file that is brought again, as after mending a cell, keeps its fleet, columns and aspirations. */
export async function bringFile(chosen) {
  try {
    const file = await encode(chosen);
    const { source, reading, aspirations, spend } = desk;
    if (file.name !== source?.file.name || !reading?.stops) return await begin({ file, settings: {} });
    await begin({ ...source, file }, { aspirations, spend });
    const haveMoved =
      desk.source?.file === file && source.settings.column && headersOf(desk.reading) !== headersOf(reading);
    if (haveMoved) await changeSettings({ column: undefined });
  } catch (error) {
    report(error);
  }
}

export async function bringSample() {
  const load = async (path, name) => encode(new File([await (await fetch(path)).blob()], `${name}.csv`));
  try {
    const [file, fleet] = await Promise.all([load(SAMPLE.stops, t("Tokyo sample")), load(SAMPLE.fleet, t("Fleet"))]);
    await begin({ file, fleet, settings: {} }, { aspirations: SAMPLE.aspirations });
  } catch (error) {
    report(error);
  }
}

/** Changes fields of the request's SheetSettings; undefined takes one away. */
export const changeSettings = (changes) =>
  act(() => read({ ...desk.source, settings: { ...desk.source.settings, ...changes } }));

/** Changes the request's own fields. */
export const changeSource = (changes) => act(() => read({ ...desk.source, ...changes }));

/** A sheet of vehicles replaces what was typed, but for the depot, which it may lack. */
export function bringFleet(file) {
  return act(async () => {
    const { vehicles: _count, capacity: _capacity, shift: _shift, skills: _skills, ...rest } = desk.source.settings;
    const column = (rest.column ?? []).filter((entry) => !entry.includes("=fleet!"));
    await read({ ...desk.source, fleet: await encode(file), settings: { ...rest, column } });
  });
}

export const bringPlaces = (file) => act(async () => read({ ...desk.source, places: await encode(file) }));

export const bringEarlierDay = (file) => act(async () => read({ ...desk.source, like: await encode(file) }));

/** Gives a row with no coordinates a position; undefined takes it away. */
export const choosePosition = (key, point) =>
  act(() => read({ ...desk.source, chosen: { ...desk.source.chosen, [key]: point } }));

/** Reads a column as a field. Another column that was given that field loses it, unless many may have it. */
export function assignColumn(table, letters, field) {
  const isShared = ["ignore", "attribute"].includes(field);
  const stays = (entry) =>
    !entry.endsWith(`=${table}!${letters}`) && (isShared || !entry.startsWith(`${field}=${table}!`));
  return act(() => {
    const column = [...(desk.source.settings.column ?? []).filter(stays), `${field}=${table}!${letters}`];
    return read({ ...desk.source, settings: { ...desk.source.settings, column } });
  });
}
