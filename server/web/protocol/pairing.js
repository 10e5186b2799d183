// A browser and an app that share a key, and vouch for themselves to each other with it.

import { loginOriginOf, readFields, unwrapped } from "./link.js";
import { BYTES_32, base64url, fromBase64url, parseUrl } from "./values.js";

/** @import { Link } from "./link.js" */

/** Not a web address, so that no camera hands the key to a site. */
const SCHEME = "crosslogin-pair:";

/** @typedef {{key: string, site?: string}} Pairing With a site, `key` is good there alone. */

/**
 * @param {string} [site]
 * @returns {Pairing}
 */
export function newPairing(site) {
  return { key: base64url(crypto.getRandomValues(new Uint8Array(32))), site };
}

/**
 * @param {Pairing} pairing
 * @returns {string}
 */
export function writePairing({ key, site }) {
  return SCHEME + new URLSearchParams({ v: "1", k: key, ...(site && { o: site }) });
}

/**
 * @param {string} text
 * @returns {Pairing | null}
 */
export function readPairing(text) {
  const code = unwrapped(text);
  const fields = code.startsWith(SCHEME) && readFields(code.slice(SCHEME.length), ["v", "k", "o"]);
  if (!fields) return null;
  const [key, address] = [fields.get("k") ?? "", fields.get("o")];
  const site = address === null ? undefined : loginOriginOf(parseUrl(address));
  return BYTES_32.test(key) && site !== null ? { key, site } : null;
}

/**
 * A short name that both devices show for it.
 * @param {Pairing} pairing
 * @returns {Promise<string>}
 */
export async function pairingId({ key }) {
  const bytes = fromBase64url(await mac(key, "id")).slice(0, 4);
  return [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * Both proofs for a login, from each pairing that covers its site.
 * @template {Pairing} Kept
 * @param {Kept[]} pairings
 * @param {Link} link
 * @returns {Promise<{pairing: Kept, browser: string, app: string}[]>}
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
