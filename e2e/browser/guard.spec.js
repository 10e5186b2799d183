// Relay protection: a real relay from another IP address, and honest but unrecognised browsers.

import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";

import { chromiumOptions } from "./support/chromium.js";
import { test } from "./support/elsewhere.js";
import {
  digitsOf,
  expect,
  inspect,
  linkOf,
  newTab,
  openDialog,
  stepOf,
} from "./support/fixtures.js";

const SIGN_IN = "/crosslogin/signin?return=/notes";
const FAKE = "http://fake.localhost/";

const ownerOf = async (page) =>
  (await (await page.request.get("/crosslogin/session")).json()).account?.name;

async function scanSignIn(page, phone) {
  await page.goto(SIGN_IN);
  await phone.authenticate(await linkOf(page));
}

/** Has the person scan the attacker's QR code. Returns the verification URL on their phone. */
async function relay(attacker, page, phone) {
  await attacker.goto(SIGN_IN);
  const link = await linkOf(attacker);
  await page.route(FAKE, (route) => route.fulfill({ contentType: "text/html", body: "<p></p>" }));
  await page.goto(FAKE);
  await page.locator("p").evaluate((paragraph, link) => (paragraph.textContent = link), link);
  await phone.authenticate(await page.locator("p").textContent());
  return phone.verificationUrl();
}

/** Logs an unrecognised browser in on the sign-in page, and out again. */
async function logInUnrecognised(page, phone, { mine }) {
  await scanSignIn(page, phone);
  const tab = await newTab(page.context(), await phone.verificationUrl());
  await digitsOf(tab);
  await phone.page.getByLabel("This is my computer").setChecked(mine);
  await phone.approve(await digitsOf(page));
  await page.waitForURL("/notes");
  await page.request.post("/crosslogin/logout", { data: {} });
}

test("a relay from another address gets nothing, and the person logs in from the new tab", async ({
  attacker,
  page,
  context,
  phone,
}) => {
  const claimed = attacker.waitForResponse("**/claim");
  const url = await relay(attacker, page, phone);
  const fakeDigits = (await (await claimed).json()).digits;
  await expect(phone.page.getByRole("textbox").or(phone.page.getByRole("link"))).toHaveCount(0);
  await expect(phone.page.getByRole("button")).toHaveText(["This isn’t me"]);
  await inspect(phone.page, "phone-address");

  const tab = await newTab(context, url.toLowerCase().replace(/go\/(\w+)-/, "GO/$1"));
  for (const screen of [tab, phone.page])
    await expect(screen.getByRole("alert").first()).toContainText("probably a fake");
  await expect(stepOf(attacker)).toHaveText("Someone else used this code");
  await inspect(phone.page, "phone-relayed");
  await inspect(tab, "address-relayed");
  await phone.approve(fakeDigits);
  await expect(phone.page.locator(".problem")).not.toBeEmpty();
  await phone.approve(await digitsOf(tab));
  await phone.shows("The browser is logged in");

  await tab.waitForURL("/welcome");
  expect(await ownerOf(tab)).toBe("Annabel");
  expect(await attacker.evaluate(async () => (await fetch("session")).status)).toBe(401);
  await phone.page.goto("/crosslogin/account");
  await expect(phone.page.locator("#events")).toContainText("probably a fake");
});

test("a fake page cannot make the person’s browser pass for its own", async ({
  attacker,
  page,
  context,
  phone,
  baseURL,
}) => {
  const claim = attacker.waitForRequest("**/claim");
  const url = await relay(attacker, page, phone);
  // CSRF: a text/plain form can send valid JSON, and the response to it may set cookies.
  const field = (await claim).postData().replace(/}$/, ',"x":"');
  await page.setContent(
    `<form method="post" enctype="text/plain" action="${baseURL}/crosslogin/claim">
      <button name='${field}' value='"}'>Next</button></form>`,
  );
  await page.getByRole("button").click();
  await expect(page.locator("body")).toContainText("cross_site");
  expect(await context.cookies()).toEqual([]);
  await expect((await newTab(context, url)).getByText("probably a fake")).toBeVisible();
});

for (const extension of [false, true]) {
  test.describe(() => {
    test.use({ extension });

    test(`an unrecognised browser opens the verification URL and goes on, in ${extension ? "the extension’s" : "the hosted"} dialog`, async ({
      page,
      context,
      farPhone,
    }) => {
      await page.goto("/login");
      const dialog = await openDialog(page);
      await farPhone.authenticate(await linkOf(dialog));
      const tab = await newTab(context, await farPhone.verificationUrl());
      const digits = await digitsOf(tab);
      await tab.reload();
      expect([await digitsOf(tab), await digitsOf(dialog)]).toEqual([digits, digits]);
      await expect(farPhone.page.getByText("It opened the address")).toBeVisible();
      await inspect(tab, "address-confirmed");
      await inspect(farPhone.page, "phone-opened");
      await farPhone.approve(digits);
      await page.waitForURL("/notes");
      expect(await ownerOf(page)).toBe("Annabel");
      await expect(stepOf(tab)).toHaveText("You are logged in");
    });
  });
}

test("the phone page shows its verification URL again after a reload", async ({
  page,
  farPhone,
}) => {
  await scanSignIn(page, farPhone);
  const url = await farPhone.verificationUrl();
  await farPhone.page.reload();
  expect(await farPhone.verificationUrl()).toBe(url);
  await farPhone.page.getByRole("button").tap();
  await expect(stepOf(page)).toHaveText(/refused/i);
});

test("a browser with one window opens the verification URL over the first page", async ({
  page,
  farPhone,
}) => {
  await scanSignIn(page, farPhone);
  const url = await farPhone.verificationUrl();
  await page.goto(url);
  await farPhone.approve(await digitsOf(page));
  await page.waitForURL("/notes");
  expect(await ownerOf(page)).toBe("Annabel");
});

test("an address that is fetched or linked to is not used up, and a wrong one says so", async ({
  page,
  context,
  request,
  farPhone,
}) => {
  await scanSignIn(page, farPhone);
  const url = await farPhone.verificationUrl();
  expect(await (await request.get(url)).text()).not.toContain("Annabel");

  const tab = await newTab(context, url.replace(/.{4}$/, "0000"));
  await expect(stepOf(tab)).toHaveText("This address does not work");
  await inspect(tab, "address-wrong");
  await tab.route(FAKE, (route) =>
    route.fulfill({ contentType: "text/html", body: `<a href="${url}">Go</a>` }),
  );
  await tab.goto(FAKE);
  await tab.getByRole("link").click();
  await expect(stepOf(tab)).toHaveText("Does your own phone show this address?");
  await inspect(tab, "address-linked");
  expect(await farPhone.verificationUrl()).toBe(url);
  await tab.getByRole("button", { name: "Yes, go on" }).click();
  expect(await digitsOf(tab)).toBe(await digitsOf(page));
});

test("a page that has an address prefetched cannot skip the press", async ({ page, phone }) => {
  await phone.page.goto("/crosslogin/another-device");
  const url = await phone.verificationUrl();
  const rules = JSON.stringify({ prefetch: [{ source: "list", urls: [url] }] });
  const html = `<script type="speculationrules">${rules}</script><a href="${url}">Go</a>`;
  const fake = createServer((_, reply) => reply.setHeader("content-type", "text/html").end(html));
  await once(fake.listen(0, "127.0.0.1"), "listening");
  const browser = await page.context().newCDPSession(page);
  await browser.send("Preload.enable");
  const prefetched = new Promise((resolve) =>
    browser.on("Preload.prefetchStatusUpdated", (event) => event.status === "Ready" && resolve()),
  );
  await page.goto(`http://127.0.0.1:${fake.address().port}`);
  await prefetched;
  await page.getByRole("link").click();
  fake.close().closeAllConnections();
  await expect(stepOf(page)).toHaveText("Does your own phone show this address?");
});

test("a browser that blocks cookies says so, and is not called a fake", async ({
  playwright,
  folder,
  phone,
}) => {
  const preferences = { profile: { default_content_setting_values: { cookies: 2 } } };
  mkdirSync(join(folder, "strict/Default"), { recursive: true });
  writeFileSync(join(folder, "strict/Default/Preferences"), JSON.stringify(preferences));
  const strict = await playwright.chromium.launchPersistentContext(
    join(folder, "strict"),
    chromiumOptions,
  );
  await phone.page.goto("/crosslogin/another-device");
  await expect(stepOf(await newTab(strict, await phone.verificationUrl()))).toHaveText(
    "This browser blocks cookies",
  );
  const signIn = await newTab(strict, new URL("signin", phone.page.url()).href);
  await expect(signIn.getByRole("alert")).toContainText("cannot stay logged in");
  await strict.close();
  await phone.shows("First open this address");
});

test("the phone shows the verification URL for a trust value that it does not know", async ({
  page,
  farPhone,
}) => {
  await farPhone.page.addInitScript(() => {
    const parse = JSON.parse;
    JSON.parse = (text) => parse(text.replace('"stranger"', '"suspect"'));
  });
  await scanSignIn(page, farPhone);
  await newTab(page.context(), await farPhone.verificationUrl());
  await farPhone.shows("Type the browser’s two digits");
});

test("“This is my computer” skips the verification URL, until the browser is forgotten", async ({
  page,
  farPhone,
}) => {
  await logInUnrecognised(page, farPhone, { mine: false });
  await logInUnrecognised(page, farPhone, { mine: true });
  expect(await page.evaluate(() => document.cookie)).toBe("");
  await scanSignIn(page, farPhone);
  await expect(farPhone.page.getByText("Known to your account")).toBeVisible();
  await farPhone.approve(await digitsOf(page));
  await page.waitForURL("/notes");

  await page.goto("/crosslogin/account");
  await expect(page.locator("#guard li")).toContainText("this browser");
  await page.locator("#guard").scrollIntoViewIfNeeded();
  await inspect(page, "account-known");
  await page.getByRole("button", { name: "Forget" }).click();
  await expect(page.locator("#guard li")).toHaveCount(0);
  await page.getByRole("button", { name: "Log out" }).click();
  await farPhone.authenticate(await linkOf(page));
  await farPhone.shows("Join the same Wi-Fi");
});

test("a known browser asks before it enters another account", async ({
  page,
  farPhone,
  newPhone,
}) => {
  await logInUnrecognised(page, farPhone, { mine: true });
  const onlooker = await newPhone();
  await onlooker.register("Mallory");
  await scanSignIn(page, onlooker);
  await expect(stepOf(page)).toHaveText("This is not your usual account");
  await expect(page.locator("output#digits")).toBeEmpty();
  await inspect(page, "signin-other-account");
  await page.getByRole("button", { name: "Use this account" }).click();
  await onlooker.approve(await digitsOf(page));
  await page.waitForURL("/notes");
  expect(await ownerOf(page)).toBe("Mallory");
});

test("the account page logs in another device, and can stop trusting the network", async ({
  page,
  context,
  phone,
}) => {
  await phone.page.goto("/crosslogin/another-device");
  // The virtual authenticator answers the sign-in page's autofill at once.
  await phone.shows("First open this address");
  await phone.page.goto("/crosslogin/account");
  await phone.tap("Stop trusting my network");
  await expect(phone.page.locator("#near")).toContainText("not enough");
  await phone.tap("Log in another device");
  const url = await phone.verificationUrl();
  await inspect(phone.page, "another-device");
  await phone.page.reload();
  expect(await phone.verificationUrl()).toBe(url);

  const tv = await newTab(context, url);
  await expect(tv.locator(".account")).toHaveText("An•••l");
  await expect(tv.getByText("probably a fake")).toHaveCount(0);
  await phone.approve(await digitsOf(tv));
  await tv.waitForURL("/welcome");
  expect(await ownerOf(tv)).toBe("Annabel");

  await context.clearCookies();
  await scanSignIn(page, phone);
  await phone.shows("First open this address");
});
