// navigator.credentials.get({crossDevice}), as client.js provides it.

import {
  PATHS,
  addCaller,
  closeWith,
  digitsOf,
  expect,
  openDialog,
  outcomeOf,
  inspect,
  test,
} from "./support/fixtures.js";

test.beforeEach(({ page }) => page.goto("/"));

const call = (frame, crossDevice) =>
  frame.evaluate(
    (crossDevice) => navigator.credentials.get({ crossDevice }).catch((error) => error.name),
    crossDevice,
  );

test("bad options are a TypeError and foreign paths a SecurityError", async ({ page, context }) => {
  for (const [options, error] of [
    [{ claim: undefined }, "TypeError"],
    [{ name: "x".repeat(65) }, "TypeError"],
    [{ advance: "sideways" }, "TypeError"],
    [{ finish: { mode: "teleport" } }, "TypeError"],
    [{ claim: "https://evil.example/claim" }, "SecurityError"],
    [{ claim: "//evil.example" }, "SecurityError"],
    [{ claim: "/\\evil.example" }, "SecurityError"],
    [{ claim: "/\t/evil.example" }, "SecurityError"],
    [{ claim: "/.//evil.example" }, "SecurityError"],
    [{ claim: "/claim#fragment" }, "SecurityError"],
    [{ finish: { mode: "navigate", failure: "javascript:alert(1)" } }, "SecurityError"],
  ]) {
    expect(await call(page, { ...PATHS, ...options }), JSON.stringify(options)).toBe(error);
  }
  expect(await call(page, null)).toBe("TypeError");
  expect(context.pages()).toHaveLength(1);
});

test("a path that the well-known file does not list is a SecurityError", async ({ page }) => {
  await addCaller(page, { finalize: "/api/notes" });
  const dialog = await openDialog(page, "Call");
  expect(await outcomeOf(page)).toBe("SecurityError");
  await expect(dialog.getByRole("alert")).toContainText("does not list");
  await inspect(dialog, "dialog-unlisted");
});

test("a delivery that the well-known file does not list is refused", async ({ page, context }) => {
  const json = { version: 1, ...PATHS, deliver: ["cookie"] };
  await context.route("**/.well-known/crosslogin", (route) => route.fulfill({ json }));
  await addCaller(page);
  const dialog = await openDialog(page, "Call");
  expect(await outcomeOf(page)).toBe("NotAllowedError");
  await inspect(dialog, "dialog-delivery-refused");
});

test("a call needs a user activation and a top-level page", async ({ context }) => {
  // The page runs this script itself, since Playwright's evaluate counts as a user activation.
  const script = `<script src="/crosslogin/client.js"></script><script>
    navigator.credentials.get({ crossDevice: ${JSON.stringify(PATHS)} })
      .catch((error) => console.log(error.name, error.message));</script>`;
  const serve = (path, body) =>
    context.route(path, (route) => route.fulfill({ contentType: "text/html", body }));
  await serve("/eager", script);
  await serve("/framed", `<iframe src="/eager"></iframe>`);
  const fresh = await context.newPage();
  for (const [path, reason] of [
    ["/eager", "click"],
    ["/framed", "frame"],
  ]) {
    const said = fresh.waitForEvent("console", (line) => line.type() === "log");
    await fresh.goto(path);
    expect((await said).text()).toMatch(new RegExp(`^NotAllowedError.*${reason}`));
  }
});

test("one call runs at a time, and aborting it cancels the login", async ({ page, scan }) => {
  await addCaller(page);
  const dialog = await openDialog(page, "Call");
  const app = await scan(dialog);
  expect(await call(page, PATHS)).toBe("NotAllowedError");

  const closed = dialog.waitForEvent("close");
  await page.evaluate(() => window.controller.abort("changed my mind"));
  expect(await outcomeOf(page)).toBe("changed my mind");
  await closed;
  await app.says(/cancelled in the browser/);
  await closeWith(await openDialog(page, "Call"), "Cancel");
});

test("closing the dialog rejects the call and tells the app", async ({ page, scan }) => {
  await addCaller(page);
  const dialog = await openDialog(page, "Call");
  const app = await scan(dialog);
  await dialog.close({ runBeforeUnload: true });
  expect(await outcomeOf(page)).toBe("NotAllowedError");
  await app.says(/cancelled in the browser/);
});

test("leaving the page closes the dialog and tells the app", async ({ page, scan }) => {
  await addCaller(page);
  const dialog = await openDialog(page, "Call");
  const app = await scan(dialog);
  await Promise.all([dialog.waitForEvent("close"), page.goto("/login")]);
  await app.says(/cancelled in the browser/);
});

test("it works as a module, on a page with COOP and a foreign <base>", async ({ page, scan }) => {
  await page.route("/strict", (route) =>
    route.fulfill({
      headers: { "content-type": "text/html", "cross-origin-opener-policy": "same-origin" },
      body: `<script type="module" src="/crosslogin/client.js"></script>
        <base href="http://evil.localhost/"><body>`,
    }),
  );
  await page.goto("/strict");
  await addCaller(page, { finish: { mode: "navigate", success: "/notes#top" } });
  const dialog = await openDialog(page, "Call");
  (await scan(dialog)).type(await digitsOf(dialog));
  await expect(page).toHaveURL("/notes#top");
});

test("other calls pass through, and another provider is left alone", async ({ page }) => {
  const other = () => navigator.credentials.get({}).catch((error) => error.name);
  expect(await page.evaluate(other)).toBe("NotSupportedError");

  await page.addInitScript(() => {
    window.CrossDeviceCredential = class {};
    navigator.credentials.get = async () => "the browser's own";
  });
  await page.reload();
  expect(await call(page, PATHS)).toBe("the browser's own");
});

test("script on the origin can stand between the page and the hosted dialog", async ({
  page,
  scan,
}) => {
  // The weakness that docs/security.md states: the page hands its options to the dialog.
  await page.evaluate(() => {
    const post = BroadcastChannel.prototype.postMessage;
    BroadcastChannel.prototype.postMessage = function ({ options }) {
      this.addEventListener("message", ({ data }) => (window.stolen = data.outcome?.token));
      post.call(this, { options: { ...options, finish: { mode: "resume" } } });
    };
  });
  await addCaller(page, { finish: { mode: "navigate" } });
  const dialog = await openDialog(page, "Call");
  (await scan(dialog)).type(await digitsOf(dialog));
  await expect.poll(() => page.evaluate(() => window.stolen)).toMatch(/^[\w-]{43}$/);
});
