// Checks today's pages against what each release served, and stored in the extension and the phone page.

import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { test as base, digitsOf, expect, linkOf, openDialog } from "./support/fixtures.js";
import { root } from "./support/programs.js";

const PASSWORD = "correct horse battery staple";

/** @type {(release: string, name: string) => string} */
const pathOf = (release, name) => join(root, "e2e/released", release, name);
/** @type {(release: string, name: string) => string} */
const read = (release, name) => readFileSync(pathOf(release, name), "utf8");
/** @type {(name: string) => string[]} */
const releasesWith = (name) =>
  readdirSync(join(root, "e2e/released")).filter((release) => existsSync(pathOf(release, name)));

/** Moves the audit events to the present, since the server purges them after 90 days. */
const REDATE_EVENTS = `import sqlite3, sys, time
database = sqlite3.connect(sys.argv[1])
newest, = database.execute("SELECT MAX(happened_at) FROM events").fetchone()
database.execute("UPDATE events SET happened_at = happened_at + ?", [int(time.time() * 1000) - newest])
database.commit()`;

const test = base.extend({
  release: ["099f6bf", { option: true }],
  async folder({ folder, release }, use) {
    copyFileSync(pathOf(release, "database.sqlite"), join(folder, "site.db"));
    execFileSync("python3", ["-c", REDATE_EVENTS, join(folder, "site.db")]);
    await use(folder);
  },
});

for (const release of releasesWith("scripts.json")) {
  test(`each asset of ${release} is still served, with its exports`, async ({ page }) => {
    await page.goto("/crosslogin/healthz");
    for (const [file, names] of Object.entries(JSON.parse(read(release, "scripts.json")))) {
      const path = `/crosslogin/assets/${file}`;
      expect((await page.request.get(path)).status(), file).toBe(200);
      // A script without exports starts a page as it loads.
      if (names.length === 0) continue;
      const found = await page.evaluate(async (path) => Object.keys(await import(path)), path);
      expect(found, file).toEqual(expect.arrayContaining(names));
    }
  });
}

test("the released catalogue still has its messages, and each style sheet its rules", async ({
  page,
}) => {
  await page.goto("/crosslogin/healthz");
  const messages = await page.evaluate(async () => {
    const { catalogue, words } = await import("/crosslogin/assets/catalogue.js");
    return [catalogue.nl.phone.wrongDigits(1), words.failures.denied[0]];
  });
  expect(messages).toEqual(["Dat zijn niet de cijfers. Pogingen over: 1.", "Login refused"]);

  await page.goto("/playground/pane.html");
  await page.addStyleTag({ url: "/crosslogin/assets/pages.css" });
  await page.evaluate(() => document.querySelector("link").remove());
  await page.addStyleTag({ url: "/crosslogin/assets/style.css" });
  await expect(page.locator("body")).toHaveCSS("color", "rgb(23, 26, 33)");
  await expect(page.locator("body")).toHaveCSS("padding-left", "8px");
});

for (const release of releasesWith("database.sqlite")) {
  test.describe(`on the database of ${release}`, () => {
    test.use({ release });

    test("the account page still shows the stored audit events", async ({ page }) => {
      // Release 0.1.0 has no account that was kept for its events.
      const name = release === "099f6bf" ? "admin" : "Evan";
      const login = { data: { method: "password", name, password: PASSWORD } };
      await expect(await page.request.post("/crosslogin/signin", login)).toBeOK();
      const overview = await page.request.post("/crosslogin/account", { data: { action: "show" } });
      const { events } = await overview.json();
      expect(events.length).toBeGreaterThan(name === "Evan" ? 20 : 1);

      await page.goto("/crosslogin/account");
      const rows = page.locator("#events li");
      await expect(rows).toHaveCount(events.length);
      for (const [index, text] of (await rows.allTextContents()).entries()) {
        const { kind, detail } = events[index];
        expect(text, kind).not.toMatch(/undefined|null|[{}]|[a-z]_[a-z]/);
        // The page rewords other details, but these are names and email addresses.
        if (/^(email|grant|device)_/.test(kind)) expect(text, kind).toContain(detail);
      }
    });

    test.describe(() => {
      test.use({ extension: true });

      test("the released pairings and security image still log in", async ({
        page,
        context,
        newPhone,
        baseURL,
      }) => {
        const { origin } = JSON.parse(read(release, "held.json"));
        const stored = JSON.parse(read(release, "pages.json").replaceAll(origin, baseURL));
        await context
          .serviceWorkers()[0]
          .evaluate((items) => chrome.storage.local.set(items), stored.extension);
        const phone = await newPhone();
        const { authenticatorId } = phone;
        await phone.cdp.send("WebAuthn.addCredential", {
          authenticatorId,
          credential: stored.passkey,
        });
        await phone.page.goto("/crosslogin/healthz");
        await phone.page.evaluate(
          (items) => void Object.assign(localStorage, items),
          stored.localStorage,
        );

        await page.goto("/login");
        const dialog = await openDialog(page);
        await expect(dialog.locator(".mark")).toHaveText(stored.extension.mark.text);
        const link = await linkOf(dialog);
        expect(link).toContain("&p=");
        await phone.authenticate(link);
        await phone.approve(await digitsOf(dialog));
        await expect(page.getByRole("link", { name: "Annabel" })).toBeVisible();
      });
    });
  });
}
