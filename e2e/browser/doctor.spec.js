// `crosslogin doctor` against the shipped proxy files, intact and with one setting left out.

import { readFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "./support/fixtures.js";
import { root } from "./support/programs.js";
import { test } from "./support/proxies.js";

const KEY = `--api-key=${"k".repeat(32)}`;
const TRUSTED = [KEY, "--trusted-proxy=127.0.0.1", "--oidc"];

const without = (pattern) => (file) => file.replaceAll(pattern, "");
const believing = (file) =>
  `map $http_x_forwarded_for $word { "" $remote_addr; default $http_x_forwarded_for; }
  ${file.replaceAll("X-Forwarded-For $remote_addr", "X-Forwarded-For $word")}`;

for (const [front, what, setUp, advice] of [
  ["nginx", "nothing", {}],
  ["caddy", "nothing", {}],
  ["traefik", "nothing", {}],
  ["nginx", "trust", { flags: [KEY] }, /proxy: it is not trusted.*\n.*--trusted-proxy/],
  ["caddy", "trust", { flags: [KEY] }, /proxy: it is not trusted.*\n.*--trusted-proxy/],
  [
    "nginx",
    "the client’s address",
    { edit: without(/proxy_set_header X-Forwarded-For .*/g) },
    /names no client/,
  ],
  [
    "nginx",
    "the overwriting of a client’s own word",
    { edit: believing },
    /anybody can claim any address/,
  ],
  ["nginx", "the host", { edit: without(/proxy_set_header Host .*/g) }, /pass on the Host header/],
  [
    "nginx",
    "the shutting of private/",
    { edit: without(/location .*private.*/g) },
    /answer 404 for everything under/,
  ],
  [
    "caddy",
    "the shutting of private/",
    { edit: without(/.*private.*/g) },
    /answer 404 for everything under/,
  ],
  [
    "caddy",
    "the well-known file",
    { edit: without(/ \/\.well-known\/crosslogin/g) },
    /pass \/.well-known\/crosslogin to/,
  ],
  [
    "nginx",
    "the short verification URL",
    { edit: without(/if \(\$crosslogin_go.*/g) },
    /pass \/go\/ to/,
  ],
  [
    "nginx",
    "the IPv4-only name",
    { flags: (port) => [...TRUSTED, `--ipv4-url=https://ipv4.app.localhost:${port}`] },
    /pass \/auth\/ipv4 to/,
  ],
  [
    "nginx",
    "OpenID Connect’s file",
    { edit: without("|openid-configuration") },
    /pass \/.well-known\/openid-configuration to/,
  ],
]) {
  test.describe(front, () => {
    test.use({ front, setUp: { flags: TRUSTED, ...setUp } });

    test(`the doctor misses ${what}`, async ({ run, deployment }) => {
      const doctor = run("crosslogin", "doctor", ...deployment.flags);
      await doctor.exits(advice ? 1 : 0);
      expect(doctor.output).toMatch(advice ?? /ok +proxy: it is trusted/);
      expect(doctor.output.match(/^FAIL/gm) ?? []).toHaveLength(advice ? 1 : 0);
    });
  });
}

for (const [front, what, edit, advice] of [
  [
    "caddy",
    "a blank landing page",
    (file) =>
      file
        .replace(
          "not path /auth/private/*",
          "path /auth/* /.well-known/*\n@private path /auth/private/*",
        )
        .replace("respond /auth/private/* 404", "handle /auth/private/* {\nrespond 404\n}"),
    /landing page: .* a blank page/,
  ],
  [
    "caddy",
    "a host with no login",
    without(/^\t\timport crosslogin$/gm),
    /host: .* gives 200 OK to a visitor/,
  ],
  ["nginx", "a lost state cookie", without(/add_header Set-Cookie.*/g), /pass on the Set-Cookie/],
  [
    "nginx",
    "a blocked arrival",
    (file) => file.replace(/}\n$/, "location ~ /\\. { deny all; }}"),
    /crosslogin-arrival out of every/,
  ],
  [
    "traefik",
    "a prefix that is stripped first",
    (file) =>
      file
        .replace("    crosslogin-go:", "    strip: { stripPrefix: { prefixes: [/admin] } }\n$&")
        .replace("[crosslogin], service: wiki", "[strip, crosslogin], service: wiki"),
    /reaches the server as another path/,
  ],
]) {
  test.describe(front, () => {
    test.use({ front, setUp: { flags: TRUSTED, ownHost: true, edit } });

    test(`the doctor, as a visitor, finds ${what}`, async ({ run, deployment, operator }) => {
      const wiki = deployment.origin.replace("app", "wiki");
      await operator("clients", "add", "Wiki", `--origin=${wiki}`, "--path-group=/admin=staff");
      const doctor = run("crosslogin", "doctor", ...deployment.flags);
      await doctor.exits(1);
      expect(doctor.output).toMatch(advice);
      expect(doctor.output.match(/^FAIL/gm), doctor.output).toHaveLength(1);
    });
  });
}

// No Docker engine runs these tests, so this only reads the file.
test("the compose file publishes its ports on IPv4 alone", () => {
  const ports = readFileSync(join(root, "deploy/compose.yaml"), "utf8").match(/ports: (.*)/)[1];
  expect(JSON.parse(ports)).toEqual(["0.0.0.0:80:80", "0.0.0.0:443:443"]);
});

test.describe(() => {
  test.use({ setUp: { flags: TRUSTED, edit: without(/location .*private.*/g) } });

  test("the doctor does not vouch for an open private/ while the server is down", async ({
    run,
    deployment,
  }) => {
    deployment.server.child.kill();
    await deployment.server.closed;
    const doctor = run("crosslogin", "doctor", ...deployment.flags);
    await doctor.exits(1);
    expect(doctor.output).not.toMatch(/^ok +private API/m);
  });
});
