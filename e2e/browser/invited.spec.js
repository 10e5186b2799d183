// The base path, an invitation that waits, an email address for recovery, and logging out.

import { expect, inspect, mailedLink, otherWay, test as base } from "./support/fixtures.js";

const test = base.extend({
  async invitation({ run, folder, baseURL }, use) {
    const invite = run("crosslogin", "invite", "Ivy", `--database=sqlite://${folder}/site.db`);
    await use((await invite.says(new RegExp(`${baseURL}\\S+`)))[0]);
  },

  /** A phone that is logged in to an account with no email address. */
  async invited({ newPhone, invitation }, use) {
    const phone = await newPhone();
    await phone.page.addInitScript(
      () => delete PublicKeyCredential.isConditionalMediationAvailable,
    );
    await phone.page.addInitScript(() => delete Credential.isConditionalMediationAvailable);
    await phone.page.goto(invitation);
    await phone.tap("Make a passkey");
    await expect(phone.page).toHaveURL("/welcome");
    await use(phone);
  },
});

for (const dismissed of [false, true]) {
  test(`an invitation's page that waits makes one passkey, for a new challenge (dismissed: ${dismissed})`, async ({
    newPhone,
    invitation,
  }) => {
    const { page, cdp, authenticatorId } = await newPhone();
    const issued = [];
    page.on("response", async (reply) => {
      if (reply.request().postData()?.includes('"start"')) issued.push((await reply.json()).state);
    });
    const make = page.getByRole("button", { name: "Make a passkey" });
    await page.goto(invitation);
    await make.waitFor();
    if (dismissed) {
      await page.evaluate(() => {
        navigator.credentials.create = async () => void delete navigator.credentials.create;
      });
      await make.tap();
      await expect(page.getByRole("alert")).toContainText("did not finish");
    }
    await expect.poll(() => issued.length).toBe(dismissed ? 2 : 1);
    const stale = [...issued];
    await page.clock.setSystemTime(Date.now() + 6 * 60_000);

    const finish = page.waitForRequest((sent) => sent.postData()?.includes('"finish"'));
    await make.tap();
    expect(stale).not.toContain((await finish).postDataJSON().state);
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("Welcome, Ivy");
    const { credentials } = await cdp.send("WebAuthn.getCredentials", { authenticatorId });
    expect(credentials).toHaveLength(1);
  });
}

test("an invited person verifies an email address, and recovers with it", async ({
  invited,
  newPhone,
  request,
}) => {
  const { page } = invited;
  await page.goto("/crosslogin/");
  await page.getByText("Add an address").tap();
  await page.getByLabel("Email").fill("ivy@example.org");
  await invited.tap("Send a link to confirm it");
  await expect(page.locator("#mail li")).toContainText("Not confirmed yet");
  await page.locator("#mail").scrollIntoViewIfNeeded();
  await inspect(page, "account-address-pending");

  const link = await mailedLink(request);
  const urls = [];
  page.on("request", (sent) => urls.push(sent.url().split("#")[0]));
  await page.context().clearCookies();
  await page.goto(link);
  await invited.tap("Use a passkey on this device");
  await expect(page.getByText("You are logged in as Ivy")).toBeVisible();
  await inspect(page, "address-confirm");
  await invited.tap("Confirm the address");
  await expect(page.getByRole("status")).toHaveText(
    "ivy@example.org can now recover your account.",
  );
  expect(urls.join(" ")).not.toContain(link.split("code=")[1]);

  const next = await newPhone();
  await next.page.goto("/crosslogin/signin");
  await otherWay(next.page, "New device, or lost your phone?");
  await next.page.getByLabel("Email", { exact: true }).fill("ivy@example.org");
  await next.tap("Add this device");
  await next.page.goto(await mailedLink(request));
  await next.tap("Make a passkey");
  await expect(next.page.getByRole("heading", { level: 1 })).toHaveText("Welcome, Ivy");
});

test("an email address from the operator is confirmed with one press and the mailed link", async ({
  invited,
  run,
  folder,
  request,
}) => {
  const { page } = invited;
  const database = `--database=sqlite://${folder}/site.db`;
  await run("crosslogin", "accounts", "set-email", "Ivy", "ivy@example.org", database).exits(0);
  await page.goto("/crosslogin/account");
  await invited.tap("Use it for recovery");
  await page.goto(await mailedLink(request));
  await invited.tap("Confirm the address");
  await expect(page.getByRole("status")).toContainText("can now recover your account");
  await page.goto("/crosslogin/account");
  await expect(page.locator("#mail li div")).toHaveText("ivy@example.orgConfirmed");
});

test("the logout page asks first, and then stays on the origin", async ({ invited }) => {
  const { page } = invited;
  const status = async () => (await page.request.get("/crosslogin/session")).status();
  await page.goto("/crosslogin/logout?return=//evil.example");
  await expect(page.getByText("You are logged in as Ivy")).toBeVisible();
  await inspect(page, "logout");
  expect(await status()).toBe(200);
  await invited.tap("Log out");
  await expect(page.getByRole("heading")).toHaveText("You are logged out");
  await inspect(page, "logged-out");
  expect(await status()).toBe(401);

  await page.goto("/crosslogin");
  await invited.tap("Use a passkey on this device");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Ivy");
  await page.goto("/crosslogin/logout?return=/notes");
  await invited.tap("Log out");
  await expect(page.getByRole("heading")).toHaveText("This page is private");
});
