// Chromium, with what older and smaller browsers lack taken away. e2e/engines has the other engines.

import {
  digitsOf,
  expect,
  inspect,
  linkOf,
  mailedLink,
  openDialog,
  stepOf,
  test,
} from "./support/fixtures.js";
import { asOldBrowser } from "./support/old-browser.js";

const OBSTACLES = {
  "there is no navigator.credentials": () => {
    delete Navigator.prototype.credentials;
    delete window.PublicKeyCredential;
  },
  "a password manager has made get read-only": () => {
    const value = navigator.credentials.get.bind(navigator.credentials);
    Object.defineProperty(navigator.credentials, "get", { value });
  },
  "a password manager ignores a new get": () => {
    const own = navigator.credentials.get.bind(navigator.credentials);
    Object.defineProperty(navigator.credentials, "get", { get: () => own, set() {} });
  },
};

for (const [obstacle, setUp] of Object.entries(OBSTACLES)) {
  test(`the QR login works where ${obstacle}`, async ({ page, context, scan }) => {
    await context.addInitScript(setUp);
    await page.goto("/login");
    expect(await page.evaluate(() => "CrossDeviceCredential" in window)).toBe(false);
    const dialog = await openDialog(page);
    (await scan(dialog)).type(await digitsOf(dialog));
    await expect(page).toHaveURL("/notes");

    await context.clearCookies();
    await page.goto("/crosslogin/signin");
    (await scan(page)).type(await digitsOf(page));
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("Welcome, Annabel");
  });
}

test("in the oldest supported browser, a link makes an account, and the phone page logs in each kind of page", async ({
  page,
  context,
  newPhone,
  request,
}) => {
  const phone = await newPhone();
  for (const target of [context, phone.page]) await target.addInitScript(asOldBrowser);
  await request.post("/crosslogin/enrol", { data: { email: "ann@example.org" } });
  await phone.page.goto(await mailedLink(request));
  await phone.tap("Make a passkey");
  await expect(phone.page).toHaveURL("/welcome");

  for (const ending of [undefined, "page’s address", "Token"]) {
    await context.clearCookies();
    await page.goto(ending ? "/login" : "/crosslogin/signin?return=/notes");
    if (ending) await page.getByLabel(ending).check();
    if (ending) await page.getByRole("button", { name: "another device" }).click();
    await expect(page.getByRole("img", { name: /QR/ })).toBeVisible();
    await phone.authenticate(await linkOf(page));
    await phone.approve(await digitsOf(page));
    await expect(page.getByText("Nothing here yet")).toBeVisible();
  }
});

test("buttons keep their look without light-dark()", async ({ page }) => {
  await page.route("**/*.css", async (route) => {
    const body = (await (await route.fetch()).text()).replaceAll("light-dark(", "unknown(");
    await route.fulfill({ contentType: "text/css", body });
  });
  await page.goto("/crosslogin/signin?direct");
  const button = page.getByRole("button", { name: "Use a passkey" });
  await expect(button).toHaveCSS("background-color", "rgb(36, 80, 216)");
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(button).toHaveCSS("background-color", "rgb(157, 181, 255)");
});

const TOO_OLD = {
  "lacks a function": (page) => page.addInitScript(() => delete Element.prototype.replaceChildren),
  "cannot read the syntax": (page) =>
    page.route("**/exchange.js", (route) =>
      route.fulfill({ contentType: "text/javascript", body: "class { %%" }),
    ),
};

for (const [flaw, setUp] of Object.entries(TOO_OLD)) {
  test(`a browser that ${flaw} is told that it is too old`, async ({ page }) => {
    await setUp(page);
    for (const path of ["dialog", "login", "enrol", "signin"]) {
      await page.goto(`/crosslogin/${path}`);
      await expect(page.getByRole("heading")).toHaveText("This browser is too old");
      await expect(page.getByRole("alert")).toContainText("Safari 15, Chrome 87, Firefox 102");
    }
    await inspect(page, "too-old");
  });
}

test("scripts of two versions are not blamed on the browser", async ({ page }) => {
  await page.route("**/dom.js", (route) =>
    route.fulfill({ contentType: "text/javascript", body: "" }),
  );
  await page.goto("/crosslogin/signin");
  await expect(page.getByRole("alert")).toContainText("did not load whole");
});

test("a CrossDeviceCredential whose get was replaced leaves the hosted dialog", async ({
  page,
  scan,
}) => {
  await page.addInitScript(() => (window.CrossDeviceCredential = class {}));
  await page.goto("/crosslogin/signin?return=/notes");
  const dialog = await openDialog(page, "Log in with your phone");
  (await scan(dialog)).type(await digitsOf(dialog));
  await expect(page).toHaveURL("/notes");
});

test("a fault in the browser is not blamed on the site", async ({ page }) => {
  await page.addInitScript(() => delete SubtleCrypto.prototype.digest);
  await page.goto("/crosslogin/signin");
  await expect(stepOf(page)).toHaveText("This browser could not go on");
});

test.describe(() => {
  test.use({ javaScriptEnabled: false });

  test("a browser without JavaScript is told so", async ({ page }) => {
    await page.goto("/crosslogin/signin");
    await expect(page.locator("noscript p")).toBeVisible();
  });
});
