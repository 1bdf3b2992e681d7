// A trapezoid whose corners are dragged, moved with the arrow keys, or typed.

import { html, put, svg } from "../../report/assets/elements.js";
import { CORNERS, cornersOf, measureOf, satisfactionAt } from "../../report/assets/measures.js";
import { scale } from "../../report/assets/scales.js";
import { trapezoidRange, trapezoidShape } from "../../report/assets/trapezoid.js";
import { t } from "../../report/assets/words.js";

const CORNER_NAMES = [t("At least"), t("Ideal from"), t("Ideal up to"), t("At most")];
const [WIDTH, EDGE] = [280, 8];
const y = scale([0, 1], [62, 22]);
const ARROWS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -5, PageUp: 5 };

/** The levels with one corner set, or taken away by null. The others give way, so that they stay in order. */
function withCorner(levels, index, value) {
  const entries = CORNERS.map((corner, other) => {
    if (other === index) return [corner, value];
    const level = levels[corner] ?? null;
    if (level === null || value === null) return [corner, level];
    return [corner, other < index ? Math.min(level, value) : Math.max(level, value)];
  });
  return Object.fromEntries(entries.filter(([, level]) => level !== null));
}

export class TrapezoidEditor {
  #levels = {};
  #achieved = null;
  #range = [0, 1];
  #isDragging = false;

  /** `scale` has the `unit` that is typed, the API's units `per` one of them, and the `grain` of a drag. */
  constructor(name, { unit, per, grain }, onChange) {
    Object.assign(this, { measure: measureOf(name), per, grain, onChange });
    this.least = this.measure.signed ? -Infinity : 0;
    this.shape = svg("g");
    this.handles = CORNERS.map((_, index) => this.#handle(index));
    this.inputs = CORNERS.map((_, index) => this.#input(index, unit));
    this.chart = svg("svg", { class: "trapezoid", viewBox: `0 0 ${WIDTH} 72` }, this.shape, this.handles);
    const labels = this.inputs.map((input, index) => html("label", {}, html("span", {}, CORNER_NAMES[index]), input));
    this.element = html(
      "div",
      { class: "editor" },
      this.chart,
      html("div", { class: "levels" }, labels, html("span", {}, unit)),
    );
  }

  /** `achieved` is the plan's value, or null. */
  show(levels, achieved) {
    if (this.#isDragging) return;
    const isChanged = levels !== this.#levels;
    [this.#levels, this.#achieved] = [levels, achieved];
    this.#range = trapezoidRange(this.measure, [...cornersOf(levels), achieved], 0.6);
    this.#drawChart();
    if (isChanged) this.#fillInputs(); // a search that goes on must not wipe what is being typed
  }

  #x() {
    return scale(this.#range, [EDGE, WIDTH - EDGE]);
  }

  #drawChart() {
    const [corners, x, achieved] = [cornersOf(this.#levels), this.#x(), this.#achieved];
    const mark = achieved !== null && [
      svg("line", { class: "achieved", x1: x(achieved), x2: x(achieved), y1: 13, y2: y(0) }),
      svg("circle", { class: "mark", r: 3, cx: x(achieved), cy: y(satisfactionAt(corners, achieved)) }),
      svg(
        "text",
        { x: Math.min(Math.max(x(achieved), 45), WIDTH - 45), y: 9 },
        t("now {value}", { value: this.measure.show(achieved) }),
      ),
    ];
    put(this.shape, trapezoidShape(corners, this.#range, x, y), mark);
    this.handles.forEach((handle, index) => {
      handle.toggleAttribute("hidden", corners[index] === null);
      if (corners[index] === null) return;
      handle.setAttribute("cx", x(corners[index]));
      handle.setAttribute("aria-valuenow", corners[index] / this.per);
      handle.setAttribute("aria-valuetext", this.measure.show(corners[index]));
    });
  }

  #fillInputs() {
    const typed = (level) => String(Number((level / this.per).toFixed(3)));
    cornersOf(this.#levels).forEach((corner, index) => {
      const input = this.inputs[index];
      input.value = CORNERS[index] in this.#levels ? typed(corner) : "";
      input.placeholder = corner === null ? "–" : typed(corner);
    });
  }

  /** A handle moves alone, though its partner's level was only implied. */
  #moved(levels, index, value) {
    const partner = index ^ 1;
    const stated = { ...levels, [CORNERS[partner]]: cornersOf(levels)[partner] };
    return withCorner(stated, index, Math.max(this.least, Math.round(value / this.grain) * this.grain));
  }

  #handle(index) {
    const onkeydown = (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      this.onChange(this.#moved(this.#levels, index, cornersOf(this.#levels)[index] + ARROWS[event.key] * this.grain));
    };
    return svg("circle", {
      class: "handle",
      r: 6,
      cy: y(index === 1 || index === 2 ? 1 : 0),
      role: "slider",
      tabindex: 0,
      "aria-label": `${this.measure.title}: ${CORNER_NAMES[index]}`,
      onpointerdown: (event) => this.#drag(event, index),
      onkeydown,
    });
  }

  /** The axis holds still during a drag, and the change is told at its end. */
  #drag({ target: handle, pointerId }, index) {
    const [first, listening] = [this.#levels, new AbortController()];
    const move = ({ clientX }) => {
      const box = this.chart.getBoundingClientRect();
      const across = Math.min(Math.max((WIDTH * (clientX - box.left)) / box.width, EDGE), WIDTH - EDGE);
      this.#levels = this.#moved(first, index, scale([EDGE, WIDTH - EDGE], this.#range)(across));
      this.#drawChart();
      this.#fillInputs();
    };
    const end = () => {
      listening.abort();
      this.#isDragging = false;
      this.onChange(this.#levels);
    };
    this.#isDragging = true;
    handle.setPointerCapture(pointerId);
    handle.addEventListener("pointermove", move, { signal: listening.signal });
    for (const type of ["pointerup", "pointercancel"]) handle.addEventListener(type, end, { signal: listening.signal });
  }

  #input(index, unit) {
    const onchange = ({ target }) => {
      if (!target.reportValidity()) return this.#fillInputs();
      const value = target.value === "" ? null : Math.round(1000 * target.valueAsNumber * this.per) / 1000;
      this.onChange(withCorner(this.#levels, index, value));
    };
    const label = `${this.measure.title}: ${CORNER_NAMES[index]} ${unit}`.trim();
    return html("input", { type: "number", step: "any", min: this.least === 0 && "0", "aria-label": label, onchange });
  }
}
