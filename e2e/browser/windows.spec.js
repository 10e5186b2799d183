// The hosted dialog where it can have no window of its own.

import {
  PATHS,
  addCaller,
  digitsOf,
  expect,
  inspect,
  openDialog,
  outcomeOf,
  stepOf,
  test,
  withOneWindow,
} from "./support/fixtures.js";

/** What a browser does when it is asked for a window. */
const BROWSERS = {
  "blocks it": () => (window.open = () => null),
  "loads it over the page": withOneWindow,
  throws: () => {
    window.open = () => {
      throw new Error("No windows here.");
    };
  },
};

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

for (const [behaviour, setUp] of Object.entries(BROWSERS)) {
  test(`refresh mode takes the same tab in a browser that ${behaviour}`, async ({
    page,
    context,
    scan,
  }) => {
    await page.addInitScript(setUp);
    await page.goto("/login");
    await press(page, "Log in with another device");
    await expect(page).toHaveURL(/\/crosslogin\/dialog#/);
    await page.locator("#qr").waitFor();
    await page.reload();
    (await scan(page)).type(await digitsOf(page));
    await expect(page).toHaveURL("/notes");
    expect(context.pages()).toHaveLength(1);
    expect(await page.evaluate(() => sessionStorage["crosslogin handover"])).toBeUndefined();
  });
}

test("in the same tab, a cancel leads to the failure URL, or else back", async ({ page, scan }) => {
  await page.addInitScript(BROWSERS["blocks it"]);
  await page.goto("/login");
  await press(page, "Log in with another device");
  await page.locator("#qr").waitFor();
  await inspect(page, "dialog-same-tab");
  const app = await scan(page);
  await digitsOf(page);
  await inspect(page, "dialog-same-tab-digits");
  for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
  await expect(page).toHaveURL("/login?failed");
  await app.says(/cancelled in the browser/);

  await page.goto("/?from=here#there");
  await addCaller(page, { finish: { mode: "navigate" } });
  await press(page, "Call");
  await page.locator("#qr").waitFor();
  await press(page, "Cancel");
  await expect(page).toHaveURL("/?from=here#there");
});

test("a click on Cancel counts when the code appears in the middle of it", async ({ page }) => {
  await page.addInitScript(BROWSERS["blocks it"]);
  await page.goto("/login");
  await page.route("**/crosslogin/qr", async (route) => {
    await page.getByRole("button", { name: "Cancel" }).hover();
    await page.mouse.down();
    await route.continue();
  });
  await press(page, "Log in with another device");
  await page.locator("#qr").waitFor();
  await page.getByRole("button", { name: "Cancel" }).hover();
  await page.mouse.up();
  await expect(page).toHaveURL("/login?failed");
});

for (const late of [false, true]) {
  test(`a cancel at once leads back too (handed over after it: ${late})`, async ({ page }) => {
    const options = { ...PATHS, finish: { mode: "navigate" } };
    const handover = JSON.stringify({ id: "first", options, from: "/?from=here" });
    const handOver = () =>
      page.evaluate((json) => sessionStorage.setItem("crosslogin handover", json), handover);
    await page.clock.install({ time: 0 });
    await page.clock.pauseAt(60_000);
    // A tab that a link opened would really close.
    await page.addInitScript(() => (window.close = () => (sessionStorage.closed = "yes")));
    await page.goto("/crosslogin/healthz");
    if (!late) await handOver();
    await page.goto("/crosslogin/dialog#first");
    await page.keyboard.press("Escape");
    if (late) await handOver();
    await page.clock.resume();
    await expect(page).toHaveURL("/?from=here");
    if (!late) expect(await page.evaluate(() => sessionStorage.closed)).toBeUndefined();
  });
}

test.describe("in SPA mode", () => {
  async function call(page) {
    await addCaller(page);
    await press(page, "Call");
  }

  test("a blocked pop-up leaves a link that completes the login", async ({ page, scan }) => {
    await page.addInitScript(BROWSERS["blocks it"]);
    await page.goto("/");
    await call(page);
    await expect(page.getByRole("dialog")).toContainText("blocked");
    await inspect(page, "site-blocked");
    const dialog = await openDialog(page, "Open the login window");
    await expect(page.getByRole("dialog")).toHaveCount(0);
    (await scan(dialog)).type(await digitsOf(dialog));
    expect(await outcomeOf(page)).toHaveProperty("token");
  });

  test("where links open nothing either, the page shows the code", async ({ page, scan }) => {
    await page.addInitScript(BROWSERS["blocks it"]);
    await page.goto("/");
    await call(page);
    await press(page, "Show the code here");
    const app = await scan(page);
    await page.keyboard.press("Escape");
    expect(await outcomeOf(page)).toBe("NotAllowedError");
    await app.says(/cancelled in the browser/);

    await press(page, "Call");
    await press(page, "Show the code here");
    await page.locator("#qr").waitFor();
    await inspect(page, "site-code-in-page");
    (await scan(page)).type(await digitsOf(page));
    expect(await outcomeOf(page)).toHaveProperty("token");
    await expect(page.getByRole("dialog")).toHaveCount(0);
  });

  test("a browser with one window says so once, and then the page shows the code", async ({
    page,
    scan,
  }) => {
    await page.addInitScript(BROWSERS["loads it over the page"]);
    await page.goto("/");
    await call(page);
    await expect(stepOf(page)).toHaveText("This browser has one window");
    await inspect(page, "dialog-one-window");
    await press(page, "Close");
    await expect(page).toHaveURL("/");
    await call(page);
    (await scan(page)).type(await digitsOf(page));
    expect(await outcomeOf(page)).toHaveProperty("token");
  });
});

for (const missing of ["localStorage", "localStorage sessionStorage"]) {
  test(`one window without ${missing} still gets a token`, async ({ page, scan }) => {
    await page.addInitScript(BROWSERS["loads it over the page"]);
    await page.addInitScript((names) => {
      for (const name of names) Object.defineProperty(window, name, { value: null });
    }, missing.split(" "));
    await page.goto("/login");
    if (missing === "localStorage") {
      await addCaller(page);
      await press(page, "Call");
      await press(page, "Close");
      await expect(page).toHaveURL("/login");
    }
    await addCaller(page);
    await press(page, "Call");
    (await scan(page)).type(await digitsOf(page));
    expect(await outcomeOf(page)).toHaveProperty("token");
  });
}

test("a page that the tab does not leave after all shows the code itself", async ({
  page,
  scan,
}) => {
  await page.addInitScript(BROWSERS["blocks it"]);
  // A 204 leaves the page in place, as when the person chooses to stay, or stops the load.
  await page.route("**/dialog", (route) => route.fulfill({ status: 204 }));
  await page.goto("/login");
  await page.getByRole("button", { name: "another device" }).click({ noWaitAfter: true });
  await expect(page.getByRole("dialog").locator("#qr")).toBeVisible();
  (await scan(page)).type(await digitsOf(page));
  await expect(page).toHaveURL("/notes");
});

test("where the browser cannot tell of a click, a call without one takes no tab", async ({
  page,
}) => {
  await page.addInitScript(BROWSERS["blocks it"]);
  await page.addInitScript(() => delete Navigator.prototype.userActivation);
  await page.goto("/");
  const call = (crossDevice) => window.Crosslogin.get({ crossDevice }).catch((error) => error.name);
  expect(await page.evaluate(call, PATHS)).toBe("NotAllowedError");
});

test("a site's own global named open does not stand in the way", async ({ page }) => {
  await page.goto("/");
  await page.route("/own.js", (route) =>
    route.fulfill({ contentType: "text/javascript", body: "let open = false;" }),
  );
  await page.addScriptTag({ url: "/own.js" });
  await addCaller(page);
  await expect((await openDialog(page, "Call")).locator("#qr")).toBeVisible();
});

test("the code in a site's page is large at 1080p, whatever the site's font size", async ({
  page,
}) => {
  await page.addInitScript(() => delete window.BroadcastChannel);
  await page.setViewportSize({ width: 1920, height: 1080 });
  await page.goto("/");
  await page.evaluate(() => (document.documentElement.style.fontSize = "62.5%"));
  await addCaller(page);
  await press(page, "Call");
  await expect(page.locator("#qr")).toHaveCSS("width", /^7\d\d/);
  await expect(page.locator("#qr")).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole("timer")).toHaveCSS("font-size", /^20/);
  await inspect(page, "site-code-large");
});

test("a window that never loads gives way to the choice of another place", async ({
  page,
  scan,
}) => {
  await page.clock.install();
  await page.addInitScript(() => (window.open = () => ({ closed: false })));
  await page.goto("/login");
  await press(page, "Log in with another device");
  await page.clock.runFor(10_500);
  await press(page, "Show the code here");
  (await scan(page)).type(await digitsOf(page));
  await expect(page).toHaveURL("/notes");
});
