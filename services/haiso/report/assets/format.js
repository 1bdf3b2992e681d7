// Numbers and names as the report words them.

const NUMBER_FORMATS = [0, 1, 2, 6].reduce(
  (formats, digits) => ({ ...formats, [digits]: new Intl.NumberFormat("en", { maximumFractionDigits: digits }) }),
  {},
);
const number = (value, digits = 1) => (value === null ? "–" : NUMBER_FORMATS[digits].format(value + 0));
const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;
const amounts = (load) =>
  load.filter(([, amount]) => amount).map(([unit, amount]) => `${number(amount, 6)} ${unit}`).join(", ");
const distance = (metres) => (metres < 1000 ? `${number(metres, 0)} m` : `${number(metres / 1000)} km`);

/** Rounded down, so that only full satisfaction reads as 100%. */
const share = (fraction) => `${number(Math.floor(fraction * 1000 + 1e-6) / 10)}%`;

function duration(seconds) {
  if (seconds < 0) return `−${duration(-seconds)}`;
  if (seconds > 0 && seconds < 60) return `${number(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  if (minutes < 120) return `${minutes} min`;
  return `${number(Math.floor(minutes / 60))} h${minutes % 60 ? ` ${minutes % 60} min` : ""}`;
}

const deviation = (seconds) => `${duration(Math.abs(seconds))} ${seconds < 0 ? "early" : "late"}`;
const placeName = (visit) => visit.name || visit.id;

function describe(visit) {
  const [, start, departure] = visit.clocks;
  const what = visit.action === "stop" ? `${visit.number}. ${placeName(visit)}` : `${visit.action} ${placeName(visit)}`;
  return [
    what,
    start === departure ? start : `${start}–${departure}`,
    visit.windowsText && `window ${visit.windowsText}`,
    visit.deviation && deviation(visit.deviation),
  ].filter(Boolean).join(" · ");
}
