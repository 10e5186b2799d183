// What the pages share for the `upstream` method, which leaves for an OpenID Connect provider
// (docs/protocol.md, "Login").

import { Failure } from "../protocol/exchange.js";
import { isLoginOrigin, printable } from "../protocol/values.js";
import { words } from "../words/login.js";
import { reloadOnReturn } from "./dom.js";
import { fill } from "./sentences.js";

/** @import { MethodStep } from "../types/api.js" */

/** After these refusals, a silent login at the provider would only be refused again. */
const REPEATING_REFUSALS = [
  "account_disabled",
  "upstream_denied",
  "upstream_not_allowed",
  "upstream_not_recent",
];

/**
 * @param {MethodStep | {status: string}} reply The reply to the method's first step.
 * @returns {Promise<never>} Never settles, because the page is unloaded.
 */
export function leaveForProvider(reply) {
  if (!("location" in reply) || !isLoginOrigin(reply.location)) throw new Failure("invalid_reply");
  // The Back button leads here again, for a person who wants another way to log in.
  reloadOnReturn();
  location.assign(reply.location);
  return new Promise(() => {});
}

/**
 * @param {unknown} error Why the last login through the provider failed, if it did.
 * @returns {boolean} Whether the provider must ask the person to log in again.
 */
export function needsNewLogin(error) {
  return error instanceof Failure && REPEATING_REFUSALS.includes(error.body.reason ?? "");
}

/**
 * @param {string | undefined} name The upstream provider's name.
 * @returns {string} The text of the button that leads to the provider.
 */
export function upstreamLabel(name) {
  return fill(words.phone.upstream, { name: printable(name) });
}
