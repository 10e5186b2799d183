// Logins through real upstream providers, for a service behind Caddy.

import { mkdirSync } from "node:fs";
import { join } from "node:path";

import { readLink } from "../../server/web/protocol/link.js";
import { newPairing, proofsFor, writePairing } from "../../server/web/protocol/pairing.js";
import { digitsOf, expect, inspect, linkOf, otherWay } from "./support/fixtures.js";
import { freePort, operatorIn } from "./support/programs.js";
import { logInAtProvider, passedOn, scanKiosk, test } from "./support/upstream.js";

const BUTTON = "Log in with Corp";
const ANN = "ann|ANN of Corp|ann@corp.example|staff";

const problemOf = (page) => page.locator(".problem");

test("a kiosk logs in by phone through oidc-provider, whose logout ends the kiosk's session", async ({
  page: kiosk,
  newPhone,
  provider,
  operator,
  run,
  deployment,
}) => {
  await run("crosslogin", "doctor", ...deployment.flags).exits(0);
  const phone = await newPhone();
  await scanKiosk(kiosk, phone, "/reports?week=7");
  await expect(phone.page.getByRole("button")).toHaveText([
    BUTTON,
    "Use another account",
    "Cancel",
  ]);
  await inspect(phone.page, "upstream-phone");
  await phone.tap(BUTTON);
  await logInAtProvider(phone.page, "ann");
  await phone.shows("Type the browser’s two digits");
  await expect(phone.page.getByText("make a passkey")).toHaveCount(0);
  await expect(phone.page).toHaveURL("/auth/login");
  await phone.approve(await digitsOf(kiosk));
  expect(await passedOn(kiosk, "/reports?week=7")).toBe(ANN);
  await phone.shows("The browser is logged in");
  expect(await operator("accounts", "list")).toContain("active\tann\tann@corp.example");

  await phone.page.goto(`${provider.issuer}/session/end`);
  await phone.tap("Yes, sign me out");
  await phone.page.getByText("Sign-out Success").waitFor();
  await kiosk.reload();
  await expect(kiosk).toHaveURL(/\/auth\/signin/);
});

test.describe(() => {
  test.use({ moreFlags: ["--ignore-near"] });

  test("a silent login at the provider still takes a press, and gives a relay nothing", async ({
    page: attacker,
    newPhone,
    provider,
  }) => {
    const phone = await newPhone();
    await phone.page.goto("/");
    await phone.tap(BUTTON);
    await logInAtProvider(phone.page, "ann");
    expect(await passedOn(phone.page, "/")).toBe(ANN);

    const atProvider = [];
    phone.page.on(
      "request",
      (request) => request.url().startsWith(provider.issuer) && atProvider.push(request),
    );
    await scanKiosk(attacker, phone);
    await phone.page.getByRole("button", { name: BUTTON }).waitFor();
    expect(atProvider).toHaveLength(0);
    await phone.tap(BUTTON);
    await phone.verificationUrl();
    await expect(phone.page.getByLabel("Digits")).toHaveCount(0);
    await attacker.goto("/");
    await expect(attacker).toHaveURL(/\/auth\/signin/);
  });
});

test("a forwarded provider URL gives its sender nothing", async ({
  page: kiosk,
  newPhone,
  provider,
}) => {
  const attacker = await newPhone();
  const victim = await newPhone();
  await scanKiosk(kiosk, attacker);
  const leaving = attacker.page.waitForRequest(`${provider.issuer}/auth?*`);
  await attacker.tap(BUTTON);
  await victim.page.goto((await leaving).url());
  const returning = victim.page.waitForRequest("/auth/upstream/callback?*");
  await logInAtProvider(victim.page, "ann");
  await expect(victim.page).toHaveURL("/auth/upstream/stopped#-");
  await inspect(victim.page, "upstream-stopped");

  // Even the URL with the victim's authorization code is of no use.
  await attacker.page.goto((await returning).url());
  await expect(problemOf(attacker.page)).toContainText("was used already");
  await expect(kiosk.locator("output#digits")).toBeEmpty();

  // The server never sees a response in the fragment, so the browser must drop it.
  await victim.page.goto("about:blank");
  await victim.page.goto(`${(await leaving).url()}&response_mode=fragment`);
  await expect(victim.page).toHaveURL("/auth/upstream/stopped#-");
});

test("the kiosk waits for a person who needs longer at the provider than the QR code is shown", async ({
  page: kiosk,
  newPhone,
  provider,
}) => {
  const phone = await newPhone();
  await kiosk.clock.install();
  await scanKiosk(kiosk, phone);
  await phone.tap(BUTTON);
  await phone.page.waitForURL(`${provider.issuer}/**`);
  await kiosk.clock.fastForward("05:01");
  await kiosk.getByRole("heading", { name: "Scanned the code already?" }).waitFor();
  await inspect(kiosk, "upstream-kiosk-waiting");
  await kiosk.clock.fastForward("14:00");
  // The jump times the long poll out. A kiosk at its deadline would not ask for the full wait again.
  await kiosk.waitForRequest((request) => request.postDataJSON()?.wait === 25);
  await logInAtProvider(phone.page, "ann");
  await phone.approve(await digitsOf(kiosk));
  expect(await passedOn(kiosk, "/")).toBe(ANN);
});

test("after each failure at the provider, the phone says why and the same scan can go on", async ({
  page: kiosk,
  newPhone,
  provider,
}) => {
  const phone = await newPhone();
  const { port } = provider.server.address();
  provider.server.close();
  await scanKiosk(kiosk, phone);
  await phone.tap(BUTTON);
  await expect(problemOf(phone.page)).toContainText("cannot be reached just now");
  await inspect(phone.page, "upstream-phone-down");
  provider.server.listen(port, "127.0.0.1");
  await phone.tap("Try again");

  await phone.page.getByPlaceholder("Enter any login").waitFor();
  await phone.page.goBack();
  await phone.tap(BUTTON);
  await phone.page.getByRole("link", { name: "Cancel" }).click();
  await expect(problemOf(phone.page)).toContainText("You cancelled");
  await phone.tap(BUTTON);
  await logInAtProvider(phone.page, "guest");
  await expect(problemOf(phone.page)).toContainText("no access to this site");
  await inspect(phone.page, "upstream-phone-refused");
  // The provider now has a session for the wrong account, and must ask again.
  await phone.tap(BUTTON);
  await logInAtProvider(phone.page, "ann");
  await phone.approve(await digitsOf(kiosk));
  expect(await passedOn(kiosk, "/")).toBe(ANN);
});

test("a phone that is logged in to the wrong account at the provider can use another", async ({
  page: kiosk,
  newPhone,
  provider,
}) => {
  const phone = await newPhone();
  await phone.page.goto("/");
  await phone.tap(BUTTON);
  await logInAtProvider(phone.page, "ida");
  await phone.page.waitForURL("/");
  await scanKiosk(kiosk, phone);
  await phone.tap("Use another account");
  await phone.page.waitForURL(`${provider.issuer}/**`);
  await logInAtProvider(phone.page, "ann");
  await phone.approve(await digitsOf(kiosk));
  expect(await passedOn(kiosk, "/")).toBe(ANN);

  // The kiosk never visited the provider, so its logout says nothing of the provider.
  await kiosk.goto("/auth/logout");
  await kiosk.getByRole("button", { name: "Log out" }).click();
  await kiosk.getByRole("link", { name: "Log in again" }).waitFor();
  await expect(kiosk.locator("#upstream")).toBeHidden();
});

test("after a logout at a shared computer, the provider asks the next person who they are", async ({
  page,
  provider,
}) => {
  await page.goto("/");
  await otherWay(page, BUTTON);
  await logInAtProvider(page, "ida");
  await page.waitForURL("/");
  await page.goto("/auth/logout?return=/");
  await page.getByRole("button", { name: "Log out" }).click();
  await expect(page.locator("#upstream")).toContainText("may still be logged in at Corp");
  await inspect(page, "upstream-logged-out");

  await page.getByRole("link", { name: "Continue" }).click();
  await otherWay(page, BUTTON);
  await page.waitForURL(`${provider.issuer}/**`);
  await page.getByRole("link", { name: "Cancel" }).click();
  await page.getByRole("button", { name: BUTTON }).waitFor();
  await page.goto("/");
  await otherWay(page, BUTTON);
  await logInAtProvider(page, "ann");
  expect(await passedOn(page, "/")).toBe(ANN);
  // Without a logout, the next login is silent again.
  await page.goto("/auth/signin?return=/next");
  await page.getByRole("button", { name: "Use another account" }).click();
  await otherWay(page, BUTTON);
  expect(await passedOn(page, "/next")).toBe(ANN);
});

test("a same-device login returns to its page, and an administrator manages the provider's people", async ({
  page,
  newPhone,
  provider,
}) => {
  const phone = await newPhone();
  await phone.page.goto("/reports?week=7#code=1");
  await phone.page.getByRole("button", { name: BUTTON }).waitFor();
  await inspect(phone.page, "upstream-signin");
  await phone.tap(BUTTON);
  await logInAtProvider(phone.page, "guest");
  await expect(problemOf(phone.page)).toContainText("no access to this site");
  await inspect(phone.page, "upstream-signin-refused");
  await phone.tap(BUTTON);
  await logInAtProvider(phone.page, "ann");
  expect(await passedOn(phone.page, "/reports?week=7#code=1")).toBe(ANN);
  await phone.page.goto("/auth/account");
  await expect(phone.page.locator("#ways")).toContainText("You log in with Corp");
  await expect(phone.page.locator("#ways").getByRole("button")).toHaveCount(0);
  await inspect(phone.page, "upstream-account");

  await page.goto("/");
  await otherWay(page, BUTTON);
  await logInAtProvider(page, "ida");
  await page.waitForURL("/");
  // Step-up asks the provider for a new login, although it has a session.
  await page.goto("/auth/signin?return=/auth/admin&direct");
  await page.getByRole("button", { name: BUTTON }).click();
  await logInAtProvider(page, "ida", { hasConsented: true });
  const row = page.getByRole("listitem").filter({ hasText: "ann@corp.example" });
  await expect(row).toContainText(`logs in at ${provider.issuer}`);
  await row.getByText("Manage").click();
  await expect(page.getByText("Invite someone")).toBeHidden();
  await expect(row.getByRole("button", { name: "Recover" })).toHaveCount(0);
  await inspect(page, "upstream-admin");
  page.on("dialog", (dialog) => dialog.accept());
  await row.getByRole("button", { name: "Disable" }).click();
  await expect(page.locator("#done")).toHaveText("The account is disabled.");
  await phone.page.goto("/");
  await phone.tap(BUTTON);
  await expect(problemOf(phone.page)).toHaveText("This account is disabled.");
});

test("a phone pairs through the provider, and its pairing proof survives the trip there", async ({
  page,
  newPhone,
  provider,
  baseURL,
}) => {
  const phone = await newPhone();
  const pairing = newPairing(baseURL);
  await phone.page.goto("/auth/pair");
  await phone.page.getByLabel("Pairing code").fill(writePairing(pairing));
  await expect(phone.page.getByRole("button", { name: "passkey" })).toHaveCount(0);
  await phone.tap("Pair, and log in with Corp");
  await phone.page.waitForURL(`${provider.issuer}/**`);
  await logInAtProvider(phone.page, "ann");
  await expect(phone.page.locator("#done")).toContainText("Paired.");

  await page.goto("/");
  const link = await linkOf(page);
  const [{ browser: proof }] = await proofsFor([pairing], readLink(link));
  await phone.page.goto(`${link}&p=${proof}`);
  await phone.tap(BUTTON);
  await phone.shows("Type the browser’s two digits");
});

test.describe(() => {
  const withCrosslogin = test.extend({
    async second({ run, folder }, use) {
      const port = await freePort();
      const issuer = `http://id.localhost:${port}`;
      const home = join(folder, "second");
      mkdirSync(home);
      const flags = [
        `--public-url=${issuer}`,
        `--listen=127.0.0.1:${port}`,
        `--database=sqlite://${home}/db`,
      ];
      await run("crosslogin", "serve", ...flags, "--signup=open", "--oidc").says(/listening/);
      const operator = operatorIn(home, run);
      const added = await operator(
        "clients",
        "add",
        "Kiosks",
        "--json",
        "--redirect-uri=https://later.example/",
      );
      await use({ issuer, operator, ...JSON.parse(added) });
    },

    async setUp({ second }, use) {
      const accounts = [
        "--methods=upstream",
        `--upstream-issuer=${second.issuer}`,
        `--upstream-client-id=${second.client_id}`,
        `--upstream-client-secret=${second.client_secret}`,
        "--upstream-groups-claim=groups",
        "--recent-login=5m",
      ];
      await use({ accounts });
    },
  });

  withCrosslogin(
    "a kiosk logs in by phone through a second Crosslogin",
    async ({ page: kiosk, newPhone, second, deployment, run }) => {
      const doctor = run("crosslogin", "doctor", ...deployment.flags);
      await doctor.exits(1);
      const [, redirectUri] = await doctor.says(/Register (\S+)/);
      await second.operator("clients", "change", "Kiosks", `--add-redirect-uri=${redirectUri}`);
      await run("crosslogin", "doctor", ...deployment.flags).exits(0);
      const phone = await newPhone({ baseURL: second.issuer });
      await phone.register("Annabel");
      await second.operator("accounts", "groups", "Annabel", "--add=family");

      await scanKiosk(kiosk, phone, "/photos");
      await phone.tap("Log in with id.localhost");
      await phone.tap("Use a passkey on this device");
      await phone.approve(await digitsOf(kiosk));
      expect(await passedOn(kiosk, "/photos")).toBe("Annabel|Annabel||family");
    },
  );
});
