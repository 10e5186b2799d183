// The tutorial's site with a user table, callbacks, and an OAuth provider that the test runs.

import { existsSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import NextAuth, { endSessions } from "crosslogin/next";
import Credentials from "next-auth/providers/credentials";

const { FOLDER, STRATEGY = "jwt" } = process.env;
const tables = (Object(globalThis).tables ??= { accounts: new Map(), sessions: new Map() });
const { accounts, sessions } = tables;
const userWith = (id) => ({
  id,
  name: id,
  email: `${id}@example.org`,
  emailVerified: null,
  banned: existsSync(`${FOLDER}/banned`),
});

const adapter = {
  createUser: ({ name }) => userWith(name),
  getUser: (id) => (existsSync(`${FOLDER}/deleted`) ? null : userWith(id)),
  getUserByEmail: () => null,
  updateUser: ({ id }) => userWith(id),
  getUserByAccount: ({ providerAccountId: id }) =>
    accounts.has(id) ? userWith(accounts.get(id)) : null,
  linkAccount: ({ providerAccountId, userId }) => void accounts.set(providerAccountId, userId),
  createSession: (session) => (sessions.set(session.sessionToken.toLowerCase(), session), session),
  // As MySQL does by default, this table ignores case.
  getSessionAndUser(token) {
    const session = sessions.get(token.toLowerCase());
    return session ? { session, user: userWith(session.userId) } : null;
  },
  updateSession: () => null,
  deleteSession: (token) => void sessions.delete(token.toLowerCase()),
};

const provider = process.env.PROVIDER ?? "http://localhost";
export const { handlers, auth, signIn, signOut, crosslogin } = NextAuth({
  adapter: STRATEGY === "no database" ? undefined : adapter,
  session: { strategy: STRATEGY === "database" ? "database" : "jwt" },
  providers: [
    // It checks no credential, as when a site refreshes a session.
    Credentials({
      id: "refresh",
      async authorize({ revoke }) {
        const session = await auth();
        // The pause outlasts the adapter's cache.
        if (revoke) await endSessions(revoke).then(() => setTimeout(1100));
        return session && userWith("ann");
      },
    }),
    Credentials({ id: "password", authorize: () => userWith("ann") }),
    {
      id: "mock",
      name: "Mock",
      type: "oauth",
      clientId: "client",
      clientSecret: "secret",
      authorization: `${provider}/authorize`,
      token: `${provider}/token`,
      userinfo: `${provider}/userinfo`,
    },
  ],
  callbacks: {
    signIn: ({ user }) => !user.banned,
    // It keeps only the claims that it knows, and takes the browser's updates as they come.
    jwt: ({ token: { sub, name, role }, user, session }) => ({
      sub,
      name,
      role: user ? "staff" : role,
      ...session,
    }),
    session: ({ session, token }) => ({ ...session, role: token?.role }),
  },
});
