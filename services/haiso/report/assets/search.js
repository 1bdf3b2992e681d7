// Finds an order by its id, its name, its shipment or any of its attributes.

import { attributeList } from "./drivers.js";
import { button, html } from "./elements.js";
import { dotted, number, placeName } from "./format.js";
import { t } from "./words.js";

const MAX_RESULTS = 30;

/** Case, accents and the width of letters make no difference. */
const folded = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();

/** The stops that hold every word, each with its route. One whose id or name is the query comes first. */
export function findOrders(view, query) {
  const wanted = folded(query).trim();
  const words = wanted.split(/\s+/);
  const orders = [
    ...view.routes.flatMap((route) => route.stops.map((stop) => ({ stop, route }))),
    ...view.unassigned.map((stop) => ({ stop, route: null })),
  ];
  const found = orders.filter(({ stop }) => {
    const text = folded([stop.id, stop.name, stop.tie?.shipment, ...stop.attributes.values()].join("\n"));
    return words.every((word) => text.includes(word));
  });
  const isExact = ({ stop }) => [stop.id, stop.name].some((text) => folded(text) === wanted);
  return found.sort((one, other) => isExact(other) - isExact(one));
}

export function resultList(orders, onPick) {
  if (!orders.length) return html("p", { class: "hint" }, t("No order matches."));
  const result = ({ stop, route }) => {
    const where = route ? dotted(route.label, stop.clocks[1]) : t("unassigned: {reason}", stop);
    const name = html("b", {}, placeName(stop), stop.name && html("small", {}, stop.id));
    return button(
      { class: "result", style: `--route: ${route?.colour ?? "var(--bad)"}`, onclick: () => onPick(route, stop.id) },
      html("span", { class: "line" }, name, html("span", {}, where)),
      attributeList(stop),
    );
  };
  const hidden = orders.length - MAX_RESULTS;
  const more = hidden > 0 && html("p", { class: "hint" }, t("and {n} more", { n: number(hidden) }));
  return [orders.slice(0, MAX_RESULTS).map(result), more];
}
