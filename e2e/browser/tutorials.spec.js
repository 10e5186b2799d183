// Logs in to the code of each tutorial. The proxy tutorial's is in proxies.spec.js.

import { join } from "node:path";

import { test as base } from "./support/elsewhere.js";
import { digitsOf, expect, linkOf, openDialog } from "./support/fixtures.js";
import { addAuthenticator } from "./support/phone.js";
import { freePort, programs, root } from "./support/programs.js";

const KEY = "0123456789abcdef0123456789abcdef";

const test = base.extend({
  example: [[], { option: true }],

  async baseURL({ run, folder, example }, use) {
    const port = await freePort();
    const sidecar = await freePort();
    const origin = `http://localhost:${port}`;
    const variables = [
      `PORT=${port}`,
      `SIDECAR=http://127.0.0.1:${sidecar}`,
      `CROSSLOGIN_API_KEY=${KEY}`,
      `STAFF_KEY=${KEY}`,
    ];
    const start = (...command) => run("/usr/bin/env", "-C", folder, ...variables, ...command);
    const command = example.command;
    if (command[0] === "node") {
      const flags = [
        `--public-url=${origin}`,
        `--listen=127.0.0.1:${sidecar}`,
        "--trusted-proxy=127.0.0.1",
      ];
      await start(join(programs, "crosslogin"), "serve", ...flags).says(/listening/);
    }
    await start(...command).says(/Open/);
    await use(origin);
  },
});

const using = (...command) => test.use({ example: { command } });

test.describe(() => {
  using(join(programs, "own-sessions"));

  test("an axum service keeps its own users and sessions", async ({ page, scan }) => {
    await page.goto("/");
    await page.getByRole("link", { name: "Log in" }).click();
    (await scan(page)).type(await digitsOf(page));
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("You are user 1");
    await page.getByRole("button", { name: "Log out" }).click();
    await expect(page.getByRole("link", { name: "Log in" })).toBeVisible();
  });
});

for (const folder of ["examples/spa", "examples/leptos-spa/dist"]) {
  test.describe(() => {
    using(join(programs, "spa-host"), join(root, folder));

    test(`a single-page app gets a token: ${folder}`, async ({ page, scan }) => {
      await page.goto("/");
      const dialog = await openDialog(page, "Log in");
      (await scan(dialog)).type(await digitsOf(dialog));
      await expect(page.getByText("Hello, Annabel")).toBeVisible();
    });
  });
}

test.describe(() => {
  using("node", join(root, "examples/own-login/service.js"));

  async function logInAsAnn(phone) {
    await phone.page.getByLabel("Your name").fill("ann");
    await phone.page.getByLabel("Password").fill("tutorial password");
    await phone.tap("Log in");
  }

  test("a Node service keeps its own login", async ({ page, run, baseURL }) => {
    const saving = run("app-sim", "save-password", baseURL, "--name", "ann");
    saving.type("tutorial password");
    await saving.exits(0);
    await page.goto("/");
    await page.getByRole("link", { name: "Log in" }).click();
    run("app-sim", "scan", await linkOf(page), "--yes").type(await digitsOf(page));
    await expect(page.getByText("Hello, ann")).toBeVisible();
  });

  test("no passkey is offered to an account that the service keeps", async ({ page, newPhone }) => {
    const phone = await newPhone();
    await addAuthenticator(page);
    await page.goto("/crosslogin/signin");
    await phone.page.goto(await linkOf(page));
    await logInAsAnn(phone);
    await phone.page.getByLabel("This is my computer").check();
    await phone.approve(await digitsOf(page));
    await expect(page.getByText("Hello, ann")).toBeVisible();
    await page.goto("/crosslogin/account");
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("ann");
    await expect(page.locator("#add, #locked").filter({ visible: true })).toHaveCount(0);
  });

  test("relay protection tells its browsers’ networks apart", async ({
    attacker,
    newPhone,
    elsewhere,
  }) => {
    for (const [place, heading] of [
      [{}, "Join the same Wi-Fi"],
      [elsewhere, "Type the browser’s two digits"],
    ]) {
      const phone = await newPhone(place);
      await attacker.goto("/crosslogin/signin");
      await phone.page.goto(await linkOf(attacker));
      await logInAsAnn(phone);
      await phone.shows(heading);
    }
  });
});

test.describe(() => {
  using(join(programs, "own-method"));

  test("a method from outside the server's crate logs the same browser in", async ({
    run,
    request,
    baseURL,
  }) => {
    const browser = run("browser-sim", "login", baseURL, "--json");
    const step = { session_id: (await browser.says(/&s=([\w-]+)/))[1], method: "staff-key" };
    expect(
      (await request.post("/crosslogin/login", { data: { ...step, key: "guess" } })).status(),
    ).toBe(401);
    const { approve_token } = await (
      await request.post("/crosslogin/login", { data: { ...step, key: KEY } })
    ).json();
    const [, digits] = await browser.says(/"digits":"(\d\d)"/);
    await request.post("/crosslogin/approve", {
      data: { approve_token, action: "approve", digits },
    });
    await browser.says(/"name":"Front desk"/);
  });
});
