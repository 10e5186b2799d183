// The link that travels from the browser to the app.

import {
  BYTES_32,
  MAX_NAME_LENGTH,
  base64url,
  isLoginOrigin,
  parseUrl,
  sameOriginPath,
} from "./values.js";

/**
 * @typedef {object} Link
 * @property {string} origin
 * @property {string} login
 * @property {string} approve
 * @property {string} sessionId
 * @property {string} [name]
 * @property {string[]} [proofs] One from each of the browser's pairings that covers the origin.
 */

/**
 * @param {Uint8Array<ArrayBuffer>} claimToken
 * @returns {Promise<string>}
 */
export async function sessionIdOf(claimToken) {
  return base64url(await crypto.subtle.digest("SHA-256", claimToken));
}

/**
 * @param {Link} link
 * @returns {string}
 */
export function writeLink({ origin, login, approve, sessionId, name, proofs = [] }) {
  const fragment = new URLSearchParams({ v: "1", s: sessionId, a: approve });
  if (name) fragment.set("n", name);
  if (proofs.length > 0) fragment.set("p", proofs.join("."));
  return `${origin}${login}#${fragment}`;
}

/**
 * @param {string} text
 * @returns {Link | null}
 */
export function readLink(text) {
  const url = parseUrl(unwrapped(text));
  const fields = url && readFields(url.hash.slice(1), ["v", "s", "a", "n", "p"]);
  if (!url || !fields) return null;
  // `search` leaves out a question mark that nothing follows.
  const query = url.search || (url.href.split("#")[0].endsWith("?") ? "?" : "");
  const [origin, login] = [loginOriginOf(url), sameOriginPath(url.pathname + query)];
  const approve = sameOriginPath(fields.get("a"));
  const sessionId = fields.get("s") ?? "";
  const name = fields.get("n") || undefined;
  const sound = BYTES_32.test(sessionId) && [...(name ?? "")].length <= MAX_NAME_LENGTH;
  const proofs = fields
    .get("p")
    ?.split(".")
    .filter((it) => BYTES_32.test(it));
  return sound && origin && login && approve
    ? { origin, login, approve, sessionId, name, proofs }
    : null;
}

/**
 * Without the spaces, line ends, quotes and angle brackets that pasting leaves around a code.
 * @param {string} text
 * @returns {string}
 */
export function unwrapped(text) {
  return /[^\s\x85<>"\u200b](.*[^\s\x85<>"\u200b])?/s.exec(text)?.[0] ?? "";
}

/**
 * A code's fields, or null if it is of another version or has one of `keys` twice.
 * @param {string} form
 * @param {string[]} keys
 * @returns {URLSearchParams | null}
 */
export function readFields(form, keys) {
  // The constructor would skip a first question mark.
  const fields = new URLSearchParams(`&${form}`);
  const sound = fields.get("v") === "1" && keys.every((key) => fields.getAll(key).length <= 1);
  return sound ? fields : null;
}

/**
 * @param {URL | null} url
 * @returns {string | null} Its origin, if a login may run there and no user name disguises it.
 */
export function loginOriginOf(url) {
  return url && isLoginOrigin(url.href) && !url.username && !url.password ? url.origin : null;
}
