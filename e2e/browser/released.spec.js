// What release 099f6bf stored in the extension and the phone page, against today's.

import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { test as base, digitsOf, expect, linkOf, openDialog } from "./support/fixtures.js";
import { root } from "./support/programs.js";

const release = join(root, "e2e/released/099f6bf");
const read = (name) => readFileSync(join(release, name), "utf8");

const test = base.extend({
  async folder({ folder }, use) {
    copyFileSync(join(release, "database.sqlite"), join(folder, "site.db"));
    await use(folder);
  },
});
test.use({ extension: true });

test("the released pairings and mark still log in, on the released database", async ({
  page,
  context,
  newPhone,
  baseURL,
}) => {
  const { origin } = JSON.parse(read("held.json"));
  const stored = JSON.parse(read("pages.json").replaceAll(origin, baseURL));
  await context
    .serviceWorkers()[0]
    .evaluate((it) => chrome.storage.local.set(it), stored.extension);
  const phone = await newPhone();
  const { authenticatorId } = phone;
  await phone.cdp.send("WebAuthn.addCredential", { authenticatorId, credential: stored.passkey });
  await phone.page.goto("/crosslogin/healthz");
  await phone.page.evaluate((it) => void Object.assign(localStorage, it), stored.localStorage);

  await page.goto("/login");
  const dialog = await openDialog(page);
  await expect(dialog.locator(".mark")).toHaveText(stored.extension.mark.text);
  const link = await linkOf(dialog);
  expect(link).toContain("&p=");
  await phone.authenticate(link);
  await phone.approve(await digitsOf(dialog));
  await expect(page.getByRole("link", { name: "Annabel" })).toBeVisible();
});
