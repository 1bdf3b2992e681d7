// The reader's language: the first of English and Japanese that the browser asks for.

import { JAPANESE } from "./japanese.js";

export const LANGUAGE =
  navigator.languages.map((tag) => tag.split("-")[0]).find((tag) => /^(en|ja)$/.test(tag)) ?? "en";

/** A text in the reader's language, with its `{names}` filled in. */
export function t(english, values = {}) {
  const text = (LANGUAGE === "ja" && JAPANESE[english]) || english;
  return text.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}
