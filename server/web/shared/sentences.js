// Fills in the placeholders in a catalogue's messages.

import { printable } from "../protocol/values.js";
import { words } from "../words/login.js";

/**
 * Splits a message at its placeholders and inserts the values, which may be DOM nodes.
 * @template Value
 * @param {string} message A message with placeholders such as `{name}`.
 * @param {Record<string, Value>} values
 * @returns {(string | Value)[]}
 */
export function weave(message, values) {
  return message.split(/\{(\w+)\}/).map((piece, index) => (index % 2 ? values[piece] : piece));
}

/**
 * @param {string} message
 * @param {Record<string, string | number>} values
 * @returns {string}
 */
export function fill(message, values) {
  return weave(message, values).join("");
}

/**
 * Translates the server's description of a browser into the person's language.
 * @param {string} description In English, such as "Firefox on Linux".
 * @returns {string}
 */
export function browserName(description) {
  const text = printable(description);
  const [, browser, system] = /^(.+) on (.+)$/.exec(text) ?? [];
  if (system) return fill(words.browserOn, { browser, system });
  return text.replace(/^An unknown program/, words.unknownProgram);
}
