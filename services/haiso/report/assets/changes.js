// The stops that are not where the routes before had them.

import { html, table } from "./elements.js";
import { dotted, number, placeName } from "./format.js";
import { t } from "./words.js";

const MAX_CHANGES = 200;

function kindOf({ before, after }) {
  const [text, verdict] = !before ? [t("added"), "good"] : after ? [t("moved"), "fair"] : [t("dropped"), "bad"];
  return html("span", { class: `badge ${verdict}` }, text);
}

/** Those that are dropped come first, so that a long list never hides one. */
export function changeTable(changes) {
  const side = (who) => (who ? dotted(who.label, who.time) : "–");
  const columns = [
    { title: "", kind: "time", cell: kindOf },
    { title: t("Place"), kind: "name", cell: (stop) => [placeName(stop), stop.name && html("small", {}, stop.id)] },
    { title: t("Before"), kind: "name", cell: ({ before }) => side(before) },
    { title: t("Now"), kind: "name", cell: ({ after }) => side(after) },
  ];
  const listed = [...changes.filter(({ after }) => !after), ...changes.filter(({ after }) => after)];
  const hidden = changes.length - MAX_CHANGES;
  return [
    table(columns, listed.slice(0, MAX_CHANGES), (stop) => ({ "data-stop": stop.id })),
    hidden > 0 && html("p", { class: "hint" }, t("and {n} more", { n: number(hidden) })),
  ];
}
