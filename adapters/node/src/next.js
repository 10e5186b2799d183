// The adapter for Next.js with Auth.js (next-auth 5).

import NextAuth from "next-auth";

import { endSetCookieWithBrowser, withBorrowedCookie } from "./auth-cookies.js";
import { AuthSessions } from "./auth-sessions.js";
import { requestHeaders, withMarks } from "./auth-marks.js";
import { ENDED_RESUME_COOKIE, pendingVouch, resumeCookie } from "./resume.js";
import { BASE, isDevelopment } from "./server.js";
import { handle, redirect } from "./views.js";

export { endSessions } from "./sessions.js";

/** @import { NextRequest } from "next/server" */
/** @import { NextAuthConfig, NextAuthResult } from "next-auth" */
/** @import { Account, Mark } from "./sessions.js" */

/**
 * @typedef {object} Crosslogin
 * @property {(request: Request) => Promise<Response>} GET A route handler.
 * @property {(request: Request) => Promise<Response>} POST A route handler.
 * @property {() => Promise<Mark | undefined>} mark Resolves with the current session's mark, if the
 *   person logged in with another device.
 */

/** The routes at which Auth.js links an account or a passkey to whoever is logged in. */
const LINKING_PATH = /callback|webauthn-options/i;

/**
 * Use this in place of `NextAuth`. It takes the same configuration, and also returns `crosslogin`.
 * @param {NextAuthConfig} config
 * @param {{onBrowserEnrolled?: (account: Account) => unknown}} [options] `onBrowserEnrolled` is called
 *   once a person has enrolled a browser, so that the site can notify them.
 * @returns {NextAuthResult & {crosslogin: Crosslogin}}
 */
export default function NextAuthWithCrosslogin(config, { onBrowserEnrolled } = {}) {
  if (typeof config === "function")
    throw new TypeError("crosslogin/next needs the configuration as an object, not a function.");
  /** @type {Crosslogin["mark"]} */
  const mark = async () => (await sessions.current())?.mark;
  const resuming = withResume(config);
  const checking = withMarks(resuming, "check", mark);
  const auth = NextAuth(checking);
  // There a marked session counts as no session, so a sign-in can only start a new session.
  const linking = NextAuth(withMarks(resuming, "ignore", mark));
  const sessions = new AuthSessions(checking, config);

  /** @param {NextRequest} request */
  async function authHandler(request) {
    const { handlers } = LINKING_PATH.test(new URL(request.url).pathname) ? linking : auth;
    return withBorrowedCookie(await handlers.GET(request), checking);
  }

  /**
   * Wraps `auth`, which as a proxy or around a route handler also renews the session's cookie.
   * @param {Function} original
   * @returns {Function}
   */
  const keepingBorrowed =
    (original) =>
    (/** @type {unknown[]} */ ...parameters) => {
      const result = original(...parameters);
      if (typeof result === "function") return keepingBorrowed(result);
      return Promise.resolve(result).then((value) => withBorrowedCookie(value, checking));
    };

  /** @type {NextAuthResult["unstable_update"]} */
  async function update(changes) {
    const isBorrowed = (await mark())?.borrowed;
    const session = await auth.unstable_update(changes);
    if (isBorrowed) await endSetCookieWithBrowser(checking);
    return session;
  }

  /** @param {Request} request */
  async function crossloginHandler(request) {
    const { forwarded, peer } = withPeer(request);
    const loginUrl = config.pages?.signIn ?? `${checking.basePath}/signin`;
    const separator = loginUrl.includes("?") ? "&" : "?";
    const response = await handle(forwarded, {
      peer,
      visitor: () => sessions.visitor(),
      toLogin: (callbackUrl) =>
        redirect(loginUrl + separator + new URLSearchParams({ callbackUrl }), [
          resumeCookie(callbackUrl),
        ]),
      logIn: async (login) => ((await sessions.logIn(login)) ? "/" : null),
      logOut: () => auth.signOut({ redirect: false }),
      onBrowserEnrolled,
    });
    if (response.ok && new URL(request.url).pathname === `${BASE}vouch`)
      response.headers.append("set-cookie", ENDED_RESUME_COOKIE);
    return response;
  }

  return {
    ...auth,
    auth: /** @type {NextAuthResult["auth"]} */ (keepingBorrowed(auth.auth)),
    unstable_update: update,
    handlers: { GET: authHandler, POST: authHandler },
    crosslogin: { GET: crossloginHandler, POST: crossloginHandler, mark },
  };
}

/**
 * Ends a phone's sign-in at the vouch view, whichever URL the service's login page asks for.
 * @param {NextAuthConfig} config
 * @returns {NextAuthConfig}
 */
function withResume(config) {
  return {
    ...config,
    callbacks: {
      ...config.callbacks,
      async redirect({ url, baseUrl }) {
        const vouchPath = pendingVouch((await requestHeaders()).get("cookie"));
        if (vouchPath) return baseUrl + vouchPath;
        if (config.callbacks?.redirect) return config.callbacks.redirect({ url, baseUrl });
        // Auth.js does not export its default, which allows only the site's own URLs.
        if (url.startsWith("/")) return baseUrl + url;
        return new URL(url).origin === baseUrl ? url : baseUrl;
      },
    },
  };
}

/**
 * Next.js hides the connection's IP address. It writes the address into `X-Forwarded-For`, but only
 * if the client sent no such header, so in production the server needs a proxy to believe.
 * @param {Request} request
 * @returns {{forwarded: Request, peer?: string}}
 */
function withPeer(request) {
  if (!isDevelopment()) return { forwarded: request };
  const { url, method, body, signal } = request;
  const headers = new Headers(request.headers);
  const peer = headers.get("x-forwarded-for")?.split(",").pop()?.trim();
  headers.delete("x-forwarded-for");
  const options = { method, headers, body, signal, duplex: "half" };
  return { forwarded: new Request(url, options), peer };
}
