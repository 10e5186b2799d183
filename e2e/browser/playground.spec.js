// Each of the playground's buttons, by what the two devices and the trace end up showing.

import { digitsOf, expect, inspect, stepOf, test } from "./support/fixtures.js";

test.use({ viewport: { width: 1360, height: 900 }, contextOptions: { reducedMotion: "reduce" } });

const SUCCESS = ["Logged in on a borrowed computer", "The browser is logged in"];
const both = (heading) => [heading, heading];

for (const [label, [inBrowser, onPhone], traced, state] of [
  ["A good login", SUCCESS, "The digits match", "finalized"],
  ["An onlooker claims", both("Someone else used this code"), "Onlooker → claim", "contested"],
  ["Early approval", SUCCESS, '409 {"error":"not_claimed"}', "finalized"],
  ["Wrong digits", both("Wrong digits"), '403 {"error":"wrong_digits"', "locked"],
  ["Expiry", both("Time is up"), '410 {"error":"expired"}', "expired"],
  ["A second account", both("Someone else used this code"), "Onlooker → login", "contested"],
  // The pane shows the new tab. The first page has the session, and says that it is borrowed.
  [
    "An honest stranger",
    ["You are logged in", SUCCESS[1]],
    '200 {"status":"following"',
    "finalized",
  ],
  ["Joining the Wi-Fi", SUCCESS, '"trust":"near"', "finalized"],
  [
    "Relay, only my browsers",
    both("The browser has not been added"),
    "gets nothing",
    "browser_not_enrolled",
  ],
  ["Relay, from afar", SUCCESS, "Attacker → finalize", "finalized"],
  ["Relay, same network", SUCCESS, "the attacker now has", "finalized"],
  ["A lost reply", SUCCESS, "this reply was lost", "finalized"],
]) {
  test(`it stages: ${label}`, async ({ page }) => {
    await page.goto("/playground");
    await page.getByRole("button", { name: label }).click();
    await expect(stepOf(page.frameLocator("#browser"))).toHaveText(inBrowser);
    await expect(stepOf(page.frameLocator("#phone"))).toHaveText(onPhone);
    await expect(page.locator("#trace")).toContainText(traced);
    await expect(page.locator("#trace .state").last()).toHaveText(`state: ${state}`);
    if (state === "contested") await inspect(page, "playground-contested");
    if (label === "Relay, from afar") {
      await expect(page.locator("li", { hasText: traced }).last()).toContainText("409");
      await inspect(page, "playground-guard");
    }
  });
}

test("a person can work both screens by hand", async ({ page }) => {
  await page.goto("/playground");
  const dialog = page.frameLocator("#browser");
  const phone = page.frameLocator("#phone");
  await dialog.locator("#qr").waitFor();
  await inspect(page, "playground-start");
  await phone.getByRole("button", { name: "Scan the code" }).click();
  await phone.getByRole("button", { name: "Log in with a passkey" }).click();
  await phone.getByLabel("Digits").fill(await digitsOf(dialog));
  await inspect(page, "playground-digits");
  await phone.getByRole("button", { name: "Approve" }).click();
  await expect(stepOf(dialog)).toHaveText(SUCCESS[0]);
});

test("it stages the relay against a paired phone", async ({ page }) => {
  await page.goto("/playground");
  await page.getByRole("button", { name: "Relay, paired" }).click();
  await expect(page.locator("#trace")).toContainText("The phone sent nothing");
  await expect(page.locator("#trace")).not.toContainText("Phone →");
  await inspect(page, "playground-relay");
});
