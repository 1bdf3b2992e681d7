// Where a plan's things are, for the map and the sketch.

export const placed = (items) => items.filter((item) => item.point);
export const pathOf = (route) => placed(route.visits).map((visit) => visit.point);
/** The roads that a route follows where they are known, and else its path. */
export const lineOf = (route) => route.roads ?? pathOf(route);
export const crsOf = (surface) => (surface === "globe" ? L.CRS.EPSG3857 : L.CRS.Simple);

/** Every place that has a point. */
export const placesOf = (view) =>
  placed([...view.depots, ...view.unassigned, ...view.waiting, ...view.routes.flatMap((route) => route.stops)]);

/** Gives a view's routes their `roads`. Each of the `lines` has a `vehicle`, a `copy`, and a `line` as in GeoJSON. */
export function addRoads(view, { lines, warnings }) {
  for (const route of view.routes) {
    const { line } = lines.find(({ vehicle, copy }) => vehicle === route.vehicle && copy === route.copy) ?? {};
    const east = pathOf(route)[0]?.[1]; // which may be past the date line
    route.roads = line?.map(([lon, lat]) => [lat, lon + 360 * Math.round((east - lon) / 360)]);
  }
  view.warnings = [...view.warnings, ...warnings];
  return view;
}

/** Lists of the stops that share a point. */
export function byPoint(stops) {
  const groups = new Map(placed(stops).map((stop) => [String(stop.point), []]));
  for (const stop of placed(stops)) groups.get(String(stop.point)).push(stop);
  return [...groups.values()];
}
