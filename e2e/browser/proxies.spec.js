// Real nginx and Caddy, ending TLS before a plain upstream, with the configurations in deploy/.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";

import { test as base, digitsOf, expect, linkOf, openDialog } from "./support/fixtures.js";
import { freePort, root } from "./support/programs.js";

const PROXIES = {
  nginx({ folder, port, configure }) {
    const server = configure("nginx.conf")
      .replace("443", `127.0.0.1:${port}`)
      .replaceAll("/etc/ssl/app.localhost", folder);
    const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
      (it) => `${it}_temp_path ${folder};`,
    );
    const main = `daemon off; master_process off; pid ${folder}/pid; events {} http { access_log off; ${scratch.join("")} ${server} }`;
    writeFileSync(join(folder, "nginx.conf"), main);
    return ["/usr/sbin/nginx", "-e", "stderr", "-c", join(folder, "nginx.conf")];
  },
  caddy({ folder, port, configure }) {
    const site = configure("Caddyfile").replace(
      " {",
      `:${port} {\n bind 127.0.0.1\n tls ${folder}/cert.pem ${folder}/key.pem`,
    );
    writeFileSync(join(folder, "Caddyfile"), `{\n admin off\n auto_https off\n}\n${site}`);
    const home = [`XDG_DATA_HOME=${folder}`, `XDG_CONFIG_HOME=${folder}`];
    return ["/usr/bin/env", ...home, "caddy", "run", "--config", join(folder, "Caddyfile")];
  },
};

const test = base.extend({
  front: ["nginx", { option: true }],
  ignoreHTTPSErrors: true,

  async baseURL({ run, folder, front }, use) {
    const upstream = createServer((request, response) => {
      response.setHeader("content-type", "application/json");
      response.end(JSON.stringify({ url: request.url, ...request.headers }));
    }).listen(0, "127.0.0.1");
    await once(upstream, "listening");

    const names =
      "-subj /CN=app.localhost -addext subjectAltName=DNS:app.localhost -addext basicConstraints=CA:FALSE";
    const certificate = `req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem ${names}`;
    execFileSync("openssl", certificate.split(" "), { cwd: folder, stdio: "ignore" });

    const [port, sidecar] = [await freePort(), await freePort()];
    const origin = `https://app.localhost:${port}`;
    const flags = [
      `--listen=127.0.0.1:${sidecar}`,
      `--database=sqlite://${folder}/db`,
      "--signup=open",
    ];
    await run(
      "crosslogin",
      "serve",
      `--public-url=${origin}/auth/`,
      "--trusted-proxy=127.0.0.1",
      ...flags,
    ).says(/listening/);
    const configure = (file) =>
      readFileSync(join(root, "deploy", file), "utf8")
        .replaceAll("app.example", "app.localhost")
        .replaceAll(":8080", `:${sidecar}`)
        .replaceAll(":3000", `:${upstream.address().port}`);
    run(...PROXIES[front]({ folder, port, configure }));
    await use(origin);
    upstream.close();
  },
});

for (const proxy of Object.keys(PROXIES)) {
  test.describe(proxy, () => {
    test.use({ front: proxy });

    test("a login leads back to the very address, and the service learns who it is", async ({
      page,
      scan,
      baseURL,
    }) => {
      const address = "/p?a=1&b=x%26y";
      await page.goto(address);
      await expect(page).toHaveURL(/\/auth\/signin\?return=/);
      const status = (path, method) =>
        page.evaluate(
          async ([path, method]) => (await fetch(path, { method })).status,
          [path, method],
        );
      expect([await status("/api", "GET"), await status("/api", "OPTIONS")]).toEqual([401, 401]);
      expect(await status("/auth/private/authenticated", "GET")).toBe(404);

      const dialog = await openDialog(page, "Log in with your phone");
      expect(await linkOf(dialog)).toContain(`${baseURL}/auth/login#`);
      const app = await scan(dialog);
      await app.says(/, on this network/);
      app.type(await digitsOf(dialog));
      await expect(page).toHaveURL(baseURL + address);
      expect(await page.context().cookies()).toMatchObject([
        { name: "__Host-crosslogin", secure: true },
      ]);

      const forged = ["remote-id", "remote-user", "remote-groups", "remote_id", "remote_user"];
      const headers = Object.fromEntries(forged.map((name) => [name, "root"]));
      const session = () => fetch("/auth/session").then((reply) => reply.json());
      const seen = await page.evaluate(
        async (headers) => (await fetch(location.href, { headers })).json(),
        headers,
      );
      expect(seen).toMatchObject({
        url: address,
        "remote-id": (await page.evaluate(session)).account.id,
        "remote-user": "Annabel",
        "remote-name": "Annabel",
      });
      expect(Object.values(seen).filter((value) => value.includes("root"))).toEqual([]);
    });
  });
}

test("behind stock nginx, a scan after 70 seconds finds a request waiting", async ({
  page,
  context,
  scan,
}) => {
  test.slow();
  const claims = [];
  context.on(
    "response",
    (response) => response.url().endsWith("/claim") && claims.push(response.status()),
  );
  await page.goto("/");
  const dialog = await openDialog(page, "Log in with your phone");
  // Real time, since it is nginx's own 60-second timeout that must not be hit.
  await page.waitForTimeout(70_000);
  await scan(dialog);
  await digitsOf(dialog);
  expect(new Set(claims)).toEqual(new Set([200]));
  expect(claims.length).toBeLessThan(6);
});
