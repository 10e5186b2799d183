// The extension, also against a hostile page.

import { join } from "node:path";

import {
  PATHS,
  addCaller,
  closeWith,
  digitsOf,
  expect,
  inspect,
  linkOf,
  openDialog,
  outcomeOf,
  test,
} from "./support/fixtures.js";
import { freePort } from "./support/programs.js";

test.use({ extension: true });

const serve = (context, url, body, headers) =>
  context.route(url, (route) => route.fulfill({ contentType: "text/html", body, headers }));

/** Returns page script that bypasses the extension's API, and so its checks in the main world. */
const forgedRequest = (options) => `
  addEventListener("crosslogin:outcome", (event) => console.log(JSON.parse(event.detail).failure));
  window.forge = () => dispatchEvent(new CustomEvent("crosslogin:request",
    { detail: ${JSON.stringify(JSON.stringify({ ...PATHS, ...options }))} }));`;

const forgingPage = (options) =>
  `<script>${forgedRequest(options)}</script><button onclick="forge()">Call</button>`;

const refusal = async (page) =>
  (await page.waitForEvent("console", (message) => message.type() === "log")).text();

test("it serves a site that has no client.js, and lets other calls through", async ({
  page,
  context,
  scan,
}) => {
  await serve(context, "/bare", "<body>");
  await page.goto("/bare");
  const other = () => navigator.credentials.get({}).catch((error) => error.name);
  expect(await page.evaluate(other)).toBe("NotSupportedError");

  const requests = [];
  context.on("request", (request) => requests.push(request.url()));
  await addCaller(page, { name: "Jotter" });
  const dialog = await openDialog(page, "Call");
  await dialog.locator("#qr").waitFor();
  await inspect(dialog, "extension-scan");
  const app = await scan(dialog);
  const digits = await digitsOf(dialog);
  await inspect(dialog, "extension-digits");
  app.type(digits);
  expect(await outcomeOf(page)).toMatchObject({ account: { name: "Annabel" } });
  expect(requests.filter((url) => url.endsWith("/qr"))).toEqual([]);
});

test("the mark stays the same until the person picks another", async ({ page, context }) => {
  await page.goto("/login");
  const dialog = await openDialog(page);
  const random = await dialog.locator(".mark").textContent();
  expect(random).toMatch(/^\w+ \w+$/);

  const settings = await context.newPage();
  await settings.goto(new URL("settings.html", dialog.url()).href);
  await expect(settings.locator(".mark")).toHaveText(random);
  await settings.getByLabel("Words").fill("<my> heron");
  await settings.getByRole("button", { name: "Save" }).click();
  await expect(settings.getByRole("status")).toHaveText("Saved");
  await inspect(settings, "extension-settings");

  await closeWith(dialog, "Cancel");
  await expect(page).toHaveURL("/login?failed");
  await expect((await openDialog(page)).locator(".mark")).toHaveText("<my> heron");
});

test("hostile script learns nothing of the dialog, the link, the digits or the cookie", async ({
  page,
  context,
  scan,
}) => {
  const heard = [];
  await page.exposeFunction("overheard", (text) => heard.push(text));
  await page.addInitScript(() => {
    for (const type of ["message", "crosslogin:outcome"]) {
      addEventListener(
        type,
        (event) => window.overheard(JSON.stringify(event.data ?? event.detail)),
        true,
      );
    }
    window.open = () => window.overheard("window.open");
    new PerformanceObserver((list) => {
      for (const { name } of list.getEntries())
        if (/claim|finalize/.test(name)) window.overheard(name);
    }).observe({ type: "resource" });
  });
  await serve(context, "/hostile", "<body>");
  await page.goto("/hostile");
  await addCaller(page, { finish: { mode: "navigate", success: "/notes" } });
  const dialog = await openDialog(page, "Call");
  const app = await scan(dialog);
  const digits = await digitsOf(dialog);

  const loot = await page.evaluate(
    async (url) => [
      window.chrome?.storage ?? null,
      await fetch(url).then(
        () => "read",
        () => "refused",
      ),
      frames.length,
    ],
    dialog.url(),
  );
  expect(loot).toEqual([null, "refused", 0]);
  expect(await dialog.evaluate(() => window.opener)).toBe(null);
  app.type(digits);
  await expect(page.getByText("Nothing here yet")).toBeVisible();
  expect(heard.map((message) => JSON.parse(JSON.parse(message)))).toEqual([
    { destination: "/notes" },
  ]);
  expect(await page.evaluate(() => document.cookie)).toBe("");
});

test("hostile script cannot forge its origin", async ({ page, context, baseURL }) => {
  const evil = baseURL.replace("localhost", "evil.localhost");
  await serve(context, `${evil}/`, forgingPage({ origin: baseURL, tabId: 1 }));
  await page.goto(evil);
  const dialog = await openDialog(page, "Call");
  await expect(dialog.getByRole("heading", { level: 1 })).toContainText("evil.localhost");
  expect(new URL(await linkOf(dialog)).origin).toBe(evil);
});

test("hostile script cannot choose other paths", async ({ page, context }) => {
  for (const [options, failure] of [
    [{ finalize: "//evil.localhost/finalize" }, "invalid_options"],
    [{ finish: { mode: "navigate", success: "https://evil.example" } }, "invalid_options"],
    [{ finalize: "/api/notes" }, "unlisted_path"],
  ]) {
    await serve(context, "/hostile", forgingPage(options));
    await page.goto("/hostile");
    const [said] = await Promise.all([refusal(page), page.getByRole("button").click()]);
    expect(said).toBe(failure);
  }
});

test("hostile script gets no token from a service that gives cookies", async ({
  page,
  context,
  run,
  folder,
}) => {
  const port = await freePort();
  const origin = `http://localhost:${port}`;
  const flags = [`--listen=127.0.0.1:${port}`, `--database=sqlite://${join(folder, "strict.db")}`];
  await run("crosslogin", "serve", `--public-url=${origin}`, ...flags).says(/listening/);
  await serve(context, `${origin}/hostile`, forgingPage({ finish: { mode: "resume" } }));
  await page.goto(`${origin}/hostile`);
  const [said] = await Promise.all([refusal(page), page.getByRole("button").click()]);
  expect(said).toBe("delivery_refused");
});

test("frames, insecure origins and calls without a click open no window", async ({
  page,
  context,
}) => {
  const windows = context.pages().length;
  await serve(context, "/eager", `<script>${forgedRequest()}; forge()</script>`);
  expect((await Promise.all([refusal(page), page.goto("/eager")]))[0]).toBe("no_activation");

  await serve(context, "/inner", forgingPage());
  await serve(context, "/outer", `<iframe src="/inner"></iframe>`);
  await page.goto("/outer");
  const click = () => page.frameLocator("iframe").getByRole("button").click();
  expect((await Promise.all([refusal(page), click()]))[0]).toBe("frame");

  await serve(context, "/sandboxed", forgingPage(), {
    "content-security-policy": "sandbox allow-scripts",
  });
  await page.goto("/sandboxed");
  expect((await Promise.all([refusal(page), page.getByRole("button").click()]))[0]).toBe(
    "insecure_origin",
  );

  await serve(context, "http://shop.example/", "<body>");
  await page.goto("http://shop.example/");
  expect(await page.evaluate(() => "CrossDeviceCredential" in window)).toBe(false);
  expect(context.pages()).toHaveLength(windows);
});

test("a second call is refused, and the first goes on", async ({ page, context, scan }) => {
  await page.goto("/");
  await addCaller(page);
  const dialog = await openDialog(page, "Call");
  const windows = context.pages().length;
  const again = (crossDevice) =>
    navigator.credentials.get({ crossDevice }).catch((error) => error.name);
  expect(await page.evaluate(again, PATHS)).toBe("NotAllowedError");
  await page.evaluate(`${forgedRequest()}; forge()`);
  const app = await scan(dialog);
  expect(context.pages()).toHaveLength(windows);
  app.type(await digitsOf(dialog));
  expect(await outcomeOf(page)).toHaveProperty("token");
});

const LEAVING = {
  "navigating away": (page) => page.goto("/login"),
  "closing the tab": (page) => page.close(),
  aborting: (page) => page.evaluate(() => window.controller.abort()),
};

for (const [way, leave] of Object.entries(LEAVING)) {
  test(`${way} closes the dialog and tells the app`, async ({ page, scan }) => {
    await page.goto("/");
    await addCaller(page);
    const dialog = await openDialog(page, "Call");
    const app = await scan(dialog);
    await Promise.all([dialog.waitForEvent("close"), leave(page)]);
    await app.says(/cancelled in the browser/);
  });
}

test("closing the window rejects the call and tells the app", async ({ page, scan }) => {
  await page.goto("/");
  await addCaller(page);
  const dialog = await openDialog(page, "Call");
  const app = await scan(dialog);
  await dialog.close({ runBeforeUnload: true });
  expect(await outcomeOf(page)).toBe("NotAllowedError");
  await app.says(/cancelled in the browser/);
});

test("a stopped service worker loses nothing", async ({ page, context, scan }) => {
  await page.goto("/");
  await addCaller(page);
  const dialog = await openDialog(page, "Call");
  const app = await scan(dialog);

  const cdp = await context.newCDPSession(dialog);
  const states = [];
  cdp.on("ServiceWorker.workerVersionUpdated", ({ versions }) =>
    states.push(...versions.map((version) => version.runningStatus)),
  );
  await cdp.send("ServiceWorker.enable");
  await cdp.send("ServiceWorker.stopAllWorkers");
  await expect.poll(() => states).toContain("stopped");

  app.type(await digitsOf(dialog));
  expect(await outcomeOf(page)).toHaveProperty("token");
  await openDialog(page, "Call");
});

test("a private window gets the hosted dialog, and keeps its cookie to itself", async ({
  context,
  baseURL,
  scan,
}) => {
  // The person turns on "Allow in Incognito". The manifest must overrule that setting.
  const extensionId = new URL(context.serviceWorkers()[0].url()).host;
  const settings = await context.newPage();
  await settings.goto("chrome://extensions");
  await settings.evaluate(async (extensionId) => {
    await chrome.developerPrivate.updateProfileConfiguration({ inDeveloperMode: true });
    await chrome.developerPrivate.updateExtensionConfiguration({
      extensionId,
      incognitoAccess: true,
    });
  }, extensionId);
  const hasApi = async (page) => {
    await page.goto("/crosslogin/healthz");
    return page.evaluate(() => "CrossDeviceCredential" in window);
  };
  // Changing the setting restarts the extension.
  await expect.poll(() => hasApi(settings)).toBe(true);

  const incognito = await context.browser().newContext({ baseURL });
  const page = await incognito.newPage();
  expect(await hasApi(page)).toBe(false);
  await page.goto("/login");
  const dialog = await openDialog(page);
  (await scan(dialog)).type(await digitsOf(dialog));
  expect(dialog.url()).toContain("/crosslogin/dialog");
  await expect(page).toHaveURL("/notes");
  expect(await incognito.cookies()).toHaveLength(1);
  expect(await context.cookies()).toEqual([]);
});
