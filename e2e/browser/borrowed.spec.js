// A borrowed computer, and the phone that stays in charge of it, on the demo site.

import { digitsOf, expect, inspect, linkOf, newTab, stepOf, test } from "./support/fixtures.js";

test.use({ skipsBorrowedNotice: false });

const SIGN_IN = "/crosslogin/signin?return=/notes";
const logOut = (page) => page.getByRole("button", { name: "Log that computer out" });
const isLoggedIn = async (page) => (await page.request.get("/crosslogin/session")).ok();

async function reachDigits(page, phone) {
  await page.goto(SIGN_IN);
  await phone.authenticate(await linkOf(page));
  return digitsOf(page);
}

async function borrow(page, phone) {
  await phone.approve(await reachDigits(page, phone));
  await page.getByRole("button", { name: "Continue" }).click();
  await expect(page).toHaveURL("/notes");
}

test("both screens say that the computer is borrowed, and one tap logs it out", async ({
  page,
  phone,
}) => {
  await phone.approve(await reachDigits(page, phone));
  await expect(stepOf(page)).toHaveText("Logged in on a borrowed computer");
  await expect(
    page.getByText(/when this browser closes, after 30 minutes without use/),
  ).toBeVisible();
  await expect(phone.page.getByText("That computer counts as borrowed")).toBeVisible();
  await inspect(phone.page, "phone-borrowed");
  // The notice goes by itself, since a TV's remote control may be out of reach.
  await expect(page).toHaveURL("/notes");
  const cookies = await page.context().cookies();
  expect(cookies.find(({ name }) => name === "crosslogin").expires).toBe(-1);

  await logOut(phone.page).tap();
  await phone.shows("The browser is logged out");
  expect(await isLoggedIn(page)).toBe(false);
});

test("“This is my computer” gives an ordinary session, also at that browser’s next login", async ({
  page,
  phone,
}) => {
  await phone.approve(await reachDigits(page, phone), { isMine: true });
  await expect(phone.page.getByText("That computer stays logged in")).toBeVisible();
  await expect(page).toHaveURL("/notes");
  await page.request.post("/crosslogin/logout", { data: {} });
  await phone.approve(await reachDigits(page, phone));
  await expect(phone.page.getByText("That computer stays logged in")).toBeVisible();
});

for (const path of ["/", "/crosslogin/signin", "/crosslogin/remote-logout"])
  test(`the phone logs the computer out from ${path} after its tab was closed`, async ({
    page,
    phone,
  }) => {
    await borrow(page, phone);
    await logOut(phone.page).waitFor();
    // The new tab has no authenticator, so a passkey prompt would fail.
    const tab = await newTab(phone.page.context(), path);
    await phone.page.close();
    await logOut(tab).waitFor();
    await expect(tab.getByText(/^Since \d+ \w+ \d{4}, \d\d:\d\d$/)).toBeVisible();
    await inspect(tab, `phone-logouts${path.replaceAll("/", "-")}`);
    await logOut(tab).tap();
    await expect(tab.getByText("That computer no longer has access.")).toBeVisible();
    expect(await isLoggedIn(page)).toBe(false);
  });

test("a logout that does not reach the server says so, and can be repeated", async ({
  page,
  phone,
}) => {
  await borrow(page, phone);
  await phone.page.route("**/remote-logout", (route) => route.abort());
  await logOut(phone.page).tap();
  await expect(phone.page.getByText("That computer may still be logged in.")).toBeVisible();
  await phone.page.unrouteAll();
  await logOut(phone.page).tap();
  await phone.shows("The browser is logged out");
  expect(await isLoggedIn(page)).toBe(false);
});

test("the account page shows only a name and Log out, which leaves nothing behind", async ({
  page,
  phone,
  context,
}) => {
  await borrow(page, phone);
  await page.goto("/crosslogin/account");
  await expect(page.getByText("This is a borrowed computer.")).toBeVisible();
  await expect(page.locator("main")).toContainText("Annabel");
  await expect(page.getByRole("heading", { name: /Sessions|Ways to log in/ })).toHaveCount(0);
  await inspect(page, "account-borrowed");
  await page.getByRole("button", { name: "Log out" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("You are logged out");
  expect(await isLoggedIn(page)).toBe(false);
  expect(await context.storageState({ indexedDB: true })).toEqual({ cookies: [], origins: [] });
  expect(await page.evaluate(() => Object.keys(sessionStorage))).toEqual([]);
});

test("the mail’s link logs a new browser out, and only after a press", async ({
  page,
  newPhone,
  request,
}) => {
  const phone = await newPhone();
  await request.post("/crosslogin/enrol", { data: { email: "annabel@example.org" } });
  const mailedLink = async (pattern) => {
    const find = async () =>
      JSON.stringify(await (await request.get("/api/mailbox")).json()).match(pattern)?.[0];
    await expect.poll(find).toBeTruthy();
    return find();
  };
  await phone.page.goto(await mailedLink(/http:[^ ]+?#code=[\w-]+/));
  await phone.tap(/passkey/);
  await expect.poll(() => isLoggedIn(phone.page)).toBe(true);
  await borrow(page, phone);

  const reader = (await newPhone()).page;
  await reader.goto(await mailedLink(/http:[^ ]+?#token=[\w-]+/));
  await logOut(reader).waitFor();
  await inspect(reader, "mailed-logout");
  expect(await isLoggedIn(page)).toBe(true);
  await logOut(reader).tap();
  await expect(reader.getByText("That computer no longer has access.")).toBeVisible();
  expect(await isLoggedIn(page)).toBe(false);
});

test("an account page that was left open clears itself when the phone logs the computer out", async ({
  page,
  phone,
  context,
}) => {
  await borrow(page, phone);
  await page.goto("/crosslogin/account");
  await expect(page.locator("main")).toContainText("Annabel");
  await logOut(phone.page).tap();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("You are logged out");
  expect(await context.storageState()).toEqual({ cookies: [], origins: [] });
});

test("a second application leaves the first logged in, and one press ends both", async ({
  page,
  phone,
}) => {
  await borrow(page, phone);
  await page.goto("/name-tag");
  await page.getByRole("button", { name: "Log in with OpenID Connect" }).click();
  await phone.authenticate(await linkOf(page));
  await phone.approve(await digitsOf(page));
  await page.getByRole("button", { name: "Continue" }).click();
  await expect(page.getByText("What the ID token says")).toBeVisible();
  expect(await isLoggedIn(page)).toBe(true);

  await phone.page.goto("/crosslogin/remote-logout");
  await expect(logOut(phone.page)).toHaveCount(2);
  await logOut(phone.page).first().tap();
  await expect(logOut(phone.page)).toHaveCount(0);
  expect(await isLoggedIn(page)).toBe(false);
});
