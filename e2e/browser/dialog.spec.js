// Every state of the hosted dialog.

import {
  addCaller,
  closeWith,
  digitsOf,
  expect,
  linkOf,
  openDialog,
  stepOf,
  outcomeOf,
  inspect,
  test,
} from "./support/fixtures.js";

async function start(page, options) {
  await page.goto("/");
  await addCaller(page, { name: "Jotter", ...options });
  return openDialog(page, "Call");
}

test("it shows host, code and time, then account and digits, then success", async ({
  page,
  scan,
  baseURL,
}) => {
  const dialog = await start(page);
  await expect(dialog.getByRole("heading", { level: 1 })).toContainText(new URL(baseURL).host);
  await expect(dialog.locator("output#digits")).toBeEmpty();
  await expect(dialog.getByRole("timer")).toHaveText(/^[45]:\d\d left$/);
  await inspect(dialog, "dialog-scan");
  await dialog.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await dialog.getByRole("button", { name: "Copy link" }).click();
  await expect(dialog.getByRole("button", { name: "Link copied" })).toBeVisible();
  expect(await dialog.evaluate(() => navigator.clipboard.readText())).toMatch(
    /\/crosslogin\/login#v=1&s=[\w-]{43}&a=%2Fcrosslogin%2Fapprove&n=Jotter$/,
  );

  const app = await scan(dialog);
  const digits = await digitsOf(dialog);
  await expect(dialog.getByText("Logging in as An•••l")).toBeVisible();
  await expect(dialog.getByRole("img")).toHaveCount(0);
  await inspect(dialog, "dialog-digits");

  await dialog.evaluate(() => (window.close = () => {}));
  app.type(digits);
  await expect(stepOf(dialog)).toHaveText("You are logged in");
  await inspect(dialog, "dialog-success");
  expect(await outcomeOf(page)).toMatchObject({ account: { name: "Annabel" } });
});

test("manual advance sends nothing unasked, and forgives an early press", async ({
  page,
  context,
}) => {
  const claims = [];
  context.on("request", (request) => request.url().endsWith("/claim") && claims.push(request));
  const dialog = await start(page, { advance: "manual" });
  await dialog.getByRole("button", { name: "I have logged in" }).click();
  await expect(dialog.getByText("Finish on your phone first")).toBeVisible();
  await inspect(dialog, "dialog-manual");
  expect(claims.map((request) => request.postDataJSON().wait)).toEqual([undefined]);
});

const FAILURES = {
  denied: ["Login refused", ({ app }) => app.type("no")],
  locked: ["Wrong digits", ({ app, wrong }) => app.type(`${wrong}\n${wrong}`)],
  contested: [
    "Someone else used this code",
    ({ page, link }) => {
      const session_id = new URLSearchParams(new URL(link).hash.slice(1)).get("s");
      const data = { session_id, claim_token: "A".repeat(43) };
      return page.request.post("/crosslogin/claim", { data });
    },
  ],
};

for (const [code, [heading, cause]] of Object.entries(FAILURES)) {
  test(`a login that is ${code} is explained, and a new code works`, async ({ page, scan }) => {
    const dialog = await start(page);
    const link = await linkOf(dialog);
    const app = await scan(dialog);
    await cause({ page, app, link, wrong: (await digitsOf(dialog)) === "13" ? "31" : "13" });
    await app.exits(1);
    await expect(stepOf(dialog)).toHaveText(heading);
    await expect(dialog.locator("output#digits")).toBeEmpty();
    await inspect(dialog, `dialog-${code}`);

    await dialog.getByRole("button", { name: "Try again" }).click();
    expect(await linkOf(dialog)).not.toBe(link);
    (await scan(dialog)).type(await digitsOf(dialog));
    expect(await outcomeOf(page)).toHaveProperty("token");
  });
}

test.describe(() => {
  test.use({ loginTtl: 1 });

  test("both devices say that a login expired, and offer a new start", async ({ page, scan }) => {
    const dialog = await start(page);
    await (await scan(dialog)).says(/expired\. Start again/);
    await expect(dialog.getByRole("alert")).toContainText("expired");
    await expect(dialog.getByRole("button", { name: "Try again" })).toBeVisible();
    await inspect(dialog, "dialog-expired");
    await closeWith(dialog, "Close");
    expect(await outcomeOf(page)).toBe("NotAllowedError");
  });
});

test("it takes the code away after five minutes, and waits 15 more for a slow phone", async ({
  page,
  context,
  scan,
}) => {
  await context.clock.install();
  const dialog = await start(page);
  /** Moves the dialog's clock, and ends its long poll. */
  async function pass(time) {
    await context.clock.fastForward(time);
    await dialog.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
  }
  const newCode = dialog.getByRole("button", { name: "Show a new code" });
  const first = await linkOf(dialog);
  await pass("05:01");
  await newCode.waitFor();
  await expect(dialog.locator("#qr")).toHaveCount(0);
  await expect(dialog.getByRole("timer")).toBeHidden();
  await inspect(dialog, "dialog-link-hidden");
  await pass("15:01");
  await expect(dialog.getByRole("alert")).toContainText("nobody scanned");

  await dialog.getByRole("button", { name: "Try again" }).click();
  const second = await linkOf(dialog);
  await pass("05:01");
  await newCode.click();
  expect(new Set([first, second, await linkOf(dialog)]).size).toBe(3);
  (await scan(dialog)).type(await digitsOf(dialog));
  expect(await outcomeOf(page)).toMatchObject({ account: { name: "Annabel" } });
});

test("without polling, it gives up after five minutes without a scan", async ({
  page,
  context,
}) => {
  await context.clock.install();
  const dialog = await start(page, { advance: "manual" });
  await expect(dialog.getByRole("timer")).toContainText("left");
  await context.clock.fastForward("05:01");
  await expect(dialog.getByRole("alert")).toContainText("nobody scanned");
  await inspect(dialog, "dialog-not-scanned");
});

test("it sits out a failing proxy and a lost reply", async ({ page, context, scan }) => {
  await context.route("**/claim", (route) => route.fulfill({ status: 502, body: "<h1>502</h1>" }));
  const dialog = await start(page);
  await expect(dialog.getByText("Trying again")).toBeVisible();
  await inspect(dialog, "dialog-retrying");

  const loseReply = async (route) => {
    await route.fetch();
    await route.abort();
  };
  await context.route("**/finalize", loseReply, { times: 1 });
  await context.unroute("**/claim");
  (await scan(dialog)).type(await digitsOf(dialog));
  expect(await outcomeOf(page)).toHaveProperty("token");
});

test("a well-known file that keeps failing refuses the login", async ({ page, context }) => {
  await context.clock.install();
  await context.route("**/.well-known/crosslogin", (route) => route.abort());
  const dialog = await start(page);
  await expect(dialog.getByText("Trying again")).toBeVisible();
  await context.clock.fastForward(21_000);
  await expect(stepOf(dialog)).toHaveText("No connection");
  await inspect(dialog, "dialog-unavailable");
});

test("a redirect is not followed", async ({ page, context }) => {
  const headers = { location: "/crosslogin/finalize" };
  await context.route("**/claim", (route) => route.fulfill({ status: 307, headers }));
  const followed = [];
  context.on(
    "response",
    (response) => response.url().endsWith("/finalize") && followed.push(response),
  );
  const dialog = await start(page);
  await expect(stepOf(dialog)).toHaveText("Something went wrong");
  await inspect(dialog, "dialog-other");
  expect(followed).toEqual([]);
});

test("a name is text, and cannot reorder what is around it", async ({ page }) => {
  const dialog = await start(page, { name: "<img src=x>\u202egro.knab" });
  await expect(dialog.locator("header bdi")).toHaveText("<img src=x>\ufffdgro.knab");
});

test("opened by itself, it says that there is no login", async ({ page }) => {
  await page.setViewportSize({ width: 420, height: 680 });
  await page.goto("/crosslogin/dialog");
  await expect(stepOf(page)).toHaveText("No login to show");
  await inspect(page, "dialog-no-page");
});

test("it cannot be framed, even by its own origin", async ({ page }) => {
  await page.goto("/");
  const refusal = page.waitForEvent("console", (line) => line.text().includes("frame-ancestors"));
  await page.evaluate(() => {
    document.body.appendChild(document.createElement("iframe")).src = "/crosslogin/dialog";
  });
  await refusal;
  await expect(page.frameLocator("iframe").locator("#digits")).toHaveCount(0);
});
