// The list of routes, each driver's own list, and the stops that no driver has.

const fullness = (amount, capacity) => (amount ? amount / capacity : 0);

function meter(amount, capacity) {
  const level = fullness(amount, capacity);
  const filled = html("i", { style: `width: ${Math.min(level, 1) * 100}%` });
  return html("span", { class: level > 1 ? "meter over" : "meter" }, filled);
}

function routeFacts(route) {
  const facts = [count(route.stops, "stop"), duration(route.duration), route.distance && distance(route.distance)];
  return facts.filter(Boolean).join(" · ");
}

function routeButton(route) {
  const loads = route.loads.map(({ unit, peak, capacity }) => [
    meter(peak, capacity),
    html("span", { class: "amount" }, `${number(peak, 2)} / ${number(capacity, 2)} ${unit}`),
  ]);
  return html(
    "button",
    { class: "route", type: "button", "aria-pressed": "false", ...ofRoute(route) },
    html("span", { class: "line" }, html("b", {}, route.label), html("span", {}, routeFacts(route))),
    html("span", { class: "loads", title: "Peak load and capacity" }, loads),
  );
}

function placeCell(visit) {
  const action = visit.action !== "stop" && html("em", {}, visit.action);
  const id = visit.name && visit.action === "stop" && html("small", {}, visit.id);
  return [action, placeName(visit), id];
}

function loadCell(route, visit) {
  if (visit.action === "end") return null;
  const onBoard = new Map(visit.load);
  return route.loads.map(({ unit, capacity }) => {
    const amount = onBoard.get(unit) ?? 0;
    return html("span", { class: "on-board" }, meter(amount, capacity), `${number(amount, 6)} ${unit}`);
  });
}

function columnsOf(route) {
  const anyVisit = (test) => route.visits.some(test);
  const waits = (visit) => visit.times[1] > visit.times[0];
  const column = (title, kind, cell) => ({ title, kind, cell });
  return [
    column("#", "figure", (visit) => visit.number),
    column("Place", "name", placeCell),
    column("Arrive", "time", (visit) => visit.action !== "start" && visit.clocks[0]),
    anyVisit(waits) && column("Wait until", "time", (visit) => waits(visit) && visit.clocks[1]),
    column("Leave", "time", (visit) => visit.action !== "end" && visit.clocks[2]),
    anyVisit((visit) => visit.windowsText) &&
      column("Window", "windows", (visit) => [
        visit.windowsText,
        visit.deviation !== 0 && html("strong", {}, deviation(visit.deviation)),
      ]),
    anyVisit((visit) => visit.delivery.length) && column("Deliver", "figure", (visit) => amounts(visit.delivery)),
    anyVisit((visit) => visit.pickup.length) && column("Pick up", "figure", (visit) => amounts(visit.pickup)),
    route.loads.length && column("On board", "load", (visit) => loadCell(route, visit)),
    column(route.hours, "when", (visit) =>
      html("div", { class: "track" }, windowBars(route.span, visit), visitBars(route.span, visit)),
    ),
    column("Done", "done", (visit) => visit.action === "stop" && html("span", { class: "box" })),
  ].filter(Boolean);
}

function table(columns, items) {
  const row = (item) => html("tr", {}, columns.map(({ kind, cell }) => html("td", { class: kind }, cell(item))));
  const header = html("tr", {}, columns.map(({ kind, title }) => html("th", { class: kind }, title)));
  const content = html("table", {}, html("thead", {}, header), html("tbody", {}, items.map(row)));
  return html("div", { class: "table" }, content);
}

function driverSheet(plan, route) {
  const facts = [plan.date, route.hours, routeFacts(route), `cost ${number(route.cost, 2)}`].filter(Boolean);
  return html(
    "section",
    { class: "card driver", style: `--route: ${route.colour}` },
    html("div", { class: "heading" }, html("h2", {}, route.label), html("p", { class: "hint" }, facts.join(" · "))),
    sketch(plan, [route], [], [700, route.visits.length > 28 ? 170 : 280]),
    table(columnsOf(route), route.visits),
  );
}

function unassignedTable(stops) {
  const columns = [
    { title: "Stop", kind: "name", cell: (stop) => [placeName(stop), stop.name && html("small", {}, stop.id)] },
    { title: "Reason", kind: "time", cell: (stop) => html("span", { class: "badge bad" }, stop.reason) },
    { title: "Why", kind: "name", cell: (stop) => stop.detail },
  ];
  return table(columns, stops);
}
