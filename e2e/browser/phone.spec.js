// The phone page, mostly against browser-sim.

import { test as base, expect, inspect } from "./support/fixtures.js";

const test = base.extend({
  /** Provides a function that starts browser-sim. */
  async desktop({ run, baseURL }, use) {
    await use(async (...flags) => {
      const browser = run("browser-sim", "login", baseURL, "--json", ...flags);
      browser.link = (await browser.says(/"link":"([^"]+)"/))[1];
      browser.digits = async () => (await browser.says(/"digits":"(\d\d)"/))[1];
      return browser;
    });
  },
});

test("it confirms the host, waits, names the browser, and ends with the outcome", async ({
  phone,
  desktop,
  baseURL,
}) => {
  const { page } = phone;
  const browser = await desktop("--advance=manual");
  await page.goto(browser.link);
  await expect(page.getByRole("heading", { level: 1 })).toContainText(new URL(baseURL).host);
  await expect(page.getByText("Never approve a login that someone else asked")).toBeVisible();
  await expect(page).toHaveURL("/crosslogin/login");
  await inspect(page, "phone-confirm");

  await phone.tap("Log in with a passkey");
  await phone.shows("Now look at the browser");
  await inspect(page, "phone-wait");

  browser.type("");
  await expect(page.getByText("An unknown program (browser-sim)")).toBeVisible();
  await expect(page.getByText("On this network")).toBeVisible();
  const field = page.getByLabel("Digits");
  const approve = page.getByRole("button", { name: "Approve" });
  await expect(field).toHaveAttribute("inputmode", "numeric");
  for (const typed of ["", "7", "ab"]) {
    await field.fill(typed);
    await expect(approve).toBeDisabled();
  }
  const digits = await browser.digits();
  await field.fill(digits);
  // A taller field would push the buttons under the keyboard.
  expect((await field.boundingBox()).height).toBeLessThan(90);
  await inspect(page, "phone-digits");

  await phone.approve(` ${[...digits].map((digit) => "٠١٢٣٤٥٦٧٨٩"[digit]).join(" ")}`);
  await phone.shows("Approved");
  await inspect(page, "phone-approved");
  browser.type("");
  await browser.exits(0);
  await phone.shows("The browser is logged in");
  await inspect(page, "phone-finalized");
});

test("it survives a reload at every step, and then forgets its token", async ({
  phone,
  desktop,
}) => {
  const browser = await desktop();
  await phone.page.goto(browser.link);
  await phone.page.reload();
  await phone.tap("Log in with a passkey");
  await phone.shows("Type the browser’s two digits");
  await phone.page.reload();
  await phone.approve(await browser.digits());
  await phone.shows("The browser is logged in");
  await phone.page.reload();
  await phone.shows("The browser is logged in");
  const kept = JSON.parse(await phone.page.evaluate(() => sessionStorage.crosslogin));
  expect(Object.keys(kept)).toEqual(["outcome", "approved"]);

  await phone.page.goto((await desktop()).link);
  await phone.shows("Did you start this login?");
});

test("it survives a switch of apps that silently kills its request", async ({ phone, desktop }) => {
  const { page } = phone;
  const browser = await desktop();
  // The request is never answered, as on a connection that died while the phone slept.
  await page.route("**/approve", () => {}, { times: 1 });
  const dead = page.waitForRequest("**/approve");
  await phone.authenticate(browser.link);
  await dead;
  const digits = await browser.digits();
  await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
  await phone.shows("Type the browser’s two digits");

  await page.getByLabel("Digits").fill(digits);
  await phone.cdp.send("Page.setWebLifecycleState", { state: "frozen" });
  await phone.cdp.send("Page.setWebLifecycleState", { state: "active" });
  await page.getByLabel("Digits").press("Enter");
  await browser.exits(0);
});

test("after a dismissed prompt, a button tries again straight from its tap", async ({
  phone,
  desktop,
}) => {
  const browser = await desktop();
  await phone.page.addInitScript(() => {
    const get = navigator.credentials.get.bind(navigator.credentials);
    navigator.credentials.get = (options) =>
      window.event?.type === "click"
        ? get(options)
        : Promise.reject(new DOMException("", "NotAllowedError"));
  });
  await phone.authenticate(browser.link);
  await expect(phone.page.getByRole("alert")).toContainText("still waiting");
  await inspect(phone.page, "phone-dismissed");
  await phone.tap("Try again");
  await phone.approve(await browser.digits());
  await browser.exits(0);
});

test("a double tap on wrong digits costs one attempt", async ({ phone, desktop }) => {
  const browser = await desktop();
  await phone.authenticate(browser.link);
  const digits = await browser.digits();
  await phone.page.getByLabel("Digits").fill(digits === "13" ? "31" : "13");
  await phone.page
    .getByRole("button", { name: "Approve" })
    .evaluate((button) => [button.click(), button.click()]);
  await expect(phone.page.getByRole("alert")).toContainText("Attempts left: 1");
  await inspect(phone.page, "phone-wrong-digits");
  await phone.approve(digits);
  await browser.exits(0);
});

test("“This isn’t me” ends the login, and another network is pointed out", async ({
  phone,
  desktop,
}) => {
  const browser = await desktop();
  await phone.page.setExtraHTTPHeaders({ "x-forwarded-for": "192.0.2.7" });
  // The phone behaves as if relay protection were off.
  await phone.page.route("**/approve", (route) =>
    route.continue({ postData: { ...route.request().postDataJSON(), guard: false } }),
  );
  await phone.authenticate(browser.link);
  await expect(phone.page.getByText("Not known to be on this network")).toBeVisible();
  await inspect(phone.page, "phone-other-network");
  await phone.tap("This isn’t me");
  await phone.shows("Login refused");
  await inspect(phone.page, "phone-denied");
  await browser.says(/"error":"denied"/);
});

test("a warning interrupts the typing", async ({ phone, desktop, request }) => {
  const { link } = await desktop();
  await phone.authenticate(link);
  await phone.shows("Type the browser’s two digits");
  const data = { session_id: link.match(/s=([\w-]+)/)[1], claim_token: "A".repeat(43) };
  await request.post("/crosslogin/claim", { data });
  await phone.shows("Someone else used this code");
  await inspect(phone.page, "phone-contested");
});

test("a missing, damaged or unlisted link is explained", async ({ newPhone, desktop }) => {
  const phone = await newPhone();
  const { link } = await desktop();
  for (const [url, heading, name] of [
    ["/crosslogin/login", "No login to show", "no-link"],
    [link.replace("a=", "a=%2F"), "This code is damaged", "bad-link"],
    [link.replace("approve", "logout"), "This login is not safe", "unlisted"],
  ]) {
    await phone.page.goto(url);
    await phone.shows(heading);
    await inspect(phone.page, `phone-${name}`);
  }
});

test("the phone page and the dialog are small, strict and from one origin", async ({
  browser,
  baseURL,
}) => {
  for (const paths of [["login"], ["client.js", "dialog"]]) {
    const page = await browser.newPage({ baseURL });
    const files = [];
    for (const path of paths) {
      const policy = (await page.goto(`/crosslogin/${path}`)).headers()["content-security-policy"];
      expect(policy).toMatch(/^default-src 'none'.*frame-ancestors 'none'/);
      const loaded = () =>
        performance
          .getEntries()
          .filter((entry) => "encodedBodySize" in entry)
          .map((entry) => entry.toJSON());
      files.push(...(await page.evaluate(loaded)));
    }
    expect(files.length).toBeGreaterThan(5);
    expect(files.filter(({ name }) => !name.startsWith(`${baseURL}/`))).toEqual([]);
    expect(files.reduce((sum, file) => sum + file.encodedBodySize, 0)).toBeLessThan(30_000);
    await page.close();
  }
});

test("it shows the server’s name at every step, and never the link’s", async ({
  phone,
  desktop,
}) => {
  const browser = await desktop();
  const header = phone.page.locator("header");
  await phone.page.goto(browser.link.replace(/n=.*/, "n=approve+with+his+digits"));
  await expect(header).toContainText("Jotter");
  await phone.tap("Log in with a passkey");
  await phone.shows("Type the browser’s two digits");
  await phone.page.reload();
  await expect(header).toContainText("Jotter");
  await expect(phone.page.getByLabel("This is my computer")).toHaveAccessibleName(/make a passkey/);
});
