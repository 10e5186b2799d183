// One tap on the phone logs a computer out of three real applications.

import { startApache, startSynapse, writeSecret } from "./support/applications.js";
import { digitsOf, expect, linkOf } from "./support/fixtures.js";
import { freePort } from "./support/programs.js";
import { test, untilServing } from "./support/provider.js";
import { caddyCommand } from "./support/proxies.js";

/** Starts Caddy, whose one host takes forward auth. */
async function startCaddy({ run, folder }, { issuer, origin }) {
  const site = `${origin} {
    bind 127.0.0.1
    forward_auth 127.0.0.1:${new URL(issuer).port} {
      uri /crosslogin/auth/forward
    }
    respond "This is the wiki."
  }`;
  run(...caddyCommand(folder, site));
  await untilServing(origin.replace("wiki.localhost", "127.0.0.1"));
}

test("a host’s row on the account page keeps that browser out", async ({
  page,
  phone,
  run,
  folder,
  addClient,
  baseURL: issuer,
}) => {
  const wiki = `http://wiki.localhost:${await freePort()}`;
  await addClient("Wiki", `--origin=${wiki}`);
  await startCaddy({ run, folder }, { issuer, origin: wiki });
  await page.goto(wiki);
  await phone.authenticate(await linkOf(page));
  await phone.approve(await digitsOf(page));
  await expect(page.locator("body")).toHaveText("This is the wiki.");

  await phone.page.goto("/crosslogin/account");
  await phone.tap("Use a passkey on this device");
  await phone.tap("Log that browser out");
  await expect(phone.page.getByText("That browser is logged out")).toBeVisible();
  await page.reload();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Log in to Wiki");
});

test("one tap logs a borrowed computer out of Caddy’s host, mod_auth_openidc and Synapse", async ({
  page,
  phone,
  run,
  folder,
  addClient,
  application,
  baseURL: issuer,
}) => {
  test.slow();
  const wiki = `http://wiki.localhost:${await freePort()}`;
  const intranet = `http://127.0.0.1:${await freePort()}`;
  const chat = `http://127.0.0.1:${await freePort()}`;
  const addWithBackChannel = (name, redirect, logout, ...flags) =>
    addClient(name, `--redirect-uri=${redirect}`, `--backchannel-logout-uri=${logout}`, ...flags);
  const apache = `${intranet}/private/back`;
  const synapse = `${chat}/_synapse/client/oidc`;
  await addClient("Wiki", `--origin=${wiki}`);
  const { client_secret } = await addWithBackChannel(
    "Chat",
    `${synapse}/callback`,
    `${synapse}/backchannel_logout`,
    "--client-id=synapse",
  );
  writeSecret(folder, "synapse", client_secret);
  const machine = { run, folder };
  await Promise.all([
    startCaddy(machine, { issuer, origin: wiki }),
    startApache(machine, {
      issuer,
      origin: intranet,
      client: await addWithBackChannel("Intranet", apache, `${apache}?logout=backchannel`),
      pages: ["private/news"],
      rules: "<Location /private/>\n AuthType openid-connect\n Require valid-user\n </Location>",
    }),
    startSynapse(machine, {
      issuer,
      origin: chat,
      returnOrigin: application,
    }),
  ]);

  /** The computer is borrowed, so each application asks the phone. */
  async function open(url, name) {
    await page.goto(url);
    await phone.authenticate(await linkOf(page));
    await expect(phone.page.getByLabel("Digits")).toBeVisible();
    await expect(phone.page.locator("header")).toContainText(name);
    await phone.approve(await digitsOf(page));
  }
  await open(wiki, "Wiki");
  await expect(page.locator("body")).toHaveText("This is the wiki.");
  await open(`${intranet}/private/news`, "Intranet");
  await expect(page.locator("body")).toHaveText("This is private/news.");
  const matrix = `${chat}/_matrix/client/v3`;
  await open(`${matrix}/login/sso/redirect?redirectUrl=${application}/`, "Chat");
  await page.waitForURL(`${application}/?loginToken=*`);
  const token = new URL(page.url()).searchParams.get("loginToken");
  const login = await page.request.post(`${matrix}/login`, {
    data: { type: "m.login.token", token },
  });
  const headers = { authorization: `Bearer ${(await login.json()).access_token}` };

  async function isLoggedIn() {
    const shows = async (url, text) => (
      await page.goto(url),
      (await page.content()).includes(text)
    );
    return {
      wiki: await shows(wiki, "This is the wiki."),
      intranet: await shows(`${intranet}/private/news`, "This is private/news."),
      chat: (await page.request.get(`${matrix}/account/whoami`, { headers })).ok(),
    };
  }
  expect(await isLoggedIn()).toEqual({ wiki: true, intranet: true, chat: true });
  await phone.tap("Log that computer out");
  await phone.shows("The browser is logged out");
  await expect.poll(isLoggedIn).toEqual({ wiki: false, intranet: false, chat: false });
});
