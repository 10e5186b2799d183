// Keeps marks in Auth.js's sessions, and checks them whenever Auth.js reads a session.
//
// A JWT has its mark as a claim. A database session has its mark in its token, so that the service's
// tables need no new column.

import { cookies, headers } from "next/headers";
import { decode } from "next-auth/jwt";

import { endRecord, isActive, reportLogin } from "./sessions.js";

/** @import { NextAuthConfig, User } from "next-auth" */
/** @import { Adapter } from "next-auth/adapters" */
/** @import { JWT } from "next-auth/jwt" */
/** @import { Account, Mark } from "./sessions.js" */

/** In milliseconds. Auth.js drops a JWT that cannot be checked, so a restart is waited for. */
const RETRY_PERIOD = 3000;
const RETRY_DELAY = 250;

/**
 * Maps a request's headers to the mark of the JWT that the request has accepted. A Credentials
 * provider may have relied on that JWT, so the sign-in keeps the mark even if the session has ended.
 * @type {WeakMap<Headers, Mark>}
 */
const acceptedMarks = new WeakMap();
/**
 * The headers of the requests that have verified a passkey's assertion. Auth.js's callbacks get the
 * same arguments for a passkey's registration, which must not enrol the browser.
 * @type {WeakSet<Headers>}
 */
const passkeyLogins = new WeakSet();

/**
 * @param {NextAuthConfig} config
 * @param {"check" | "ignore"} marked What Auth.js does with a marked session.
 * @param {() => Promise<Mark | undefined>} requestsMark Reads the mark of the request's session.
 * @returns {NextAuthConfig}
 */
export function withMarks(config, marked, requestsMark) {
  const { adapter, callbacks, events, jwt } = config;
  return {
    ...config,
    adapter: adapter && notingPasskeyLogins(checkingAdapter(adapter, marked)),
    jwt: {
      ...jwt,
      async decode(parameters) {
        const token = await (jwt?.decode ?? decode)(parameters);
        return marked === "ignore" && markInJwt(token) ? null : token;
      },
    },
    callbacks: {
      ...callbacks,
      async jwt(parameters) {
        const { account, token: given } = parameters;
        // A Credentials provider need not check a credential, as when a site impersonates a user.
        const mark =
          account?.type === "credentials"
            ? (acceptedMarks.get(await requestHeaders()) ?? (await requestsMark()))
            : markInJwt(given);
        if (mark && !(await mayContinue(mark))) return null;
        if (mark) acceptedMarks.set(await requestHeaders(), mark);
        const { sub, crossloginId } = given;
        const token = callbacks?.jwt ? await callbacks.jwt(parameters) : given;
        if (!token) return token;
        // Without a database, Auth.js makes up a new `sub` at each sign-in through a provider.
        const isMadeUp = account && account.type !== "credentials" && !adapter && token.sub === sub;
        const id = isMadeUp ? `${account.provider}:${account.providerAccountId}` : crossloginId;
        // The service's callback may drop claims, or copy in what the browser sent as an update.
        const kept = { ...token, crosslogin: mark, crossloginId: id };
        if (account && !mark && !usesDatabase(config))
          await remember(userInJwt(kept), account, kept);
        return kept;
      },
    },
    events: {
      ...events,
      async signIn(message) {
        if (usesDatabase(config)) await remember(message.user, message.account);
        await events?.signIn?.(message);
      },
      async signOut(message) {
        const mark = "token" in message && markInJwt(message.token);
        if (mark) await endRecord(mark);
        await events?.signOut?.(message);
      },
    },
  };
}

/**
 * @param {Adapter} adapter
 * @param {"check" | "ignore"} marked
 * @returns {Adapter}
 */
function checkingAdapter(adapter, marked) {
  const { getSessionAndUser, deleteSession } = adapter;
  if (!getSessionAndUser || !deleteSession) return adapter;
  return {
    ...adapter,
    async getSessionAndUser(token) {
      const found = await getSessionAndUser(token);
      // The stored token counts, since a database may ignore case or accents when it compares.
      const mark = found && markInSessionToken(found.session.sessionToken ?? token);
      if (!mark) return found;
      if (marked === "ignore") return null;
      if (await mayContinue(mark)) return found;
      await deleteSession(token);
      return null;
    },
    async deleteSession(token) {
      const session = await deleteSession(token);
      const mark = markInSessionToken(token);
      if (mark && session !== null) await endRecord(mark);
      return session ?? undefined;
    },
  };
}

/**
 * @param {Adapter} adapter
 * @returns {Adapter}
 */
function notingPasskeyLogins(adapter) {
  const { updateAuthenticatorCounter } = adapter;
  if (!updateAuthenticatorCounter) return adapter;
  return {
    ...adapter,
    // Auth.js calls this once an assertion is verified, and at no other time.
    async updateAuthenticatorCounter(credentialId, counter) {
      passkeyLogins.add(await requestHeaders());
      return updateAuthenticatorCounter.call(adapter, credentialId, counter);
    },
  };
}

/**
 * @param {Mark} mark
 * @returns {Promise<boolean>}
 */
async function mayContinue(mark) {
  const giveUpAt = performance.now() + RETRY_PERIOD;
  for (;;) {
    try {
      return await isActive(mark, await requestHeaders());
    } catch (error) {
      if (performance.now() + RETRY_DELAY > giveUpAt) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_DELAY));
    }
  }
}

/** @returns {Promise<Headers>} The same object throughout a request. */
export async function requestHeaders() {
  try {
    return await headers();
  } catch {
    // Next.js gives no headers to its proxy file. There the host only starts a development server.
    return new Headers({ host: `localhost:${process.env.PORT ?? 3000}` });
  }
}

/**
 * Reports a same-device login, and sets the cookies of the reply.
 * @param {User} user
 * @param {{type: string} | null | undefined} provider Auth.js's record of how the user signed in.
 * @param {JWT} [claims]
 */
async function remember(user, provider, claims) {
  const account = accountOf(user, claims);
  if (!account) return;
  const passkey = provider?.type === "webauthn" && passkeyLogins.has(await requestHeaders());
  for (const line of await reportLogin(account, await headers(), { passkey })) {
    const [, name, value] = /^([^=]+)=([^;]*)/.exec(line) ?? [];
    const maxAge = Number(/Max-Age=(\d+)/.exec(line)?.[1]);
    const secure = line.includes("; Secure");
    (await cookies()).set(name, value, { httpOnly: true, sameSite: "lax", secure, maxAge });
  }
}

/**
 * @param {NextAuthConfig} config
 * @returns {boolean}
 */
export function usesDatabase({ adapter, session }) {
  return (session?.strategy ?? (adapter ? "database" : "jwt")) === "database";
}

/**
 * @param {User} user
 * @param {JWT} [claims]
 * @returns {Account | null}
 */
export function accountOf(user, claims) {
  const id = claims?.crossloginId ?? user.id;
  return id === undefined ? null : { id: String(id), name: user.name ?? user.email ?? "" };
}

/**
 * @param {JWT} token
 * @returns {User}
 */
export function userInJwt({ sub, id, name, email, picture }) {
  return { id: sub ?? (id === undefined ? id : String(id)), name, email, image: picture };
}

/**
 * @param {JWT | null} token
 * @returns {Mark | undefined}
 */
export function markInJwt(token) {
  return /** @type {Mark | undefined} */ (token?.crosslogin);
}

/**
 * @param {Mark} mark
 * @returns {string}
 */
export function markedSessionToken({ record, trust, acr, borrowed }) {
  return [
    "crosslogin",
    record,
    trust,
    acr,
    borrowed ? "borrowed" : "own",
    crypto.randomUUID(),
  ].join(".");
}

/**
 * @param {string} token
 * @returns {Mark | undefined}
 */
export function markInSessionToken(token) {
  const [prefix, record, trust, acr, loan] = token.split(".");
  const isMarked = prefix === "crosslogin" && acr !== undefined;
  return isMarked ? { record, trust, acr, borrowed: loan === "borrowed" } : undefined;
}
