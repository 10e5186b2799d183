// Running a site: the development server, production under gunicorn, and the test helpers.

import { createHash, randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

import { expect, linkOf } from "../browser/support/fixtures.js";
import { root } from "../browser/support/programs.js";
import { isLoggedIn, logInWithPassword, projects, test } from "./support/sites.js";
import { approve, logInByPhone, scan } from "./support/steps.js";

const manage = [join(projects, "venv/bin/python"), "manage.py"];

for (const stack of ["django", "express"]) {
  test.describe(`${stack} in development`, () => {
    test.use({ stack });

    test("the adapter starts the server, which says how to try it and dies with the site", async ({
      page,
      site,
    }) => {
      await page.goto(`http://127.0.0.1:${site.port}${site.loginPath}`);
      await page.getByRole("link", { name: site.origin }).click();
      await linkOf(page);
      await site.program.says(/No phone: .*\n.*\n *A real phone: /);
      // The server shares the site's standard error, which closes only when both have ended.
      await site.program.stop();
    });
  });
}

test("the tutorial's Django test passes", async ({ site }) => {
  const tests = site.start(...manage, "test", "test_login");
  await tests.exits(0);
  expect(tests.output).toMatch(/Ran 1 test .*\n\nOK/);
});

test.describe("allauth", () => {
  test.use({ stack: "allauth" });

  test("the Django adapter's own tests pass", async ({ site }) => {
    const tests = site.start(...manage, "test", "test_adapter");
    await tests.exits(0);
    expect(tests.output).toMatch(/Ran \d\d tests .*\n\nOK/);
  });
});

for (const stack of ["express", "next"]) {
  test.describe(stack, () => {
    test.use({ stack });

    test("the tutorial's Node test passes", async ({ site }) => {
      const tests = site.start("node", "--test", join(projects, stack, "login.test.mjs"));
      await tests.exits(0);
      expect(tests.output).toMatch(/pass 1/);
    });
  });
}

test.describe("gunicorn", () => {
  test.use({ stack: "gunicorn" });

  test("two workers answer as usual while 100 browsers wait", async ({ page, phone, site }) => {
    const done = new AbortController();
    const polled = new Set();
    async function waitForScan() {
      const secret = randomBytes(32);
      const session_id = createHash("sha256").update(secret).digest("base64url");
      const body = JSON.stringify({
        session_id,
        claim_token: secret.toString("base64url"),
        wait: 25,
      });
      const options = { method: "POST", headers: { "content-type": "application/json" }, body };
      await setTimeout((secret[0] / 256) * 2000);
      while (!done.signal.aborted) {
        const reply = await (await fetch(`${site.origin}/crosslogin/claim`, options)).json();
        expect(reply.status).toBe("pending");
        polled.add(session_id);
        await setTimeout(reply.interval * 1000);
      }
    }
    /** Only reported, for docs/performance.md. */
    async function medianPageLoad() {
      const times = [];
      for (let count = 0; count < 101; count += 1) {
        const start = performance.now();
        expect(await isLoggedIn(phone.page)).toBe(true);
        times.push(performance.now() - start);
      }
      return times.sort((first, second) => first - second)[50].toFixed(1);
    }

    const alone = await medianPageLoad();
    const waiting = Array.from({ length: 100 }, waitForScan);
    await expect.poll(() => polled.size).toBe(100);
    console.log(`Median page load: ${alone} ms alone, ${await medianPageLoad()} ms beside 100.`);
    await logInByPhone(page, phone, site);
    done.abort();
    await Promise.all(waiting);
  });

  test("without the server, only marked sessions wait, and they can log out", async ({
    page,
    phone,
    newPhone,
    site,
  }) => {
    await logInByPhone(page, phone, site);
    await site.server.shutDown();
    await expect.poll(async () => (await page.request.get("/")).status()).toBe(503);
    expect(await isLoggedIn(phone.page)).toBe(true);
    await logInWithPassword((await newPhone()).page, site);

    const restarted = await site.serve();
    expect(await isLoggedIn(page)).toBe(true);
    await restarted.shutDown();
    await expect.poll(async () => (await page.request.get("/")).status()).toBe(503);
    await page.getByRole("button", { name: "Log out" }).click();
    await page.getByText("Hello, stranger").waitFor();
  });

  test("the page of a session that cannot be checked offers a logout", async ({
    page,
    phone,
    site,
  }) => {
    await logInByPhone(page, phone, site);
    await site.server.shutDown();
    await expect.poll(async () => (await page.reload()).status()).toBe(503);
    await page.getByText("You logged in here with a phone").waitFor();
    await site.serve();
    await page.getByRole("button", { name: "Log out" }).click();
    await page.getByText("Hello, stranger").waitFor();
    expect(await site.operator("accounts", "list")).toBe("");
  });

  test("doctor finds nothing wrong", async ({ site }) => {
    expect(await site.operator("doctor", "--adapter")).toContain("cannot be reached from outside");
  });

  test("doctor finds a server with another key, or without --adapter", async ({ site }) => {
    let { server } = site;
    for (const flags of [["--adapter", `--api-key=${"another ".repeat(5)}`], []]) {
      await server.shutDown();
      server = await site.serve(flags);
      const doctor = site.start(site.command, "doctor", "--adapter");
      await doctor.exits(1);
      expect(doctor.output).toMatch(/FAIL {2}adapter: .*\n.*the same CROSSLOGIN_API_KEY/);
    }
  });

  test.describe("with no word on proxies", () => {
    test.use({ variables: { CROSSLOGIN_TRUSTED_PROXY: "" } });

    test("no browser counts as on the phone's network", async ({ page, phone, site }) => {
      await site.server.says(/--trusted-proxy none/);
      await scan(page, phone, site);
      await phone.tap("Continue as ann");
      await phone.verificationUrl();
    });
  });
});

for (const stack of ["gunicorn", "express", "next"]) {
  test.describe(`${stack} behind Caddy`, () => {
    test.use({ stack, https: true });

    test("a login works over https, where the cookies have a prefix", async ({
      page,
      phone,
      site,
    }) => {
      await scan(page, phone, site, "/?deep=link");
      await approve(page, phone);
      expect(page.url()).toBe(`${site.origin}/?deep=link`);
      const cookies = await phone.page.context().cookies();
      expect(cookies.map((cookie) => cookie.name)).toContain("__Host-crosslogin-known");
    });
  });
}

test("the README's lines are the examples' lines, and Django's whole example has at most 15", () => {
  const read = (path) => readFileSync(join(root, path), "utf8");
  const examples = {
    python: read("examples/django/settings.py") + read("examples/django/urls.py"),
    js: read("examples/express/login.js"),
    html: read("examples/django/templates/registration/login.html"),
  };
  const linesOf = (text) => text.split("\n").filter((line) => !/^\s*(#|\/\/|$)/.test(line));
  for (const [language, example] of Object.entries(examples)) {
    const [, block] = new RegExp("```" + language + "\n(.*?)```", "s").exec(read("README.md"));
    for (const line of linesOf(block)) expect(linesOf(example)).toContain(line);
  }
  const wholeDjango = examples.python + examples.html + read("examples/django/templates/home.html");
  expect(linesOf(wholeDjango).length).toBeLessThanOrEqual(15);
});
