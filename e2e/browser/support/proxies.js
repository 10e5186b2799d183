// Runs real nginx, Caddy and Traefik with the files in deploy/. They terminate TLS in front of a plain HTTP service.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { request } from "node:https";
import { connect } from "node:net";
import { join } from "node:path";

import { chromiumOptions } from "./chromium.js";
import { test as base, expect } from "./fixtures.js";
import { freePort, operatorIn, root } from "./programs.js";

/** Writes a Caddyfile with these sites, and returns a command that keeps Caddy inside `folder`. */
export function caddyCommand(folder, sites) {
  writeFileSync(join(folder, "Caddyfile"), `{\n admin off\n auto_https off\n}\n${sites}`);
  const home = [`XDG_DATA_HOME=${folder}`, `XDG_CONFIG_HOME=${folder}`];
  return ["/usr/bin/env", ...home, "caddy", "run", "--config", join(folder, "Caddyfile")];
}

export const PROXIES = {
  nginx({ folder, port, configure }) {
    const server = configure("nginx.conf").replaceAll("listen 443", `listen 127.0.0.1:${port}`);
    const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
      (kind) => `${kind}_temp_path ${folder};`,
    );
    const main = `daemon off; master_process off; pid ${folder}/pid; events {} http { access_log off; ${scratch.join("")} ${server} }`;
    writeFileSync(join(folder, "nginx.conf"), main);
    return ["/usr/sbin/nginx", "-e", "stderr", "-c", join(folder, "nginx.conf")];
  },
  caddy({ folder, port, configure }) {
    const site = configure("Caddyfile").replaceAll(
      ".localhost {",
      `.localhost:${port} {\n bind 127.0.0.1\n tls ${folder}/cert.pem ${folder}/key.pem`,
    );
    return caddyCommand(folder, site);
  },
  traefik({ folder, port, configure }) {
    writeFileSync(join(folder, "traefik-dynamic.yaml"), configure("traefik-dynamic.yaml"));
    return [
      join(root, ".tools/traefik/bin/traefik"),
      `--entrypoints.websecure.address=127.0.0.1:${port}`,
      `--providers.file.filename=${folder}/traefik-dynamic.yaml`,
      "--global.checknewversion=false",
    ];
  },
};

/** Copies the lines that a shipped file has commented out, once for each host. */
function withHosts(file, hosts) {
  return file.replaceAll(/(^ *#\S.*\n|^#\t.*\n)+/gm, (lines) =>
    hosts.map((host) => lines.replaceAll("#", "").replaceAll("wiki", host)).join(""),
  );
}

const WORKER = `onactivate = () => clients.claim();
onfetch = (event) => event.respondWith(fetch(event.request));`;

/** Makes a service that describes each request in its reply, and echoes the data after an upgrade. */
function echo() {
  const server = createServer(async (request, response) => {
    const { url, method, headers } = request;
    if (url === "/worker.js")
      return response.setHeader("content-type", "text/javascript").end(WORKER);
    if (url === "/events")
      return response.setHeader("content-type", "text/event-stream").write("data: 1\n\n");
    if (url === "/lasting") response.setHeader("cache-control", "max-age=60");
    let bytes = 0;
    for await (const chunk of request) bytes += chunk.length;
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify({ url, method, bytes, headers }));
  });
  return server.on("upgrade", ({ headers }, socket) => {
    socket.write(
      `HTTP/1.1 101 Switching\r\nConnection: Upgrade\r\nUpgrade: ${headers.upgrade}\r\n\r\n`,
    );
    socket.on("error", () => {}).pipe(socket);
  });
}

export const test = base.extend({
  front: ["nginx", { option: true }],
  /**
   * `flags` for `crosslogin serve`, or a function from the proxy's port to them; its flags about
   * `accounts`; an `edit` of the proxy's file; the further `hosts` in that file; `otherNames` for the
   * certificate; `ownHost`, for the files in deploy/own-host, which have the host `wiki` already; and
   * `proxyProtocol`, if the edited file expects the PROXY protocol.
   */
  setUp: [{}, { option: true }],
  ignoreHTTPSErrors: true,
  // ignoreHTTPSErrors does not apply to a service worker's script.
  launchOptions: [
    { ...chromiumOptions, args: [...chromiumOptions.args, "--ignore-certificate-errors"] },
    { scope: "worker" },
  ],

  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  async servicePort({}, use) {
    const service = echo().listen(0, "127.0.0.1");
    await once(service, "listening");
    await use(service.address().port);
    service.close().closeAllConnections();
  },

  async deployment({ run, folder, front, setUp, servicePort }, use) {
    const further = setUp.ownHost ? ["wiki"] : (setUp.hosts ?? []);
    const hosts = ["app", ...further, ...(setUp.otherNames ?? [])].map(
      (host) => `DNS:${host}.localhost`,
    );
    const names = `-subj /CN=app.localhost -addext subjectAltName=${hosts} -addext basicConstraints=CA:FALSE`;
    const certificate = `req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem ${names}`;
    execFileSync("openssl", certificate.split(" "), { cwd: folder, stdio: "ignore" });

    const port = await freePort();
    const sidecar = await freePort();
    const origin = `https://app.localhost:${port}`;
    const ownFlags = typeof setUp.flags === "function" ? setUp.flags(port) : setUp.flags;
    const flags = [
      `--public-url=${origin}/auth/`,
      `--listen=127.0.0.1:${sidecar}`,
      `--database=sqlite://${folder}/db`,
      ...(setUp.accounts ?? ["--signup=open", "--methods=passkey,password"]),
      ...(ownFlags ?? ["--trusted-proxy=127.0.0.1"]),
    ];
    const server = run("crosslogin", "serve", ...flags);
    await server.says(/listening/);
    const shipped = join(root, setUp.ownHost ? "deploy/own-host" : "deploy");
    const configure = (file) =>
      withHosts((setUp.edit ?? String)(readFileSync(join(shipped, file), "utf8")), further)
        .replaceAll(/\/etc\/ssl\/\w+\.example/g, folder)
        .replaceAll("login.example", "app.example")
        .replaceAll(".example", ".localhost")
        .replaceAll(":8080", `:${sidecar}`)
        .replaceAll(/:300[01]/g, `:${servicePort}`);
    run(...PROXIES[front]({ folder, port, configure }));

    /** Resolves once the reply's headers are there. The reply to an upgrade has a `socket` to write to. */
    const send = (path, { method, headers, body, host = "app" } = {}) =>
      new Promise((resolve, reject) => {
        const ca = readFileSync(join(folder, "cert.pem"));
        const to = {
          host: "127.0.0.1",
          port,
          servername: `${host}.localhost`,
          ca,
          agent: false,
          maxHeaderSize: 65536,
        };
        if (setUp.proxyProtocol) {
          to.socket = connect(port, "127.0.0.1").on("error", reject);
          to.socket.write("PROXY UNKNOWN\r\n");
        }
        request(
          { ...to, path, method, headers: { host: `${host}.localhost:${port}`, ...headers } },
          resolve,
        )
          .on("upgrade", resolve)
          .on("error", reject)
          .end(body);
      });
    await expect
      .poll(() => send("/auth/healthz").then(({ statusCode }) => statusCode, String))
      .toBe(200);
    await use({ origin, flags, server, send });
  },

  async operator({ run, folder, deployment }, use) {
    expect(deployment.origin).toBeTruthy();
    await use(operatorIn(folder, run));
  },

  baseURL: ({ deployment }, use) => use(deployment.origin),
  send: ({ deployment }, use) => use(deployment.send),

  /** A function that takes Bob through the cross-domain sign-on, and returns the host's cookie. */
  async hostSession({ send, cookie }, use) {
    const load = (url, host, cookie = "") => {
      const { pathname, search } = new URL(url, "https://any.example");
      return send(pathname + search, { host, headers: { cookie, accept: "text/html" } });
    };
    const cookieOf = (reply) => reply.headers["set-cookie"][0].split(";")[0];
    await use(async (host) => {
      const referred = await load("/", host);
      const offered = await load(referred.headers.location, "app", cookie);
      return cookieOf(await load(offered.headers.location, host, cookieOf(referred)));
    });
  },

  /** The session cookie of an account called Bob, as `name=value`. */
  async cookie({ send }, use) {
    const body = JSON.stringify({
      method: "password",
      name: "Bob",
      password: "correct horse",
      log_in: true,
    });
    const reply = await send("/auth/register", {
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
    });
    await use(reply.headers["set-cookie"][0].split(";")[0]);
  },
});
