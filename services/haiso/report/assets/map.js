// The routes on Leaflet's map for the screen, and as a plain sketch for paper.

const TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
const TILE_CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors';
const MAX_SVG_STOPS = 2000; // past this, a canvas pans more smoothly
const MAX_LABELS = 70;
const INK = "#0f172a";
const ALARM = "#dc2626";

const placed = (items) => items.filter((item) => item.point);
const stopsOf = (route) => placed(route.visits).filter((visit) => visit.action === "stop");
const pathOf = (route) => placed(route.visits).map((visit) => visit.point);
const crsOf = (plan) => (plan.surface === "globe" ? L.CRS.EPSG3857 : L.CRS.Simple);

function depotsOf(routes) {
  const visits = routes.flatMap((route) => placed(route.visits)).filter((visit) => visit.action !== "stop");
  return [...new Map(visits.map((visit) => [visit.id, visit])).values()];
}

const pointsOf = (routes, unassigned) => [...routes.flatMap(pathOf), ...placed(unassigned).map((stop) => stop.point)];

class RouteMap {
  constructor(plan, choose) {
    this.plan = plan;
    this.chosen = null;
    this.dense = plan.stops > 200;
    this.map = L.map("map", {
      crs: crsOf(plan),
      preferCanvas: plan.stops > MAX_SVG_STOPS,
      zoomSnap: 0,
      minZoom: plan.surface === "globe" ? 0 : -30,
      maxZoom: plan.surface === "globe" ? 18 : 14,
      scrollWheelZoom: false,
    });
    this.map.attributionControl.setPrefix("Leaflet");
    this.fit();
    this.layers = plan.routes.map((route) => this.drawRoute(route, choose));
    this.numbers = L.layerGroup().addTo(this.map);
    this.labels = L.layerGroup().addTo(this.map);
    this.drawPlaces();
    this.drawLabels();
    this.addControls();
    this.map.on("moveend", () => this.drawLabels());
    // The wheel scrolls the page until the map has been clicked.
    this.map.on("focus", () => this.map.scrollWheelZoom.enable());
    this.map.on("blur", () => this.map.scrollWheelZoom.disable());
  }

  addControls() {
    if (this.plan.surface !== "globe") return find("#tiles").remove();
    const tiles = L.tileLayer(TILES, { attribution: TILE_CREDIT, opacity: 0.65 });
    find("#tiles input").onchange = ({ target }) => (target.checked ? tiles.addTo(this.map) : tiles.remove());
    L.control.scale({ imperial: false }).addTo(this.map);
  }

  drawRoute(route, choose) {
    const line = L.polyline(pathOf(route), { color: route.colour, className: "route-line", ...this.lineStyle(route) });
    line.bindTooltip(() => html("span", {}, route.label), { sticky: true });
    const dot = { radius: this.dense ? 3 : 5, weight: this.dense ? 0.5 : 1.5, color: "#fff", fillOpacity: 1 };
    const dots = stopsOf(route).map((visit) =>
      L.circleMarker(visit.point, { ...dot, fillColor: route.colour })
        .bindTooltip(() => html("span", {}, `${route.label} · ${describe(visit)}`)),
    );
    const group = L.featureGroup([line, ...dots]).on("click", () => choose(route)).addTo(this.map);
    return { route, line, dots, group };
  }

  lineStyle(route) {
    if (route === this.chosen) return { weight: 4, opacity: 1 };
    return { weight: this.dense ? 1.25 : 2.5, opacity: this.chosen ? 0.15 : 0.85 };
  }

  drawPlaces() {
    for (const depot of depotsOf(this.plan.routes)) {
      this.pin(depot.point, html("b", { class: "pin depot" }), placeName(depot)).addTo(this.map);
    }
    for (const stop of placed(this.plan.unassigned)) {
      const icon = html("b", { class: `pin unassigned ${this.dense ? "small" : ""}` }, "×");
      this.pin(stop.point, icon, `${placeName(stop)} · unassigned: ${stop.reason}`).addTo(this.map);
    }
  }

  pin(point, content, tip) {
    const icon = L.divIcon({ html: content, className: "", iconSize: [0, 0] });
    const marker = L.marker(point, { icon, keyboard: false, interactive: Boolean(tip) });
    return tip ? marker.bindTooltip(() => html("span", {}, tip)) : marker;
  }

  /** Names the places in view, leaving out each name that would cover one already drawn. */
  drawLabels() {
    this.labels.clearLayers();
    const routes = this.chosen ? [this.chosen] : this.plan.routes;
    const bounds = this.map.getBounds();
    const inView = (places) => places.filter((place) => bounds.contains(place.point));
    const stops = inView([...placed(this.plan.unassigned), ...routes.flatMap(stopsOf)]);
    const places = [...inView(depotsOf(routes)), ...(stops.length <= MAX_LABELS ? stops : [])];
    const spots = places.map((place) => this.map.latLngToContainerPoint(place.point));
    const taken = spots.map((spot) => L.bounds(spot.subtract([5, 5]), spot.add([5, 5])));
    places.forEach((place, index) => {
      const name = placeName(place);
      const width = Math.min(140, [...name].reduce((sum, letter) => sum + (letter > "\u2e80" ? 11 : 6.5), 0));
      const boxes = { right: 11, left: -11 - width };
      for (const [side, offset] of Object.entries(boxes)) {
        const box = L.bounds(spots[index].add([offset, -7]), spots[index].add([offset + width, 7]));
        if (taken.some((other) => other.intersects(box))) continue;
        taken.push(box);
        this.pin(place.point, html("span", { class: `place ${side}` }, name)).addTo(this.labels);
        break;
      }
    });
  }

  highlight(chosen) {
    this.chosen = chosen;
    for (const { route, line, dots, group } of this.layers) {
      const opacity = chosen && route !== chosen ? 0.25 : 1;
      line.setStyle(this.lineStyle(route));
      for (const dot of dots) dot.setStyle({ opacity, fillOpacity: opacity });
      if (route === chosen) group.bringToFront();
    }
    this.numbers.clearLayers();
    for (const visit of chosen ? stopsOf(chosen) : []) {
      const icon = html("b", { class: "pin number", style: `--route: ${chosen.colour}` }, visit.number);
      this.pin(visit.point, icon, describe(visit)).addTo(this.numbers);
    }
    this.fit();
    this.drawLabels();
  }

  fit() {
    const own = this.chosen ? pathOf(this.chosen) : [];
    const points = own.length ? own : pointsOf(this.plan.routes, this.plan.unassigned);
    this.map.fitBounds(points, { padding: [40, 32], animate: false });
  }
}

/** A drawing that scales with the page, as a live map does not. A single route has its stops numbered. */
function sketch(plan, routes, unassigned, [width, height]) {
  const points = pointsOf(routes, unassigned);
  if (!points.length) return null;
  const project = (point) => crsOf(plan).latLngToPoint(L.latLng(point), 0);
  const bounds = L.bounds(points.map(project));
  const size = bounds.getSize();
  const zoom = Math.min((width - 30) / (size.x || 1e-9), (height - 30) / (size.y || 1e-9));
  const at = (point) => project(point).subtract(bounds.getCenter()).multiplyBy(zoom).add([width / 2, height / 2]);
  const numbered = routes.length === 1;
  const dot = (point, colour, radius, label) => {
    const { x, y } = at(point);
    return [svg("circle", { cx: x, cy: y, r: radius, fill: colour }), label && svg("text", { x, y: y + 3 }, label)];
  };
  const line = (route) =>
    svg("polyline", { points: pathOf(route).map(at).map(({ x, y }) => `${x},${y}`).join(" "), stroke: route.colour });
  return svg(
    "svg",
    { class: "sketch", viewBox: `0 0 ${width} ${height}` },
    routes.map(line),
    routes.map((route) =>
      stopsOf(route).map((visit) => dot(visit.point, route.colour, numbered ? 7 : 2.5, numbered && visit.number)),
    ),
    placed(unassigned).map((stop) => dot(stop.point, ALARM, 5, "×")),
    depotsOf(routes).map(({ point }) =>
      svg("rect", { x: at(point).x - 6, y: at(point).y - 6, width: 12, height: 12, rx: 2, fill: INK }),
    ),
  );
}
