// One set-up file, no mail server, and three real applications, as docs/recipes.md has them.

import { writeFileSync } from "node:fs";
import { join } from "node:path";

import {
  recipe,
  startGitea,
  startOauth2Proxy,
  startSynapse,
  writeSecret,
} from "./support/applications.js";
import { digitsOf, expect, linkOf } from "./support/fixtures.js";
import { freePort, operatorIn } from "./support/programs.js";
import { test as base } from "./support/provider.js";

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  async origins({}, use) {
    const origins = { login: `http://localhost:${await freePort()}` };
    for (const host of ["git", "photos", "chat"])
      origins[host] = `http://127.0.0.1:${await freePort()}`;
    await use(origins);
  },

  /** The file is applied before any server has run. */
  async baseURL({ run, folder, origins }, use) {
    for (const name of ["gitea", "oauth2-proxy", "synapse"]) writeSecret(folder, name);
    const file = join(folder, "crosslogin.toml");
    writeFileSync(file, recipe("crosslogin.toml", origins));
    expect(await operatorIn(folder, run)("apply", file)).toContain("+ application Gitea");
    const flags = [
      `--public-url=${origins.login}`,
      `--listen=127.0.0.1:${new URL(origins.login).port}`,
    ];
    const server = run(
      "crosslogin",
      "serve",
      ...flags,
      `--database=sqlite://${folder}/db`,
      "--oidc",
    );
    await server.says(/listening/);
    await use(origins.login);
  },
});

test("one file sets up Gitea, oauth2-proxy and Synapse, and a person logs in to each by QR code", async ({
  page,
  newPhone,
  run,
  folder,
  operator,
  application,
  origins: { login: issuer, git, photos, chat },
}) => {
  test.slow();
  const machine = { run, folder };
  await Promise.all([
    startGitea(machine, { issuer, origin: git }),
    startOauth2Proxy(machine, { issuer, origin: photos, upstream: application }),
    startSynapse(machine, { issuer, origin: chat, returnOrigin: application }),
  ]);
  const phone = await newPhone();
  await phone.page.goto((await operator("invite", "maria")).match(/http\S+/)[0]);
  await phone.tap("Make a passkey");
  await expect(phone.page).toHaveURL(/account$/);

  /** The computer is borrowed, so each application asks the phone. */
  async function scanFor(name) {
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(`Log in to ${name}`);
    await phone.authenticate(await linkOf(page));
    await phone.approve(await digitsOf(page));
  }
  const email = "maria@home.example";

  await page.goto(`${git}/user/login`);
  await page.getByRole("link", { name: "Sign in with crosslogin" }).click();
  await scanFor("Gitea");
  await page.waitForURL(`${git}/`);
  await page.goto(`${git}/-/admin/users`);
  await expect(page.getByRole("row", { name: "maria" })).toContainText(email);
  await page.goto(`${git}/user/settings`);
  await expect(page.getByLabel("Full Name")).toHaveValue("Мария");

  await page.goto(`${photos}/album`);
  await scanFor("Photos");
  await page.waitForURL(`${photos}/album`);
  expect(await (await page.request.get(`${photos}/oauth2/userinfo`)).json()).toMatchObject({
    email,
    groups: ["admins", "family"],
    preferredUsername: "maria",
  });

  const matrix = `${chat}/_matrix/client/v3`;
  await page.goto(`${matrix}/login/sso/redirect?redirectUrl=${application}/`);
  await scanFor("Chat");
  await page.waitForURL(`${application}/?loginToken=*`);
  const data = { type: "m.login.token", token: new URL(page.url()).searchParams.get("loginToken") };
  const { user_id, access_token } = await (
    await page.request.post(`${matrix}/login`, { data })
  ).json();
  const headers = { authorization: `Bearer ${access_token}` };
  const profile = await page.request.get(`${matrix}/profile/${user_id}`, { headers });
  expect([user_id, await profile.json()]).toEqual(["@maria:localhost", { displayname: "Мария" }]);
});
