// The API that a page calls (docs/protocol.md, "The browser API"), for both the hosted dialog and
// the extension's dialog.

import { readOptions } from "../protocol/options.js";
import { listen, reasonOf, stopIfAborted } from "../protocol/signals.js";
import { isLoginOrigin } from "../protocol/values.js";

/** @import { Outcome } from "../dialog/dialog.js" */
/** @import { Plan } from "../protocol/options.js" */

/** @typedef {(plan: Plan, ended: AbortSignal) => Promise<Outcome>} Opener */
/** @typedef {(request: {crossDevice?: unknown, signal?: AbortSignal}) => Promise<Credential | null>} Get */

// The keys under which the extension and client.js find each other on `window`. They work even
// where neither can patch `navigator.credentials`.
export const EXTENSION_GET = Symbol.for("crosslogin extension get");
export const HOSTED_OPENER = Symbol.for("crosslogin hosted opener");

/** The result of a login in SPA mode. Pages detect the API by this class on `window`. */
export class CrossDeviceCredential {
  type = "cross-device";

  /** @param {{token: string, account: {id: string, name: string}}} session */
  constructor({ token, account }) {
    this.id = account.id;
    this.account = account;
    this.token = token;
  }
}

/**
 * Returns the implementation of `navigator.credentials.get({crossDevice})`.
 * @param {Opener} open Opens the dialog, and resolves with the login's outcome.
 * @returns {Get}
 */
export function caller(open) {
  let running = false;
  return async (request) => {
    const plan = readOptions(request?.crossDevice);
    const signal = request.signal;
    stopIfAborted(signal);
    if (!isLoginOrigin(window.origin)) refuse("A login needs https, or http on localhost.");
    if (window.top !== window) refuse("A login cannot start in a frame.");
    if (running) refuse("A login is running in this tab already.");
    // eslint-disable-next-line floor/scripts -- in older browsers, `open` checks for a click
    if (navigator.userActivation?.isActive === false) refuse("A login needs a click or key press.");

    running = true;
    const ended = new AbortController();
    try {
      /** @type {Promise<never>} */
      const abort = new Promise((_, reject) => {
        if (signal) listen(signal, "abort", () => reject(reasonOf(signal)), ended.signal);
      });
      return finish(plan, await Promise.race([open(plan, ended.signal), abort]));
    } finally {
      running = false;
      ended.abort();
    }
  };
}

/**
 * Adds the `crossDevice` option to `navigator.credentials.get`, if that method can be replaced.
 * Calls without the option go to the original method.
 * @param {Get} crossDevice
 */
export function patch(crossDevice) {
  const { credentials } = navigator;
  if (!credentials) return;
  /** @type {(options?: CredentialRequestOptions) => Promise<Credential | null>} */
  const original = credentials.get;

  /** @param {[options?: CredentialRequestOptions & {crossDevice?: unknown}]} parameters */
  function get(...parameters) {
    const [options] = parameters;
    if (options?.crossDevice === undefined) return original.apply(credentials, parameters);
    return crossDevice(options);
  }
  // A password manager may have made `get` read-only, or given it a setter that ignores the
  // assignment or throws.
  try {
    Object.assign(credentials, { get });
  } catch {
    return;
  }
  if (navigator.credentials.get === get) publish("CrossDeviceCredential", CrossDeviceCredential);
}

/**
 * Defines a non-enumerable global.
 * @param {string | symbol} name
 * @param {unknown} value
 */
export function publish(name, value) {
  Reflect.defineProperty(window, name, { value, configurable: true, writable: true });
}

/**
 * Turns the dialog's outcome into the call's result: a credential, a navigation or an exception.
 * @param {Plan} plan
 * @param {Outcome} outcome
 * @returns {CrossDeviceCredential | null}
 */
function finish(plan, outcome) {
  if ("token" in outcome) return new CrossDeviceCredential(outcome);
  if ("destination" in outcome) {
    navigate(outcome.destination);
    return null;
  }
  if (outcome.failure === "unlisted_path") {
    throw new DOMException("A path is not in /.well-known/crosslogin.", "SecurityError");
  }
  if (plan.finish.mode === "navigate" && plan.finish.failure) navigate(plan.finish.failure);
  return refuse(`The login did not finish: ${outcome.failure}.`);
}

/** @param {string} path */
function navigate(path) {
  // The origin is explicit, because a <base> element could point to another origin.
  const url = new URL(location.origin + path);
  const samePage = url.pathname === location.pathname && url.search === location.search;
  location.assign(url);
  // Changing only the fragment loads nothing, so the page would not notice its new session cookie.
  if (samePage && url.href.includes("#")) location.reload();
}

/**
 * @param {string} message
 * @returns {never}
 */
function refuse(message) {
  throw new DOMException(message, "NotAllowedError");
}
