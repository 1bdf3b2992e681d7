// A table as it was understood: what each column became, and each remark at its row.

import { button, html, put, reveal } from "../../report/assets/elements.js";
import { number } from "../../report/assets/format.js";
import { t } from "../../report/assets/words.js";
import { NO_UNIT } from "./forms.js";
import { assignColumn } from "./reading.js";
import { select } from "./widgets.js";

const ROWS_AT_A_TIME = 100;

const FIELD_NAMES = {
  attribute: t("Note for the driver"),
  ignore: t("Not used"),
  id: t("ID"),
  name: t("Name"),
  type: t("Kind of row"),
  lat: t("Latitude"),
  lon: t("Longitude"),
  coordinates: t("Latitude and longitude"),
  address: t("Address"),
  address2: t("Address, second line"),
  street: t("Street"),
  house_number: t("House number"),
  town: t("Town"),
  region: t("State or prefecture"),
  postcode: t("Postcode"),
  country: t("Country"),
  service: t("Service"),
  setup: t("Set-up"),
  shipment: t("Shipment"),
  window: t("Window"),
  window_start: t("Window opens"),
  window_end: t("Window closes"),
  hours: t("Opening hours"),
  hours_start: t("Opens"),
  hours_end: t("Closes"),
  skills: t("Skills"),
  release: t("Goods ready at"),
  skip_cost: t("Cost of skipping"),
  priority: t("Priority, larger is more urgent"),
  priority_rank: t("Priority, 1 is the most urgent"),
  allowed_vehicles: t("Allowed vehicles"),
  pinned: t("Pinned to"),
  preferred_vehicles: t("Usual vehicles"),
  together: t("Served together"),
  vehicle: t("Vehicle"),
  sequence: t("Place on the route"),
  count: t("How many"),
  depot: t("Depot"),
  end_depot: t("Depot at the end"),
  start_lat: t("Start latitude"),
  start_lon: t("Start longitude"),
  end_lat: t("End latitude"),
  end_lon: t("End longitude"),
  shift: t("Shift"),
  shift_start: t("Shift starts"),
  shift_end: t("Shift ends"),
  latest_departure: t("Leaves by"),
  max_stops: t("Most stops"),
  max_trips: t("Most trips"),
  max_duration: t("Longest day"),
  max_driving: t("Most driving"),
  max_distance: t("Longest route"),
  break_start: t("Break from"),
  break_end: t("Break until"),
  break_duration: t("Break"),
  rest_duration: t("Rest"),
  rest_after_driving: t("Rest after driving"),
  rest_after_working: t("Rest after work"),
  daily_rest_duration: t("Daily rest"),
  daily_rest_after_driving: t("Daily rest after driving"),
  daily_rest_after_working: t("Daily rest after work"),
  driver_rules: t("Drivers' rules"),
  reload: t("Reload"),
  reload_at: t("Reloads at"),
  reload_lat: t("Reload latitude"),
  reload_lon: t("Reload longitude"),
  before_end: t("Unloads before the end"),
  cost_fixed: t("Fixed cost"),
  cost_per_hour: t("Cost per hour"),
  cost_per_km: t("Cost per km"),
  overtime_after: t("Overtime after"),
  overtime_per_hour: t("Overtime per hour"),
  min_paid: t("Paid for at least"),
  min_pay: t("Minimum pay"),
  delivery: t("Deliver"),
  pickup: t("Pick up"),
  capacity: t("Capacity"),
};

const UNIT_NAMES = new Map([
  ["s", t("s")],
  ["min", t("min")],
  ["h", t("h")],
]);

const ENDS = { from: t("From"), to: t("To") };

/** A field may end in its unit, as `delivery_kg` does, and begin with the end of a shipment that it describes. */
function fieldName(field) {
  if (field in FIELD_NAMES) return FIELD_NAMES[field];
  const [, end, ofEnd] = field.match(/^(from|to)_(.+)/) ?? [];
  if (end) return `${ENDS[end]}: ${fieldName(ofEnd)}`;
  const [, stem, unit] = field.match(/^(delivery|pickup|capacity)_(.+)/s) ?? field.match(/^(.+)_(s|min|h|km)$/) ?? [];
  if (!(stem in FIELD_NAMES)) return field;
  return unit === NO_UNIT ? FIELD_NAMES[stem] : `${FIELD_NAMES[stem]} (${UNIT_NAMES.get(unit) ?? unit})`;
}

function totalOf({ total, unit, written_unit: written }) {
  if (total === undefined) return null;
  const sum = t("total {amount}", {
    amount: `${number(total, 2)} ${unit === NO_UNIT ? "" : (UNIT_NAMES.get(unit) ?? unit)}`.trim(),
  });
  return html("span", { class: "total" }, sum, written && t(", from {unit}", { unit: written }));
}

export class SheetTable {
  #shown = ROWS_AT_A_TIME;
  #picked = null;
  element = html("div", { class: "table sheet" });

  /** `table` is "stops" or "fleet". `onPick(id)` is told of a click on a row. */
  constructor(table, onPick = () => {}) {
    Object.assign(this, { table, onPick });
  }

  /** A sheet with no `fields` cannot be reassigned. */
  show(sheet, remarks) {
    if (sheet.name !== this.sheet?.name) [this.#shown, this.#picked] = [ROWS_AT_A_TIME, null];
    this.sheet = sheet;
    this.remarks = remarks.filter((remark) => remark.table === this.table);
    this.#draw();
  }

  /** Marks the first row that passes a test, and scrolls to it. */
  pick(test) {
    this.#picked = this.sheet.rows.find(test) ?? null;
    this.#draw();
    reveal(this.element, this.element.querySelector(".picked"));
  }

  /** The first rows, and any other that has a remark or is picked. */
  #draw() {
    const { columns, rows } = this.sheet;
    const remarked = new Set(this.remarks.flatMap((remark) => remark.rows.slice(0, ROWS_AT_A_TIME)));
    const drawn = rows.filter((row, index) => index < this.#shown || remarked.has(row.number) || row === this.#picked);
    const showMore = () => {
      this.#shown += 5 * ROWS_AT_A_TIME;
      this.#draw();
    };
    const hidden = rows.length - drawn.length;
    const header = html(
      "tr",
      {},
      html("th"),
      columns.map((column) => this.#heading(column)),
    );
    const { scrollTop, scrollLeft } = this.element;
    put(
      this.element,
      html(
        "table",
        {},
        html("thead", {}, header),
        html(
          "tbody",
          {},
          drawn.map((row) => this.#row(row)),
        ),
      ),
      hidden > 0 && button({ class: "link", onclick: showMore }, t("and {n} more", { n: number(hidden) })),
    );
    this.element.scrollTo(scrollLeft, scrollTop);
  }

  #heading(column) {
    const { letters, header, field } = column;
    const { fields, header_row: headerRow } = this.sheet;
    if (!fields.length) return html("th", {}, header);
    const chosen = field || "ignore";
    const choice = select(
      {
        class: { ignore: "unused", attribute: "note" }[chosen],
        "aria-label": t("Column {letters}, {header}", column),
        "data-focus": letters,
        onchange: ({ target }) => assignColumn(this.table, letters, target.value),
      },
      [...new Set([...fields, chosen])].map((each) => [each, fieldName(each)]),
      chosen,
    );
    const remark = this.remarks.find((each) => each.column === letters && each.rows.every((row) => row === headerRow));
    const title = html("span", { title: header }, html("small", {}, letters), header);
    return html("th", { class: remark?.kind, title: remark?.words }, title, choice, totalOf(column));
  }

  #row(row) {
    const { columns } = this.sheet;
    const remarks = this.remarks.filter((remark) => remark.rows.includes(row.number));
    const cell = ({ letters, field }, index) => {
      const kind = remarks.find((remark) => remark.column === letters)?.kind ?? (field === "ignore" && "unused");
      return html("td", { class: kind }, row.cells[index]);
    };
    const note = ({ kind, words }) =>
      html(
        "tr",
        { class: "remark" },
        html("td"),
        html("td", { class: kind, colspan: columns.length }, html("p", {}, words)),
      );
    const onclick = ({ currentTarget }) => {
      this.element.querySelector(".picked")?.classList.remove("picked");
      currentTarget.classList.add("picked");
      this.onPick(row.id);
    };
    const attributes = { class: row === this.#picked && "picked", "data-row": row.number, onclick };
    return [
      html("tr", attributes, html("th", { class: remarks[0]?.kind }, row.number), columns.map(cell)),
      remarks.map(note),
    ];
  }
}
