// Writes and parses the login link, which goes from the browser to the app as a QR code or as text.
// See docs/protocol.md, "The login link".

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
 * @property {string[]} [proofs] A pairing proof from each of the browser's pairings that covers the
 *   origin.
 */

/**
 * Derives the session id from the claim token (docs/protocol.md, "Values").
 * @param {Uint8Array<ArrayBuffer>} claimToken
 * @returns {Promise<string>}
 */
export async function sessionIdOf(claimToken) {
  return base64url(await crypto.subtle.digest("SHA-256", claimToken));
}

/**
 * @param {Link & {signUp?: boolean}} link
 * @returns {string}
 */
export function writeLink({ origin, login, approve, sessionId, name, signUp, proofs = [] }) {
  const fragment = new URLSearchParams({ v: "1", s: sessionId, a: approve });
  if (name) fragment.set("n", name);
  if (signUp) fragment.set("u", "1");
  if (proofs.length > 0) fragment.set("p", proofs.join("."));
  return `${origin}${login}#${fragment}`;
}

/**
 * Parses a login link. Returns null if the link is invalid.
 * @param {string} text
 * @returns {Link | null}
 */
export function readLink(text) {
  const url = parseUrl(unwrapped(text));
  const fields = url && readFields(url.hash.slice(1), ["v", "s", "a", "n", "p"]);
  if (!url || !fields) return null;
  // `url.search` is empty when nothing follows the question mark, but the path must keep it.
  const query = url.search || (url.href.split("#")[0].endsWith("?") ? "?" : "");
  const origin = loginOriginOf(url);
  const login = sameOriginPath(url.pathname + query);
  const approve = sameOriginPath(fields.get("a"));
  const sessionId = fields.get("s") ?? "";
  const name = fields.get("n") || undefined;
  const isValid = BYTES_32.test(sessionId) && [...(name ?? "")].length <= MAX_NAME_LENGTH;
  const proofs = fields
    .get("p")
    ?.split(".")
    .filter((proof) => BYTES_32.test(proof));
  return isValid && origin && login && approve
    ? { origin, login, approve, sessionId, name, proofs }
    : null;
}

/**
 * @param {string} link
 * @returns {boolean} Whether the login link says that the person wants to make an account.
 */
export function asksForSignUp(link) {
  return new URLSearchParams(link.split("#")[1]).get("u") === "1";
}

/**
 * Strips the spaces, line ends, quotes and angle brackets that pasting leaves around a login link
 * or a pairing code.
 * @param {string} text
 * @returns {string}
 */
export function unwrapped(text) {
  return /[^\s\x85<>"\u200b](.*[^\s\x85<>"\u200b])?/s.exec(text)?.[0] ?? "";
}

/**
 * Parses the form-encoded fields of a login link or a pairing code. Returns null if the version is
 * not 1, or if any of `keys` appears twice.
 * @param {string} form
 * @param {string[]} keys
 * @returns {URLSearchParams | null}
 */
export function readFields(form, keys) {
  // The `&` stops the constructor from skipping a leading question mark.
  const fields = new URLSearchParams(`&${form}`);
  const isValid = fields.get("v") === "1" && keys.every((key) => fields.getAll(key).length <= 1);
  return isValid ? fields : null;
}

/**
 * @param {URL | null} url
 * @returns {string | null} The URL's origin, if a login may run there and the URL has no user name
 *   or password, which could disguise the host.
 */
export function loginOriginOf(url) {
  return url && isLoginOrigin(url.href) && !url.username && !url.password ? url.origin : null;
}
