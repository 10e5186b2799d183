// Validates the `crossDevice` options that a page passes (docs/protocol.md, "The browser API").

import { MAX_NAME_LENGTH, sameOriginAddress, sameOriginPath } from "./values.js";

/**
 * @typedef {object} Plan The validated options. A plan is itself valid input to `readOptions`.
 * @property {string} login
 * @property {string} claim
 * @property {string} approve
 * @property {string} finalize
 * @property {string} [name]
 * @property {true} [signUp]
 * @property {string[]} [acr]
 * @property {string} [application]
 * @property {string} [confirmation]
 * @property {"auto" | "manual"} advance
 * @property {{mode: "navigate" | "resume", success?: string, failure?: string}} finish
 */

/**
 * Validates the options and fills in the defaults. Throws a TypeError for a malformed option, and a
 * SecurityError for a path that could lead to another origin.
 * @param {unknown} crossDevice
 * @returns {Plan}
 */
export function readOptions(crossDevice) {
  const options = dictionary("crossDevice", crossDevice);
  const finish = dictionary("crossDevice.finish", options.finish ?? { mode: "navigate" });
  /** @param {string} key */
  const optional = (key) => (options[key] === undefined ? undefined : string(key, options[key]));
  const name = optional("name");
  if (name !== undefined && [...name].length > MAX_NAME_LENGTH) {
    throw new TypeError(`crossDevice.name has at most ${MAX_NAME_LENGTH} characters.`);
  }
  if (options.acr !== undefined && !Array.isArray(options.acr))
    throw new TypeError("crossDevice.acr must be an array.");
  const acr = options.acr?.map((value) => string("acr", value));
  /** @param {"success" | "failure"} key */
  const destination = (key) =>
    finish[key] === undefined
      ? undefined
      : onOrigin(`finish.${key}`, finish[key], sameOriginAddress);
  return {
    name,
    signUp: options.signUp ? true : undefined,
    acr,
    application: optional("application"),
    confirmation: optional("confirmation"),
    advance: oneOf("advance", options.advance ?? "auto", ["auto", "manual"]),
    login: onOrigin("login", options.login, sameOriginPath),
    claim: onOrigin("claim", options.claim, sameOriginPath),
    approve: onOrigin("approve", options.approve, sameOriginPath),
    finalize: onOrigin("finalize", options.finalize, sameOriginPath),
    finish: {
      mode: oneOf("finish.mode", finish.mode, ["navigate", "resume"]),
      success: destination("success"),
      failure: destination("failure"),
    },
  };
}

/**
 * @param {string} label
 * @param {unknown} value
 * @returns {Record<string, unknown>}
 */
function dictionary(label, value) {
  if (typeof value !== "object" || value === null)
    throw new TypeError(`${label} must be an object.`);
  return { ...value };
}

/**
 * @param {string} key
 * @param {unknown} value
 * @returns {string}
 */
function string(key, value) {
  if (typeof value !== "string") throw new TypeError(`crossDevice.${key} must be a string.`);
  return value;
}

/**
 * @template {string} Choice
 * @param {string} key
 * @param {unknown} value
 * @param {Choice[]} choices
 * @returns {Choice}
 */
function oneOf(key, value, choices) {
  const choice = choices.find((candidate) => candidate === value);
  if (!choice) throw new TypeError(`crossDevice.${key} must be "${choices.join('" or "')}".`);
  return choice;
}

/**
 * @param {string} key
 * @param {unknown} value
 * @param {(text: string) => string | null} normalise
 * @returns {string}
 */
function onOrigin(key, value, normalise) {
  const normal = normalise(string(key, value));
  if (normal !== null) return normal;
  const message = `crossDevice.${key} must be a path on this origin, such as "/${key}".`;
  throw new DOMException(message, "SecurityError");
}
