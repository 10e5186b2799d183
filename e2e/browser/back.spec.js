// The Back button, with the back/forward cache, which Playwright otherwise turns off.

import { chromiumOptions } from "./support/chromium.js";
import { digitsOf, expect, linkOf, test } from "./support/fixtures.js";

test.use({
  launchOptions: { ...chromiumOptions, ignoreDefaultArgs: ["--disable-back-forward-cache"] },
});

/** Goes back and waits for the reload, since Playwright does not see a cached page return. */
async function goBack(page) {
  await Promise.all([
    page.waitForEvent("load"),
    page.evaluate(() => void setTimeout(() => history.back())),
  ]);
}

test("after a login in the same tab, it reports no failure", async ({ page, scan }) => {
  await page.addInitScript(() => (window.open = () => null));
  await page.goto("/login");
  await page.getByRole("button", { name: "another device" }).click();
  (await scan(page)).type(await digitsOf(page));
  await expect(page).toHaveURL("/notes");
  await goBack(page);
  await expect(page.getByRole("link", { name: "Annabel" })).toBeVisible();
  await expect(page).toHaveURL("/login");
});

test("after a logout, it shows the next person no account", async ({ page, scan }) => {
  await page.goto("/crosslogin");
  (await scan(page)).type(await digitsOf(page));
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Annabel");
  await page.goto("/crosslogin/logout");
  await page.getByRole("button", { name: "Log out" }).click();
  await expect(page.getByRole("heading")).toHaveText("You are logged out");
  await goBack(page);
  await expect(page.locator("#qr")).toBeVisible();
});

test("the sign-in page comes back with a new code", async ({ page }) => {
  // Chromium caches no page that has asked for a passkey, as autofill does.
  await page.addInitScript(() => delete Navigator.prototype.credentials);
  await page.goto("/crosslogin/signin");
  const first = await linkOf(page);
  await page.goto("/");
  await goBack(page);
  expect(await linkOf(page)).not.toBe(first);
});
