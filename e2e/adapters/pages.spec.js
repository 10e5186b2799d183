// `<cross-login>` and the phone's screens, which are the same on every stack.

import {
  digitsOf,
  expect,
  inspect,
  linkOf,
  openDialog,
  stepOf,
} from "../browser/support/fixtures.js";
import { fillPassword, isLoggedIn, logInWithPassword, test } from "./support/sites.js";
import { approve, scan } from "./support/steps.js";

test.use({ stack: "axum" });

test("the pages offer only what can work", async ({ page, phone, site }) => {
  await scan(page, phone, site);
  await expect(phone.page.getByRole("button")).toHaveText([
    "Continue as ann",
    "Use another account",
    "Cancel",
  ]);
  await expect(phone.page.getByText("Calls itself")).toHaveCount(0);
  await inspect(phone.page, "vouch");
  await phone.tap("Continue as ann");
  await phone.page.getByLabel("This is my computer").waitFor();
  await expect(phone.page.getByText(/passkey/i)).toHaveCount(0);
  for (const route of ["signin", "enrol", "account", "admin", "pair", "offer"])
    expect((await page.request.get(`/crosslogin/${route}`)).status(), route).toBe(404);
});

test("the computer learns nothing of a logged-in phone before its press", async ({
  page,
  phone,
  site,
}) => {
  await scan(page, phone, site);
  await phone.tap("Cancel");
  await phone.shows("You did not continue");
  await page.reload();
  await expect(stepOf(page)).toHaveText("Scan this code with your phone");
  expect(await site.operator("events")).not.toContain("ann");
});

test("a forwarded vouch URL gives its sender nothing", async ({ page, phone, newPhone, site }) => {
  const sender = await newPhone();
  const asked = sender.page.waitForRequest("**/vouch?*");
  await scan(page, sender, site);
  await phone.page.goto((await asked).url());
  await phone.shows("Scan the code again");
  await expect(phone.page.getByRole("button")).toHaveCount(0);
  await expect(page.locator("output#digits")).toBeEmpty();
});

test("a phone can switch accounts, and reload, without scanning again", async ({
  page,
  phone,
  site,
}) => {
  await scan(page, phone, site);
  await phone.tap("Use another account");
  await fillPassword(phone.page);
  await phone.tap("Continue as ann");
  await phone.page.getByLabel("Digits").waitFor();
  await phone.page.reload();
  await phone.approve(await digitsOf(page));
  await page.getByText("Hello, ann").waitFor();
});

test("a TV with one window, on another network, ends on the page first asked for", async ({
  attacker: tv,
  phone,
  site,
}) => {
  await scan(tv, phone, site, "/?deep=link");
  await phone.tap("Continue as ann");
  await tv.goto(await phone.verificationUrl());
  await phone.approve(await digitsOf(tv));
  await tv.getByText("Hello, ann").waitFor();
  expect(tv.url()).toBe(`${site.origin}/?deep=link`);
});

test("a return path to another site is ignored", async ({ page, phone, site }) => {
  for (const target of ["//elsewhere.localhost/x", "http://elsewhere.localhost/x"]) {
    await page.context().clearCookies();
    await scan(page, phone, site, target);
    await approve(page, phone);
    expect(page.url()).toBe(`${site.origin}/`);
  }
});

test("the redeem view's URL does nothing in another browser, or a second time", async ({
  page,
  phone,
  attacker,
  site,
}) => {
  let url;
  await page.route("**/redeem?*", async (route) => {
    url = route.request().url();
    await attacker.goto(url);
    await route.continue();
  });
  await scan(page, phone, site);
  await approve(page, phone);
  await attacker.getByText("This login cannot be finished").waitFor();
  await inspect(attacker, "not-redeemed");
  expect((await page.request.get(url)).status()).toBe(410);
  expect(await isLoggedIn(page)).toBe(true);
});

test("at another origin, the element links to the right one", async ({ page, site }) => {
  await page.goto(`http://127.0.0.1:${site.port}/login?next=/x`);
  await page.getByRole("link", { name: site.origin }).click();
  await expect(stepOf(page)).toHaveText("Scan this code with your phone");
  expect(page.url()).toBe(`${site.origin}/login?next=/x`);
});

test("the element leaves the focus in the site's own form, and waits for a press on a phone", async ({
  page,
  newPhone,
}) => {
  await page.goto("/login");
  await page.getByLabel("Username").focus();
  await page.locator("#qr").waitFor();
  await expect(page.getByLabel("Username")).toBeFocused();

  const phone = await newPhone();
  await phone.page.goto("/login");
  await expect(phone.page.locator("#qr")).toHaveCount(0);
  await phone.tap("Log in with another device");
  await phone.page.locator("#qr").waitFor();
});

test.describe("with the extension", () => {
  test.use({ extension: true });

  test("the element uses the extension's dialog", async ({ page, phone, site }) => {
    await page.goto("/login?next=/%3Fdeep");
    const dialog = await openDialog(page);
    expect(dialog.url()).toMatch(/^chrome-extension:/);
    await phone.page.goto(await linkOf(dialog));
    await phone.tap("Continue as ann");
    await phone.approve(await digitsOf(dialog));
    await page.getByText("Hello, ann").waitFor();
    expect(page.url()).toBe(`${site.origin}/?deep`);
  });
});

for (const stack of ["django", "express", "next"]) {
  test.describe(`${stack}, with a recent login demanded`, () => {
    test.use({ stack, variables: { CROSSLOGIN_RECENT_LOGIN: "5m" } });

    test("an older phone session must log in once more", async ({ page, newPhone, site }) => {
      const phone = await newPhone();
      await logInWithPassword(phone.page, site);
      await phone.page.context().clearCookies({ name: "crosslogin-recent" });
      await scan(page, phone, site);
      await phone.shows("Log in once more");
      await phone.tap("Log in again");
      await fillPassword(phone.page);
      await approve(page, phone);
    });
  });
}
