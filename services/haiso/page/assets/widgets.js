// Passing messages, dialogs and the parts of forms.

import { button, find, html } from "../../report/assets/elements.js";
import { t } from "../../report/assets/words.js";

const NEWS_SHOWN_MS = 7000;
const URL_KEPT_MS = 60_000;

/** Shows a message in place of the last of its kind: "news", "error" or "offline". No content takes it away. */
export function say(kind, ...content) {
  find(`#messages .${kind}`)?.remove();
  if (!content.length) return;
  const close = button({ class: "close", "aria-label": t("Close"), onclick: () => message.remove() }, "×");
  const role = kind === "news" ? "status" : "alert";
  const message = html("div", { class: kind, role }, html("p", {}, content), kind !== "offline" && close);
  find("#messages").append(message);
  if (kind === "news") setTimeout(() => message.remove(), NEWS_SHOWN_MS);
}

/** Opens a modal dialog, which is gone once it is closed. */
export function openDialog(title, ...content) {
  const heading = html("h2", {}, title);
  const dialog = html("dialog", { "aria-label": title, onclose: () => dialog.remove() }, heading, content);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export function saveAs(name, blob) {
  const href = URL.createObjectURL(blob.slice(0, blob.size, "application/octet-stream"));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_KEPT_MS);
}

export function chooseFile(take) {
  html("input", { type: "file", onchange: ({ target }) => target.files[0] && take(target.files[0]) }).click();
}

export const closeButton = (text) => button({ onclick: ({ target }) => target.closest("dialog").close() }, text);

export const field = (label, ...controls) => html("label", { class: "field" }, html("span", {}, label), controls);

/** `choices` are [value, text] pairs. */
export function select(attributes, choices, chosen) {
  const options = choices.map(([value, text]) => html("option", { value, selected: value === chosen }, text));
  return html("select", attributes, options);
}
