// Slips and surprises on the way in: each screen names the true cause, and has the way on.

import { digitsOf, expect, inspect, linkOf, test } from "./support/fixtures.js";

const SIGN_IN = "/crosslogin/signin?return=/notes";

test("Cancel on the phone’s first screen does not claim to have refused the login", async ({
  page,
  phone,
}) => {
  await page.goto(SIGN_IN);
  await phone.page.goto(await linkOf(page));
  await phone.tap("Cancel");
  await phone.shows("You did not continue");
});

test("a code that is used or given up says so before any passkey is asked for", async ({
  page,
  phone,
  newPhone,
}) => {
  const late = await newPhone();
  await page.goto(SIGN_IN);
  const abandoned = await linkOf(page);
  await page.reload();
  const link = await linkOf(page);
  await late.page.goto(abandoned);
  await late.shows("This code no longer works");

  await phone.authenticate(link);
  await phone.approve(await digitsOf(page));
  await page.waitForURL("/notes");
  await late.page.goto(link);
  await late.shows("This code was used already");
});

test("a new person finds sign-up on both screens, and is told if only the login then fails", async ({
  page,
  newPhone,
}) => {
  const phone = await newPhone();
  await page.goto(SIGN_IN);
  await page.locator("#qr").waitFor();
  await page.getByRole("button", { name: "Create an account" }).click();
  await phone.page.goto(await linkOf(page));
  await phone.shows("Create an account");
  await inspect(phone.page, "phone-sign-up");
  await phone.page.getByLabel("Your name").fill("Nora");
  await page.reload();
  const link = await linkOf(page);
  await phone.tap("Make a passkey");
  await expect(phone.page.getByText("Your account has been made")).toBeVisible();

  await phone.authenticate(link);
  await phone.approve(await digitsOf(page));
  await page.waitForURL("/notes");
});

test("the digits’ field has the focus, and takes two digits at most", async ({ page, phone }) => {
  await page.goto(SIGN_IN);
  await phone.authenticate(await linkOf(page));
  const digits = await digitsOf(page);
  await expect(phone.page.getByLabel("Digits")).toBeFocused();
  await phone.page.keyboard.type(`x${digits}7`);
  await expect(phone.page.getByLabel("Digits")).toHaveValue(digits);
  await phone.page.keyboard.press("Enter");
  await page.waitForURL("/notes");
});

test("the sign-in page tells somebody who is logged in who they are, and the way on", async ({
  page,
  scan,
}) => {
  await page.goto(SIGN_IN);
  (await scan(page)).type(await digitsOf(page));
  await page.waitForURL("/notes");
  await page.goto("/crosslogin/signin?return=/mailbox");
  await expect(page.getByText("You are logged in as Annabel.")).toBeVisible();
  await expect(page.locator("#qr")).toHaveCount(0);
  await inspect(page, "signin-logged-in");
  await page.getByRole("button", { name: "Use another account" }).click();
  await page.locator("#qr").waitFor();
  await page.reload();
  await page.getByRole("button", { name: "Continue" }).click();
  await expect(page).toHaveURL("/mailbox");
});

test("seven visible sign-in pages leave connections for the site, and each can log in", async ({
  context,
  phone,
}) => {
  const tabs = [];
  let longPolls = 0;
  context.on(
    "request",
    (request) => (longPolls += Number(/"wait"/.test(request.postData() ?? ""))),
  );
  while (tabs.length < 7) {
    tabs.push(await context.newPage());
    await Promise.all([tabs.at(-1).waitForRequest("**/claim"), tabs.at(-1).goto(SIGN_IN)]);
  }
  expect(longPolls).toBe(2);
  await phone.authenticate(await linkOf(tabs[6]));
  await phone.approve(await digitsOf(tabs[6]));
  await tabs[6].waitForURL("/notes");
});
