// The QR code on the sign-in page itself, on a desktop, a TV and in a hidden tab.

import {
  digitsOf,
  expect,
  inspect,
  linkOf,
  openDialog,
  otherWay,
  stepOf,
  test,
} from "./support/fixtures.js";
import { saveScreenshot } from "./support/screenshots.js";

const SIGN_IN = "/crosslogin/signin?return=/notes";

/** A headless browser's tabs are never hidden. */
const setHidden = (page, hidden) =>
  page.evaluate((value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
  }, hidden);

/** The requests that the server has been asked to hold, and has not answered. */
function openLongPolls(page) {
  const longPolls = new Set();
  page.on("request", (request) => request.postData()?.includes('"wait"') && longPolls.add(request));
  for (const ending of ["requestfinished", "requestfailed"])
    page.on(ending, (request) => longPolls.delete(request));
  return longPolls;
}

test("it shows one way: the code and then the digits, with no window", async ({
  page,
  context,
  scan,
}) => {
  await page.goto(SIGN_IN);
  await expect(page.getByRole("button")).toHaveText(["Copy link", "Create an account"]);
  await expect(page.getByRole("textbox")).toHaveCount(0);
  await inspect(page, "signin-desktop");
  await page.locator("summary").click();
  await inspect(page, "signin-other-ways");
  await page.locator("summary").click();

  const app = await scan(page);
  const digits = await digitsOf(page);
  await expect(stepOf(page)).toBeFocused();
  await inspect(page, "signin-digits");
  app.type(digits);
  await expect(page).toHaveURL("/notes");
  expect(context.pages()).toHaveLength(1);
});

test("a cancel, a refusal and another way each end the login, and a new code works", async ({
  page,
  scan,
}) => {
  await page.goto(SIGN_IN);
  const first = await linkOf(page);
  let app = await scan(page);
  await page.getByRole("button", { name: "Cancel" }).click();
  await app.says(/cancelled in the browser/);
  expect(await linkOf(page)).not.toBe(first);

  (await scan(page)).type("no");
  await expect(stepOf(page)).toHaveText("Login refused");
  await inspect(page, "signin-refused");
  await page.getByRole("button", { name: "Try again" }).click();

  app = await scan(page);
  await otherWay(page, "Use a password");
  await app.says(/cancelled in the browser/);
  await otherWay(page, "Log in with your phone");
  (await scan(page)).type(await digitsOf(page));
  await expect(page).toHaveURL("/notes");
});

test("it holds no request while hidden, and goes on when it is shown", async ({ page, scan }) => {
  const longPolls = openLongPolls(page);
  await page.goto(SIGN_IN);
  await expect.poll(() => longPolls.size).toBe(1);
  await setHidden(page, true);
  await expect.poll(() => longPolls.size).toBe(0);
  const app = await scan(page);
  await expect(page.locator("#digits")).toBeEmpty();

  await setHidden(page, false);
  const digits = await digitsOf(page);
  await expect.poll(() => longPolls.size).toBe(1);
  await setHidden(page, true);
  await expect.poll(() => longPolls.size).toBe(0);
  app.type(digits);
  await app.says(/pproved/);
  expect(await page.context().cookies()).toEqual([]);
  await setHidden(page, false);
  await expect(page).toHaveURL("/notes");
});

test("a code that ran out while hidden is replaced unasked", async ({ page }) => {
  await page.goto(SIGN_IN);
  const first = await linkOf(page);
  await setHidden(page, true);
  await page.evaluate(() => {
    const now = performance.now.bind(performance);
    performance.now = () => now() + 600_000;
  });
  await setHidden(page, false);
  await expect(page.getByRole("button", { name: "Copy link" })).toBeVisible();
  expect(await linkOf(page)).not.toBe(first);
});

test("a first request that fails leaves the fault and a way to try again", async ({ page }) => {
  for (const [route, fault] of [
    ["**/crosslogin/signin", "cannot be reached"],
    ["**/signin-ways.js", "did not load whole"],
  ]) {
    await page.route(route, (intercepted) => intercepted.abort(), { times: 1 });
    await page.goto(SIGN_IN);
    await expect(page.getByRole("alert").filter({ hasText: fault })).toBeVisible();
    await expect(page.getByRole("button")).toHaveText(["Try again"]);
    await expect(page.locator("summary, input").filter({ visible: true })).toHaveCount(0);
    await inspect(page, `signin-${fault.replaceAll(" ", "-")}`);
    await page.getByRole("button").click();
    await expect(page.locator("#qr")).toBeVisible();
  }
});

test("the return path's fragment reaches no server and no storage", async ({ page, scan }) => {
  const asked = [];
  page.on("request", (request) => asked.push(request.url().split("#")[0]));
  await page.goto(`${SIGN_IN}#key=hush`);
  (await scan(page)).type(await digitsOf(page));
  await expect(page).toHaveURL("/notes#key=hush");
  expect(asked.join(" ") + (await page.evaluate(() => JSON.stringify(localStorage)))).not.toContain(
    "hush",
  );
});

test("with a mouse, the arrows in a field are left to its suggestions", async ({ page }) => {
  await page.goto(SIGN_IN);
  await otherWay(page, "Use a password");
  await page.keyboard.press("ArrowDown");
  await expect(page.getByLabel("Name", { exact: true })).toBeFocused();
});

test("the code fills an upright kiosk, and a TV with a toolbar", async ({ page }) => {
  await page.goto(SIGN_IN);
  for (const [width, height, least] of [
    [1080, 1920, 600],
    [960, 476, 300],
  ]) {
    await page.setViewportSize({ width, height });
    await expect(page.locator("#qr")).toBeInViewport({ ratio: 1 });
    expect((await page.locator("#qr").boundingBox()).width).toBeGreaterThan(least);
    await saveScreenshot(page, `signin-${width}x${height}`);
  }
});

test.describe("with the extension", () => {
  test.use({ extension: true });

  test("another way closes its window, and is no fault", async ({ page }) => {
    await page.goto(SIGN_IN);
    const dialog = await openDialog(page, "Log in with your phone");
    await dialog.locator("#qr").waitFor();
    await Promise.all([dialog.waitForEvent("close"), otherWay(page, "Use a password")]);
    await expect(page.locator(".problem")).toBeEmpty();
  });

  for (const credentials of ["there", "missing"]) {
    test(`its window is used, when navigator.credentials is ${credentials}`, async ({
      page,
      scan,
    }) => {
      if (credentials === "missing")
        await page.addInitScript(() => delete Navigator.prototype.credentials);
      await page.goto(SIGN_IN);
      await expect(page.getByRole("button")).toHaveText([
        "Log in with your phone",
        "Create an account",
      ]);
      await inspect(page, "signin-extension");
      const dialog = await openDialog(page, "Log in with your phone");
      (await scan(dialog)).type(await digitsOf(dialog));
      expect(dialog.url()).toMatch(/^chrome-extension:/);
      await expect(page).toHaveURL("/notes");
    });
  }
});

for (const [width, deviceScaleFactor] of [
  [1920, 1],
  [1280, 1.5],
  [960, 2],
]) {
  test.describe(`a TV at 1080p that calls itself ${width} wide`, () => {
    const userAgent =
      "Mozilla/5.0 (Linux; Android 11; BRAVIA 4K) AppleWebKit/537.36 Chrome/87.0 Mobile Safari/537.36";
    test.use({
      viewport: { width, height: (width * 9) / 16 },
      deviceScaleFactor,
      userAgent,
      hasTouch: true,
    });

    test("the code is over 600 pixels, and arrows and OK are enough", async ({ page, scan }) => {
      const focused = page.locator(":focus");
      const press = async (...keys) => {
        for (const key of keys) await page.keyboard.press(key);
      };
      await page.goto(SIGN_IN);
      const code = page.locator("#qr");
      await expect(code).toBeInViewport({ ratio: 1 });
      expect((await code.boundingBox()).width * deviceScaleFactor).toBeGreaterThan(600);

      await press("ArrowDown", "ArrowDown", "Enter", "ArrowDown", "ArrowRight");
      await expect(focused).toHaveText("Use a password");
      await expect(code).toBeInViewport({ ratio: 1 });
      await press("Enter", "a", "c", "ArrowLeft", "b");
      await expect(focused).toHaveValue("abc");
      await press("ArrowDown", "ArrowDown", "ArrowDown", "ArrowDown", "ArrowUp", "ArrowUp");
      await expect(focused).toHaveText("Log in");
      await press("ArrowDown", "Enter", "ArrowDown");
      await expect(focused).toHaveText("Log in with your phone");
      await press("Enter");

      (await scan(page)).type("no");
      await expect(stepOf(page)).toHaveText("Login refused");
      await press("ArrowDown", "Enter");
      (await scan(page)).type(await digitsOf(page));
      await expect(page).toHaveURL("/notes");
    });
  });
}
