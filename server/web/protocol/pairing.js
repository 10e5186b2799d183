// Pairing: a browser and an app share a key, with which each authenticates itself to the other in
// every login (docs/protocol.md, "Pairing").

import { loginOriginOf, readFields, unwrapped } from "./link.js";
import { BYTES_32, base64url, fromBase64url, parseUrl } from "./values.js";

/** @import { Link } from "./link.js" */

/** A pairing code is not an http(s) URL, so that a camera app cannot send the key to a site. */
const SCHEME = "crosslogin-pair:";

/**
 * @typedef {{key: string, site?: string}} Pairing If `site` is set, `key` is valid only for that
 *   origin.
 */

/**
 * @param {string} [site]
 * @returns {Pairing}
 */
export function newPairing(site) {
  return { key: base64url(crypto.getRandomValues(new Uint8Array(32))), site };
}

/**
 * Returns the pairing code, which carries the key from the browser to the app.
 * @param {Pairing} pairing
 * @returns {string}
 */
export function writePairing({ key, site }) {
  return SCHEME + new URLSearchParams({ v: "1", k: key, ...(site && { o: site }) });
}

/**
 * Parses a pairing code. Returns null if the pairing code is invalid.
 * @param {string} text
 * @returns {Pairing | null}
 */
export function readPairing(text) {
  const pairingCode = unwrapped(text);
  const fields =
    pairingCode.startsWith(SCHEME) && readFields(pairingCode.slice(SCHEME.length), ["v", "k", "o"]);
  if (!fields) return null;
  const key = fields.get("k") ?? "";
  const siteUrl = fields.get("o");
  const site = siteUrl === null ? undefined : loginOriginOf(parseUrl(siteUrl));
  return BYTES_32.test(key) && site !== null ? { key, site } : null;
}

/**
 * Returns the pairing's short id, which both devices show.
 * @param {Pairing} pairing
 * @returns {Promise<string>}
 */
export async function pairingId({ key }) {
  const bytes = fromBase64url(await mac(key, "id")).slice(0, 4);
  return [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * Computes the browser's and the app's pairing proof for a login, for each pairing that covers the
 * login's origin.
 * @template {Pairing} StoredPairing
 * @param {StoredPairing[]} pairings
 * @param {Link} link
 * @returns {Promise<{pairing: StoredPairing, browser: string, app: string}[]>}
 */
export function proofsFor(pairings, { origin, sessionId, approve }) {
  const covering = pairings.filter(({ site = origin }) => site === origin);
  return Promise.all(
    covering.map(async (pairing) => {
      const key = pairing.site ? pairing.key : await mac(pairing.key, "site", origin);
      const browser = await mac(key, "browser", origin, sessionId, approve);
      return { pairing, browser, app: await mac(key, "app", origin, sessionId) };
    }),
  );
}

/**
 * Computes the specification's `MAC(key, parts…)`, in base64url.
 * @param {string} key
 * @param {string[]} parts
 * @returns {Promise<string>}
 */
async function mac(key, ...parts) {
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  const secret = await crypto.subtle.importKey("raw", fromBase64url(key), algorithm, false, [
    "sign",
  ]);
  const message = new TextEncoder().encode(["crosslogin v1 pairing", ...parts].join("\0"));
  return base64url(await crypto.subtle.sign("HMAC", secret, message));
}
