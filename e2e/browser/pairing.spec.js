// Pairing in the extension and the phone page, with each other and with the simulators.

import { join } from "node:path";

import { digitsOf, expect, inspect, linkOf, openDialog, stepOf, test } from "./support/fixtures.js";

test.use({ extension: true });

async function openSettings(context) {
  const settings = await context.newPage();
  await settings.goto(new URL("settings.html", context.serviceWorkers()[0].url()).href);
  return settings;
}

async function pairPhonePage(phone, code) {
  await phone.page.goto("/crosslogin/pair");
  await phone.page.getByLabel("Pairing code").fill(code);
  await phone.tap("Pair, with my passkey");
}

const linkFrom = async (program) => (await program.says(/"link":"([^"]+)"/))[1];
const attackersLink = (run, baseURL) => linkFrom(run("browser-sim", "login", baseURL, "--json"));

test("the extension pairs with app-sim, and then shows an unpaired app no digits", async ({
  page,
  context,
  run,
  folder,
  scan,
  newPhone,
}) => {
  const settings = await openSettings(context);
  await settings.getByRole("button", { name: "Pair an app" }).click();
  await settings.locator("#qr").screenshot({ path: join(folder, "pair.png") });
  await inspect(settings, "extension-pair");
  await run("app-sim", "pair", join(folder, "pair.png"), "--yes").exits(0);
  await settings.getByRole("button", { name: "My phone has it" }).click();
  await expect(settings.getByRole("listitem")).toContainText("all sites");
  await inspect(settings, "extension-paired");

  const onlooker = await newPhone();
  await onlooker.register("Mallory");
  await page.goto("/login");
  const dialog = await openDialog(page);
  await onlooker.authenticate(await linkOf(dialog));
  await expect(stepOf(dialog)).toHaveText("That was not your phone");
  await onlooker.shows("Login cancelled");
  await inspect(dialog, "dialog-unpaired-app");

  await dialog.getByRole("button", { name: "Try again" }).click();
  (await scan(dialog)).type(await digitsOf(dialog));
  await expect(page).toHaveURL("/notes");
  await settings.getByRole("button", { name: "Remove" }).click();
  await expect(settings.getByRole("listitem")).toHaveCount(0);
});

test("a paired phone page refuses a relay, even once it has lost its key", async ({
  page,
  context,
  phone,
  run,
  baseURL,
}) => {
  const settings = await openSettings(context);
  await settings.getByLabel("Site").fill(baseURL);
  await settings.getByRole("button", { name: "phone page" }).click();
  await pairPhonePage(
    phone,
    await settings.getByRole("textbox", { name: "Pairing code" }).inputValue(),
  );
  await expect(phone.page.getByRole("status")).toContainText("Paired");
  await inspect(phone.page, "pair-page");
  await settings.getByRole("button", { name: "My phone has it" }).click();
  await expect(settings.getByRole("listitem")).toHaveCount(1);

  await page.goto("/login");
  const dialog = await openDialog(page);
  await phone.authenticate(await linkOf(dialog));
  await phone.approve(await digitsOf(dialog));
  await expect(page).toHaveURL("/notes");

  await phone.page.goto(await attackersLink(run, baseURL));
  await phone.shows("Not from your browser");
  await expect(phone.page.locator("main").locator("button, a")).toHaveText([
    "Log that computer out",
  ]);
  await inspect(phone.page, "phone-unpaired-browser");

  await phone.page.evaluate(() => localStorage.clear());
  await phone.authenticate(await attackersLink(run, baseURL));
  await phone.shows("This login is not allowed");
  await expect(phone.page.locator("main").locator("button, a")).toHaveCount(0);
  await inspect(phone.page, "phone-pairing-lost");

  const [, url] = (await phone.page.locator("p.note").textContent()).match(/Type (\S+)/);
  await phone.page.goto(`http://${url}`);
  await phone.page.getByRole("link", { name: "Your account" }).tap();
  await phone.tap("Stop requiring pairing");
  await expect(phone.page.getByText("Pairing is optional.")).toBeVisible();
  await phone.authenticate(await attackersLink(run, baseURL));
  await phone.shows("Type the browser’s two digits");
});

test("the phone page pairs with browser-sim for its own site alone, and can borrow a computer", async ({
  phone,
  run,
  folder,
  baseURL,
}) => {
  const browser = (...words) =>
    run("browser-sim", "--profile", join(folder, "profile-sim"), "--json", ...words);
  await pairPhonePage(phone, await linkFrom(browser("pair")));
  await expect(phone.page.getByRole("alert")).toContainText("alone");

  const code = await linkFrom(browser("pair", "--site", baseURL));
  await phone.page.goto(`/crosslogin/pair?${new URLSearchParams({ code })}#${code}`);
  await expect(phone.page.getByLabel("Pairing code")).toBeEmpty();
  await pairPhonePage(phone, code);
  await phone.tap("Allow one unpaired login");
  await expect(phone.page.getByRole("status")).toContainText("One login");

  for (const program of [
    browser("login", baseURL),
    run("browser-sim", "login", baseURL, "--json"),
  ]) {
    await phone.page.goto(await linkFrom(program));
    await phone.shows("Did you start this login?");
    await phone.page.reload();
    await phone.tap("Log in with a passkey");
    await phone.approve((await program.says(/"digits":"(\d\d)"/))[1]);
    await program.exits(0);
  }
  await phone.page.goto(await attackersLink(run, baseURL));
  await phone.shows("Not from your browser");
});

for (const ended of ["first", "last"]) {
  test(`a browser that is paired twice gets in when its ${ended} enrolment has ended`, async ({
    phone,
    run,
    folder,
    baseURL,
  }) => {
    const browser = (...words) =>
      run("browser-sim", "--profile", join(folder, "profile-sim"), "--json", ...words);
    for (let count = 1; count <= 2; count += 1) {
      await pairPhonePage(phone, await linkFrom(browser("pair", "--site", baseURL)));
      await expect(phone.page.getByRole("listitem")).toHaveCount(count);
    }
    await phone.page.goto("/crosslogin/account");
    await phone.page.getByRole("button", { name: "Unenrol" })[ended]().tap();
    await expect(phone.page.locator("#apps li")).toHaveCount(1);

    const login = browser("login", baseURL);
    await phone.authenticate(await linkFrom(login));
    await phone.shows("Type the browser’s two digits");
    await phone.approve((await login.says(/"digits":"(\d\d)"/))[1]);
    await login.exits(0);
  });
}
