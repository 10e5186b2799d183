// Checks several hosts and an OpenID Connect client, behind real nginx, Caddy and Traefik with the shipped files.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { json } from "node:stream/consumers";

import { digitsOf, expect, inspect } from "./support/fixtures.js";
import { root } from "./support/programs.js";
import { PROXIES, test as base } from "./support/proxies.js";

const test = base.extend({
  /** The origins of two listed hosts, and of a third host that only the proxy knows. */
  async hosts({ baseURL, operator }, use) {
    const [wiki, vault, stray] = ["wiki", "vault", "stray"].map((host) =>
      baseURL.replace("app", host),
    );
    await operator("clients", "add", "Wiki", `--origin=${wiki}`);
    await operator("clients", "add", "Vault", `--origin=${vault}`, "--group=admins");
    await use({ wiki, vault, stray });
  },
});

const title = (page) => page.getByRole("heading", { level: 1 });
const echoed = async (page) => JSON.parse(await page.locator("pre").textContent());

/** Rules that an operator might add to each shipped file: refusals, open paths and settings. */
const ADDED_RULES = {
  nginx: (file) => {
    const pass = "proxy_pass http://$crosslogin_service$request_uri;";
    const open = `if ($crosslogin_parent_segment) { return 400; } ${pass}`;
    const added = String.raw`
      location /setup/ { return 403; }
      location = /install { return 403; }
      location ~ \.env$ { return 403; }
      location /auth/admin { return 403; }
      location /api/ { ${open} }
      location = /hook { ${open} }
      location ~ \.webmanifest$ { ${open} }
    }
`;
    return file
      .replace(/}\n$/, () => added)
      .replace("proxy_read_timeout 1d;", (line) => `${line} location /routed/ { ${pass} }`);
  },
  caddy: (file) => {
    const pass = "reverse_proxy 127.0.0.1:3000";
    const open = ["import refuse_parent_segments", pass];
    const block = (head, ...body) => [`${head} {`, ...body, "}"];
    const rules = [
      "@added path /install *.env /auth/admin*",
      "respond @added 403",
      ...block("handle /setup/*", "respond 403"),
      ...block("handle /api/*", ...open),
      ...block("handle /hook", ...open),
      "@manifest path *.webmanifest",
      ...block("handle @manifest", ...open),
      ...block("handle /apis", "header Cache-Control no-store"),
      ...block("route /routed/*", pass),
    ];
    return file.replaceAll(
      /^((#?)\w+\.example \{\n.*?^\2)\}\n/gms,
      (_, host, comment) => `${host}${rules.map((rule) => `\t${rule}\n${comment}`).join("")}}\n`,
    );
  },
};

for (const proxy of Object.keys(PROXIES)) {
  test.describe(proxy, () => {
    const flags = ["--trusted-proxy=127.0.0.1", "--oidc"];
    test.use({ front: proxy, setUp: { flags, hosts: ["wiki", "vault", "stray"] } });

    test("one scan opens two hosts and a client, a group keeps one shut, and one logout ends all", async ({
      page,
      context,
      scan,
      hosts: { wiki, vault },
      operator,
      send,
      baseURL,
      deployment,
    }) => {
      const url = `${wiki}/auth/page?a=1&b=x%26y#/view/17`;
      await page.goto(url);
      await expect(title(page)).toHaveText("Log in to Wiki");
      (await scan(page)).type(await digitsOf(page));
      await expect(page).toHaveURL(url);
      expect(await echoed(page)).toMatchObject({
        url: "/auth/page?a=1&b=x%26y",
        headers: { "remote-user": "Annabel", host: new URL(wiki).host },
      });

      await page.goto(`${vault}/keys`);
      await expect(title(page)).toHaveText("You have no access to Vault");
      await operator("accounts", "groups", "Annabel", "--add=admins");
      await page.reload();
      await expect(page).toHaveURL(`${vault}/keys`);
      expect((await echoed(page)).headers["remote-groups"]).toBe("admins");

      const redirect_uri = `${baseURL}/back`;
      const added = await operator(
        "clients",
        "add",
        "Photos",
        "--json",
        `--redirect-uri=${redirect_uri}`,
      );
      const { client_id, client_secret } = JSON.parse(added);
      const exchange = async (fields) => {
        const body = String(new URLSearchParams({ client_id, client_secret, ...fields }));
        const headers = { "content-type": "application/x-www-form-urlencoded" };
        return json(await send("/auth/oidc/token", { method: "POST", headers, body }));
      };
      await page.goto(
        `/auth/oidc/authorize?${new URLSearchParams({ client_id, redirect_uri, response_type: "code" })}`,
      );
      const code = new URL(page.url()).searchParams.get("code");
      const { refresh_token } = await exchange({
        grant_type: "authorization_code",
        code,
        redirect_uri,
      });
      expect(await exchange({ grant_type: "refresh_token", refresh_token })).toHaveProperty(
        "id_token",
      );

      const cookies = (await context.cookies()).filter(({ name }) => !name.includes("ticket"));
      expect(cookies.map(({ domain, name }) => `${domain} ${name}`).sort()).toEqual([
        "app.localhost __Host-crosslogin",
        "vault.localhost __Host-crosslogin-host",
        "wiki.localhost __Host-crosslogin-host",
      ]);
      await page.goto("/auth/account");
      await expect(page.locator("#grants strong")).toHaveText(["Photos", "Vault", "Wiki"]);
      await page.getByRole("button", { name: "Log out", exact: true }).click();
      await expect(page).toHaveURL(/signin/);
      expect(await exchange({ grant_type: "refresh_token", refresh_token })).toMatchObject({
        error: "invalid_grant",
      });
      for (const [origin, name] of [
        [wiki, "Wiki"],
        [vault, "Vault"],
      ]) {
        await page.goto(origin);
        await expect(title(page)).toHaveText(`Log in to ${name}`);
      }
      expect(deployment.server.output).not.toContain("WARN");
    });

    test("tabs that arrive at once all get in, the longest URL among them", async ({
      context,
      scan,
      hosts: { wiki },
    }) => {
      const urls = ["/1", "/2", "/3", `/p?${"&".repeat(7997)}`].map((path) => wiki + path);
      const tabs = await Promise.all(urls.map(() => context.newPage()));
      await Promise.all(tabs.map((tab, index) => tab.goto(urls[index])));
      const last = tabs.at(-1);
      (await scan(last)).type(await digitsOf(last));
      await expect(last).toHaveURL(urls.at(-1));
      await context.clearCookies({ name: "__Host-crosslogin-host" });
      await Promise.all(tabs.map((tab) => tab.reload({ waitUntil: "commit" })));
      for (const [index, tab] of tabs.entries()) {
        await expect(tab).toHaveURL(urls[index]);
        expect((await echoed(tab)).headers["remote-user"]).toBe("Annabel");
      }
    });

    test("a host can use no other’s cookie, and reaches neither the account nor the server", async ({
      page,
      context,
      cookie,
      send,
      baseURL,
      hosts: { wiki, stray },
      operator,
    }) => {
      const [name, value] = cookie.split("=");
      await operator("accounts", "groups", "Bob", "--add=admins");
      await context.addCookies([{ name, value, url: baseURL, secure: true }]);
      await page.goto(wiki);
      const seen = (await echoed(page)).headers.cookie;
      expect(seen).not.toContain(value);
      const [app, vault] = ["app", "vault"].map(
        (name) => new URL(baseURL.replace("app", name)).host,
      );
      for (const [host, headers, status] of [
        ["wiki", { cookie: seen }, 200],
        ["vault", { cookie: seen }, 401],
        ["app", { cookie: seen }, 401],
        ["vault", { cookie }, 401],
        ["stray", { cookie }, 401],
        [
          "vault",
          { cookie: seen, "x-forwarded-host": "wiki.localhost", "x-original-url": wiki },
          401,
        ],
        ["vault", { cookie, "x-forwarded-host": app, "x-original-url": `https://${app}/` }, 401],
      ]) {
        expect((await send("/", { host, headers })).statusCode, `${host} ${headers.cookie}`).toBe(
          status,
        );
      }
      for (const [cookie, other] of [
        [seen, "wiki"],
        [`${name}=${value}`, "app"],
      ]) {
        const headers = { cookie, host: `vault.localhost:1,${other}.localhost` };
        expect((await send("/", { host: "vault", headers })).statusCode).toBeGreaterThan(399);
      }
      // A request line may name another host than the Host header does.
      const disguised = await send(`https://${vault}/`, {
        host: "wiki",
        headers: { cookie: seen },
      });
      expect(disguised.statusCode).toBeGreaterThan(399);

      for (const path of [
        "/auth/session",
        "/auth/private/x",
        "/.well-known/crosslogin",
        // Traefik resolves a `..` before it routes.
        proxy === "traefik" ? "/b%2Fc" : "/a/../b%2Fc",
      ])
        expect(
          await json(await send(path, { host: "wiki", headers: { cookie: seen } })),
        ).toMatchObject({ url: path });
      const answer = await page.evaluate(
        (url) => fetch(url, { credentials: "include" }).then((reply) => reply.text(), String),
        `${baseURL}/auth/session`,
      );
      expect(answer).toContain("TypeError");

      await page.goto(stray);
      await expect(title(page)).toHaveText("This host is not listed");
      await expect(page.getByRole("code")).toHaveText("stray.localhost");
      await inspect(page, "host-unlisted");
    });

    test.describe(() => {
      // In Traefik, each rule is a router of its own. paths.spec.js has those.
      if (proxy === "traefik") return;
      test.use({ setUp: { flags, hosts: ["wiki"], edit: ADDED_RULES[proxy] } });

      test("a rule that the operator adds applies on every host", async ({
        send,
        cookie,
        hostSession,
        hosts,
      }) => {
        expect(hosts.wiki).toBeTruthy();
        const sessions = { wiki: await hostSession("wiki"), app: cookie };
        for (const [host, cookie] of Object.entries(sessions)) {
          const refused = ["/setup/1", "//%73etup/1", "/install", "/a/.env", "/auth/.env"];
          for (const path of [...refused, "/auth/admin"]) {
            const reply = await send(path, { host, headers: { cookie } });
            expect(reply.statusCode, host + path).toBe(403);
          }
          for (const path of ["/api/1", "/api/a..b/..c?back=/../", "/hook", "/a.webmanifest"]) {
            const reply = await send(path, { host, headers: { "remote-user": "root" } });
            expect(reply.statusCode, host + path).toBe(200);
            const { url, headers } = await json(reply);
            expect([url, headers["remote-user"]]).toEqual([path, undefined]);
          }
          const intoAnOpenPath = ["/admin/..%2fhook", "/admin/%2e%2E/api/1", "/a/b/../../hook"];
          const outOfAnOpenPath = ["/api/..;/admin", "/api/..%5cadmin", "/api/..\\admin"];
          for (const path of [...intoAnOpenPath, ...outOfAnOpenPath])
            expect((await send(path, { host })).statusCode, host + path).toBe(400);
          for (const path of ["/routed/1", "/setup", "/install/1", "/apis", "/hook/1"]) {
            expect((await send(path, { host })).statusCode, host + path).toBe(401);
            const reply = await send(path, { host, headers: { cookie } });
            expect((await json(reply)).headers["remote-user"]).toBe("Bob");
          }
        }

        for (const path of ["/auth/healthz", "/auth/private/authenticated", "/crosslogin/auth/"]) {
          expect((await send(path, { host: "wiki" })).statusCode, path).toBe(401);
          const reply = await send(path, { host: "wiki", headers: { cookie: sessions.wiki } });
          expect(await json(reply)).toMatchObject({ url: path });
        }
        expect(await json(await send("/auth/healthz"))).toEqual({ status: "ok" });
        // The server would answer 405 to a GET, so the 404 is the proxy's.
        for (const path of ["/auth/private/", "/auth//%70rivate/", "/auth/a/../private/"])
          expect((await send(`${path}authenticated`)).statusCode, path).toBe(404);
      });
    });

    test.describe(() => {
      const file = { nginx: "nginx.conf", caddy: "Caddyfile" }[proxy];
      if (!file) return;
      const edit = () => readFileSync(join(root, "e2e/released/67a3b02/deploy", file), "utf8");
      test.use({ setUp: { flags, hosts: ["wiki"], edit } });

      test("the file of release 0.2.0 still protects each host", async ({
        send,
        cookie,
        hostSession,
        hosts,
      }) => {
        expect(hosts.wiki).toBeTruthy();
        for (const [host, session] of [
          ["app", cookie],
          ["wiki", await hostSession("wiki")],
        ]) {
          const { headers } = await json(await send("/", { host, headers: { cookie: session } }));
          expect(headers["remote-user"], host).toBe("Bob");
        }
        expect((await send("/", { host: "wiki", headers: { cookie } })).statusCode).toBe(401);
      });
    });

    test("forward auth at the public URL never skips a host’s group", async ({
      send,
      cookie,
      hosts: { vault },
    }) => {
      const headers = { cookie, "x-forwarded-host": new URL(vault).host, "x-forwarded-uri": "/" };
      // nginx keeps X-Forwarded-Host, so the server asks for the host's session. The others replace it.
      const reply = await send("/auth/auth/forward", { headers });
      expect(reply.statusCode).toBe(proxy === "nginx" ? 401 : 403);
    });

    test.describe(() => {
      // With these edits, the server sees a browser that keeps no cookie for the host.
      const edit = (file) =>
        file
          .replace(/.*add_header Set-Cookie.*/, "")
          .replace("\trequest_header -Forwarded", "\trequest_header -Cookie")
          .replace("trustForwardHeader: false", "authRequestHeaders: [Accept]");
      test.use({ setUp: { flags, hosts: ["wiki"], edit } });

      test("where cookies do not reach a host, a page says so and nothing loops", async ({
        page,
        context,
        cookie,
        baseURL,
        hosts: { wiki },
      }) => {
        const [name, value] = cookie.split("=");
        await context.addCookies([{ name, value, url: baseURL, secure: true }]);
        await page.goto(`${wiki}/page`);
        await expect(title(page)).toHaveText("Wiki did not get your login");
        await expect(page.getByRole("link")).toHaveAttribute("href", `${wiki}/page`);
        await inspect(page, "host-no-cookies");
      });
    });
  });
}

test.describe(() => {
  test.use({ setUp: { hosts: ["wiki"] } });

  test("before any host is listed, the sign-in page says that it leads elsewhere", async ({
    page,
    baseURL,
  }) => {
    await page.goto(baseURL.replace("app", "wiki"));
    await expect(page.getByText("is not listed with this service")).toBeVisible();
    await page.goto(baseURL);
    await expect(page.locator("#qr")).toBeVisible();
    await expect(page.locator("#unlisted")).toBeHidden();
  });
});
