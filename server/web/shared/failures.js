// The messages that explain a failed login to the person.

import { Failure } from "../protocol/exchange.js";
import { words } from "../words/login.js";

const FAILURES = new Map(Object.entries(words.failures));

/**
 * Returns the error code to explain. An error that is not a Failure did not come from the server,
 * so it is reported as the browser's fault.
 * @param {unknown} error
 * @returns {string}
 */
export function codeOf(error) {
  return error instanceof Failure ? error.code : "browser_fault";
}

/**
 * @param {string} code
 * @returns {[heading: string, sentence: string]}
 */
export function explain(code) {
  const { heading, sentence } = FAILURES.get(code) ?? words.failures.other;
  return [heading, sentence];
}
