// What only Firefox can show: the extension, containers, and passkeys outside Chromium.

import { expect, test } from "./support/fixtures.js";
import { DEMO_BUTTON, SIGN_IN, approveOnPhone, expectNotes } from "./support/steps.js";
import { expectWindows, openDialog } from "./support/steps.js";

test("the phone page signs up with a passkey, and logs in with it", async ({ engine, desktop }) => {
  await engine.addAuthenticator();
  const first = await desktop();
  await engine.goto(first.link);
  await engine.click("Other ways");
  await engine.click("Create an account");
  await engine.type("Your name", "Annabel");
  await engine.saveScreenshot("phone-signup");
  await engine.click("passkey", "form button");
  await approveOnPhone(engine, first, "phone");

  const second = await desktop();
  await engine.goto(second.link);
  await engine.find("button", "Log in with a passkey");
  await engine.saveScreenshot("phone-confirm");
  await engine.click("Log in with a passkey");
  await approveOnPhone(engine, second, "phone");
});

for (const [name, path, button] of [
  ["demo", "/login", DEMO_BUTTON],
  ["sign-in", SIGN_IN, "Log in with your phone"],
]) {
  test(`the extension serves the ${name} page`, async ({ engine, baseURL, approve }) => {
    await engine.installExtension();
    await engine.goto(baseURL + path);
    await engine.find("button", button);
    await engine.saveScreenshot(`extension-${name}`);
    const { opener, url } = await openDialog(engine, button);
    expect(url).toMatch(/^moz-extension:/);
    await approve("extension", opener);
    await expectNotes(engine, baseURL);
    await expectWindows(engine, 1);
  });

  test(`in a container, the ${name} page logs in that container alone`, async ({
    engine,
    baseURL,
    approve,
  }) => {
    await engine.installExtension();
    const outside = await engine.window();
    await engine.openContainerTab();
    await engine.goto(baseURL + path);
    const { opener, url } = await openDialog(engine, button);
    expect(url).toContain(`${baseURL}/crosslogin/dialog`);
    await approve("container", opener);
    await expectNotes(engine, baseURL);

    await engine.switchTo(outside);
    await engine.goto(`${baseURL}/notes`);
    await engine.shows("main", "This page is private");
  });
}

test.describe("with WebAuthn switched off", () => {
  test.use({ preferences: { "security.webauth.webauthn": false } });

  test("the hosted dialog logs in", async ({ engine, baseURL, approve }) => {
    await engine.goto(`${baseURL}/login`);
    expect(await engine.evaluate(() => "credentials" in navigator)).toBe(false);
    const { opener } = await openDialog(engine);
    await approve("no-webauthn", opener);
    await expectNotes(engine, baseURL);
  });
});
