// Other people's OpenID Connect clients, unchanged, against the provider.

import { existsSync } from "node:fs";
import { join } from "node:path";

import * as openid from "openid-client";

import { startApache } from "./support/applications.js";
import { digitsOf, expect } from "./support/fixtures.js";
import { freePort, root } from "./support/programs.js";
import { approveDevice, openDevice, test, untilServing } from "./support/provider.js";

test("openid-client logs in by QR code, checks signatures, refreshes, revokes and logs out", async ({
  page,
  scan,
  relyingParty,
  operator,
}) => {
  const wiki = await relyingParty("Wiki");
  const { config } = wiki;
  await page.goto(await wiki.begin());
  (await scan(page)).type(await digitsOf(page));
  const first = await wiki.finish(page, { maxAge: 60 });
  const { sub } = first.claims();
  expect(await operator("accounts", "list")).toContain(`${sub}\tactive\tAnnabel`);
  expect(first.claims()).toMatchObject({ groups: [], amr: ["pop", "user", "mfa", "mca"] });

  await operator("accounts", "groups", "Annabel", "--add=staff");
  await operator("rotate-signing-key");
  const second = await openid.refreshTokenGrant(config, first.refresh_token);
  const person = { sub, preferred_username: "Annabel", groups: ["staff"] };
  expect(second.claims()).toMatchObject(person);
  expect(await openid.fetchUserInfo(config, second.access_token, sub)).toMatchObject(person);
  await openid.tokenRevocation(config, second.refresh_token);
  const ended = { error: "invalid_grant" };
  await expect(openid.refreshTokenGrant(config, second.refresh_token)).rejects.toMatchObject(ended);

  await page.goto(await wiki.begin({ prompt: "none", id_token_hint: first.id_token }));
  const third = await wiki.finish(page);
  const out = { id_token_hint: third.id_token, post_logout_redirect_uri: `${wiki.origin}/out` };
  await page.goto(openid.buildEndSessionUrl(config, out).href);
  await expect(page).toHaveURL(`${wiki.origin}/out`);
  await expect(openid.refreshTokenGrant(config, third.refresh_token)).rejects.toMatchObject(ended);
  await page.goto(await wiki.begin({ prompt: "none" }));
  await expect(wiki.finish(page)).rejects.toMatchObject({ error: "login_required" });
});

test("Apache’s mod_auth_openidc logs in by QR code, admits by group, and logs out", async ({
  page,
  scan,
  run,
  folder,
  addClient,
  operator,
  baseURL,
}) => {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const uriFlags = [`--redirect-uri=${origin}/private/back`, `--logout-uri=${origin}/out`];
  const client = await addClient("Intranet", ...uriFlags);
  const pages = ["out", "private/staff", "private/admins"];
  const rules = `<Location /private/>
      AuthType openid-connect
      Require claim groups:staff
    </Location>
    <Location /private/admins>
      Require claim groups:admins
    </Location>`;
  await startApache({ run, folder }, { issuer: baseURL, origin, client, pages, rules });
  await operator("accounts", "groups", "Annabel", "--add=staff");

  await page.goto(`${origin}/private/staff?page=2`);
  (await scan(page)).type(await digitsOf(page));
  await expect(page.locator("body")).toHaveText("This is private/staff.");
  await expect(page).toHaveURL(`${origin}/private/staff?page=2`);
  expect((await page.goto(`${origin}/private/admins`)).status()).toBe(401);

  await page.goto(`${origin}/private/back?logout=${encodeURIComponent(`${origin}/out`)}`);
  await expect(page.locator("body")).toHaveText("This is out.");
  await page.goto(`${origin}/private/staff`);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Log in to Intranet");
});

test("Authlib logs in by QR code", async ({ page, scan, run, addClient, baseURL }) => {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const { client_id, client_secret } = await addClient("Flask", `--redirect-uri=${origin}/back`);
  run(
    "/usr/bin/env",
    ...["PYTHONDONTWRITEBYTECODE=1", "NO_PROXY=localhost", `FLASK_ISSUER=${baseURL}`],
    ...[`FLASK_HOME_CLIENT_ID=${client_id}`, `FLASK_HOME_CLIENT_SECRET=${client_secret}`],
    join(root, ".tools/authlib/bin/flask"),
    ...["--app=e2e/browser/support/authlib_app.py", "run", `--port=${port}`],
  );
  await untilServing(origin);
  await page.goto(`${origin}/login`);
  const answered = page.waitForResponse((response) => response.url().startsWith(`${origin}/back`));
  (await scan(page)).type(await digitsOf(page));
  const { id_token, userinfo } = await (await answered).json();
  expect(id_token).toMatchObject({ iss: baseURL, aud: client_id, name: "Annabel" });
  expect(userinfo).toMatchObject({ sub: id_token.sub, name: "Annabel" });
});

test("openid-client completes the device grant", async ({ phone, relyingParty }) => {
  const { config } = await relyingParty("Television", "--public", "--device");
  const device = await openid.initiateDeviceAuthorization(config, { scope: "openid profile" });
  const polling = openid.pollDeviceAuthorizationGrant(config, device);
  await openDevice(phone, device.verification_uri_complete, "Television");
  await approveDevice(phone, device.user_code);
  expect((await polling).claims()).toMatchObject({
    name: "Annabel",
    amr: expect.arrayContaining(["mca"]),
  });
});

test("oidc-agent completes the device grant", async ({
  phone,
  run,
  folder,
  addClient,
  baseURL,
}) => {
  const { client_id, client_secret } = await addClient("Terminal", "--device");
  const socket = join(folder, "agent");
  const home = [`HOME=${folder}`, "NO_PROXY=localhost"];
  run("/usr/bin/env", ...home, "oidc-agent", "--console", `--socket-path=${socket}`);
  await expect.poll(() => existsSync(socket)).toBe(true);
  const generator = run(
    "/usr/bin/env",
    ...[...home, `OIDC_SOCK=${socket}`, "oidc-gen", "--only-at", "-m", "--flow=device"],
    ...["--prompt=none", "--no-url-call", `--issuer=${baseURL}`, "--scope=openid profile"],
    ...[`--client-id=${client_id}`, `--client-secret=${client_secret}`],
  );
  const [, link, code] = await generator.says(/(http\S+)\s+And enter the code: (\S+)/);
  await phone.page.goto(link);
  await phone.tap("Use a passkey on this device");
  await phone.page.getByLabel("Type the code").fill(code);
  await phone.tap("Continue");
  await expect(phone.page.getByRole("heading")).toHaveText("Log in to Terminal on a device?");
  await phone.tap("Approve");

  await generator.exits(0);
  const headers = { authorization: `Bearer ${generator.output.match(/\w{32}\.\S+/)[0]}` };
  const reply = await fetch(`${baseURL}/crosslogin/oidc/userinfo`, { headers });
  expect(await reply.json()).toMatchObject({ name: "Annabel" });
});

test("the tutorial’s JupyterHub logs in by QR code", async ({
  page,
  scan,
  run,
  folder,
  addClient,
  baseURL,
}) => {
  test.slow();
  const port = await freePort();
  const hub = await freePort();
  const proxy = await freePort();
  // JupyterHub's own choice is not held for the notebook server, and JupyterHub takes any answer
  // on that port, also another test's 404, for the notebook server's.
  const notebook = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const client = await addClient("JupyterHub", `--redirect-uri=${origin}/hub/oauth_callback`);
  const tools = [".tools/jupyterlab/bin", "node_modules/.bin"].map((path) => join(root, path));
  const lab = ["--allow-root", "--LabApp.news_url=None", "--LabApp.extension_manager=readonly"];
  lab.push("--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate");
  const jupyter = run(
    "/usr/bin/env",
    ...[`--chdir=${folder}`, `PATH=${[...tools, process.env.PATH].join(":")}`, `ISSUER=${baseURL}`],
    ...[`OAUTH_CLIENT_ID=${client.client_id}`, `OAUTH_CLIENT_SECRET=${client.client_secret}`],
    join(root, "examples/jupyterhub/start"),
    ...[`--port=${port}`, `--JupyterHub.hub_port=${hub}`, `--Spawner.port=${notebook}`],
    `--ConfigurableHTTPProxy.api_url=http://127.0.0.1:${proxy}`,
    `--SimpleLocalProcessSpawner.home_dir_template=${folder}/{username}`,
    ...lab.map((flag) => `--Spawner.args=${flag}`),
  );
  try {
    await expect.poll(() => jupyter.output, { timeout: 60_000 }).toContain("is now running");
    await page.goto(origin);
    await page.getByText("Sign in with Crosslogin").click();
    (await scan(page)).type(await digitsOf(page));
    await expect(page.locator(".jp-LauncherCard").first()).toBeVisible({ timeout: 90_000 });
    await expect(page).toHaveURL(/\/user\/annabel\/lab/);
  } finally {
    // JupyterHub stops its proxy and the notebook server on SIGTERM, and not on SIGKILL.
    jupyter.child.kill("SIGTERM");
    await jupyter.closed;
  }
});
