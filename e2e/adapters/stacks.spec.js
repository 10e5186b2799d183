// What every stack's stock project does once it has the tutorial's lines.

import { request } from "node:http";

import { digitsOf, expect, linkOf, stepOf } from "../browser/support/fixtures.js";
import { fillPassword, isLoggedIn, logInWithPassword, test } from "./support/sites.js";
import { approve, logInByPhone, scan, scanLoggedOut } from "./support/steps.js";

const PRIVATE_SPELLINGS = [
  "private/check",
  "/private/check",
  "./private/check",
  "%70rivate/check",
  "PRIVATE/check",
  "private%2fcheck",
  "assets/../private/check",
  "assets/%2e%2e/private/check",
  "assets/..%2fprivate/check",
  "assets/%252e%252e/private/check",
  "go/../private/check",
  "go/..%2fprivate%2fcheck",
  "go/..%5cprivate%5ccheck",
  "go/..\\private\\check",
  "login/../private/check",
  "login%3f/../private/check",
  "../crosslogin/private/check",
];

/** Posts to a path exactly as it is spelt, which `fetch` would normalise. */
function rawPost(port, path) {
  return new Promise((resolve, reject) => {
    const headers = { "content-type": "application/json", host: `localhost:${port}` };
    const options = { host: "127.0.0.1", port, path, method: "POST", headers };
    const read = async (reply) => resolve(String(Buffer.concat(await reply.toArray())));
    request(options, read).on("error", reject).end("{}");
  });
}

for (const stack of ["django", "allauth", "gunicorn", "express", "next", "axum"]) {
  test.describe(stack, () => {
    test.use({ stack });

    test("a phone that is logged in needs one press, and the operator can end the session", async ({
      page,
      phone,
      site,
    }) => {
      await scan(page, phone, site, "/?deep=link");
      await phone.shows("Did you start this login?");
      await expect(phone.page.getByRole("textbox")).toHaveCount(0);
      await approve(page, phone);
      await phone.shows("The browser is logged in");
      expect(page.url()).toBe(`${site.origin}/?deep=link`);

      expect(await site.operator("accounts", "list")).toBe("1\tvouched\tann\t\n");
      await site.operator("accounts", "end-sessions", "ann");
      await expect.poll(() => isLoggedIn(page)).toBe(false);
      expect(await isLoggedIn(phone.page)).toBe(true);
    });

    test("a borrowed session ends with the browser, or at one tap on the phone", async ({
      page,
      phone,
      site,
    }) => {
      const lastingCookies = async () => {
        await page.reload();
        const cookies = await page.context().cookies();
        // Django's CSRF cookie is no credential.
        return cookies.filter(({ name, expires }) => expires !== -1 && name !== "csrftoken");
      };
      await logInByPhone(page, phone, site);
      expect(await lastingCookies()).toEqual([]);
      await phone.page.getByRole("button", { name: "Log that computer out" }).waitFor();
      await phone.page.goto("/crosslogin/remote-logout");
      await phone.tap("Log that computer out");
      await expect.poll(() => isLoggedIn(page)).toBe(false);
      expect(await isLoggedIn(phone.page)).toBe(true);
    });

    test("a phone that is not logged in goes through the site's own login", async ({
      page,
      newPhone,
      site,
    }) => {
      const phone = await newPhone();
      await scanLoggedOut(page, phone, site);
      await fillPassword(phone.page);
      await approve(page, phone);
      expect(await isLoggedIn(phone.page)).toBe(true);
    });

    test("a login page that drops its return path does not strand the phone", async ({
      page,
      newPhone,
      site,
    }) => {
      const phone = await newPhone();
      await scanLoggedOut(page, phone, site);
      await phone.page.goto(site.loginPath);
      await fillPassword(phone.page);
      await approve(page, phone);
      // The phone is brought back only once.
      await phone.page.goto("/");
      await phone.page.getByText("Hello, ann").waitFor();
      const cookies = await phone.page.context().cookies();
      expect(cookies.map((cookie) => cookie.name)).not.toContain("crosslogin-resume");
    });

    test("a staged relay gets nothing from a phone that is logged in to the site", async ({
      attacker,
      context,
      phone,
      site,
    }) => {
      await scan(attacker, phone, site, "/?chosen=by-the-attacker");
      await phone.tap("Continue as ann");
      const url = await phone.verificationUrl();
      await expect(phone.page.getByRole("textbox")).toHaveCount(0);

      const tab = await context.newPage();
      await tab.goto(url);
      await attacker.getByText("Someone else used this code").waitFor();
      await phone.approve(await digitsOf(tab));
      await tab.getByText("Hello, ann").waitFor();
      expect(tab.url()).toBe(`${site.origin}/`);
      await attacker.goto("/");
      await expect(attacker.getByText("Hello, ann")).toHaveCount(0);
    });

    test("a marked session cannot vouch until its browser has logged in itself", async ({
      page,
      phone,
      browser,
      site,
    }) => {
      await logInByPhone(page, phone, site);
      const third = await browser.newPage({ baseURL: site.origin });
      await third.goto(site.loginPath);
      await page.goto(await linkOf(third));
      await expect(stepOf(page)).toHaveText("Log in on this device first");
      await page.getByRole("button", { name: "Log in again" }).click();
      await fillPassword(page);
      await page.getByRole("button", { name: "Continue as ann" }).waitFor();
      // The logout has ended the marked session's record too.
      expect(await site.operator("accounts", "list")).toBe("");
      await third.close();
    });

    test("a same-device login makes a browser on another network a remembered one", async ({
      attacker: laptop,
      phone,
      site,
    }) => {
      await logInWithPassword(laptop, site);
      await laptop.context().clearCookies({ name: /^(?!crosslogin-known)/ });
      await scan(laptop, phone, site);
      await phone.tap("Continue as ann");
      await phone.page.getByText("Known to your account").waitFor();
    });

    test("no spelling of its path reaches the private API", async ({ site }) => {
      expect(await rawPost(site.port, "/crosslogin/claim")).toContain("invalid_request");
      for (const path of PRIVATE_SPELLINGS)
        expect(await rawPost(site.port, `/crosslogin/${path}`), path).not.toContain("API key");
    });
  });
}
