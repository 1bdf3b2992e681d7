// A plan in all its parts, with the chosen route highlighted in each. The report and the planner's page both show one.

import { changeTable } from "./changes.js";
import { coolingCharts, effort } from "./cooling.js";
import { driverSheet, routeButton, unassignedTable, violationLine } from "./drivers.js";
import { button, html, notice, put, reveal } from "./elements.js";
import { priceText } from "./figures.js";
import { routeCount } from "./format.js";
import { placesOf } from "./geometry.js";
import { RouteMap } from "./map.js";
import { drawPages } from "./paper.js";
import { findOrders, resultList } from "./search.js";
import { sketch } from "./sketch.js";
import { timeline, timelineLegend } from "./timeline.js";
import { aspirationChart } from "./trapezoid.js";
import { stopIn } from "./view.js";
import { t } from "./words.js";

function card(id, title, aside, content) {
  const heading = html("div", { class: "heading" }, html("h2", {}, title), aside);
  return html("section", { id, class: "card", hidden: true }, heading, content);
}

export class Board {
  view = null;
  chosen = null;
  #stopId = null;
  #map = null;
  #paper = html("div", { id: "paper" });
  #keyToPrint = null;

  /**
   * `extras` may add to it: `hint(view)`, `actions`, `underRoute(route)` and `besideUnassigned(stop)`.
   * `printsOnly()` may give the key of the one route that is to be printed.
   */
  constructor(root, tiles, extras = {}) {
    Object.assign(this, { root, tiles, extras });
    put(root, this.#parts());
    root.addEventListener("click", ({ target }) => {
      const route = this.view?.routes[target.closest("[data-route]")?.dataset.route];
      const stopId = target.closest("[data-stop]")?.dataset.stop ?? null;
      if (route) this.choose(route === this.chosen && !stopId ? null : route, stopId);
      else if (target.closest("tr[data-stop], li[data-stop]")) this.#markStop(stopId);
    });
    document.addEventListener("keydown", ({ key, target }) => {
      if (key === "Escape" && this.chosen && !target.closest("dialog, input")) this.choose(null);
    });
    document.body.append(this.#paper);
    window.addEventListener("beforeprint", () => this.#drawForPaper());
    window.addEventListener("afterprint", () => {
      this.#keyToPrint = null;
    });
  }

  /** Draws a view. The map stays where it is, and the chosen vehicle stays chosen. */
  show(view) {
    this.view = view;
    this.chosen = view.routes.find((route) => route.key === this.chosen?.key) ?? null;
    put(this.#part("#violations"), notice("violation", t("Broken rules"), view.violations.map(violationLine)));
    put(this.#part("#warnings"), notice("warning", t("Warnings"), view.warnings));
    put(this.#part("#fleet h2"), routeCount(view.routes.length));
    const hint = this.extras.hint?.(view) ?? t("Choose a route to see its driver's list.");
    put(this.#part("#fleet > .hint"), view.routes.length ? hint : !view.waiting.length && t("No vehicle is used."));
    const charts = view.aspirations.map((aspiration) => aspirationChart(aspiration, view));
    put(this.#part("#price"), priceText(view.summary));
    put(this.#part("#timeline .legend"), timelineLegend(view));
    this.#fill("#timeline", view.routes.length > 0 && timeline(view));
    this.#fill(
      "#unassigned",
      view.unassigned.length > 0 && unassignedTable(view.unassigned, this.extras.besideUnassigned),
    );
    this.#fill("#changes", view.changes.length > 0 && changeTable(view.changes));
    this.#fill("#aspirations", charts.length > 0 && charts);
    this.#drawMap();
    this.#drawResults();
    this.#drawChoice();
  }

  /** `history` is a list of Progress messages, and `latest` has the search's `iterations` and `elapsed_s`. */
  showCooling(history, latest) {
    this.#fill("#cooling", history.length > 1 && coolingCharts(history));
    put(this.#part("#effort"), history.length > 1 && effort(latest));
  }

  /** Forgets the day, so that the next view gets a map of its own. */
  clear() {
    this.#map?.remove();
    this.view = this.chosen = this.#stopId = this.#map = null;
    this.#part("#search").value = "";
  }

  /** Chooses a route, a stop on it, an unassigned stop, or nothing. */
  choose(route, stopId = null, { fit = route !== this.chosen } = {}) {
    [this.chosen, this.#stopId] = [route, stopId];
    this.#drawChoice();
    if (fit) this.#map?.fit(route);
    for (const list of ["#routes", "#lanes", "#unassigned .table"].map((selector) => this.#part(selector))) {
      if (list) reveal(list, list.querySelector(".picked") ?? list.querySelector(".open, .chosen"));
    }
  }

  #part(selector) {
    return this.root.querySelector(selector);
  }

  #parts() {
    const search = html("input", {
      id: "search",
      type: "search",
      placeholder: t("Find an order"),
      "aria-label": t("Find an order"),
      autocomplete: "off",
      oninput: () => this.#drawResults(),
      onkeydown: (event) => {
        if (event.key !== "Enter" || event.isComposing) return;
        event.preventDefault(); // or the key would also press whatever gets the focus
        this.#part(".result")?.click();
      },
    });
    const showAll = button({ id: "show-all", hidden: true, onclick: () => this.choose(null) }, t("Show all"));
    const actions = html("span", { class: "actions" }, showAll, this.extras.actions);
    const fleet = html(
      "div",
      { id: "fleet" },
      html("div", { class: "heading" }, html("h2"), actions),
      search,
      html("div", { id: "results", hidden: true }),
      html("div", { id: "routes" }),
      html("p", { class: "hint" }),
    );
    const map = [html("div", { id: "map", class: "map-frame" }), html("div", { id: "sketch" })];
    const charts = () => html("div", { class: "charts" });
    return [
      html("div", { id: "violations", role: "status" }),
      html("div", { id: "warnings" }),
      html("section", { id: "overview", class: "card" }, map, fleet),
      card("timeline", t("Timeline"), html("ul", { class: "legend" }), html("div", { id: "lanes" })),
      html("div", { id: "drivers" }),
      card("unassigned", t("Unassigned stops"), null, html("div")),
      card("changes", t("What changed"), null, html("div")),
      card("aspirations", t("Aspirations"), html("p", { id: "price", class: "hint" }), charts()),
      card("cooling", t("The search"), html("p", { id: "effort", class: "hint" }), charts()),
    ];
  }

  /** A card with nothing to show is hidden. */
  #fill(selector, content) {
    this.#part(selector).hidden = !content;
    put(this.#part(selector).lastChild, content);
  }

  #drawMap() {
    const hasMap = placesOf(this.view).length > 0;
    this.#part("#overview").classList.toggle("no-map", !hasMap);
    if (!hasMap) return;
    const pick = (route, stopId) =>
      this.choose(route === this.chosen && !stopId ? null : route, stopId, { fit: false });
    this.#map ??= new RouteMap(this.#part("#map"), this.view, this.tiles, pick);
    this.#map.show(this.view);
  }

  #drawResults() {
    const search = this.#part("#search");
    const isSearching = search.value.trim() !== "";
    const pick = (route, stopId) => {
      search.value = "";
      this.#drawResults();
      this.choose(route, stopId);
      const found = this.#part("#routes .picked button") ?? this.#part("#drivers tr.picked, #unassigned tr.picked");
      found?.scrollIntoView({ block: "nearest" });
      found?.focus();
    };
    put(this.#part("#results"), isSearching && resultList(findOrders(this.view, search.value), pick));
    this.#part("#results").hidden = !isSearching;
    this.#part("#routes").hidden = isSearching;
  }

  #drawChoice() {
    const { view, chosen, extras } = this;
    const routes = view.routes.map((route) =>
      route === chosen
        ? html("div", { class: "open" }, routeButton(route), extras.underRoute?.(route))
        : routeButton(route),
    );
    put(this.#part("#routes"), routes);
    put(this.#part("#drivers"), chosen && driverSheet(view, chosen, () => this.#printOne(chosen)));
    document.body.classList.toggle("choosing", chosen !== null);
    this.#part("#show-all").hidden = chosen === null;
    for (const element of this.root.querySelectorAll("[data-route]")) {
      const isChosen = Number(element.dataset.route) === chosen?.index;
      element.classList.toggle("chosen", isChosen);
      if (element.matches("button")) element.setAttribute("aria-pressed", isChosen);
    }
    this.#markStop(this.#stopId);
  }

  /** Marks a stop wherever it is shown, and with it the other end of its shipment. */
  #markStop(stopId) {
    this.#stopId = stopId;
    const tied = stopId && stopIn(this.view, stopId)?.tie?.id;
    for (const element of this.root.querySelectorAll("[data-stop]")) {
      element.classList.toggle("picked", element.dataset.stop === stopId);
      element.classList.toggle("tied", element.dataset.stop === tied);
    }
    this.#map?.highlight(this.chosen, stopId);
  }

  #printOne(route) {
    this.#keyToPrint = route.key;
    window.print();
  }

  /**
   * Drawn only when they are wanted: together the drivers' lists are most of a large report. The chosen route has no
   * say in who is printed, since a move or a search chooses one too.
   */
  #drawForPaper() {
    const view = this.root.closest("[hidden]") ? null : this.view;
    const key = this.#keyToPrint ?? this.extras.printsOnly?.();
    const only = view?.routes.find((route) => route.key === key);
    document.body.classList.toggle("printing-one", Boolean(only));
    put(this.#part("#sketch"), view && sketch(view.surface, view.routes, view.unassigned, [700, 340]));
    drawPages(this.#paper, view, only ? [only] : (view?.routes ?? []));
  }
}
