// Draws a plan with road times along its roads, which its GeoJSON has.

import { addRoads } from "../../report/assets/geometry.js";
import { t } from "../../report/assets/words.js";
import { fileOf } from "./handout.js";

const asked = new WeakSet();

/** The plan is shown with straight lines meanwhile, and stays so if this fails. */
export async function drawRoads(board, version) {
  const { view } = board;
  if (asked.has(view) || !version.problem.travel.some((travel) => "osrm" in travel)) return;
  asked.add(view);
  try {
    const { features, warnings = [] } = JSON.parse(await (await fileOf(version, "geojson")).text());
    const routes = features.filter(({ properties, geometry }) => properties.kind === "route" && geometry);
    const lines = routes.map(({ properties, geometry }) => ({ ...properties, line: geometry.coordinates }));
    addRoads(view, { lines, warnings });
  } catch ({ message }) {
    addRoads(view, { lines: [], warnings: [t("The routes are drawn as straight lines: {message}", { message })] });
  }
  if (board.view === view) board.show(view);
}
