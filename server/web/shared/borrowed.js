// What a borrowed computer says about its session, and what that computer must not keep.

import { language, words } from "../words/login.js";
import { fill } from "./sentences.js";

/** The keys of storage that say where a login was going. They are dropped when it has got there. */
export const LOGIN_KEYS = /^crosslogin (return|first page|go |upstream)/;
/** The keys that a logout drops. The rest are from before the loan, and belong to the owner. */
export const ALL_BUT_THE_OWNERS = /^crosslogin (?!pairings|passkey|logouts)/;

/**
 * @param {import("../types/api.js").Borrowed} limits
 * @returns {string} A sentence that says when the session ends.
 */
export function describeLimits({ idle, expires_in }) {
  const [count, unit] = idle < 60 ? [idle, "second"] : [Math.floor(idle / 60), "minute"];
  const end = new Date(Date.now() + expires_in * 1000);
  // The browser's region decides between 12 and 24 hours, and the page's language names the day.
  const locale = navigator.language.startsWith(language) ? navigator.language : language;
  return fill(words.borrowed.until, {
    idle: count.toLocaleString(language, { style: "unit", unit, unitDisplay: "long" }),
    end: end.toLocaleString(locale, { weekday: "long", hour: "numeric", minute: "2-digit" }),
  });
}

/** @param {RegExp} keys */
export function forgetStored(keys) {
  try {
    for (const storage of [localStorage, sessionStorage])
      for (const key of Object.keys(storage)) if (keys.test(key)) storage.removeItem(key);
  } catch {
    // A browser that blocks storage has kept nothing.
  }
}
