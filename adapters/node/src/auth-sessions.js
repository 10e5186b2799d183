// Reads the phone's Auth.js session, and starts a session like it on the other device.

import NextAuth from "next-auth";
import { decode, encode } from "next-auth/jwt";
import Credentials from "next-auth/providers/credentials";

import { endSetCookieWithBrowser } from "./auth-cookies.js";
import {
  accountOf,
  markInJwt,
  markInSessionToken,
  markedSessionToken,
  userInJwt,
  usesDatabase,
} from "./auth-marks.js";
import { endRecord } from "./sessions.js";

/** @import { NextAuthConfig, User } from "next-auth" */
/** @import { JWT } from "next-auth/jwt" */
/** @import { Mark } from "./sessions.js" */
/** @import { Login, Visitor } from "./views.js" */

/** @typedef {{user: User, mark?: Mark, claims?: JWT}} Current */

const PROVIDER = "crosslogin";
/** Auth.js's default, in seconds. */
const SESSION_LIFETIME = 30 * 24 * 3600;
/** In seconds, from the vouch until the login is redeemed. */
const DATA_LIFETIME = 15 * 60;

export class AuthSessions {
  #checking;
  #own;
  #reader;

  /**
   * @param {NextAuthConfig} checking The configuration that checks marks, with Auth.js's defaults.
   * @param {NextAuthConfig} own The service's configuration.
   */
  constructor(checking, own) {
    this.#checking = checking;
    this.#own = own;
    /** @type {NextAuthConfig["callbacks"]} */
    const callbacks = {
      ...checking.callbacks,
      session({ session, token, user }) {
        const current = token
          ? { user: userInJwt(token), mark: markInJwt(token), claims: token }
          : { user, mark: markInSessionToken(session.sessionToken) };
        return { expires: "", current };
      },
    };
    this.#reader = NextAuth({ ...checking, callbacks, events: {} });
  }

  /** @returns {Promise<Current | undefined>} The session as stored, and not as pages see it. */
  async current() {
    return Object(await this.#reader.auth()).current;
  }

  /** @returns {Promise<Visitor | null>} */
  async visitor() {
    const current = await this.current();
    if (!current) return null;
    const { mark, claims = {} } = current;
    const user = await this.#admittedUser(current.user);
    const account = user && accountOf(user, claims);
    // The claims may hold a provider's tokens, which Crosslogin's server should not see.
    const data = await encode({ ...this.#sealing(), token: claims, maxAge: DATA_LIFETIME });
    return { account, marked: !!mark, data };
  }

  /**
   * @param {Login} login
   * @returns {Promise<boolean>} Whether the account may still log in.
   */
  async logIn({ account, data, mark }) {
    const { adapter, callbacks, events, jwt, session } = this.#own;
    const inDatabase = usesDatabase(this.#own);
    const vouched = await decode({ ...this.#sealing(), token: data }).catch(() => null);
    const refresh = inDatabase ? undefined : callbacks?.jwt;
    const claims = vouched && refresh ? await refresh(Object({ token: vouched })) : vouched;
    const user = claims && (await this.#admittedUser(inDatabase ? account : userInJwt(claims)));
    if (!user) return false;

    async function storeSession() {
      const sessionToken = markedSessionToken(mark);
      const expires = new Date(Date.now() + (session?.maxAge ?? SESSION_LIFETIME) * 1000);
      await adapter?.createSession?.({ sessionToken, userId: String(user?.id), expires });
      return sessionToken;
    }
    const former = (await this.current())?.mark;
    // Auth.js writes its own cookie, through a provider that exists only for this one call.
    const { signIn } = NextAuth({
      ...this.#checking,
      providers: [Credentials({ id: PROVIDER, authorize: () => ({ ...user }) })],
      session: { ...session, strategy: "jwt" },
      jwt: inDatabase ? { encode: storeSession } : jwt,
      callbacks: {
        jwt: () => ({ ...claims, crosslogin: mark, crossloginId: vouched?.crossloginId }),
      },
      events: { signIn: events?.signIn ?? (() => {}) },
    });
    await signIn(PROVIDER, { redirect: false, redirectTo: "/" });
    if (mark.borrowed) await endSetCookieWithBrowser(this.#checking);
    if (former) await endRecord(former);
    return true;
  }

  /**
   * Returns the user if the account may log in. A JWT says what the user was at the sign-in, so a
   * service's database is asked what the user is now.
   * @param {User} inSession
   * @returns {Promise<User | null>}
   */
  async #admittedUser(inSession) {
    const { adapter } = this.#own;
    const user = adapter?.getUser ? await adapter.getUser(String(inSession.id)) : inSession;
    if (!user) console.error("crosslogin: the database adapter has no user with the session's id.");
    return user && (await this.#signInAllows(user)) ? user : null;
  }

  /**
   * Asks the service's `signIn` callback, which is where Auth.js refuses an account.
   * @param {User} user
   * @returns {Promise<boolean>}
   */
  async #signInAllows(user) {
    const signIn = this.#own.callbacks?.signIn;
    const type = /** @type {const} */ ("credentials");
    const account = { provider: PROVIDER, type, providerAccountId: String(user.id) };
    try {
      const answer = signIn ? await signIn({ user, account }) : true;
      // A string is a redirect, which also refuses the login.
      return Boolean(answer) && typeof answer !== "string";
    } catch (error) {
      console.error(`crosslogin: the signIn callback threw for the provider "${PROVIDER}".`, error);
      return false;
    }
  }

  /** @returns {{secret: string | string[], salt: string}} */
  #sealing() {
    return { secret: this.#checking.secret ?? "", salt: "crosslogin vouch" };
  }
}
