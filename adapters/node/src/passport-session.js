// One request's Passport session, with its mark. It follows the request's logins and logouts.

import { promisify } from "node:util";

import { headersOf } from "./node-http.js";
import { endRecord, reportLogin } from "./sessions.js";

/** @import { Request, Response } from "express" */
/** @import { Account, Mark } from "./sessions.js" */

/** @typedef {(error?: unknown) => void} Done */

export class PassportSession {
  #request;
  #response;
  #site;
  /** @type {(user: Express.User, options: object) => Promise<void>} */
  #passportLogIn;
  /** @type {(options: object) => Promise<void>} */
  #passportLogOut;
  /** @type {Mark | undefined} */
  mark;

  /**
   * @param {Request} request
   * @param {Response} response
   * @param {{account: (user: Express.User) => Account | null, isLoggedIn: (request: Request) => unknown}} site
   */
  constructor(request, response, site) {
    if (!request.logIn) throw new Error("Put Crosslogin's middleware after passport.session().");
    this.#request = request;
    this.#response = response;
    this.#site = site;
    this.#passportLogIn = promisify(/** @type {Function} */ (request.logIn)).bind(request);
    this.#passportLogOut = promisify(/** @type {Function} */ (request.logOut)).bind(request);
    this.mark = markInSession(request.session);

    /** @type {(user: Express.User, ...rest: unknown[]) => void} */
    const logIn = (user, ...rest) => withCallback(rest, (options) => this.#logIn(user, options));
    /** @type {(...rest: unknown[]) => void} */
    const logOut = (...rest) => withCallback(rest, (options) => this.logOut(options));
    Object.assign(request, { logIn, login: logIn, logOut, logout: logOut });

    // A route may give the cookie an expiry. This runs before express-session writes the cookie.
    const writeHead = /** @type {Function} */ (response.writeHead).bind(response);
    response.writeHead = (/** @type {unknown[]} */ ...parameters) => {
      this.#endBorrowedCookieWithBrowser();
      return writeHead(...parameters);
    };
  }

  /**
   * The user whose session has finished its login. A user without a session, as with a bearer token,
   * must not gain a session.
   * @returns {Express.User | undefined}
   */
  get user() {
    if (this.#stored?.user === undefined) return undefined;
    return this.mark || this.#site.isLoggedIn(this.#request) ? this.#request.user : undefined;
  }

  /** @returns {Account | null} */
  get account() {
    return this.user ? this.#site.account(this.user) : null;
  }

  /**
   * @param {Express.User} user
   * @param {Mark} mark
   */
  async logInMarked(user, mark) {
    if (this.mark) await endRecord(this.mark);
    this.mark = mark;
    await this.#logIn(user, {});
  }

  /** @param {object} [options] */
  async logOut(options = {}) {
    const { mark } = this;
    this.mark = undefined;
    delete this.#stored?.crosslogin;
    await this.#passportLogOut(options);
    if (mark) await endRecord(mark);
  }

  /**
   * @param {Express.User} user
   * @param {{session?: boolean, passkey?: boolean}} options
   */
  async #logIn(user, options) {
    const unreported = this.#stored?.user === undefined || this.#stored.crossloginUnreported;
    await this.#passportLogIn(user, options);
    if (options.session === false || !this.#stored) return;
    // Only a logout removes the mark. A service may call `login` without checking a credential, as
    // when it refreshes a session's user.
    this.#stored.crosslogin = this.mark;
    const { session } = this.#request;
    this.#endBorrowedCookieWithBrowser();
    if (this.mark) return promisify(session.save).call(session);
    this.#stored.crossloginUnreported = unreported;
    this.#stored.crossloginByPasskey = options.passkey === true;
    await this.reportFinishedLogin();
  }

  #endBorrowedCookieWithBrowser() {
    const cookie = this.#request.session?.cookie;
    if (this.mark?.borrowed && cookie?.expires) cookie.expires = null;
  }

  /** Reports a same-device login once it is finished, which a second factor can delay. */
  async reportFinishedLogin() {
    const account = this.#stored?.crossloginUnreported && !this.mark && this.account;
    if (!account) return;
    delete this.#stored?.crossloginUnreported;
    const passkey = this.#stored?.crossloginByPasskey;
    for (const cookie of await reportLogin(account, headersOf(this.#request), { passkey }))
      this.#response.appendHeader("set-cookie", cookie);
  }

  /**
   * The mark lies beside Passport's user, so that code which copies one to a new session copies both.
   * @returns {{user?: unknown, crosslogin?: Mark, crossloginUnreported?: boolean,
   *   crossloginByPasskey?: boolean} | undefined}
   */
  get #stored() {
    return Object(this.#request.session).passport;
  }
}

/**
 * @param {unknown} session
 * @returns {Mark | undefined}
 */
export function markInSession(session) {
  const { passport } = Object(session);
  return passport?.user === undefined ? undefined : passport.crosslogin;
}

/**
 * Runs `work` for a method that takes optional options and then a callback.
 * @param {unknown[]} parameters
 * @param {(options: object) => Promise<void>} work
 */
function withCallback([first, second], work) {
  const hasOptions = typeof first !== "function";
  const done = /** @type {Done | undefined} */ (hasOptions ? second : first);
  work((hasOptions && first) || {}).then(() => done?.(), done ?? console.error);
}
