// The demo site in Chromium, with app-sim scanning a screenshot of the dialog.

import { closeWith, digitsOf, expect, openDialog, inspect, test } from "./support/fixtures.js";

const ENDINGS = [
  ["page’s address", "/notes", "Your notes"],
  ["server’s address", "/welcome", "Welcome, Annabel"],
  ["Token", "/notes", "Your notes"],
];

const CASES = [false, true].flatMap((manual) => ENDINGS.map((ending) => [manual, ...ending]));

for (const [manual, ending, path, heading] of CASES) {
  test(`${manual ? "a manual" : "an automatic"} login ends at: ${ending}`, async ({
    page,
    scan,
  }) => {
    await page.goto("/login");
    await page.getByLabel(ending).check();
    if (manual) await page.getByLabel("Manually").check();
    await page.evaluate(() => (window.notReloaded = true));

    const dialog = await openDialog(page);
    const closed = dialog.waitForEvent("close");
    const app = await scan(dialog);
    if (manual) await dialog.getByRole("button", { name: "I have logged in" }).click();
    await app.says(/Chrome on \w+, on this network/);
    app.type(await digitsOf(dialog));
    await app.exits(0);
    if (manual) await dialog.getByRole("button", { name: "I have approved" }).click();

    await expect(page.getByRole("heading", { level: 1 })).toHaveText(heading);
    await expect(page).toHaveURL(path);
    await closed;
    const spa = ending === "Token";
    expect(await page.evaluate(() => window.notReloaded === true)).toBe(spa);
    expect(await page.context().cookies()).toHaveLength(spa ? 0 : 1);
    if (!manual && !spa) await inspect(page, `site-${path.slice(1)}`);
  });
}

for (const ending of ["page’s address", "Token"]) {
  test(`the notes need a session, which logout ends: ${ending}`, async ({ page, scan }) => {
    await page.goto("/notes");
    await expect(page.getByRole("heading")).toHaveText("This page is private");
    expect((await page.request.get("/api/notes")).status()).toBe(401);
    await inspect(page, "site-private");

    await page.getByRole("link", { name: "Go to the login page" }).click();
    await page.getByLabel(ending).check();
    const dialog = await openDialog(page);
    (await scan(dialog)).type(await digitsOf(dialog));

    await page.getByLabel("New note").fill("Buy <b>tulip</b> bulbs");
    const sent = page.waitForRequest((request) => request.method() === "POST");
    await page.getByRole("button", { name: "Add note" }).click();
    await expect(page.getByRole("listitem")).toHaveText("Buy <b>tulip</b> bulbs");
    await inspect(page, "site-note");

    const { cookie = "", authorization = "" } = await (await sent).allHeaders();
    const replay = () => page.request.get("/api/notes", { headers: { cookie, authorization } });
    expect((await replay()).status()).toBe(200);
    await page.getByRole("button", { name: "Log out" }).click();
    await expect(page.getByRole("heading")).toHaveText("This page is private");
    expect((await replay()).status()).toBe(401);
  });
}

test("in refresh mode, page script finds no credential anywhere", async ({ page, scan }) => {
  const heard = [];
  await page.exposeFunction("overheard", (text) => heard.push(text));
  await page.addInitScript(() => {
    const tell = (value) => window.overheard(JSON.stringify(value ?? null));
    addEventListener("message", (event) => tell(event.data));
    window.BroadcastChannel = class extends BroadcastChannel {
      constructor(name) {
        super(name);
        this.addEventListener("message", (event) => tell(event.data));
      }
    };
    const original = window.fetch;
    window.fetch = async (...parameters) => {
      const response = await original(...parameters);
      const json = response.headers.get("content-type") === "application/json";
      tell([[...response.headers], json && (await response.clone().text())]);
      return response;
    };
  });
  await page.goto("/login");
  const dialog = await openDialog(page);
  (await scan(dialog)).type(await digitsOf(dialog));
  await expect(page.getByText("Nothing here yet")).toBeVisible();

  const [cookie] = await page.context().cookies();
  expect(cookie).toMatchObject({ httpOnly: true, sameSite: "Lax" });
  const stores = await page.evaluate(async () => [
    document.cookie,
    await window.cookieStore.getAll(),
    { ...localStorage, ...sessionStorage },
    await indexedDB.databases(),
    await caches.keys(),
  ]);
  expect(stores).toEqual(["", [], { "crosslogin resumes": "yes" }, [], []]);
  const traces = await page.evaluate(() => [
    location.href,
    document.referrer,
    history.state,
    window.name,
  ]);
  expect(heard.join()).toContain("destination");
  expect(JSON.stringify([heard, traces, await page.content()])).not.toContain(cookie.value);
});

test("a cancelled login goes to the page's failure URL", async ({ page }) => {
  await page.goto("/");
  await expect(page.getByRole("heading", { level: 1 })).toContainText("Your notes");
  await inspect(page, "site-home");
  await page.getByRole("link", { name: "Log in" }).click();
  await inspect(page, "site-login");

  await closeWith(await openDialog(page), "Cancel");
  await expect(page).toHaveURL("/login?failed");
  await expect(page.getByRole("main").getByRole("alert")).toHaveText("The login did not finish.");
  await inspect(page, "site-failed");
});

test("a route of the demo checks WebIdentity itself", async ({ run, request, baseURL }) => {
  expect((await request.get("/api/whoami")).headers()["www-authenticate"]).toBe("Identity v1");
  await run("app-sim", "webidentity", "get", `${baseURL}/api/whoami`).says(/You are [\w-]{43}\./);
});

test("Name Tag logs in by OpenID Connect, refreshes, and logs out", async ({ page, scan }) => {
  const heading = page.getByRole("heading", { level: 1 });
  const logIn = "Log in with OpenID Connect";
  await page.goto("/");
  await page.getByRole("link", { name: "OpenID Connect" }).click();
  await expect(page.getByRole("button")).toHaveText([logIn]);
  await page.getByRole("button", { name: logIn }).click();
  await expect(heading).toHaveText("Log in to Name Tag");
  (await scan(page)).type(await digitsOf(page));
  await expect(heading).toHaveText("Hello, Annabel");
  await expect(page.locator("dl")).toContainText("on another device");
  await inspect(page, "name-tag");

  await page.request.post("/crosslogin/account", { data: { action: "end_other_sessions" } });
  await page.getByRole("button", { name: "Refresh" }).click();
  await expect(page.getByRole("alert")).toContainText("invalid_grant");
  await page.getByRole("button", { name: logIn }).click();
  await page.getByRole("button", { name: "Log out" }).click();
  await page.getByRole("button", { name: logIn }).click();
  await expect(heading).toHaveText("Log in to Name Tag");
});
