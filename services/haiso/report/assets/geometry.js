// Where a plan's things are, for the map and the sketch.

export const placed = (items) => items.filter((item) => item.point);
export const pathOf = (route) => placed(route.visits).map((visit) => visit.point);
export const crsOf = (surface) => (surface === "globe" ? L.CRS.EPSG3857 : L.CRS.Simple);

/** Every place that has a point. */
export const placesOf = (view) =>
  placed([...view.depots, ...view.unassigned, ...view.waiting, ...view.routes.flatMap((route) => route.stops)]);

/** Lists of the stops that share a point. */
export function byPoint(stops) {
  const groups = new Map(placed(stops).map((stop) => [String(stop.point), []]));
  for (const stop of placed(stops)) groups.get(String(stop.point)).push(stop);
  return [...groups.values()];
}
