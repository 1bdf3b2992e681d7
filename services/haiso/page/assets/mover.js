// Moves a stop without a mouse: a dialog that asks for the vehicle and the place.

import { html, put } from "../../report/assets/elements.js";
import { dotted, placeName, stopCount } from "../../report/assets/format.js";
import { countOf, keyOf, labelOf } from "../../report/assets/view.js";
import { t } from "../../report/assets/words.js";
import { desk } from "./desk.js";
import { BEST_PLACE, LAST_PLACE, moveStop } from "./moving.js";
import { closeButton, field, openDialog, select } from "./widgets.js";

export const routeWith = (view, stopId) => view.routes.find((route) => route.stops.some(({ id }) => id === stopId));

/** Where a stop can go: each route, and one unused vehicle of each kind. */
export function destinations(view) {
  const used = new Set(view.routes.map((route) => route.key));
  const unused = desk.version.problem.vehicles.flatMap((vehicle) => {
    let copy = 0;
    while (used.has(keyOf({ vehicle: vehicle.id, copy }))) copy += 1;
    const label = labelOf(vehicle, copy);
    return copy < countOf(vehicle) ? [{ vehicle: vehicle.id, copy, label, stops: [] }] : [];
  });
  return [...view.routes, ...unused];
}

/** Null stands for no route at all. */
export function destinationName(to) {
  if (!to) return t("No vehicle");
  return to.stops.length ? to.label : t("{vehicle} (unused)", { vehicle: to.label });
}

export function askWhereTo(board, stop) {
  const from = routeWith(board.view, stop.id);
  const targets = [...destinations(board.view), ...(from ? [null] : [])];
  const name = (to) => dotted(destinationName(to), to?.stops.length && stopCount(to.stops.length));
  const choices = targets.map((to, index) => [index, name(to)]);
  const vehicle = select(
    { onchange: listPlaces },
    choices,
    Math.max(
      targets.findIndex((to) => to && to !== from),
      0,
    ),
  );
  const place = html("select");
  let places = [];

  function listPlaces() {
    const others = targets[vehicle.value]?.stops.filter(({ id }) => id !== stop.id) ?? [];
    const before = (other) => t("Before {number}. {stop}", { number: other.number, stop: placeName(other) });
    places = [
      [BEST_PLACE, t("Where it fits best")],
      ...others.map((other) => [other.id, before(other)]),
      [LAST_PLACE, t("Last")],
    ];
    put(
      place,
      places.map(([, text]) => html("option", {}, text)),
    );
    place.disabled = !others.length;
  }

  /** The focus follows the stop, so that the next key acts on it. */
  async function move() {
    await moveStop(stop, targets[vehicle.value], places[place.selectedIndex][0]);
    if (!board.view) return;
    board.choose(routeWith(board.view, stop.id) ?? null, stop.id);
    board.root.querySelector(".picked .move")?.focus();
  }

  const onkeydown = (event) => {
    if (event.key !== "Enter" || !event.target.matches("select")) return;
    event.preventDefault();
    event.currentTarget.requestSubmit();
  };
  const buttons = html(
    "div",
    { class: "buttons" },
    closeButton(t("Cancel")),
    html("button", { class: "primary" }, t("Move")),
  );
  listPlaces();
  openDialog(
    t("Move {stop}", { stop: placeName(stop) }),
    html(
      "form",
      { method: "dialog", onsubmit: move, onkeydown },
      field(t("Vehicle"), vehicle),
      field(t("Position"), place),
      stop.tie &&
        html(
          "p",
          { class: "hint" },
          t("The shipment's other end, {stop}, goes with it.", { stop: placeName(stop.tie) }),
        ),
      buttons,
    ),
  );
}
