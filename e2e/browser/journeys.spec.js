// Whole logins with no simulator: each dialog, in each mode, with the phone page.

import { digitsOf, expect, inspect, linkOf, openDialog, stepOf, test } from "./support/fixtures.js";

for (const extension of [false, true]) {
  test.describe(extension ? "extension" : "hosted dialog", () => {
    test.use({ extension });

    for (const ending of ["page’s address", "Token"]) {
      test(`the phone page logs in: ${ending}`, async ({ page, phone }) => {
        await page.goto("/login");
        await page.getByLabel(ending).check();
        const dialog = await openDialog(page);
        await phone.authenticate(await linkOf(dialog));
        expect(dialog.url().startsWith("chrome-extension:")).toBe(extension);
        await phone.approve(await digitsOf(dialog));
        await expect(page.getByText("Nothing here yet")).toBeVisible();
        await phone.shows("The browser is logged in");
        expect(await page.context().cookies()).toHaveLength(ending === "Token" ? 0 : 1);
        expect(await phone.page.context().cookies()).toEqual([]);
      });
    }

    test("the code scans in dark mode, forced colours and at 200% zoom", async ({ page, scan }) => {
      await page.goto("/login");
      const dialog = await openDialog(page);
      await dialog.emulateMedia({ colorScheme: "dark", forcedColors: "active" });
      // Zoom halves the window in CSS pixels, and doubles each of them.
      const cdp = await dialog.context().newCDPSession(dialog);
      const metrics = { width: 210, height: 360, deviceScaleFactor: 2, mobile: false };
      await cdp.send("Emulation.setDeviceMetricsOverride", metrics);
      const code = dialog.locator("#qr");
      await code.scrollIntoViewIfNeeded();
      const corner = await code.evaluate((canvas) => [
        ...canvas.getContext("2d").getImageData(0, 0, 1, 1).data,
      ]);
      expect(corner).toEqual([255, 255, 255, 255]);
      const { data } = await cdp.send("Page.captureScreenshot");
      (await scan(dialog, Buffer.from(data, "base64"))).type(await digitsOf(dialog));
      await expect(page).toHaveURL("/notes");
    });

    test("a login goes on while the dialog's timers are stalled", async ({ page, scan }) => {
      await page.goto("/login");
      const dialog = await openDialog(page);
      await dialog.locator("#qr").waitFor();
      await dialog.evaluate(() => {
        const now = performance.now.bind(performance);
        performance.now = () => now() + 70_000;
        window.setTimeout = () => 0;
      });
      (await scan(dialog)).type(await digitsOf(dialog));
      await expect(page).toHaveURL("/notes");
    });

    test("of logins in two tabs, the first can be finished", async ({ page, context, scan }) => {
      const other = await context.newPage();
      await Promise.all([page.goto("/login"), other.goto("/login")]);
      const first = await openDialog(page);
      const second = await openDialog(other);
      (await scan(first)).type(await digitsOf(first));
      await expect(page).toHaveURL("/notes");
      await expect(stepOf(second)).toHaveText("Scan this code with your phone");
    });
  });
}

test("a keyboard is enough, and each step takes the focus to be announced", async ({
  page,
  phone,
}) => {
  const press = async (target, ...keys) => {
    await expect(stepOf(target)).toBeFocused();
    for (const key of keys) await target.keyboard.press(key);
  };
  await page.goto("/login");
  await page.getByLabel("Manually").press("Space");
  const opened = page.waitForEvent("popup");
  await page.getByRole("button", { name: "another device" }).press("Enter");
  const dialog = await opened;

  await phone.page.goto(await linkOf(dialog));
  await phone.page.getByRole("button", { name: "passkey" }).waitFor();
  await press(phone.page, "Tab", "Enter");
  await phone.shows("Now look at the browser");
  await dialog.keyboard.press("Tab");
  await dialog.keyboard.press("Enter");
  const digits = await digitsOf(dialog);
  await phone.shows("Type the browser’s two digits");
  await expect(phone.page.getByLabel("Digits")).toBeFocused();
  for (const key of [...digits, "Enter"]) await phone.page.keyboard.press(key);
  await phone.shows("Approved");
  await press(dialog, "Tab", "Enter");
  await expect(page).toHaveURL("/notes");
});

test.describe(() => {
  test.use({ locale: "nl-BE" });

  test("both devices speak the browser's language", async ({ page, phone }) => {
    await page.goto("/login");
    const dialog = await openDialog(page);
    await expect(stepOf(dialog)).toHaveText("Scan deze code met je telefoon");
    await expect(dialog.locator("html")).toHaveAttribute("lang", "nl");
    await phone.page.goto(await linkOf(dialog));
    await phone.tap("Inloggen met een passkey");
    await phone.shows("Typ de twee cijfers van de browser");
    await inspect(phone.page, "phone-dutch");
    await inspect(dialog, "dialog-dutch");
  });
});
