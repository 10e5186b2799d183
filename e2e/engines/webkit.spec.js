// WebKitGTK has no navigator.credentials, like the browsers of many TVs.

import { expect, test } from "./support/fixtures.js";
import { approveOnPhone } from "./support/steps.js";

const PASSWORD = "seven geese on a frozen pond";

test("the phone page logs in with a password", async ({ engine, run, baseURL, desktop }) => {
  const flags = ["--name=Annabel", "--method=password", "--ask-password"];
  const app = run("app-sim", "register", baseURL, ...flags);
  app.type(PASSWORD);
  await app.exits(0);

  const browser = await desktop();
  await engine.goto(browser.link);
  expect(await engine.evaluate(() => "credentials" in navigator)).toBe(false);
  await engine.type("Your name", "Annabel");
  await engine.type("Password", PASSWORD);
  await engine.saveScreenshot("phone-password");
  await engine.click("Log in", "form button");
  await approveOnPhone(engine, browser, "phone");
});
