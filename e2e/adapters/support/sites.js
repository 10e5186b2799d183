// Each test gets one of the projects of scripts/stock-projects, running as its tutorial says.

import { randomBytes } from "node:crypto";
import { cpSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { test as base } from "../../browser/support/elsewhere.js";
import { expect } from "../../browser/support/fixtures.js";
import { freePort, programs } from "../../browser/support/programs.js";

export const projects = join(programs, "../projects");
export const PASSWORD = "tutorial password";
const python = (name) => join(projects, "venv/bin", name);
const nodeProgram = (project, name) => join(projects, project, "node_modules/.bin", name);

function django(project, folder) {
  cpSync(join(projects, project), folder, { recursive: true });
  return { loginPath: "/accounts/login/", returnKey: "next", command: python("crosslogin") };
}

function next(project, port) {
  const start = [nodeProgram(project, "next"), "start", join(projects, project)];
  return {
    site: [...start, "--hostname=127.0.0.1", `--port=${port}`],
    loginPath: "/login",
    returnKey: "callbackUrl",
    command: nodeProgram(project, "crosslogin"),
    // Next.js passes on a connection's IP address as a proxy would.
    production: { CROSSLOGIN_TRUSTED_PROXY: "127.0.0.1", AUTH_SECRET: "a secret for a test" },
  };
}

const runserver = (port) => [python("python"), "manage.py", "runserver", "--noreload", `${port}`];

/** Each function prepares `folder`, and says how to run the site. `production` adds a server. */
const STACKS = {
  django: (folder, port) => ({ ...django("django", folder), site: runserver(port) }),
  allauth: (folder, port) => ({ ...django("allauth", folder), site: runserver(port) }),
  gunicorn: (folder, port) => ({
    ...django("django", folder),
    site: [python("gunicorn"), "--workers=2", `--bind=127.0.0.1:${port}`, "mysite.wsgi"],
    production: { CROSSLOGIN_TRUSTED_PROXY: "none" },
  }),
  express(folder) {
    symlinkSync(join(projects, "express/node_modules"), join(folder, "node_modules"));
    return {
      site: ["node", join(projects, "express/bin/www")],
      loginPath: "/login",
      returnKey: "returnTo",
      command: nodeProgram("express", "crosslogin"),
    };
  },
  next: (folder, port) => next("next", port),
  "next-variants": (folder, port) => next("next-variants", port),
  axum: () => ({
    site: [join(programs, "axum-login")],
    loginPath: "/login",
    returnKey: "next",
    command: join(programs, "crosslogin"),
  }),
};

async function startCaddy(run, folder, origin, port) {
  const files = ["-keyout", join(folder, "key.pem"), "-out", join(folder, "site.pem")];
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost".split(" ");
  await run(
    "/usr/bin/env",
    "openssl",
    ...request,
    "-addext",
    "subjectAltName=DNS:localhost",
    ...files,
  ).exits(0);
  const lines = ["{", "admin off", "auto_https off", "}", `${origin} {`, "bind 127.0.0.1"];
  lines.push("tls site.pem key.pem", `reverse_proxy 127.0.0.1:${port}`, "}");
  writeFileSync(join(folder, "Caddyfile"), lines.join("\n"));
  const caddy = run("/usr/bin/env", "-C", folder, `HOME=${folder}`, "caddy", "run");
  await caddy.says(/serving initial/);
  return caddy;
}

export const test = base.extend({
  stack: ["django", { option: true }],
  /** Further environment variables, for the site and the server. */
  variables: [{}, { option: true }],
  /** Whether Caddy terminates TLS in front of the site. */
  https: [false, { option: true }],
  ignoreHTTPSErrors: true,

  async site({ stack, variables, https, run, folder }, use) {
    const port = await freePort();
    const origin = https ? `https://localhost:${await freePort()}` : `http://localhost:${port}`;
    const { site, command, production, ...rest } = STACKS[stack](folder, port);
    const shared = production && {
      CROSSLOGIN_PUBLIC_URL: origin,
      CROSSLOGIN_API_KEY: randomBytes(32).toString("hex"),
      CROSSLOGIN_LISTEN: `127.0.0.1:${await freePort()}`,
      ...production,
    };
    const all = { PATH: join(projects, "bin"), PORT: port, HOME: folder, FOLDER: folder };
    Object.assign(all, { NEXT_TELEMETRY_DISABLED: 1, AUTH_URL: origin }, shared, variables);
    if (https)
      Object.assign(all, { CROSSLOGIN_PUBLIC_URL: origin, CROSSLOGIN_TRUSTED_PROXY: "127.0.0.1" });
    const settings = Object.entries(all).map(([name, value]) => `${name}=${value}`);
    const started = [];
    const start = (...line) => {
      started.push(run("/usr/bin/env", "-i", "-C", folder, ...settings, ...line));
      return started.at(-1);
    };
    const serve = async (flags = ["--adapter"]) => {
      const server = start(command, "serve", ...flags);
      await server.says(/listening on/);
      return server;
    };

    const caddy = https ? await startCaddy(run, folder, origin, port) : undefined;
    const server = production && (await serve());
    const program = start(...site);
    const answers = () => fetch(`http://127.0.0.1:${port}${rest.loginPath}`).catch(() => false);
    await expect.poll(answers, { intervals: [100], timeout: 30_000 }).toBeTruthy();
    async function operator(...words) {
      const operation = start(command, ...words);
      await operation.exits(0);
      return operation.output;
    }
    await use({
      ...rest,
      ...shared,
      origin,
      port,
      command,
      program,
      server,
      serve,
      start,
      operator,
    });
    // Caddy can hold a connection that it has not used yet, and after SIGTERM both Next.js and
    // gunicorn wait for such a connection to close.
    await caddy?.stop();
    // A killed launcher or gunicorn master would leave its children running.
    for (const { child } of started) child.kill("SIGTERM");
    await Promise.all(started.map((each) => each.closed));
  },

  baseURL: ({ site }, use) => use(site.origin),

  /** A phone that is logged in to the site. */
  async phone({ newPhone, site }, use) {
    const phone = await newPhone();
    await logInWithPassword(phone.page, site);
    await use(phone);
  },
});

export async function fillPassword(page) {
  await page.getByLabel("Username").fill("ann");
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByRole("button", { name: /^(Log in|Sign In)$/ }).click();
}

export async function logInWithPassword(page, site) {
  await page.goto(site.loginPath);
  await fillPassword(page);
  await page.getByText("Hello, ann").waitFor();
}

export async function isLoggedIn(page) {
  return (await (await page.request.get("/")).text()).includes("Hello, ann");
}
