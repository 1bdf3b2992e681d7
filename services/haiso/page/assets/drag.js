// Drags a stop from the map, the timeline or a list onto another vehicle, wherever that vehicle is shown.

import { html, put } from "../../report/assets/elements.js";
import { placeName } from "../../report/assets/format.js";
import { stopIn } from "../../report/assets/view.js";
import { desk } from "./desk.js";
import { destinationName, destinations, routeWith } from "./mover.js";
import { BEST_PLACE, moveStop } from "./moving.js";

const MIN_DRAG_PX = 5;
// Lines and dots are thin, so a drop near one counts.
const AROUND = [5, 10].flatMap((radius) =>
  [0, 1, 2, 3, 4, 5, 6, 7].map((eighth) => [Math.cos, Math.sin].map((part) => radius * part((eighth * Math.PI) / 4))),
);

class Drag {
  #target = null;

  constructor(view, stop) {
    Object.assign(this, { view, stop, from: routeWith(view, stop.id) ?? null });
    // The vehicles are also offered in a tray, as the wanted one may be scrolled out of sight.
    const chip = (to) => [html("li", { style: `--route: ${to?.colour ?? "var(--edge)"}` }, destinationName(to)), to];
    this.chips = new Map([...destinations(view), null].filter((to) => to !== this.from).map(chip));
    this.tray = html("ul", { id: "tray" }, [...this.chips.keys()]);
    this.ghost = html("div", { id: "ghost" });
    document.body.append(this.tray, this.ghost);
    document.body.classList.add("dragging");
  }

  moveTo({ clientX: x, clientY: y }) {
    this.#target?.element.classList.remove("target");
    this.#target = null;
    for (const [right, down] of [[0, 0], ...AROUND])
      this.#target ??= this.#targetAt(document.elementFromPoint(x + right, y + down));
    this.#target?.element.classList.add("target");
    put(this.ghost, placeName(this.stop), this.#target && ` → ${destinationName(this.#target.to)}`);
    this.ghost.style.translate = `${x + 14}px ${y + 10}px`;
  }

  end(isDrop) {
    this.#target?.element.classList.remove("target");
    this.tray.remove();
    this.ghost.remove();
    document.body.classList.remove("dragging");
    if (isDrop && this.#target) moveStop(this.stop, this.#target.to, this.#target.before ?? BEST_PLACE);
  }

  /** A row of a list takes the stop just before it. Anything else of a route takes it where it fits best. */
  #targetAt(under) {
    if (this.chips.has(under)) return { element: under, to: this.chips.get(under) };
    const element = under?.closest("[data-route], [data-line]") ?? under?.closest("[data-stop]");
    if (!element) return null;
    const { route, line, stop } = element.dataset;
    const to = stop === undefined ? this.view.routes[route ?? line] : routeWith(this.view, stop);
    if (!to || stop === this.stop.id) return null;
    if (element.matches("li, tr")) return { element, to, before: stop };
    return to === this.from ? null : { element, to };
  }
}

function follow(view, stop, down) {
  const listening = new AbortController();
  const on = (type, listener) => window.addEventListener(type, listener, { signal: listening.signal, capture: true });
  let drag = null;
  const end = (isDrop) => {
    drag?.end(isDrop);
    // The click that follows a drop must choose nothing.
    if (drag) on("click", (event) => event.stopPropagation());
    drag = null;
    setTimeout(() => listening.abort());
  };
  on("pointermove", (event) => {
    const hasLeft = Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) >= MIN_DRAG_PX;
    if (hasLeft && event.buttons) drag ??= new Drag(view, stop);
    drag?.moveTo(event);
  });
  on("pointerup", () => end(true));
  on("pointercancel", () => end(false));
  on("keydown", (event) => {
    if (event.key !== "Escape") return;
    event.stopPropagation();
    end(false);
    listening.abort();
  });
}

export function enableDragging(board) {
  const begin = (event) => {
    const stopId = event.target.closest("[data-stop]")?.dataset.stop;
    // A finger scrolls; it moves a stop with the button.
    const isHand =
      event.button === 0 && event.pointerType !== "touch" && !event.target.closest("a, button, .attributes");
    if (stopId === undefined || !isHand || desk.run || board.view.now) return;
    // Or the map would pan.
    event.preventDefault();
    event.stopPropagation();
    follow(board.view, stopIn(board.view, stopId), event);
  };
  board.root.addEventListener("pointerdown", begin, { capture: true });
}
