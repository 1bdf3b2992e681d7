// The API key. It lives as long as the tab, and travels only in a header.

import { html } from "../../report/assets/elements.js";
import { t } from "../../report/assets/words.js";
import { field, openDialog } from "./widgets.js";

const STORED_AS = "haiso.key";
let key = null;
let asking = null;

try {
  key = sessionStorage.getItem(STORED_AS);
} catch {
  // A browser that stores nothing asks again after a reload.
}

export const currentKey = () => key;

/** Resolves once there is a key other than the `refused` one. Calls that were refused together share a dialog. */
export async function askForKey(refused) {
  while (key === refused) {
    asking ??= prompt(refused !== null).finally(() => {
      asking = null;
    });
    if (await asking) return;
  }
}

/** Resolves to whether a key was entered. */
function prompt(wasWrong) {
  const input = html("input", { type: "password", required: true, pattern: " *[!-~]+ *", autocomplete: "off" });
  const form = html(
    "form",
    { method: "dialog" },
    html("p", {}, t("This service asks who you are. Its operator can give you a key.")),
    wasWrong && html("p", { class: "broken", role: "alert" }, t("That key is not known.")),
    field(t("API key"), input),
    html("div", { class: "buttons" }, html("button", { class: "primary", value: "key" }, t("Continue"))),
  );
  const dialog = openDialog(t("Enter your key"), form);
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      if (dialog.returnValue) remember(input.value.trim());
      resolve(Boolean(dialog.returnValue));
    }),
  );
}

function remember(entered) {
  key = entered;
  try {
    sessionStorage.setItem(STORED_AS, key);
  } catch {
    // As above.
  }
}
