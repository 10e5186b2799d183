// Checks and ends marked sessions, and reports the service's own logins.

import { Unavailable, browserHeaders, call, requiredServer, runningServer } from "./server.js";

/** @typedef {{id: string, name: string}} Account */

/**
 * @typedef {object} Mark The mark on a session that came from a cross-device login.
 * @property {string} record The id of the session's record on Crosslogin's server.
 * @property {string} trust How relay protection let the browser in: "near", "known" or "opened".
 * @property {string} acr How the session was let in, such as "enrolled" or "same_network".
 * @property {boolean} [borrowed] Whether the computer is not the person's own.
 */

/** In milliseconds. */
const CHECK_LIFETIME = 1000;
const MOST_CACHED_CHECKS = 10_000;

/** @type {Map<string, number>} */
const checkedAt = new Map();

/**
 * Returns whether a marked session may continue. Throws `Unavailable` if the server does not say.
 * @param {Mark} mark
 * @param {Headers} headers The headers of the session's request.
 * @returns {Promise<boolean>}
 */
export async function isActive({ record }, headers) {
  const now = performance.now();
  if (now < (checkedAt.get(record) ?? -Infinity) + CHECK_LIFETIME) return true;
  const { reply } = await call(await requiredServer(headers), "check", { record });
  if (reply.status !== "active") return false;
  if (checkedAt.size >= MOST_CACHED_CHECKS) checkedAt.clear();
  checkedAt.set(record, now);
  return true;
}

/**
 * Ends an account's marked sessions and logins in progress, and forgets its browsers. Call it when
 * the account's password changes. Throws `Unavailable` if the server does not answer. In
 * development, it does nothing unless this process has started the server.
 * @param {string | number} accountId
 */
export async function endSessions(accountId) {
  const server = await runningServer();
  if (server) await call(server, "end-sessions", { account_id: String(accountId) });
}

/**
 * Ends a marked session's record, at its logout.
 * @param {Mark} mark
 */
export async function endRecord({ record }) {
  checkedAt.delete(record);
  await report("logout", { record });
}

/**
 * Reports a same-device login.
 * @param {Account} account
 * @param {Headers} headers The headers of the request in which the browser logged in.
 * @param {{passkey?: boolean}} [how] A login by passkey enrols the browser.
 * @returns {Promise<string[]>} The `Set-Cookie` headers for the response.
 */
export async function reportLogin(account, headers, { passkey = false } = {}) {
  const reply = await report("logged-in", { account, headers: browserHeaders(headers), passkey });
  return Array.isArray(reply.cookies) ? reply.cookies : [];
}

/**
 * The service's own login and logout may not fail because the server is away.
 * @param {string} route
 * @param {object} request
 * @returns {Promise<Record<string, unknown>>}
 */
async function report(route, request) {
  try {
    const server = await runningServer();
    return server ? (await call(server, route, request)).reply : {};
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    console.warn(`crosslogin: private/${route} was not sent. ${error.message}`);
    return {};
  }
}
