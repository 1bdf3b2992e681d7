// Instants as the problem's own clock shows them. The reader's time zone plays no part.

import { t } from "./words.js";

const DAY_S = 86_400;
const TICK_STEPS_S = [60, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, DAY_S];
const MAX_TICKS = 12;

const twoDigits = (value) => String(value).padStart(2, "0");

function zoneFormat(timeZone) {
  try {
    return new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  } catch {
    return zoneFormat("UTC"); // a zone newer than the browser; `date` then says UTC
  }
}

export class Clock {
  #format;
  #firstDay = "";

  /** `zone` is empty where instants count from midnight. The day of `first` needs no date. */
  constructor(zone, first) {
    this.#format = zone ? zoneFormat(zone) : null;
    if (zone && first !== undefined) this.#firstDay = this.#local(first).slice(0, 10);
    const shownZone = this.#format?.resolvedOptions().timeZone === "UTC" ? "UTC" : zone;
    this.date = `${this.#firstDay} ${shownZone}`.trim();
  }

  /** `09:05`, and `25:30` past midnight. In a zone, later days have their date. */
  time(instant) {
    if (!this.#format) return `${twoDigits(Math.floor(instant / 3600))}:${twoDigits(Math.floor(instant / 60) % 60)}`;
    const text = this.#local(instant);
    const known = [`${this.#firstDay} `, this.#firstDay.slice(0, 5)].find((prefix) => text.startsWith(prefix));
    return text.slice(known?.length);
  }

  /** `09:00–12:00, from 15:00`. */
  windows(windows) {
    const text = ({ start_s: start, end_s: end }) => {
      if (end === undefined) return start ? t("from {time}", { time: this.time(start) }) : t("any time");
      return start ? `${this.time(start)}–${this.time(end)}` : t("until {time}", { time: this.time(end) });
    };
    return windows.map(text).join(", ");
  }

  /** Round instants in a span, each with its label. */
  ticks([start, end]) {
    const least = (end - start) / MAX_TICKS;
    const step = TICK_STEPS_S.find((each) => each >= least) ?? DAY_S * Math.ceil(least / DAY_S);
    const offset = this.#offset(start);
    const first = Math.ceil((start + offset) / step) * step - offset;
    const instants = Array.from({ length: Math.floor((end - first) / step) + 1 }, (_, index) => first + index * step);
    return instants.map((instant) => [instant, this.time(instant)]);
  }

  #local(instant) {
    return new Date(1000 * (instant + this.#offset(instant))).toISOString().slice(0, 16).replace("T", " ");
  }

  #offset(instant) {
    const [, sign, hours, minutes] = this.#format?.format(1000 * instant).match(/GMT([+-])(\d+):(\d+)/) ?? [];
    return sign ? Number(`${sign}60`) * (60 * hours + Number(minutes)) : 0;
  }
}
