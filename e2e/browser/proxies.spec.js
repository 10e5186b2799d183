// Checks what applications need from a proxy, against nginx, Caddy and Traefik.

import { once } from "node:events";
import { json, text } from "node:stream/consumers";

import { digitsOf, expect, linkOf } from "./support/fixtures.js";
import { PROXIES, test } from "./support/proxies.js";

const UPGRADE = { connection: "keep-alive, Upgrade", upgrade: "websocket" };
const PREFLIGHT = {
  method: "OPTIONS",
  headers: {
    origin: "https://other.example",
    "access-control-request-method": "PUT",
    "remote-user": "root",
  },
};
const RETURN_PATHS = {
  "a query": "/p?a=1&b=x%26y",
  "a fragment": "/app#/view/17?tab=2",
  "2,000 characters": `/p?${"a=1&".repeat(500)}`,
  "8,000 characters that all need escaping": `/p?${"&".repeat(7997)}`,
};

for (const proxy of Object.keys(PROXIES)) {
  test.describe(proxy, () => {
    test.use({ front: proxy });

    test.describe(() => {
      test.use({ setUp: { flags: ["--trusted-proxy=127.0.0.1", "--oidc"] } });

      test("an OpenID Connect login passes, with the longest state", async ({
        page,
        scan,
        operator,
        send,
        deployment,
      }) => {
        const redirect_uri = `${deployment.origin}/back`;
        const state = '"'.repeat(4096);
        const added = await operator(
          "clients",
          "add",
          "Wiki",
          "--json",
          `--redirect-uri=${redirect_uri}`,
        );
        const { client_id, client_secret } = JSON.parse(added);
        const provider = await json(await send("/.well-known/openid-configuration"));
        const query = new URLSearchParams({
          client_id,
          redirect_uri,
          state,
          response_type: "code",
        });
        await page.goto(`${provider.authorization_endpoint}?${query}`);
        (await scan(page)).type(await digitsOf(page));
        await page.waitForURL(`${redirect_uri}?*`);
        const back = Object.fromEntries(new URL(page.url()).searchParams);
        expect(back).toMatchObject({ state, iss: deployment.origin });

        const fields = {
          grant_type: "authorization_code",
          code: back.code,
          redirect_uri,
          client_id,
          client_secret,
        };
        const reply = await send(new URL(provider.token_endpoint).pathname, {
          method: "POST",
          headers: { "content-type": "application/x-www-form-urlencoded" },
          body: String(new URLSearchParams(fields)),
        });
        expect(await json(reply)).toHaveProperty("id_token");
      });
    });

    for (const [kind, path] of Object.entries(RETURN_PATHS)) {
      test(`a login leads back to a URL with ${kind}`, async ({ page, scan, baseURL }) => {
        await page.goto(path);
        await expect(page).toHaveURL(/\/auth\/signin\?return=/);
        expect(await linkOf(page)).toContain(`${baseURL}/auth/login#`);
        const app = await scan(page);
        await app.says(/, on this network/);
        app.type(await digitsOf(page));
        await expect(page).toHaveURL(baseURL + path);
        expect(JSON.parse(await page.locator("pre").textContent())).toMatchObject({
          url: path.split("#")[0],
          headers: { "remote-user": "Annabel" },
        });
        expect(await page.context().cookies()).toMatchObject([
          { name: "__Host-crosslogin", secure: true },
        ]);
      });
    }

    // Chromium caches nothing from a host with the tests' certificate, so only the header is checked.
    test("a browser may keep a page only if the service says so", async ({ send, cookie }) => {
      const caching = async (path) =>
        (await send(path, { headers: { cookie } })).headers["cache-control"];
      expect([await caching("/page"), await caching("/lasting")]).toEqual([
        // Traefik cannot set a header only where the service has left it out.
        proxy === "traefik" ? undefined : "no-cache",
        "max-age=60",
      ]);
    });

    test("the base path leads to the sign-in page, with or without its slash", async ({ send }) => {
      for (const path of ["/auth", "/auth/"])
        expect((await send(path)).headers.location).toBe("/auth/signin?return=/auth/account");
    });

    test("without a session, nothing reaches the service or the private API", async ({ send }) => {
      for (const [path, request, status] of [
        ["/api", {}, 401],
        ["/api", { method: "POST", body: "x" }, 401],
        ["/api", PREFLIGHT, 401],
        ["/socket", { headers: UPGRADE }, 401],
        ["/auth/private/authenticated", {}, proxy === "traefik" ? 403 : 404],
      ]) {
        expect((await send(path, request)).statusCode, JSON.stringify(request)).toBe(status);
      }
    });

    test("the service gets the proxy’s word, and none of the client’s", async ({
      send,
      cookie,
      baseURL,
      deployment,
    }) => {
      const forged =
        `remote-id remote-user remote-groups remote-email remote_id remote_user forwarded
        x-forwarded-for x-forwarded-host x-forwarded-proto x-real-ip x_forwarded_for`.split(/\s+/);
      const headers = Object.fromEntries(forged.map((name) => [name, "root"]));
      const connection = "remote-user, x-real-ip";
      const seen = (await json(await send("/", { headers: { ...headers, cookie, connection } })))
        .headers;
      const { account } = await json(await send("/auth/session", { headers: { cookie } }));
      const { host } = new URL(baseURL);
      expect(seen).toMatchObject({
        host,
        cookie,
        "remote-id": account.id,
        "remote-user": "Bob",
        "remote-name": "Bob",
        "x-forwarded-for": "127.0.0.1",
        "x-real-ip": "127.0.0.1",
        "x-forwarded-host": host,
        "x-forwarded-proto": "https",
      });
      expect(seen["remote-groups"] ?? "").toBe("");
      expect(Object.values(seen).filter((value) => value.includes("root"))).toEqual([]);
      expect(deployment.server.output).not.toContain("WARN");
    });

    test("a WebSocket opens, and no other upgrade does", async ({ send, cookie }) => {
      const { statusCode, socket } = await send("/socket", { headers: { ...UPGRADE, cookie } });
      expect(statusCode).toBe(101);
      socket.write("ping");
      expect(String(await once(socket, "data"))).toBe("ping");
      socket.destroy();
      for (const upgrade of ["h2c", ["h2c", "websocket"], "h2c, websocket"]) {
        const reply = await send("/", { headers: { ...UPGRADE, upgrade, cookie } });
        reply.socket.destroy();
        expect(reply.headers.upgrade ?? "", String(upgrade)).not.toContain("h2c");
      }
    });

    test("the service has every path of its own, and hears of no other host", async ({
      send,
      cookie,
    }) => {
      expect(await json(await send("/check", { headers: { cookie } }))).toMatchObject({
        url: "/check",
      });
      const inCapitals = { cookie, host: "App.Localhost" };
      expect(await text(await send("/", { headers: inCapitals }))).toContain("Bob");
      for (const host of ["evil.example", "app.localhost:@evil.example"])
        expect(await text(await send("/", { headers: { cookie, host } }))).not.toContain("Bob");
    });

    test("an upload arrives whole", async ({ send, cookie }) => {
      const reply = await send("/files", {
        method: "PUT",
        headers: { cookie },
        body: Buffer.alloc(2_000_000),
      });
      expect(await json(reply)).toMatchObject({ method: "PUT", bytes: 2_000_000 });
    });

    test("an event arrives before its stream ends", async ({ send, cookie }) => {
      const stream = await send("/events", { headers: { cookie } });
      expect(String(await once(stream, "data"))).toBe("data: 1\n\n");
      stream.destroy();
    });

    test("a page load through a service worker leads to the sign-in page", async ({
      page,
      send,
      cookie,
      baseURL,
    }) => {
      const [name, value] = cookie.split("=");
      await page.context().addCookies([{ name, value, url: baseURL, secure: true }]);
      await page.goto("/app");
      await expect(page).toHaveURL("/app");
      await page.evaluate(async () => {
        await navigator.serviceWorker.register("/worker.js");
        await navigator.serviceWorker.ready;
      });
      expect((await page.reload()).fromServiceWorker()).toBe(true);
      await send("/auth/logout", { method: "POST", headers: { cookie } });
      await page.reload();
      await expect(page).toHaveURL(/\/auth\/signin\?return=%2Fapp$/);
      await expect(page.locator("#qr")).toBeVisible();
    });

    test.describe(() => {
      test.use({ setUp: { flags: ["--trusted-proxy=127.0.0.1", "--allow-preflight"] } });

      test("an allowed preflight reaches the service as nobody", async ({ send }) => {
        const { method, headers } = await json(await send("/api", PREFLIGHT));
        expect([method, headers["remote-user"] ?? "", headers["remote-id"] ?? ""]).toEqual([
          "OPTIONS",
          "",
          "",
        ]);
        const upgrade = { ...PREFLIGHT, headers: { ...PREFLIGHT.headers, ...UPGRADE } };
        expect((await send("/socket", upgrade)).statusCode).toBe(proxy === "traefik" ? 403 : 200);
        const claims = { "x-forwarded-method": "OPTIONS", "x-original-method": "OPTIONS" };
        expect(
          (await send("/api", { headers: { ...PREFLIGHT.headers, ...claims } })).statusCode,
        ).toBe(401);
      });
    });
  });
}

test(
  "behind stock nginx, a scan after 70 seconds finds a request waiting",
  { tag: "@waits" },
  async ({ page, context, scan }) => {
    test.slow();
    const claims = [];
    context.on(
      "response",
      (response) => response.url().endsWith("/claim") && claims.push(response.status()),
    );
    await page.goto("/");
    // This waits in real time, because the long poll must stay within nginx's own 60-second timeout.
    await page.waitForTimeout(70_000);
    await scan(page);
    await digitsOf(page);
    expect(new Set(claims)).toEqual(new Set([200]));
    expect(claims.length).toBeLessThan(6);
  },
);
