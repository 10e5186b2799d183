import NextAuth from "crosslogin/next";
import Credentials from "next-auth/providers/credentials";

export const { handlers, auth, signIn, signOut, crosslogin } = NextAuth({
  pages: { signIn: "/login" },
  providers: [
    // Stands in for your own providers.
    Credentials({
      authorize: ({ username, password }) =>
        username === "ann" && password === "tutorial password" ? { id: "1", name: "ann" } : null,
    }),
  ],
});
