// Routes as a plain drawing, which scales with the paper as a live map does not.

import { svg } from "./elements.js";
import { numbersOf } from "./format.js";
import { byPoint, crsOf, lineOf, pathOf, placed } from "./geometry.js";
import { pointList } from "./scales.js";

/** A single route has its stops numbered. */
export function sketch(surface, routes, unassigned, [width, height]) {
  const points = [
    ...routes.flatMap(pathOf),
    ...routes.flatMap(lineOf),
    ...placed(unassigned).map((stop) => stop.point),
  ];
  if (!points.length) return null;
  const project = (point) => crsOf(surface).latLngToPoint(L.latLng(point), 0);
  const bounds = L.bounds(points.map(project));
  const size = bounds.getSize();
  const zoom = Math.min((width - 30) / (size.x || 1e-9), (height - 30) / (size.y || 1e-9));
  const at = (point) => {
    const { x, y } = project(point).subtract(bounds.getCenter()).multiplyBy(zoom);
    return [x + width / 2, y + height / 2];
  };
  const dot = ({ point }, colour, radius, label) => {
    const [x, y] = at(point);
    return [svg("circle", { cx: x, cy: y, r: radius, fill: colour }), label && svg("text", { x, y: y + 3 }, label)];
  };
  const square = ({ point }) => {
    const [x, y] = at(point);
    return svg("rect", { x: x - 6, y: y - 6, width: 12, height: 12, rx: 2, fill: "var(--ink)" });
  };
  const numbered = routes.length === 1;
  const stopDots = (route) =>
    byPoint(route.stops).map((stops) =>
      numbered
        ? dot(stops[0], route.colour, stops.length > 1 ? 11 : 7, numbersOf(stops))
        : dot(stops[0], route.colour, 2.5),
    );
  return svg(
    "svg",
    { class: "sketch", viewBox: `0 0 ${width} ${height}` },
    routes.map((route) => svg("polyline", { points: pointList(lineOf(route).map(at)), stroke: route.colour })),
    placed(routes.flatMap((route) => route.visits.filter((visit) => visit.action !== "stop"))).map(square),
    routes.map(stopDots),
    placed(unassigned).map((stop) => dot(stop, "var(--bad)", 5, "×")),
  );
}
