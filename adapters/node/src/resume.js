// Brings a phone back to the vouch view after the service's login. Passport has no return path of its
// own, and a login page may ignore the return path.

import { BASE } from "./server.js";

const COOKIE = "crosslogin-resume";
const LOGIN_IN_COOKIE = new RegExp(`(?:^|; *)${COOKIE}=([\\w-]{43})(?:;|$)`);
const ATTRIBUTES = "Path=/; HttpOnly; SameSite=Lax";
/** In seconds, as long as the server's scan cookie lasts. */
const LIFETIME = 15 * 60;

export const ENDED_RESUME_COOKIE = `${COOKIE}=; ${ATTRIBUTES}; Max-Age=0`;

/**
 * @param {string} vouchPath The vouch view's path, with its query.
 * @returns {string} A `Set-Cookie` header.
 */
export function resumeCookie(vouchPath) {
  const login = /login=([\w-]{43})/.exec(vouchPath)?.[1] ?? "";
  return `${COOKIE}=${login}; ${ATTRIBUTES}; Max-Age=${LIFETIME}`;
}

/**
 * @param {string | null | undefined} cookieHeader
 * @returns {string | undefined} The vouch view's path, if that view has sent the browser to log in.
 */
export function pendingVouch(cookieHeader) {
  const login = LOGIN_IN_COOKIE.exec(cookieHeader ?? "")?.[1];
  return login && `${BASE}vouch?login=${login}`;
}
