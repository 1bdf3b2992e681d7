// The stops and routes on Leaflet's map.

import { html, put } from "./elements.js";
import { describe, dotted, numbersOf, placeName, tieText } from "./format.js";
import { byPoint, crsOf, lineOf, placed, placesOf } from "./geometry.js";
import { streetSwitch } from "./streets.js";
import { stopIn } from "./view.js";
import { t } from "./words.js";

const MAX_SVG_STOPS = 2000; // past this, a canvas pans more smoothly
const MAX_ROOMY_STOPS = 200;
const MAX_LABELS = 70;
const DONE_COLOUR = "#b6c0ce";
const [SWITCH_WIDTH, SWITCH_HEIGHT] = [160, 40]; // the corner that the streets' switch covers
const WORLD = [
  [-50, -150],
  [65, 170],
];
const FITTING = { paddingTopLeft: [40, SWITCH_HEIGHT + 10], paddingBottomRight: [40, 32], animate: false };

const tooltip = (text) => () => html("span", {}, text());

function pin(point, content, tip) {
  const icon = L.divIcon({ html: content, className: "", iconSize: [0, 0] });
  const marker = L.marker(point, { icon, keyboard: false, interactive: Boolean(tip) });
  return tip ? marker.bindTooltip(tooltip(tip)) : marker;
}

/** Marks a layer's element as a route's or a stop's. On a canvas it has none. */
const tag = (layer, data) => Object.assign(layer.getElement()?.dataset ?? {}, data);

export class RouteMap {
  #chosen = null;
  #lines = new Map();
  // By stop id. They outlast a view, as making them is most of the work of drawing one.
  #dots = new Map();

  /** `view` sets the surface and the first outlook. `onPick(route, stop id)` is told of clicks. */
  constructor(frame, view, tiles, onPick) {
    const onGlobe = view.surface === "globe";
    const canvas = html("div", { class: "map" });
    put(frame, canvas);
    this.map = L.map(canvas, {
      crs: crsOf(view.surface),
      preferCanvas: view.stops > MAX_SVG_STOPS,
      zoomSnap: 0,
      minZoom: onGlobe ? 0 : -30,
      maxZoom: onGlobe ? 18 : 14,
      scrollWheelZoom: false,
    });
    this.map.attributionControl.setPrefix("Leaflet");
    this.view = view;
    this.onPick = onPick;
    this.dense = view.stops > MAX_ROOMY_STOPS;
    this.fit();
    [this.drawing, this.numbers, this.labels] = [0, 1, 2].map(() => L.layerGroup().addTo(this.map));
    if (onGlobe) {
      frame.append(streetSwitch(this.map, tiles));
      L.control.scale({ imperial: false }).addTo(this.map);
    }
    this.map.on("moveend", () => this.#drawLabels());
    // The wheel scrolls the page until the map has been clicked.
    this.map.on("focus", () => this.map.scrollWheelZoom.enable());
    this.map.on("blur", () => this.map.scrollWheelZoom.disable());
    this.map.on("dragstart", () => this.#leaveOutlook());
    for (const event of ["wheel", "dblclick", "keydown"]) canvas.addEventListener(event, () => this.#leaveOutlook());
    canvas.querySelector(".leaflet-control-zoom").addEventListener("pointerdown", () => this.#leaveOutlook());
    this.resizes = new ResizeObserver(() => canvas.offsetWidth && this.#resize());
    this.resizes.observe(canvas);
  }

  remove() {
    this.resizes.disconnect();
    this.map.remove();
  }

  /** Draws the view in place of the last, and keeps the outlook. Call `highlight` next. */
  show(view) {
    this.view = view;
    this.drawing.clearLayers();
    // Each line goes under all that is drawn already.
    this.#lines = new Map(view.routes.toReversed().map((route) => [route, this.#drawLine(route).bringToBack()]));
    const former = this.#dots;
    this.#dots = new Map();
    for (const route of [...view.routes, null]) {
      for (const stop of placed(route?.stops ?? view.waiting)) {
        const dot = former.get(stop.id) ?? this.#makeDot(stop);
        this.#dots.set(stop.id, Object.assign(dot, { stop, route }));
      }
    }
    for (const [id, { marker }] of former) if (!this.#dots.has(id)) marker.remove();
    for (const depot of placed(view.depots)) {
      pin(depot.point, html("b", { class: "pin depot" }), () => placeName(depot)).addTo(this.drawing);
    }
    for (const route of view.routes.filter(({ isStopped, visits }) => isStopped && visits.at(-1).point)) {
      const [end, icon] = [route.visits.at(-1), html("b", { class: "pin stopped" }, "!")];
      this.#pickable(
        pin(end.point, icon, () => dotted(route.label, describe(end))),
        route,
        null,
      ).addTo(this.drawing);
    }
    for (const stop of placed(view.unassigned)) {
      const icon = html("b", { class: `pin unassigned ${this.dense ? "small" : ""}`, "data-stop": stop.id }, "×");
      const tip = () => dotted(placeName(stop), tieText(stop), t("unassigned: {reason}", stop));
      this.#pickable(pin(stop.point, icon, tip), null, stop).addTo(this.drawing);
    }
  }

  /** Brings a route forward with its stops numbered, and rings a stop. Either may be null. */
  highlight(chosen, stopId) {
    this.#chosen = chosen;
    for (const [route, line] of this.#lines) {
      if (route === chosen) line.setStyle({ weight: 4, opacity: 1 });
      else line.setStyle({ weight: this.dense ? 1.25 : 2.5, opacity: chosen ? 0.15 : 0.85 });
    }
    for (const { marker, route, stop } of this.#dots.values()) {
      const [fillColor, opacity] = [
        stop.isDone ? DONE_COLOUR : (route?.colour ?? "#475569"),
        chosen && route !== chosen ? 0.3 : 1,
      ];
      if (marker.options.fillColor === fillColor && marker.options.opacity === opacity) continue;
      marker.setStyle({ fillColor, opacity, fillOpacity: opacity });
    }
    this.numbers.clearLayers();
    for (const stops of byPoint(chosen?.stops ?? [])) {
      this.#drawNumbers(chosen, stops, stops.find(({ id }) => id === stopId) ?? stops[0]);
    }
    if (stopId) this.#ring(stopIn(this.view, stopId));
    this.#drawLabels();
  }

  /** One pin for the stops that share a place. It stands for `stop`. */
  #drawNumbers(route, stops, stop) {
    const kind = stops.every(({ tie }) => tie?.isAhead) ? "pin number ahead" : "pin number";
    const colour = stops.every(({ isDone }) => isDone) ? "var(--muted)" : route.colour;
    const icon = html("b", { class: kind, style: `--route: ${colour}`, "data-stop": stop.id }, numbersOf(stops));
    this.#pickable(
      pin(stop.point, icon, () => describe(stop)),
      route,
      stop,
    ).addTo(this.numbers);
  }

  /** A shipment has both its ends ringed, and a line between them. */
  #ring(stop) {
    const points = placed([stop, stop?.tie].filter(Boolean)).map((end) => end.point);
    for (const point of points) pin(point, html("b", { class: "pin ring" })).addTo(this.numbers);
    const style = { color: "#0f172a", weight: 2, dashArray: "2 6", className: "tie-line", interactive: false };
    if (points.length > 1) L.polyline(points, style).addTo(this.numbers);
  }

  /** Looks at one route, or at everything. */
  fit(route = null) {
    const own = route ? lineOf(route) : [];
    this.outlook = own.length ? own : placesOf(this.view).map((place) => place.point);
    if (!this.outlook.length) this.outlook = WORLD;
    this.map.fitBounds(this.outlook, FITTING);
  }

  /** The reader has moved the map, so a new size must not move it back. */
  #leaveOutlook() {
    this.outlook = null;
  }

  #resize() {
    this.map.invalidateSize({ animate: false });
    if (this.outlook) this.map.fitBounds(this.outlook, FITTING);
  }

  #pickable(layer, route, stop) {
    return layer.on("click", () => this.onPick(route, stop?.id ?? null));
  }

  #drawLine(route) {
    const line = L.polyline(lineOf(route), { color: route.colour, className: "route-line" });
    line.bindTooltip(
      tooltip(() => route.label),
      { sticky: true },
    );
    tag(this.#pickable(line, route, null).addTo(this.drawing), { line: route.index });
    return line;
  }

  #makeDot(stop) {
    const size = this.dense ? { radius: 3.5, weight: 0.5 } : { radius: 5.5, weight: 1.5 };
    const dot = { marker: L.circleMarker(stop.point, { ...size, color: "#fff", bubblingMouseEvents: false }) };
    dot.marker.bindTooltip(
      tooltip(() =>
        dot.route ? dotted(dot.route.label, describe(dot.stop)) : dotted(placeName(dot.stop), tieText(dot.stop)),
      ),
    );
    dot.marker.on("click", () => this.onPick(dot.route, stop.id));
    tag(dot.marker.addTo(this.map), { stop: stop.id });
    return dot;
  }

  /** Names the places in view, leaving out each name that would cover one already drawn. */
  #drawLabels() {
    this.labels.clearLayers();
    const { depots, routes, unassigned, waiting } = this.view;
    const bounds = this.map.getBounds();
    const inView = (places) => placed(places).filter((place) => bounds.contains(place.point));
    const served = (this.#chosen ? [this.#chosen] : routes).flatMap((route) => route.stops);
    const stops = inView([...unassigned, ...waiting, ...served]);
    const firsts = byPoint(stops).map(([first]) => first);
    const places = [...inView(depots), ...(firsts.length <= MAX_LABELS ? firsts : [])];
    const spots = places.map((place) => this.map.latLngToContainerPoint(place.point));
    const taken = spots.map((spot) => L.bounds(spot.subtract([5, 5]), spot.add([5, 5])));
    const frame = L.bounds([0, 0], this.map.getSize());
    taken.push(L.bounds([frame.max.x - SWITCH_WIDTH, 0], [frame.max.x, SWITCH_HEIGHT]));
    places.forEach((place, index) => {
      const name = placeName(place);
      const width = [...name].reduce((sum, letter) => Math.min(140, sum + (letter > "\u2e80" ? 11 : 6.5)), 0);
      for (const [side, offset] of Object.entries({ right: 11, left: -11 - width })) {
        const box = L.bounds(spots[index].add([offset, -7]), spots[index].add([offset + width, 7]));
        if (!frame.contains(box) || taken.some((other) => other.intersects(box))) continue;
        taken.push(box);
        pin(place.point, html("span", { class: `place ${side}` }, name)).addTo(this.labels);
        break;
      }
    });
  }
}
