// What people see of the OpenID Connect provider.

import * as openid from "openid-client";

import { digitsOf, expect, inspect, linkOf } from "./support/fixtures.js";
import { approveDevice, openDevice, test } from "./support/provider.js";

const title = (page) => page.getByRole("heading", { level: 1 });

async function logIn(page, phone, choices) {
  await phone.authenticate(await linkOf(page));
  await phone.approve(await digitsOf(page), choices);
}

/** Sends a form from the application's site, with the query of `url` as its fields. */
async function submit(page, application, url) {
  await page.goto(application);
  await page.evaluate((url) => {
    const { origin, pathname, searchParams } = new URL(url);
    const form = document.body.appendChild(document.createElement("form"));
    Object.assign(form, { method: "post", action: origin + pathname });
    for (const [name, value] of searchParams)
      form.append(Object.assign(document.createElement("input"), { name, value }));
    form.submit();
  }, String(url));
}

test("the sign-in page, the phone and the account page name the application, as text", async ({
  page,
  phone,
  relyingParty,
}) => {
  const name = "<b>Photos</b> & más";
  const photos = await relyingParty(name);
  await page.goto(await photos.begin());
  await expect(title(page)).toHaveText(`Log in to ${name}`);
  await expect(page.getByText("With your Home account")).toBeVisible();
  const link = await linkOf(page);
  await inspect(page, "oidc-signin");

  const banner = phone.page.locator("header");
  await phone.page.goto(link.replace(/&n=.*/, "&n=Your+bank"));
  await expect(banner).toContainText("Home");
  await expect(banner).not.toContainText(/go on to|bank/);
  await phone.page.goto(link);
  await expect(banner).toContainText(`To go on to ${name}`);
  await inspect(phone.page, "oidc-phone");
  await phone.tap("Log in with a passkey");
  const digits = await digitsOf(page);
  await phone.shows("Type the browser’s two digits");
  await phone.page.reload();
  await expect(banner).toContainText(`To go on to ${name}`);
  await phone.approve(digits, { isMine: true });
  const tokens = await photos.finish(page);

  await page.goto("/crosslogin/account");
  const grants = page.locator("#grants");
  await expect(grants.getByRole("listitem")).toContainText(`${name}In Chrome on`);
  await grants.scrollIntoViewIfNeeded();
  await inspect(page, "oidc-account");
  await page.getByRole("button", { name: `End ${name}` }).click();
  await expect(grants).toBeHidden();
  await expect(page.locator("#events li").first()).toContainText("access was ended");
  await expect(openid.refreshTokenGrant(photos.config, tokens.refresh_token)).rejects.toThrow();

  await page.goto("/crosslogin/signin?application=Your+bank");
  await expect(title(page)).toHaveText("Log in to Home");
});

test("another site’s forms can log in without a prompt, and log out only by asking", async ({
  page,
  phone,
  relyingParty,
  application,
}) => {
  const wiki = await relyingParty("Wiki");
  await submit(page, application, await wiki.begin({ state: "é".repeat(2048) }));
  await logIn(page, phone);
  await wiki.finish(page, { expectedState: "é".repeat(2048) });
  await submit(page, application, await wiki.begin({ prompt: "none" }));
  await wiki.finish(page);

  const out = { post_logout_redirect_uri: `${application}/out`, state: "s" };
  await submit(page, application, openid.buildEndSessionUrl(wiki.config, out));
  await expect(page.getByText("You are logged in as Annabel.")).toBeVisible();
  await page.getByRole("button", { name: "Log out" }).click();
  await expect(page).toHaveURL(`${application}/out?state=s`);
});

test("one scan does for a second tab, unless its client wants a new login", async ({
  page,
  context,
  phone,
  relyingParty,
}) => {
  const wiki = await relyingParty("Wiki");
  const photos = await relyingParty("Photos");
  const second = await context.newPage();
  await second.goto(await photos.begin());
  await linkOf(second);
  await page.goto(await wiki.begin());
  await logIn(page, phone, { isMine: true });
  const tokens = await wiki.finish(page);
  // Playwright's tabs are never hidden, so the test fires the event itself.
  await second.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
  await photos.finish(second);

  await second.goto(await photos.begin({ prompt: "login" }));
  await logIn(second, phone);
  const { id_token } = await photos.finish(second);
  await openid.fetchUserInfo(wiki.config, tokens.access_token, tokens.claims().sub);
  await second.goto(openid.buildEndSessionUrl(photos.config, { id_token_hint: id_token }).href);
  await expect(title(second)).toHaveText("You are logged out");
  await expect(openid.refreshTokenGrant(wiki.config, tokens.refresh_token)).rejects.toThrow();
});

test("a phone logs in to an application on the same device, and again when it is asked to", async ({
  phone,
  relyingParty,
}) => {
  const wiki = await relyingParty("Wiki");
  const sessions = new Set();
  for (const more of [{}, { prompt: "login" }]) {
    await phone.page.goto(await wiki.begin(more));
    await phone.tap("Use a passkey on this device");
    const { amr, sid } = (await wiki.finish(phone.page)).claims();
    expect(amr).toEqual(["pop", "user", "mfa"]);
    sessions.add(sid);
  }
  expect(sessions.size).toBe(2);
  await phone.page.goto(await wiki.begin({ prompt: "login" }));
  await phone.tap("Create an account");
  await expect(title(phone.page)).toHaveText("Sign up for Home");
});

test("whoever is in none of its groups is told so, and gets in once they are", async ({
  page,
  phone,
  relyingParty,
  operator,
}) => {
  const vault = await relyingParty("Vault", "--group=admins");
  await page.goto(await vault.begin());
  await logIn(page, phone);
  await expect(title(page)).toHaveText("You have no access to Vault");
  await inspect(page, "oidc-not-admitted");
  await page.getByRole("link", { name: "Use another account" }).click();
  await page.getByRole("button", { name: "Log out" }).click();
  await expect(title(page)).toHaveText("Log in to Vault");
  await logIn(page, phone);
  await expect(title(page)).toHaveText("You have no access to Vault");
  await operator("accounts", "groups", "Annabel", "--add=admins");
  await page.reload();
  expect((await vault.finish(page)).claims().groups).toEqual(["admins"]);
});

test.describe("in Dutch", () => {
  test.use({ locale: "nl" });

  test("an unregistered redirect URI and an unknown client are named", async ({
    page,
    relyingParty,
  }) => {
    const wiki = await relyingParty("Wiki");
    const url = `https://wiki.example/${"long/".repeat(30)}callback`;
    await page.goto(await wiki.begin({ redirect_uri: url }));
    await expect(title(page)).toHaveText("Dit adres is niet geregistreerd");
    await expect(page.getByRole("code")).toHaveText(url);
    await inspect(page, "oidc-unregistered");
    await page.goto(await wiki.begin({ client_id: "nobody" }));
    await expect(title(page)).toHaveText("Deze applicatie is hier niet bekend");
  });
});

test("a single-page app on another site can use its tokens, but not with cookies", async ({
  page,
  phone,
  relyingParty,
}) => {
  const app = await relyingParty("App", "--public");
  await page.goto(await app.begin());
  await logIn(page, phone);
  const { refresh_token } = await app.finish(page);
  const given = { ...app.config.serverMetadata(), ...app.config.clientMetadata(), refresh_token };
  const seen = await page.evaluate(async ({ client_id, refresh_token, ...provider }) => {
    const call = (url, options) => fetch(url, options).then((response) => response.json(), String);
    const post = (fields) => ({
      method: "POST",
      body: new URLSearchParams({ client_id, ...fields }),
    });
    const tokens = await call(
      provider.token_endpoint,
      post({ grant_type: "refresh_token", refresh_token }),
    );
    const headers = { authorization: `Bearer ${tokens.access_token}` };
    return {
      name: (await call(provider.userinfo_endpoint, { headers })).name,
      keys: (await call(provider.jwks_uri)).keys.length,
      withCookies: await call(provider.userinfo_endpoint, { headers, credentials: "include" }),
    };
  }, given);
  const blocked = expect.stringContaining("TypeError");
  expect(seen).toEqual({ name: "Annabel", keys: 1, withCookies: blocked });
});

test("a device’s link still asks for its code, and takes no other device’s", async ({
  phone,
  relyingParty,
}) => {
  const { config } = await relyingParty("Television", "--public", "--device");
  const ask = () => openid.initiateDeviceAuthorization(config, {});
  const device = await ask();
  const other = await ask();
  const { page } = phone;
  await openDevice(phone, device.verification_uri_complete, "Television");
  await expect(page.getByLabel("Type the code")).toBeEmpty();
  await expect(page.locator("main")).not.toContainText(device.user_code);
  await inspect(page, "oidc-device");
  for (const code of [other.user_code, "0000-0000"]) {
    await approveDevice(phone, code);
    await expect(page.getByRole("alert")).toContainText("not this device’s code");
  }
  await page.route("**/device", async (route) => {
    if (route.request().postDataJSON().action !== "approve") return route.continue();
    await route.fetch();
    await route.abort();
    await page.unroute("**/device");
  });
  await approveDevice(phone, device.user_code.toLowerCase().replace("-", " "));
  await expect(page.getByRole("alert")).toContainText("cannot be reached");
  await phone.tap("Approve");
  await expect(title(page)).toHaveText("The device is approved");
  await inspect(page, "oidc-device-approved");

  await page.goto(device.verification_uri_complete);
  await expect(title(page)).toHaveText("The device is approved");
  await page.goto(`${device.verification_uri}?user_code=0000-0000`);
  await expect(page.getByRole("alert")).toContainText("No device is waiting");
  await page.goto(other.verification_uri_complete);
  await phone.tap("This isn’t me");
  await expect(title(page)).toHaveText("The device is refused");
  const polled = openid.pollDeviceAuthorizationGrant(config, { ...other, interval: 0.1 });
  await expect(polled).rejects.toMatchObject({ error: "access_denied" });
});

test("a phisher’s device code cannot be approved from another network", async ({
  farPhone,
  relyingParty,
}) => {
  const { config } = await relyingParty("Television", "--public", "--device");
  const device = await openid.initiateDeviceAuthorization(config, {});
  const { page } = farPhone;
  await page.goto(device.verification_uri_complete);
  await farPhone.tap("Use a passkey on this device");
  await expect(page.getByRole("alert")).toContainText("not known to be on your network");
  await expect(page.getByRole("button", { name: "Approve" })).toBeHidden();
  await inspect(page, "oidc-device-far");
  await farPhone.tap("This isn’t me");
  await expect(title(page)).toHaveText("The device is refused");
});

test("a device page whose first code is gone takes the device’s new code", async ({
  phone,
  relyingParty,
}) => {
  const { config } = await relyingParty("Television", "--public", "--device");
  const first = await openid.initiateDeviceAuthorization(config, {});
  await openDevice(phone, first.verification_uri_complete, "Television");
  // An expired user code gets the same answer as a refused one.
  const data = { action: "deny", user_code: first.user_code };
  await expect(await phone.page.request.post("/crosslogin/device", { data })).toBeOK();
  const second = await openid.initiateDeviceAuthorization(config, {});
  await approveDevice(phone, second.user_code);
  await expect(title(phone.page)).toHaveText("The device is approved");
});

test("a device’s refusal by group names the application and the account, and has a way on", async ({
  phone,
  relyingParty,
}) => {
  const { config } = await relyingParty("Vault", "--public", "--device", "--group=admins");
  const device = await openid.initiateDeviceAuthorization(config, {});
  await phone.page.goto(device.verification_uri_complete);
  await phone.tap("Use a passkey on this device");
  await expect(phone.page.getByRole("alert")).toContainText(/Annabel.*Vault/);
  await inspect(phone.page, "oidc-device-not-admitted");
  await phone.page.getByRole("link", { name: "Use another account" }).click();
  await phone.tap("Log out");
  await phone.tap("Use a passkey on this device");
  await expect(phone.page).toHaveURL(device.verification_uri_complete);
});
