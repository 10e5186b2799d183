// The protocol's values: paths, origins, ids and text that someone else chose.

export const MAX_NAME_LENGTH = 64;

/**
 * The normal form of a place on the same origin, or null if `text` could lead off it.
 * @param {string} text
 * @returns {string | null}
 */
export function sameOriginAddress(text) {
  // Browsers read \ as /, and drop tabs and line ends, which can turn / into //.
  const rooted = /^\/(?![/\\])/;
  if (!rooted.test(text) || [...text].some((it) => it < " " || it === "\x7f")) return null;
  const root = "https://origin.invalid";
  const normal = new URL(root + text).href.slice(root.length);
  if (!rooted.test(normal)) return null;
  // Only some URL parsers encode a caret in a path, and a pairing's proof needs one spelling.
  return normal.replace(/^[^?#]*/, (path) => path.replaceAll("^", "%5E"));
}

/**
 * Like an address, but without a fragment.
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
 * Whether a login may run on `origin`.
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
 * `text` without the characters that could break a line or reorder what is around it.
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

/** 32 bytes in base64url. The last character has two bits to spare, which must be zero. */
export const BYTES_32 = /^[\w-]{42}[AEIMQUYcgkosw048]$/;
