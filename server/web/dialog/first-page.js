// What the page that claimed a login leaves for the page at the verification URL: where the login
// should end. The note stays in this browser's storage, so a relay cannot choose where the person lands.

import { tryStorage } from "./same-tab.js";

/**
 * @typedef {object} FirstPageNote
 * @property {string} sessionId
 * @property {string} from The path of the page that asked for the login.
 * @property {import("../protocol/options.js").Plan["finish"]} finish
 * @property {boolean} [confirms] Whether the login is a confirmation.
 * @property {number} until When the login is surely over, in Unix milliseconds.
 * @property {boolean} [hasLeft] Whether the page that claimed the login has been unloaded.
 */

/** Stands for the session id in the note of a login that was refused until its browser is enrolled. */
export const REFUSED = "refused";
const KEY = "crosslogin first page";
/** In milliseconds. The time covers the verification URL, the approval and the finalization. */
const LIFETIME = 15 * 60_000;

/** @param {Omit<FirstPageNote, "until">} note */
export function noteFirstPage(note) {
  const text = JSON.stringify({ ...note, until: Date.now() + LIFETIME });
  tryStorage(() => localStorage.setItem(KEY, text));
}

/** @returns {FirstPageNote | undefined} The note of this browser's latest such login. */
export function firstPageNote() {
  const note = tryStorage(() => JSON.parse(localStorage.getItem(KEY) ?? "null"));
  return note?.until > Date.now() ? note : undefined;
}

/** @param {string} sessionId */
export function forgetFirstPage(sessionId) {
  if (firstPageNote()?.sessionId === sessionId) tryStorage(() => localStorage.removeItem(KEY));
}
