// Puts the report together, and keeps the chosen route highlighted in every part of it.

const plan = JSON.parse(find("#plan").textContent);
plan.routes.forEach((route, index) => Object.assign(route, { index }));
let chosen = null;
let routeMap = null;

function drawHeader() {
  const { summary, stops, unassigned } = plan;
  const served = `${number(stops - unassigned.length)} of ${number(stops)}`;
  const figure = (title, value, kind = null) => html("div", { class: kind }, html("dt", {}, title), html("dd", {}, value));
  add("#date", plan.date);
  add(
    "#figures",
    plan.aspirations.length > 0 &&
      figure("Satisfaction", share(summary.satisfaction), summary.satisfaction < 1 ? "fair" : "good"),
    figure("Stops served", served, unassigned.length ? "fair" : null),
    figure("Vehicles", number(summary.vehicles_used)),
    figure("Total time", duration(summary.duration_s)),
    summary.distance_m > 0 && figure("Distance", distance(summary.distance_m)),
    figure("Cost", number(summary.cost, 2)),
  );
}

function notice(kind, title, lines) {
  if (!lines.length) return null;
  return html("div", { class: `notice ${kind}` }, html("b", {}, title), html("ul", {}, lines.map((line) => html("li", {}, line))));
}

function drawMap() {
  if (!pointsOf(plan.routes, plan.unassigned).length) return find("#overview").classList.add("no-map");
  add("#sketch", sketch(plan, plan.routes, plan.unassigned, [700, 340]));
  routeMap = new RouteMap(plan, toggle);
}

/** A part with nothing to show is left out. */
function drawPart(selector, wanted, draw) {
  if (wanted) draw();
  else find(selector).remove();
}

function drawCooling() {
  const { history, summary } = plan;
  add("#effort", `${count(summary.iterations, "move")} in ${number(summary.elapsed_s)} s, from hot (0%) to cold (100%)`);
  add("#cooling .charts", satisfactionChart(history), weightChart(history), costChart(history));
}

/** Drawn only when they are wanted: together they are most of a large report. */
function drawDrivers(routes) {
  find("#drivers").replaceChildren(...routes.map((route) => driverSheet(plan, route)));
}

function toggle(route) {
  chosen = route === chosen ? null : route;
  drawDrivers(chosen ? [chosen] : []);
  document.body.classList.toggle("choosing", chosen !== null);
  find("#show-all").hidden = chosen === null;
  for (const element of document.querySelectorAll("[data-route]")) {
    const isChosen = Number(element.dataset.route) === chosen?.index;
    element.classList.toggle("chosen", isChosen);
    if (element.matches("button")) element.setAttribute("aria-pressed", isChosen);
  }
  routeMap?.highlight(chosen);
  if (chosen) ["#routes", "#lanes"].map(find).forEach(scrollToChosen);
}

/** Scrolls the list alone; `scrollIntoView` would move the page too. */
function scrollToChosen(list) {
  const [outer, inner] = [list, list.querySelector(".chosen")].map((element) => element.getBoundingClientRect());
  if (inner.top < outer.top || inner.bottom > outer.bottom) list.scrollTop += inner.top - outer.top - outer.height / 2;
}

drawHeader();
add("#notices", notice("violation", "Broken rules", plan.violations), notice("warning", "Warnings", plan.warnings));
add("#fleet h2", count(plan.routes.length, "route"));
add("#routes", plan.routes.map(routeButton));
if (!plan.routes.length) find("#fleet .hint").textContent = "No vehicle is used.";
drawPart("#timeline", plan.routes.length, () => add("#lanes", timeline(plan)));
drawPart("#unassigned", plan.unassigned.length, () => add("#unassigned", unassignedTable(plan.unassigned)));
drawPart("#aspirations", plan.aspirations.length, () =>
  add("#aspirations .charts", plan.aspirations.map((aspiration) => aspirationChart(aspiration, plan.routes))),
);
drawPart("#cooling", plan.history.length > 1, drawCooling);
drawMap();

document.addEventListener("click", ({ target }) => {
  const part = target.closest("[data-route]");
  if (part) toggle(plan.routes[part.dataset.route]);
});
document.addEventListener("keydown", ({ key }) => key === "Escape" && chosen && toggle(null));
window.addEventListener("beforeprint", () => drawDrivers(chosen ? [chosen] : plan.routes));
find("#show-all").onclick = () => toggle(null);
find("#print").onclick = () => window.print();
