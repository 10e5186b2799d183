// Validates and encodes the protocol's values: paths, origins, ids and untrusted text
// (docs/protocol.md, "Values" and "Origins and paths").

export const MAX_NAME_LENGTH = 64;

/**
 * Normalises a path to navigate to, which may have a query and a fragment. Returns null if `text`
 * could lead to another origin, which would be an open redirect.
 * @param {string} text
 * @returns {string | null}
 */
export function sameOriginAddress(text) {
  // Browsers read \ as /, and drop tabs and line ends, which can turn / into //.
  const rooted = /^\/(?![/\\])/;
  if (!rooted.test(text) || [...text].some((character) => character < " " || character === "\x7f"))
    return null;
  const root = "https://origin.invalid";
  const normal = new URL(root + text).href.slice(root.length);
  if (!rooted.test(normal)) return null;
  // Only some URL parsers encode a caret in a path, and a pairing proof needs one spelling.
  return normal.replace(/^[^?#]*/, (path) => path.replaceAll("^", "%5E"));
}

/**
 * Like `sameOriginAddress`, but also returns null if `text` has a fragment.
 * @param {unknown} text
 * @returns {string | null}
 */
export function sameOriginPath(text) {
  return typeof text === "string" && !text.includes("#") ? sameOriginAddress(text) : null;
}

/**
 * @param {string} text
 * @returns {URL | null}
 */
export function parseUrl(text) {
  try {
    return new URL(text);
  } catch {
    return null;
  }
}

/**
 * Returns whether a login may run on `origin`: https, or http on localhost or a subdomain of it.
 * @param {string} origin
 * @returns {boolean}
 */
export function isLoginOrigin(origin) {
  const { protocol, hostname = "" } = parseUrl(origin) ?? {};
  return protocol === "https:" || (protocol === "http:" && /(^|\.)localhost$/.test(hostname));
}

/**
 * @param {ArrayBuffer | Uint8Array} bytes
 * @returns {string}
 */
export function base64url(bytes) {
  const base64 = btoa(String.fromCharCode(...new Uint8Array(bytes)));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * Replaces the characters that could break a line or reorder the surrounding text with U+FFFD.
 * @param {unknown} text
 * @returns {string}
 */
export function printable(text) {
  return String(text).replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, "\ufffd");
}

/**
 * @param {string} text
 * @returns {Uint8Array<ArrayBuffer>}
 */
export function fromBase64url(text) {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

/** Matches 32 bytes in base64url. The last character's two unused bits must be zero. */
export const BYTES_32 = /^[\w-]{42}[AEIMQUYcgkosw048]$/;
