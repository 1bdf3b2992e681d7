// Bringing a day: the welcome, the file's place in the side bar, and dropping a file anywhere.

import { button, find, html, put, svg } from "../../report/assets/elements.js";
import { t } from "../../report/assets/words.js";
import { factsOf } from "./day.js";
import { desk, watch } from "./desk.js";
import { jobList } from "./jobs.js";
import { bringFile, bringSample, SAMPLE } from "./reading.js";
import { say } from "./widgets.js";

const PICTURE_ROUTES = {
  "#2563eb": [
    [120, 48],
    [84, 20],
    [46, 14],
    [18, 38],
    [62, 50],
  ],
  "#ea580c": [
    [120, 48],
    [150, 14],
    [198, 10],
    [224, 36],
    [176, 44],
  ],
  "#059669": [
    [120, 48],
    [168, 70],
    [132, 88],
    [80, 78],
  ],
};

function picture() {
  const routes = Object.entries(PICTURE_ROUTES).map(([colour, points]) => [
    svg("polygon", { points: points.join(" "), stroke: colour }),
    points.map(([cx, cy]) => svg("circle", { cx, cy, r: 4.5, fill: colour })),
  ]);
  const depot = svg("rect", { x: 112, y: 40, width: 16, height: 16, rx: 4 });
  return svg("svg", { viewBox: "0 0 240 96", "aria-hidden": "true" }, routes, depot);
}

function welcome() {
  const example = (path, text) => html("a", { href: path, download: true }, text);
  return [
    html(
      "section",
      { class: "card drop" },
      picture(),
      html("h2", {}, t("Drop a sheet of stops here")),
      html("p", {}, t("Excel, CSV, problem JSON, VROOM or VRPLIB. Each stop needs its coordinates or its address.")),
      html(
        "div",
        { class: "buttons" },
        button({ class: "primary", onclick: () => find("#file").click() }, t("Choose a file")),
        button({ onclick: bringSample }, t("Open a sample")),
      ),
      html(
        "p",
        { class: "hint" },
        t("Sheets to copy:"),
        " ",
        example(SAMPLE.stops, t("stops")),
        " · ",
        example(SAMPLE.fleet, t("vehicles")),
      ),
    ),
    html(
      "section",
      { class: "card" },
      html("div", { class: "heading" }, html("h2", {}, t("Earlier jobs"))),
      jobList(6),
    ),
  ];
}

function acceptDrops() {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  const mark = (isOver) => document.body.classList.toggle("dropping", isOver);
  window.addEventListener("dragover", (event) => {
    if (hasFiles(event)) event.preventDefault();
    mark(hasFiles(event));
  });
  window.addEventListener("dragleave", (event) => event.relatedTarget || mark(false));
  window.addEventListener("drop", (event) => {
    mark(false);
    if (!hasFiles(event)) return;
    event.preventDefault();
    const { files } = event.dataTransfer;
    if (files.length === 1) bringFile(files[0]);
    else say("error", t("Drop one file: the stops. A sheet of vehicles can be added once they are read."));
  });
}

export function drawStart() {
  const [input, about] = [find("#file"), html("div", { id: "about" })];
  const choose = html("label", { for: "file", class: "button" });
  input.addEventListener("change", () => {
    const [file] = input.files;
    input.value = ""; // so that the same file, once mended, can be chosen again
    if (file) bringFile(file);
  });
  put(find("#bring"), html("div", { class: "line" }, html("h2", {}, t("Bring a day")), input, choose), about);
  acceptDrops();

  watch(["source", "problem", "reading"], () => {
    const { source, problem } = desk;
    put(choose, source || problem ? t("Another file") : t("Browse"));
    put(about, source && html("b", {}, source.file.name), problem && html("p", { class: "hint" }, factsOf(problem)));
  });
}

export function showWelcome(isShown) {
  find("#start").hidden = !isShown;
  put(find("#start"), isShown && welcome());
}
