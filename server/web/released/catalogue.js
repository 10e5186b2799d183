// Keeps the released assets/catalogue.js working, by building its exports from the current
// catalogues. None of our own pages loads this module.

import { explain } from "../shared/failures.js";
import { fill } from "../shared/sentences.js";
import { language } from "../words/login.js";
// @ts-expect-error The server generates this module, with the same type as login.js.
import { words as en } from "../words/login.en.js";
// @ts-expect-error The server generates this module too.
import { words as nl } from "../words/login.nl.js";

/** @param {typeof import("../words/login.js").words} words */
function asReleased(words) {
  /** @param {number} left */
  const wrongDigits = (left) => fill(words.phone.wrongDigits, { left });
  const failures = Object.entries(words.failures).map(([code, { heading, sentence }]) => [
    code,
    [heading, sentence],
  ]);
  const phone = { ...words.phone, wrongDigits };
  return { ...words, phone, failures: Object.fromEntries(failures) };
}

export const catalogue = { en: asReleased(en), nl: asReleased(nl) };
export const words = language === "nl" ? catalogue.nl : catalogue.en;
export { explain, language };
