// The link that travels from the browser to the app.

import { MAX_NAME_LENGTH, isLoginOrigin, sameOriginPath } from "./values.js";

/**
 * @typedef {object} Link
 * @property {string} origin
 * @property {string} login
 * @property {string} approve
 * @property {string} sessionId
 * @property {string} [name]
 */

/** 32 bytes in base64url. The last character has two bits to spare, which must be zero. */
const BYTES_32 = /^[\w-]{42}[AEIMQUYcgkosw048]$/;

/**
 * @param {Link} link
 * @returns {string}
 */
export function writeLink({ origin, login, approve, sessionId, name }) {
  const fragment = new URLSearchParams({ v: "1", s: sessionId, a: approve });
  if (name) fragment.set("n", name);
  return `${origin}${login}#${fragment}`;
}

/**
 * @param {string} text
 * @returns {Link | null}
 */
export function readLink(text) {
  if (!URL.canParse(text)) return null;
  const url = new URL(text);
  const fragment = new URLSearchParams(url.hash.slice(1));
  const login = sameOriginPath(url.pathname + url.search);
  const approve = sameOriginPath(fragment.get("a"));
  const sessionId = fragment.get("s") ?? "";
  const name = fragment.get("n") || undefined;
  const sound =
    isLoginOrigin(url.origin) &&
    url.username + url.password === "" &&
    ["v", "s", "a", "n"].every((key) => fragment.getAll(key).length <= 1) &&
    fragment.get("v") === "1" &&
    BYTES_32.test(sessionId) &&
    [...(name ?? "")].length <= MAX_NAME_LENGTH;
  return sound && login && approve ? { origin: url.origin, login, approve, sessionId, name } : null;
}
