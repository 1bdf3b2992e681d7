// Instants as the problem's own clock shows them. The reader's time zone plays no part.

import { t } from "./words.js";

const DAY_S = 86_400;
// A night shift's `29:30` is still read at a glance, and `55:30` is not.
const LAST_PLAIN_HOUR_S = 36 * 3600;
const TICK_STEPS_S = [60, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, DAY_S];
const MAX_TICKS = 12;

const twoDigits = (value) => String(value).padStart(2, "0");
const hoursAndMinutes = (seconds) =>
  `${twoDigits(Math.floor(seconds / 3600))}:${twoDigits(Math.floor(seconds / 60) % 60)}`;

function zoneFormat(timeZone) {
  try {
    return new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  } catch {
    return zoneFormat("UTC"); // a zone newer than the browser; `date` then says UTC
  }
}

export class Clock {
  #format;
  #firstDate = "";
  #hasDays;

  /** `zone` is empty where instants count from midnight. If the plan's span is of several days, every time has its day. */
  constructor(zone, [first, last]) {
    this.#format = zone ? zoneFormat(zone) : null;
    if (zone && first !== undefined) this.#firstDate = this.#dateOf(first);
    this.#hasDays = first !== undefined && last - (zone ? this.#midnight(first) : 0) > LAST_PLAIN_HOUR_S;
    const shownZone = this.#format?.resolvedOptions().timeZone === "UTC" ? "UTC" : zone;
    this.date = `${this.#firstDate} ${shownZone}`.trim();
  }

  /** `09:05`, `25:30` past midnight, or `day 3 07:30`. In a zone, a day is named by its date. */
  time(instant) {
    return `${this.#day(instant)} ${this.#hour(instant)}`.trim();
  }

  /** A day is named once: `day 3 07:30–08:00`. */
  between(start, end) {
    return `${this.time(start)}–${this.#day(start) === this.#day(end) ? this.#hour(end) : this.time(end)}`;
  }

  /** `09:00–12:00, from 15:00`. */
  windows(windows) {
    const text = ({ start_s: start, end_s: end }) => {
      if (end === undefined) return start ? t("from {time}", { time: this.time(start) }) : t("any time");
      return start ? this.between(start, end) : t("until {time}", { time: this.time(end) });
    };
    return windows.map(text).join(", ");
  }

  /** Round instants in a span, each with its label, as `ticks`. Over several days, `days` names the span of each. */
  axis([start, end]) {
    const least = (end - start) / MAX_TICKS;
    const step = TICK_STEPS_S.find((each) => each >= least) ?? DAY_S * Math.ceil(least / DAY_S);
    const instants = this.#every(step, [start, end]);
    const labelled = (label) => instants.map((instant) => [instant, label(instant)]);
    if (!this.#hasDays) return { ticks: labelled((instant) => this.time(instant)), days: [] };
    if (step >= DAY_S) return { ticks: labelled((instant) => this.#day(instant)), days: [] };
    const edges = [start, ...this.#every(DAY_S, [start + 1, end - 1]), end];
    const days = edges.slice(1).map((edge, index) => [[edges[index], edge], this.#day(edges[index])]);
    return { ticks: labelled((instant) => this.#hour(instant)), days };
  }

  /** The instants in a span at which the clock shows a multiple of `step`, whether or not it has been put forward. */
  #every(step, [start, end]) {
    const offset = this.#offset(start);
    const first = Math.ceil((start + offset) / step) * step - offset;
    const even = Array.from({ length: Math.floor((end - first) / step) + 1 }, (_, index) => first + index * step);
    const round = even.map((instant) => instant + ((offset - this.#offset(instant)) % step));
    return round.filter((instant) => start <= instant && instant <= end);
  }

  /** Empty where the day goes without saying. */
  #day(instant) {
    if (!this.#format) return this.#hasDays ? t("day {n}", { n: Math.floor(instant / DAY_S) + 1 }) : "";
    const date = this.#dateOf(instant);
    if (date === this.#firstDate && !this.#hasDays) return "";
    return date.slice(0, 5) === this.#firstDate.slice(0, 5) ? date.slice(5) : date;
  }

  #hour(instant) {
    return hoursAndMinutes(this.#format || this.#hasDays ? instant - this.#midnight(instant) : instant);
  }

  #midnight(instant) {
    return instant - ((instant + this.#offset(instant) + DAY_S) % DAY_S);
  }

  #dateOf(instant) {
    return new Date(1000 * (instant + this.#offset(instant))).toISOString().slice(0, 10);
  }

  #offset(instant) {
    const [, sign, hours, minutes] = this.#format?.format(1000 * instant).match(/GMT([+-])(\d+):(\d+)/) ?? [];
    return sign ? Number(`${sign}60`) * (60 * hours + Number(minutes)) : 0;
  }
}
