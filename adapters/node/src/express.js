// The adapter for Express with Passport.

import { promisify } from "node:util";

import { headersOf, send, toRequest } from "./node-http.js";
import { PassportSession, markInSession } from "./passport-session.js";
import { ENDED_RESUME_COOKIE, pendingVouch, resumeCookie } from "./resume.js";
import { BASE, Unavailable } from "./server.js";
import { isActive } from "./sessions.js";
import { errorPage, handle, isOurs, redirect, unavailable } from "./views.js";

export { endSessions } from "./sessions.js";

/** @import { IncomingMessage } from "node:http" */
/** @import { NextFunction, Request, RequestHandler, Response } from "express" */
/** @import { Account, Mark } from "./sessions.js" */
/** @import { Service } from "./views.js" */

/**
 * @typedef {object} Options
 * @property {string} [loginUrl] The service's login page. The default is `/login`.
 * @property {(user: Express.User) => {id: string | number, name: string} | null} [account] Returns a
 *   user's id and name, or null for an inactive user. The default reads the usual fields, such as
 *   `id` and `username`.
 * @property {(request: Request) => unknown} [isLoggedIn] For a site that calls `req.login` before a
 *   second factor: returns whether the session has finished its login.
 * @property {(account: Account) => unknown} [onBrowserEnrolled] Is called once a person has enrolled
 *   a browser, so that the site can notify them.
 */

/**
 * @typedef {object} Passport The two of Passport's methods that also run the registered functions.
 * @property {Function} serializeUser
 * @property {Function} deserializeUser
 */

const LOGOUT_PATH = /(log|sign)[-_]?out\/?$/i;
const ADAPTER_LOGOUT_PATH = `${BASE}logout`;
/** While the server is away, this page replaces the site's pages and their logout button. */
const SERVER_AWAY_PAGE = `<!doctype html><html lang="en"><meta name="viewport" content="width=device-width">
<title>Try again shortly</title>
<p>You logged in here with a phone, and that login cannot be checked at the moment.
Reload this page shortly, or log out.</p>
<form method="post" action="${ADAPTER_LOGOUT_PATH}"><button>Log out</button></form>`;

/** @type {WeakMap<Request, PassportSession>} */
const sessions = new WeakMap();

/**
 * Returns the middleware, which belongs after `passport.session()` and before the routes.
 * @param {Passport} passport
 * @param {Options} [options]
 * @returns {RequestHandler}
 */
export function crosslogin(passport, options = {}) {
  if (!passport?.deserializeUser) throw new TypeError("Pass Passport: crosslogin(passport).");
  const { loginUrl = "/login", isLoggedIn = () => true } = options;
  /** @param {Express.User} user */
  const account = (user) => withTextFields((options.account ?? usualAccount)(user));

  /**
   * @param {Request} request
   * @param {Response} response
   * @returns {Promise<globalThis.Response | undefined>}
   */
  async function answer(request, response) {
    const session = new PassportSession(request, response, { account, isLoggedIn });
    sessions.set(request, session);
    if (request.method === "POST" && request.originalUrl === ADAPTER_LOGOUT_PATH) {
      if (session.mark) await session.logOut();
      return redirect("/");
    }
    try {
      if (session.mark && !(await isActive(session.mark, headersOf(request))))
        await session.logOut();
    } catch (error) {
      // The session is kept for when the server is back, but a person must be able to leave.
      if (!LOGOUT_PATH.test(request.path))
        return unavailable(error, headersOf(request), SERVER_AWAY_PAGE);
      await session.logOut();
    }
    await session.reportFinishedLogin();
    const resumed = resumedVouch(request, response, session);
    if (!isOurs(request.originalUrl.split("?")[0])) return resumed ? redirect(resumed) : undefined;
    return handle(toRequest(request, response), serviceFor(request, session));
  }

  /**
   * @param {Request} request
   * @param {PassportSession} session
   * @returns {Service}
   */
  function serviceFor(request, session) {
    return {
      // A connection over a Unix socket has no IP address, and comes from this machine.
      peer: request.socket.remoteAddress ?? (request.socket.destroyed ? "0.0.0.0" : "127.0.0.1"),
      async visitor() {
        if (!session.user) return null;
        const serialize = promisify(passport.serializeUser).bind(passport);
        const data = JSON.stringify(await serialize(session.user, request));
        return { account: session.account, marked: !!session.mark, data };
      },
      toLogin(returnPath) {
        const query = new URLSearchParams({ returnTo: returnPath });
        const location = `${loginUrl}${loginUrl.includes("?") ? "&" : "?"}${query}`;
        return redirect(location, [resumeCookie(returnPath)]);
      },
      async logIn({ account: vouched, data, mark }) {
        const deserialize = promisify(passport.deserializeUser).bind(passport);
        const user = await deserialize(JSON.parse(data), request);
        if (!user || account(user)?.id !== vouched.id) return null;
        // Where connect-ensure-login leaves the page first asked for.
        const { returnTo } = Object(request.session);
        await session.logInMarked(user, mark);
        return /^\/(?![/\\])[!-~]*$/.test(returnTo) ? returnTo : "/";
      },
      logOut: () => session.logOut(),
      onBrowserEnrolled: options.onBrowserEnrolled,
    };
  }

  return (request, response, next) => {
    answer(request, response)
      .then((reply) => (reply ? send(reply, response) : next()))
      .catch(next);
  };
}

/**
 * @param {Request} request
 * @returns {Mark | undefined} The session's mark, if the person logged in with another device.
 */
export function markOf(request) {
  const session = sessions.get(request);
  if (!session) throw new Error("Crosslogin's middleware must come before this route.");
  return session.mark;
}

/**
 * Checks the session of a WebSocket, which does not pass Express's middleware. Resolves with false
 * for a marked session whose record has ended or cannot be checked, and with true for any other.
 * @param {IncomingMessage} request The socket's request, with express-session's `session`.
 * @returns {Promise<boolean>}
 */
export async function isSessionActive(request) {
  const { session } = Object(request);
  if (!session) throw new Error("The request has no `session`. Run your session middleware first.");
  const mark = markInSession(session);
  try {
    return !mark || (await isActive(mark, headersOf(request)));
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    console.error(`crosslogin: ${error.message}`);
    return false;
  }
}

/**
 * Middleware that refuses a marked session. Put it on the routes that change how an account logs in.
 * @param {Request} request
 * @param {Response} response
 * @param {NextFunction} next
 */
export function sameDeviceRequired(request, response, next) {
  if (!markOf(request)) return next();
  errorPage("marked", headersOf(request))
    .then((page) => send(page, response))
    .catch(next);
}

/**
 * At the first page that a phone loads after its login, removes the cookie and returns the vouch
 * view's path.
 * @param {Request} request
 * @param {Response} response
 * @param {PassportSession} session
 * @returns {string | undefined}
 */
function resumedVouch(request, response, session) {
  const vouchPath = pendingVouch(request.headers.cookie);
  const isPage = request.method === "GET" && request.headers.accept?.includes("text/html");
  if (!vouchPath || !isPage || !session.account) return undefined;
  response.appendHeader("set-cookie", ENDED_RESUME_COOKIE);
  return vouchPath;
}

/**
 * @param {Express.User} user
 * @returns {{id?: string | number, name?: string}}
 */
function usualAccount(user) {
  const { id, _id, username, displayName, name, email } = Object(user);
  const names = [username, displayName, name, email, user];
  const shown = names.find((value) => typeof value === "string");
  const key = id ?? _id ?? (typeof user === "object" ? username : user);
  return { id: key, name: shown };
}

/**
 * @param {{id?: string | number | null, name?: string} | null} given
 * @returns {Account | null} The account with its id and name as strings, which the server requires.
 */
function withTextFields(given) {
  if (!given) return null;
  const { id, name } = given;
  if (id !== undefined && id !== null) return { id: String(id), name: String(name ?? "") };
  console.error(
    "crosslogin: the user has no `id`. The middleware's option `account` must return an id.",
  );
  return null;
}
