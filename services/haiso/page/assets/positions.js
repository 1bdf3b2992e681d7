// The rows that have no coordinates: where each was found, and placing the rest by a sheet or by hand.

import { button, html, put } from "../../report/assets/elements.js";
import { dotted, number } from "../../report/assets/format.js";
import { t } from "../../report/assets/words.js";
import { pairBy } from "./forms.js";
import { bringPlaces, changeSettings, choosePosition } from "./reading.js";
import { chooseFile, field, saveAs } from "./widgets.js";

const MOST_ROWS = 50;
const TYPED_POINT = /^\s*(-?\d+(?:\.\d+)?)\s*[,; ]\s*(-?\d+(?:\.\d+)?)\s*$/;

const FOUND_BY = {
  "": t("no position"),
  street: t("street only"),
  chosen: t("placed by hand"),
  house: t("house"),
  places: t("known place"),
};

/** A reading that an earlier version kept has none. */
export const placementsOf = (reading) => reading?.placements ?? [];

/** The most doubtful first. */
const doubt = ({ found_by: foundBy, note }) => 2 * Object.keys(FOUND_BY).indexOf(foundBy) + (note ? 0 : 1);

function savePlaces({ name, content }) {
  saveAs(name, new Blob([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))]));
}

function status(reading) {
  const placements = placementsOf(reading);
  const counts = { n: number(placements.filter((each) => each.position).length), all: number(placements.length) };
  const isLookedUp = placements.some(({ found_by: foundBy }) => ["house", "street"].includes(foundBy));
  const lines = [
    t("{n} of {all} rows with no coordinates have a position.", counts),
    reading.addresses_left > 0 && t("Looking up addresses: {n} to go…", { n: number(reading.addresses_left) }),
    reading.geocoder_failure && t("The search for addresses broke off: {cause}.", { cause: reading.geocoder_failure }),
    isLookedUp && t("Positions of addresses © OpenStreetMap contributors."),
  ];
  return lines.map((line) => line && html("p", { class: "hint" }, line));
}

function sources({ source, reading }) {
  const skip = html("input", {
    type: "checkbox",
    checked: Boolean(source.settings.skip_unplaced),
    "data-focus": "skip",
    onchange: ({ target }) => changeSettings({ skip_unplaced: target.checked }),
  });
  return [
    html(
      "div",
      { class: "buttons" },
      button({ onclick: () => chooseFile(bringPlaces) }, source.places?.name ?? t("Add a sheet of places")),
      reading.places && button({ onclick: () => savePlaces(reading.places) }, t("Save the positions")),
      reading.geocoder_failure && button({ onclick: () => changeSettings({}) }, t("Try again")),
    ),
    source.places && pairBy({ source, reading }, t("Address or customer")),
    html("label", {}, skip, " ", t("Plan without the rows that have no position")),
  ];
}

export class Positions {
  #armed = null; // the key of the row that the next click on the map places
  #day = null;
  element = html("div", { id: "positions" });

  show(day) {
    this.#day = day;
    const placements = placementsOf(day.reading).toSorted((one, other) => doubt(one) - doubt(other));
    if (!placements.some(({ key }) => key === this.#armed)) this.#armed = null;
    const rows = placements.slice(0, MOST_ROWS).map((placement) => this.#row(placement));
    const more = placements.length - rows.length;
    const list = html("ul", {}, rows, more > 0 && html("li", {}, t("and {n} more", { n: number(more) })));
    const scrolled = this.element.querySelector("ul")?.scrollTop ?? 0;
    put(this.element, status(day.reading), sources(day), list);
    list.scrollTop = scrolled;
  }

  /** Takes a click on the map as the position of the row that waits for one, and says whether it did. */
  offer({ lat, lng }) {
    if (this.#armed === null) return false;
    this.#place(this.#armed, { lat, lon: lng });
    return true;
  }

  #place(key, point) {
    this.#armed = null;
    choosePosition(key, point && { lat: point.lat ?? 0, lon: point.lon ?? 0 });
  }

  #row({ key, row, name, address, found_by: foundBy, note, candidates }) {
    const isArmed = key === this.#armed;
    const arm = () => {
      this.#armed = isArmed ? null : key;
      this.show(this.#day);
    };
    const choice = (text, point) => button({ class: "link", onclick: () => this.#place(key, point) }, text);
    const verdict = !foundBy ? "bad" : note ? "fair" : "good";
    const label = t("Locate {stop}", { stop: name });
    return html(
      "li",
      { "data-row": row },
      html(
        "div",
        { class: "line" },
        html("b", {}, name),
        html("span", { class: `badge ${verdict}` }, FOUND_BY[foundBy]),
        button({ "aria-label": label, "aria-pressed": String(isArmed), "data-focus": key, onclick: arm }, t("Locate")),
      ),
      html("p", { class: "hint" }, dotted(t("Row {row}", { row }), address, note)),
      candidates.map((point) => choice(t("Take {place}", { place: point.label }), point)),
      foundBy === "chosen" && choice(t("Take it back"), undefined),
      isArmed && field(t("Click the map, or type latitude, longitude"), this.#typedPoint(key)),
    );
  }

  #typedPoint(key) {
    const onchange = ({ target }) => {
      const [lat, lon] = target.value.match(TYPED_POINT)?.slice(1).map(Number) ?? [];
      const isOnGlobe = Math.abs(lat) <= 90 && Math.abs(lon) <= 180;
      target.setCustomValidity(isOnGlobe ? "" : t("e.g. {example}", { example: "35.68, 139.77" }));
      if (target.reportValidity()) this.#place(key, { lat, lon });
    };
    return html("input", { onchange, "data-focus": "point" });
  }
}
