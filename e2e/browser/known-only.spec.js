// "Only my browsers": the switch, the enrolment, and the three relays that win without the switch.

import { test } from "./support/elsewhere.js";
import { digitsOf, expect, inspect, linkOf, stepOf } from "./support/fixtures.js";
import { RELAYS } from "./support/relays.js";

const SIGN_IN = "/crosslogin/signin?return=/notes";
const REFUSED = "The browser has not been added";

/** The virtual authenticator answers the sign-in page's autofill at once. */
async function openAccountPage(phone) {
  await phone.page.goto("/crosslogin/account");
  await phone.page.getByRole("heading", { name: "Annabel" }).waitFor();
}

async function tapAndAgree(phone, name) {
  const question = phone.page
    .waitForEvent("dialog")
    .then(async (box) => (await box.accept(), box.message()));
  await phone.tap(name);
  return question;
}

test("a person turns the switch on, is told which browsers count, and adds their TV", async ({
  page,
  farPhone: phone,
}) => {
  await openAccountPage(phone);
  expect(await tapAndAgree(phone, "Only my browsers")).toContain("and these: Chrome on Android?");
  await expect(phone.page.locator("#known-why")).toContainText("only your own browsers");
  await expect(phone.page.getByRole("button", { name: "Log in another device" })).toBeHidden();

  await page.goto(SIGN_IN);
  await phone.authenticate(await linkOf(page));
  for (const screen of [page, phone.page]) await expect(stepOf(screen)).toHaveText(REFUSED);
  // A scan never leads to an enrolment.
  await expect(phone.page.getByRole("button").or(phone.page.getByRole("link"))).toHaveCount(0);
  await inspect(phone.page, "phone-not-enrolled");
  await phone.page.goto("/crosslogin/another-device?enrol_browser=true#add-browser");
  await page.goto(await phone.verificationUrl());
  await expect(stepOf(page)).toHaveText(REFUSED);

  await openAccountPage(phone);
  expect(await tapAndAgree(phone, "Add a browser")).toContain("it is a scam");
  const url = await phone.verificationUrl();
  await inspect(phone.page, "phone-enrol-browser");
  await page.goto(url);
  await phone.approve(await digitsOf(page));
  await page.waitForURL("/notes");
  await page.request.post("/crosslogin/logout", { data: {} });

  await page.goto(SIGN_IN);
  await phone.authenticate(await linkOf(page));
  await phone.approve(await digitsOf(page));
  await page.waitForURL("/notes");
  await openAccountPage(phone);
  await expect(phone.page.getByText("Counts as one of your own browsers")).toHaveCount(2);
  await expect(phone.page.locator("#events")).toContainText("A browser was added");
  await inspect(phone.page, "account-only-mine");
  await phone.tap("Allow other browsers again");
  await expect(phone.page.getByRole("button", { name: "Only my browsers" })).toBeVisible();
});

for (const relay of RELAYS)
  for (const knownBrowsersOnly of [false, true])
    test.describe(() => {
      test.use({ knownBrowsersOnly, ignoreNear: relay.isRemote });

      test(`${relay.name} ${knownBrowsersOnly ? "gets nothing with" : "wins without"} known browsers only`, ({
        page,
        run,
        baseURL,
      }) => {
        const attacker = {
          goto: (url) => page.goto(url),
          link: () => linkOf(page),
          digits: () => digitsOf(page),
          shows: (heading) => expect(stepOf(page)).toHaveText(heading),
          arrivesAt: (url) => page.waitForURL(url),
          evaluate: (script) => page.evaluate(script),
        };
        return relay.play(attacker, { run, baseURL, wins: !knownBrowsersOnly });
      });
    });
