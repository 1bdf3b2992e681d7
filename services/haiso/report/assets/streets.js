// Street tiles under a map. They are off until asked for, since they tell their server which area is looked at.

import { html } from "./elements.js";
import { t } from "./words.js";

/** The switch, and a note that says why streets are missing when they are. */
export function streetSwitch(map, tiles) {
  const server = tiles.origin.split("//")[1];
  const credit = html("span", {}, tiles.credit).innerHTML; // Leaflet takes markup
  const layer = L.tileLayer(tiles.url, { attribution: credit, opacity: 0.65, referrerPolicy: "origin" });
  const note = html("p", { role: "status", hidden: true });
  const say = (text) => Object.assign(note, { textContent: text, hidden: !text });
  layer.on(
    "tileerror",
    () => map.hasLayer(layer) && say(t("Streets are missing: {server} sent no tiles.", { server })),
  );
  layer.on("tileload", () => say(""));

  function turn({ target }) {
    say("");
    if (!target.checked) layer.remove();
    else if (location.protocol.startsWith("http") || !tiles.needs_referrer) layer.addTo(map);
    else {
      say(
        t(
          "Streets are missing: OpenStreetMap serves only pages that have a web address, and this one is a saved file. Open the plan on the planner's page, or write the report with --tiles URL to use another server.",
        ),
      );
    }
  }

  const input = html("input", { type: "checkbox", autocomplete: "off", onchange: turn });
  const title = t("Fetches tiles from {server}", { server });
  return html("div", { class: "streets" }, html("label", { title }, input, t("Streets (online)")), note);
}
