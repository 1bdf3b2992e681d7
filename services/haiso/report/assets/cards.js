// Opens the report on the drivers' cards on a phone, and remembers whose. The cards themselves are in the file.

import { button, find } from "./elements.js";
import { t } from "./words.js";

const ON_A_PHONE = "(max-width: 600px), (max-height: 500px) and (pointer: coarse)";
const DRIVER_KEY = "haiso.driver";

/** A browser may refuse storage, above all to a saved file. The driver then chooses each time. */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

/** The key of the route whose cards are on screen. */
export const driverOnCards = () => find(".for-drivers #cards [open]")?.dataset.key;

export function offerCards() {
  const isPhone = matchMedia(ON_A_PHONE).matches;
  const { classList } = document.body;
  classList.toggle("for-drivers", isPhone);
  classList.add("scripted");
  const onclick = () => {
    toggle.textContent = classList.toggle("for-drivers") ? t("Whole plan") : t("Drivers' view");
  };
  const toggle = button({ id: "audience", onclick }, isPhone ? t("Whole plan") : t("Drivers' view"));
  find("#brand").append(toggle);

  const remembered = withStorage((storage) => storage.getItem(DRIVER_KEY));
  for (const driver of find("#cards").querySelectorAll("details")) {
    driver.open = driver.dataset.key === remembered;
    driver.querySelector("summary").addEventListener("click", () => {
      const { key } = driver.dataset;
      withStorage((storage) => (driver.open ? storage.removeItem(DRIVER_KEY) : storage.setItem(DRIVER_KEY, key)));
      window.scrollTo(0, 0);
    });
  }
}
