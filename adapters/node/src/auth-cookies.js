// Makes a borrowed session's cookie end with the browser. Auth.js gives each session cookie an expiry
// date, at the sign-in and at every renewal, and has no setting for one session.

import { cookies } from "next/headers";
import { decode } from "next-auth/jwt";

import { markInJwt, markInSessionToken, usesDatabase } from "./auth-marks.js";

/** @import { NextAuthConfig } from "next-auth" */

const DEFAULT_NAMES = ["authjs.session-token", "__Secure-authjs.session-token"];

/**
 * @param {string} cookieName
 * @param {NextAuthConfig} config
 * @returns {string | undefined} The session cookie's name, if this is that cookie or a chunk of it.
 */
function sessionCookieOf(cookieName, config) {
  const name = cookieName.replace(/\.\d+$/, "");
  const own = config.cookies?.sessionToken?.name;
  return (own ? [own] : DEFAULT_NAMES).includes(name) ? name : undefined;
}

/**
 * Removes the expiry date from the session cookie that this request has set through Next.js.
 * @param {NextAuthConfig} config
 */
export async function endSetCookieWithBrowser(config) {
  const jar = await cookies();
  for (const cookie of jar.getAll()) {
    // A cookie that the browser has sent, and that nothing has set again, has no attributes.
    if (sessionCookieOf(cookie.name, config) && cookie.value && "expires" in cookie)
      jar.set({ ...cookie, expires: undefined, maxAge: undefined });
  }
}

/**
 * Removes the expiry date from the session cookie of a response, if that session is borrowed.
 * @template Result
 * @param {Result} result Anything but a `Response` is returned as it is.
 * @param {NextAuthConfig} config With Auth.js's defaults.
 * @returns {Promise<Result>}
 */
export async function withBorrowedCookie(result, config) {
  if (!(result instanceof Response)) return result;
  const lines = result.headers.getSetCookie().map((line) => {
    const [, name = "", value = ""] = /^([^=]*)=([^;]*)/.exec(line) ?? [];
    return { line, value, sessionCookie: value && sessionCookieOf(name, config) };
  });
  const chunks = lines.filter(({ sessionCookie }) => sessionCookie);
  const token = chunks.map(({ value }) => value).join("");
  if (!token || !(await isBorrowed(token, String(chunks[0].sessionCookie), config))) return result;
  result.headers.delete("set-cookie");
  for (const { line, sessionCookie } of lines)
    result.headers.append(
      "set-cookie",
      sessionCookie ? line.replace(/; (Expires|Max-Age)=[^;]*/gi, "") : line,
    );
  return result;
}

/**
 * @param {string} token
 * @param {string} salt Auth.js salts a JWT with its cookie's name.
 * @param {NextAuthConfig} config
 * @returns {Promise<boolean>}
 */
async function isBorrowed(token, salt, config) {
  if (usesDatabase(config)) return !!markInSessionToken(token)?.borrowed;
  const decoding = async () =>
    (config.jwt?.decode ?? decode)({ token, salt, secret: config.secret ?? "" });
  return !!markInJwt(await decoding().catch(() => null))?.borrowed;
}
