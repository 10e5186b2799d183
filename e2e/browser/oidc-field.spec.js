// The ways in which real OpenID Connect clients use a browser: pop-ups, posted forms, loopback and kiosks.

import * as openid from "openid-client";

import { digitsOf, expect, inspect, linkOf } from "./support/fixtures.js";
import { approveDevice, openDevice, test } from "./support/provider.js";

const title = (page) => page.getByRole("heading", { level: 1 });

for (const isRegistered of [true, false])
  test(`a pop-up ${isRegistered ? "keeps its opener with" : "loses its opener without"} --popup`, async ({
    page,
    context,
    phone,
    relyingParty,
  }) => {
    const vault = await relyingParty("Vault", `--popup=${isRegistered}`);
    await page.goto(vault.origin);
    const opened = context.waitForEvent("page");
    await page.evaluate((url) => void window.open(url), await vault.begin());
    const popup = await opened;
    await expect(title(popup)).toHaveText("Log in to Vault");
    await phone.authenticate(await linkOf(popup));
    await phone.approve(await digitsOf(popup), { isMine: true });
    expect((await vault.finish(popup)).claims().name).toBe("Annabel");
    expect(await popup.evaluate(() => window.opener !== null)).toBe(isRegistered);
  });

test("form_post delivers the code and any state in a posted form", async ({
  page,
  scan,
  relyingParty,
  baseURL,
}) => {
  const client = await relyingParty("Dotnet");
  const state = `"><script>{{code}}&amp;'é`;
  const posted = page.waitForRequest(`${client.origin}/back`);
  await page.goto(await client.begin({ response_mode: "form_post", state }));
  (await scan(page)).type(await digitsOf(page));
  const request = await posted;
  const headers = await request.allHeaders();
  expect([request.method(), headers.origin]).toEqual(["POST", baseURL]);
  const received = new Request(request.url(), {
    method: "POST",
    headers: { "content-type": headers["content-type"] },
    body: request.postData(),
  });
  const checks = { ...client.checks, expectedState: state };
  const tokens = await openid.authorizationCodeGrant(client.config, received, checks);
  expect(tokens.claims().name).toBe("Annabel");
});

test("a public client on loopback gets a code after a login for it, and else only once the person agrees", async ({
  page,
  scan,
  relyingParty,
}) => {
  const tool = await relyingParty("Terminal", "--public");
  await page.goto(await tool.begin());
  (await scan(page)).type(await digitsOf(page));
  await tool.finish(page);

  await page.goto(await tool.begin());
  await expect(title(page)).toHaveText("Continue to Terminal?");
  await inspect(page, "oidc-continue");
  await page.getByRole("link", { name: "Cancel" }).click();
  await expect(tool.finish(page)).rejects.toMatchObject({ error: "access_denied" });

  await page.goto(await tool.begin());
  await page.getByRole("link", { name: "Continue" }).click();
  expect((await tool.finish(page)).claims().name).toBe("Annabel");
});

test("a kiosk's own page completes the device grant with fetch", async ({
  page,
  phone,
  relyingParty,
  baseURL,
}) => {
  const kiosk = await relyingParty("Kiosk", "--public", "--device");
  const { client_id } = kiosk.config.clientMetadata();
  const post = (route, fields) =>
    page.evaluate(
      async ([url, fields]) =>
        (await fetch(url, { method: "POST", body: new URLSearchParams(fields) })).json(),
      [`${baseURL}/crosslogin/oidc/${route}`, { client_id, ...fields }],
    );
  await page.goto(kiosk.origin.replace("127.0.0.1", "localhost"));
  expect((await post("device", {})).error_description).toContain("only from the origin of");

  await page.goto(kiosk.origin);
  const { device_code, user_code, verification_uri_complete } = await post("device", {});
  await openDevice(phone, verification_uri_complete, "Kiosk");
  await approveDevice(phone, user_code);
  const grant_type = "urn:ietf:params:oauth:grant-type:device_code";
  await expect.poll(() => post("token", { grant_type, device_code })).toHaveProperty("id_token");
});
