// The Next.js adapter with each of Auth.js's session strategies, and an OAuth provider.

import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";

import { expect } from "../browser/support/fixtures.js";
import { test as base } from "./support/sites.js";
import { installed } from "./support/steps.js";

const test = base.extend({
  strategy: ["jwt", { option: true }],

  /** An OAuth provider that takes the authorization code for the person's name. */
  async variables({ strategy }, use) {
    const provider = createServer(async (request, response) => {
      const form = new URLSearchParams(String(Buffer.concat(await request.toArray())));
      const name = request.headers.authorization.split(" ")[1];
      const token = { access_token: form.get("code"), token_type: "bearer" };
      const reply = request.url === "/token" ? token : { id: name, name };
      response.setHeader("content-type", "application/json").end(JSON.stringify(reply));
    });
    await once(provider.listen(0, "127.0.0.1"), "listening");
    await use({ STRATEGY: strategy, PROVIDER: `http://127.0.0.1:${provider.address().port}` });
    provider.close().closeAllConnections();
  },

  async devices({ site }, use) {
    const { Browser, logInWithPhone } = await installed("crosslogin/testing");
    const phone = new Browser(site.origin);
    await signIn(phone, "ann");
    await use({ phone, logInWithPhone, fresh: () => new Browser(site.origin) });
  },
});

async function post(browser, route, fields) {
  const { csrfToken } = await (await browser.fetch("/api/auth/csrf")).json();
  const body = JSON.stringify({ csrfToken, ...fields });
  const headers = { "content-type": "application/json" };
  return browser.fetch(`/api/auth/${route}`, { method: "POST", headers, body });
}

async function signIn(browser, name) {
  await post(browser, "signin/mock");
  await browser.fetch(`/api/auth/callback/mock?code=${name}`);
}

const sessionOf = async (browser) => (await browser.fetch("/api/auth/session")).json();
const nameOf = async (browser) => (await sessionOf(browser))?.user.name;

for (const strategy of ["jwt", "database"]) {
  test.describe(strategy, () => {
    test.use({ stack: "next-variants", strategy });

    test("the operator ends a marked session, whatever update it has sent", async ({
      devices: { phone, logInWithPhone },
      site,
    }) => {
      const computer = await logInWithPhone(phone);
      expect(await nameOf(computer)).toBe("ann");
      expect((await sessionOf(computer)).role).toBe((await sessionOf(phone)).role);
      expect(await (await computer.fetch("/guarded")).json()).toBe("ann");
      await post(computer, "session", { data: { crosslogin: null } });

      await site.operator("accounts", "end-sessions", "ann");
      await expect.poll(async () => (await computer.fetch("/guarded")).json()).toBe(null);
      expect(await nameOf(computer)).toBe(undefined);
      expect(await nameOf(phone)).toBe("ann");
    });

    test("a marked session cannot link an account", async ({
      devices: { phone, logInWithPhone, fresh },
    }) => {
      await signIn(await logInWithPhone(phone), "intruder");
      await signIn(phone, "second");
      for (const [providerAccount, user] of Object.entries({
        intruder: "intruder",
        second: "ann",
      })) {
        const browser = fresh();
        await signIn(browser, providerAccount);
        expect(await nameOf(browser)).toBe(user);
      }
    });

    test("an account that the signIn callback refuses is refused at either step", async ({
      devices: { phone, logInWithPhone, fresh },
      folder,
    }) => {
      const computer = fresh();
      const send = computer.fetch.bind(computer);
      computer.fetch = (path, options) => {
        if (path.includes("redeem")) writeFileSync(join(folder, "banned"), "");
        return send(path, options);
      };
      await expect(logInWithPhone(phone, computer)).rejects.toThrow("view answered 403");
      await expect(logInWithPhone(phone)).rejects.toThrow("no_account");
      rmSync(join(folder, "banned"));
      await logInWithPhone(phone);
    });

    test("an account that has left the database is refused", async ({
      devices: { phone, logInWithPhone },
      folder,
    }) => {
      writeFileSync(join(folder, "deleted"), "");
      await expect(logInWithPhone(phone)).rejects.toThrow(/no_account|view answered 403/);
    });

    test("a sign-out ends the record, and a restart of the server ends nothing", async ({
      devices: { phone, logInWithPhone },
      site,
    }) => {
      const computer = await logInWithPhone(phone);
      await site.server.shutDown();
      expect(await nameOf(phone)).toBe("ann");
      const [name] = await Promise.all([nameOf(computer), site.serve()]);
      expect(name).toBe("ann");
      await post(computer, "signout");
      expect(await site.operator("accounts", "list")).toBe("");
    });
  });
}

test.describe("without a database", () => {
  test.use({ stack: "next-variants", strategy: "no database" });

  test("a Credentials provider does not remove a session's mark", async ({
    devices: { phone, logInWithPhone },
  }) => {
    const computer = await logInWithPhone(phone);
    const refreshed = await post(computer, "callback/refresh");
    expect(refreshed.headers.getSetCookie().join()).toContain("session-token");
    await expect(logInWithPhone(computer)).rejects.toThrow("marked");
  });

  test("a sign-in goes on only to the site's own URLs", async ({ devices: { phone } }) => {
    const landing = async (callbackUrl) =>
      (await post(phone, "callback/password", { callbackUrl })).headers.get("location");
    expect(await landing("/orders")).toBe(`${phone.origin}/orders`);
    expect(await landing(`${phone.origin}/orders`)).toBe(`${phone.origin}/orders`);
    expect(await landing("https://elsewhere.example/")).toBe(phone.origin);
  });

  test("a revocation during a Credentials sign-in leaves no session", async ({
    devices: { phone, logInWithPhone },
  }) => {
    const computer = await logInWithPhone(phone);
    await post(computer, "callback/refresh", { revoke: "mock:ann" });
    expect(await nameOf(computer)).toBe(undefined);
  });

  test("a browser whose marked session has ended signs in at its first try", async ({
    devices: { phone, logInWithPhone },
    site,
  }) => {
    const computer = await logInWithPhone(phone);
    await site.operator("accounts", "end-sessions", "ann");
    await post(computer, "callback/password");
    expect(await nameOf(await logInWithPhone(computer))).toBe("ann");
  });

  test("an account keeps its id from one sign-in to the next", async ({
    devices: { phone, logInWithPhone, fresh },
    site,
  }) => {
    const otherPhone = fresh();
    await signIn(otherPhone, "ann");
    await logInWithPhone(phone);
    await logInWithPhone(otherPhone);
    expect(await site.operator("accounts", "list")).toBe("mock:ann\tvouched\tann\t\n");
  });
});
