// The sign-in, enrolment and account pages, with virtual authenticators.

import {
  digitsOf,
  expect,
  inspect,
  linkOf,
  mailedLink,
  otherWay,
  test,
} from "./support/fixtures.js";
import { addAuthenticator } from "./support/phone.js";

const SIGN_IN = "/crosslogin/signin?return=/notes";
const EMAIL = "ann@example.org";

/** Leaves autofill waiting as a real browser would, where a virtual authenticator answers at once. */
const withAutofill = (page, mode) =>
  page.addInitScript((mode) => {
    PublicKeyCredential.isConditionalMediationAvailable = async () => mode !== "none";
    const get = navigator.credentials.get.bind(navigator.credentials);
    navigator.credentials.get = (options) => {
      (window.asked ??= []).push({ mediation: options.mediation, ...options.publicKey });
      return options.mediation === "conditional" && mode === "idle"
        ? new Promise(() => {})
        : get(options);
    };
  }, mode);

async function logInWith(page, phone, { mine = false, hasPasskey = false } = {}) {
  await page.request.post("/crosslogin/logout", { data: {} });
  await page.goto(SIGN_IN);
  if (hasPasskey) await otherWay(page, "Log in with your phone");
  await phone.authenticate(await linkOf(page));
  if (mine) await phone.page.getByLabel("This is my computer").check();
  await phone.approve(await digitsOf(page));
}

const loggedIn = (page) => expect(page.getByText("Nothing here yet")).toBeVisible();

test("sign-up on a desktop makes the passkey on the phone, and ends logged in", async ({
  page,
  newPhone,
}) => {
  const phone = await newPhone();
  await page.goto(SIGN_IN);
  await page.getByRole("button", { name: "Create an account" }).click();
  await phone.page.goto(await linkOf(page));
  await inspect(page, "signin-sign-up");
  await expect(phone.page.locator(".primary")).toHaveText("Make a passkey");
  await phone.page.getByRole("textbox", { name: "Your name" }).fill("<b>Zoë</b>");
  await inspect(phone.page, "phone-sign-up");
  await phone.tap("Make a passkey");
  await phone.approve(await digitsOf(page));
  await loggedIn(page);
  await page.getByRole("link", { name: "<b>Zoë</b>" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("<b>Zoë</b>");
  await expect(page.getByRole("button", { name: /Add a passkey|Rename/ })).toHaveCount(0);
  await inspect(page, "account-borrowed");
});

test("a lost phone: recover by mail, remove its passkey, and see its sessions end", async ({
  page,
  newPhone,
  request,
}) => {
  const lost = await newPhone();
  const found = await newPhone();
  await withAutofill(lost.page, "idle");
  await lost.page.goto(SIGN_IN);
  await lost.page.getByRole("button", { name: "Create an account" }).click();
  await inspect(lost.page, "signin-sign-up-here");
  await otherWay(lost.page, "Sign up by mail");
  await lost.page.getByLabel("Your address").fill(EMAIL);
  await lost.tap("Sign up by mail");
  await lost.page.goto(await mailedLink(request));
  await expect(lost.page.getByText(EMAIL)).toBeVisible();
  await inspect(lost.page, "enrol-ready");
  await lost.tap("Make a passkey");
  await loggedIn(lost.page);
  await logInWith(page, lost);
  await loggedIn(page);

  await withAutofill(found.page, "idle");
  await found.page.goto(SIGN_IN);
  await found.tap("Use a passkey on this device");
  await found.tap("New device, or lost your phone?");
  await found.page.getByLabel("Email", { exact: true }).fill("Ann@Example.org");
  await found.tap("Add this device");
  await expect(found.page.getByText("a link is on its way")).toBeVisible();
  await inspect(found.page, "signin-add-device");
  await mailedLink(request);
  await found.page.goto("/mailbox");
  await found.page
    .getByRole("link", { name: /#code=/ })
    .first()
    .waitFor();
  await inspect(found.page, "site-mailbox");
  await found.page
    .getByRole("link", { name: /#code=/ })
    .first()
    .tap();
  await found.tap("Make a passkey");
  await loggedIn(found.page);

  await found.page.goto("/crosslogin/account");
  await found.page.getByRole("button", { name: "Rename" }).first().tap();
  await found.page.getByLabel("New name").fill("Lost <phone>");
  await found.tap("Save");
  await expect(found.page.locator("#sessions li")).toHaveCount(3);
  await found.page.setViewportSize({ width: 900, height: 1100 });
  await inspect(found.page, "account-full");
  found.page.once("dialog", (question) => question.accept());
  await found.tap("Remove Lost <phone>");
  await expect(found.page.locator("#sessions li")).toHaveCount(1);
  await expect(found.page.getByRole("button", { name: "Remove" })).toHaveCount(0);
  for (const device of [page, lost.page]) {
    await device.goto("/notes");
    await expect(device.getByRole("heading")).toHaveText("This page is private");
  }
});

test("a mail scanner gets nothing, a mail app's browser gets a way on, and the person gets in", async ({
  page,
  browser,
  newPhone,
  request,
}) => {
  await request.post("/crosslogin/enrol", { data: { email: EMAIL } });
  const link = await mailedLink(request);
  await page.goto(link);
  await page.getByRole("button", { name: "Make a passkey" }).waitFor();
  expect(await page.context().cookies()).toEqual([]);

  const mailApp = await browser.newPage();
  await mailApp.addInitScript(() => delete window.PublicKeyCredential);
  await mailApp.goto(link);
  await expect(mailApp.getByLabel("This link")).toHaveValue(link);
  await inspect(mailApp, "enrol-elsewhere");
  await mailApp.close();

  const phone = await newPhone();
  await phone.page.goto(link);
  await phone.tap("Make a passkey");
  await expect(phone.page.getByRole("heading", { level: 1 })).toHaveText(`Welcome, ${EMAIL}`);

  await page.reload();
  await expect(page.getByRole("alert")).toContainText("expired or was used");
  await inspect(page, "enrol-spent");
  await page.getByLabel("Email").fill(EMAIL);
  await page.getByRole("button", { name: "Send a new link" }).click();
  expect(await mailedLink(request)).not.toBe(link);
});

test("a person's only phone is offered its own passkey first", async ({ phone }) => {
  await withAutofill(phone.page, "idle");
  await phone.page.goto(SIGN_IN);
  await expect(phone.page.getByRole("button")).toHaveText([
    "Use a passkey on this device",
    "Create an account",
  ]);
  await inspect(phone.page, "signin-phone");
  await phone.tap("Use a passkey on this device");
  await loggedIn(phone.page);
});

for (const autofill of ["answers", "none"]) {
  test(`a desktop that can hold a passkey is offered one, and then uses it (autofill: ${autofill})`, async ({
    page,
    phone,
  }) => {
    await addAuthenticator(page);
    await withAutofill(page, autofill);
    await logInWith(page, phone, { mine: true });
    await page.getByRole("button", { name: "Not now" }).waitFor();
    await inspect(page, "offer");
    await page.getByRole("button", { name: "Make a passkey here" }).click();
    await loggedIn(page);

    await page.getByRole("button", { name: "Log out" }).click();
    await expect(page.getByRole("heading")).toHaveText("This page is private");
    await page.goto(SIGN_IN);
    if (autofill === "none") {
      await expect(page.getByRole("button")).toHaveText([
        "Use a passkey on this device",
        "Create an account",
      ]);
      await page.getByRole("button").first().click();
    }
    await loggedIn(page);
  });
}

test("a desktop is offered no passkey if it has one, cannot hold one, or is borrowed", async ({
  page,
  phone,
}) => {
  await withAutofill(page, "idle");
  await logInWith(page, phone, { mine: true });
  await loggedIn(page);

  await addAuthenticator(page);
  await logInWith(page, phone);
  await loggedIn(page);

  await logInWith(page, phone, { mine: true });
  await page.getByRole("button", { name: "Make a passkey here" }).click();
  await loggedIn(page);
  await logInWith(page, phone, { mine: true, hasPasskey: true });
  await loggedIn(page);
});

test("the platform's own route to a phone gets hints, and then the offer", async ({
  page,
  phone,
}) => {
  await withAutofill(page, "idle");
  const { cdp, authenticatorId } = await addAuthenticator(page, "ble");
  const { credentials } = await phone.cdp.send("WebAuthn.getCredentials", {
    authenticatorId: phone.authenticatorId,
  });
  await cdp.send("WebAuthn.addCredential", { authenticatorId, credential: credentials[0] });
  await page.addInitScript(
    () => (PublicKeyCredential.isUserVerifyingPlatformAuthenticatorAvailable = async () => true),
  );
  await page.exposeFunction("report", (asked) => (page.asked = asked));
  await page.route("**/signin", async (route) => {
    if (route.request().postDataJSON()?.step === "finish")
      await page.evaluate(() => window.report(window.asked));
    await route.continue();
  });
  await page.goto(SIGN_IN);
  await expect.poll(() => page.evaluate(() => window.asked?.[0].mediation)).toBe("conditional");
  await otherWay(page, "Use a security key or Bluetooth");
  await page.getByRole("button", { name: "Not now" }).click();
  await loggedIn(page);
  expect(page.asked.at(-1).hints).toEqual(["hybrid", "security-key"]);
});

test("a return path off the origin is dropped", async ({ phone }) => {
  await phone.page.goto("/crosslogin/signin?return=//evil.example");
  await expect(phone.page).toHaveURL("/welcome");
});

test("a password is set on the account page, and works on the phone page and in a same-device login", async ({
  page,
  phone,
  newPhone,
}) => {
  await phone.page.goto("/crosslogin/account");
  await phone.page.getByText("Set or change your password").tap();
  await phone.page.getByLabel("New password").fill("correct horse");
  await phone.tap("Save the password");
  await expect(phone.page.locator("#credentials li")).toHaveCount(2);
  await inspect(phone.page, "account-password");

  const other = await newPhone();
  await page.goto(SIGN_IN);
  await other.page.goto(await linkOf(page));
  await otherWay(other.page, "Use a password");
  await other.page.locator("[autocomplete=username]").fill("annabel");
  for (const password of ["wrong horse", "correct horse"]) {
    await other.page.locator("[autocomplete=current-password]").fill(password);
    await other.page.keyboard.press("Enter");
    if (password === "correct horse") break;
    await expect(other.page.getByRole("alert")).toContainText("password is wrong");
    await inspect(other.page, "phone-password");
  }
  await other.approve(await digitsOf(page));
  await loggedIn(page);

  await other.page.goto(SIGN_IN);
  await otherWay(other.page, "Use a password");
  await inspect(other.page, "signin-password");
  await other.page.getByLabel("Name", { exact: true }).fill("Annabel");
  await other.page.getByLabel("Password", { exact: true }).fill("correct horse");
  await other.page.keyboard.press("Enter");
  await loggedIn(other.page);
});

test("a link’s page names its account, and warns someone who is logged in to another", async ({
  phone,
  run,
  folder,
}) => {
  const { page } = phone;
  const invite = async (name) =>
    (
      await run("crosslogin", "invite", name, `--database=sqlite://${folder}/site.db`).says(
        /http\S+/,
      )
    )[0];
  await page.goto(SIGN_IN);
  await loggedIn(page);
  await page.addInitScript(() => delete window.PublicKeyCredential);

  await page.goto(await invite("Mallory"));
  await expect(page.getByText("This link makes the account Mallory")).toBeVisible();
  await expect(page.getByText(/You are logged in as Annabel/)).toBeVisible();
  await inspect(page, "enrol-other-account");
  await page.goto(await invite("Annabel"));
  await expect(page.getByText("This link adds this device to the account Annabel")).toBeVisible();
  await expect(page.getByText(/You are logged in as/)).toBeHidden();

  await page.goto("/crosslogin/account");
  await expect(page.getByText(/A link that adds a device/)).toBeVisible();
  await phone.tap("End all other sessions");
  await expect(page.getByText(/A link that adds a device/)).toBeHidden();
});

test("a computer’s new passkey cannot confirm itself, and is limited until the phone confirms it", async ({
  page,
  phone,
}) => {
  await addAuthenticator(page);
  await withAutofill(page, "idle");
  await logInWith(page, phone, { mine: true });
  await expect(page.getByText("You are logged in as Annabel")).toBeVisible();
  await page.getByRole("button", { name: "Make a passkey here" }).click();
  await loggedIn(page);
  await phone.page.goto("/crosslogin/account");
  await expect(phone.page.getByRole("button", { name: "Confirm" })).toHaveCount(1);
  await inspect(phone.page, "account-to-confirm");

  await page.goto("/crosslogin/account");
  await expect(page.getByText("Your phone confirms the changes that you make here")).toBeVisible();
  await page.getByRole("link", { name: "log in on this device itself" }).click();
  await page.getByRole("button", { name: "Use a passkey" }).click();
  await expect(page.getByText("This way to log in is new")).toBeVisible();
  await page.getByRole("button", { name: "Confirm" }).click();
  await expect(page.getByRole("heading", { name: "Confirm on your phone" })).toBeVisible();
  await page.getByRole("button", { name: "Cancel" }).click();
  await inspect(page, "account-probation");

  await phone.tap("Confirm");
  await expect(phone.page.getByRole("button", { name: "Confirm" })).toHaveCount(0);
  await page.reload();
  await expect(page.getByRole("button", { name: "Remove" })).toHaveCount(2);
  await expect(page.getByText("This way to log in is new")).toBeHidden();
});
