// Each shipped proxy file, with the rules that docs/forward-auth.md gives for an open and a closed path,
// and with a group for a path.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { json } from "node:stream/consumers";

import { expect, inspect } from "./support/fixtures.js";
import { root } from "./support/programs.js";
import { PROXIES, test as base } from "./support/proxies.js";

const manual = readFileSync(join(root, "docs/forward-auth.md"), "utf8");
const rulesFor = (language) =>
  manual.match(new RegExp(`\`\`\`${language}\n( *# Blocked.*?)\`\`\``, "s"))[1];

/** Adds the manual's rules to the host `wiki`. In the files for one host, that host is commented out. */
const WITH_RULES = {
  nginx: (file) => file.replace(/}\n$/, () => `${rulesFor("nginx")}}\n`),
  caddy: (file) =>
    file.replace(
      /(#?)}\n$/,
      (end, comment) =>
        rulesFor("caddyfile")
          .replaceAll(/^(?=.)/gm, `${comment}\t`)
          .replaceAll(/^\n|^.*# .*\n/gm, "") + end,
    ),
  traefik: (file) => file.replace("\n  services:", (line) => rulesFor("yaml") + line),
};

const test = base.extend({
  async wiki({ baseURL, operator }, use) {
    const wiki = baseURL.replace("app", "wiki");
    await operator(
      "clients",
      "add",
      "Wiki",
      `--origin=${wiki}`,
      "--path-group",
      "/admin=admins",
      "/photos=family",
    );
    await use(wiki);
  },

  /** A page of a browser in which Bob is logged in on the public origin. */
  async bob({ page, context, cookie, baseURL }, use) {
    const [name, value] = cookie.split("=");
    await context.addCookies([{ name, value, url: baseURL, secure: true, sameSite: "Lax" }]);
    await use(page);
  },
});

const title = (page) => page.getByRole("heading", { level: 1 });

for (const proxy of Object.keys(PROXIES)) {
  for (const ownHost of [false, true]) {
    test.describe(`${proxy}${ownHost ? ", on a host of its own" : ""}`, () => {
      const flags = ["--trusted-proxy=127.0.0.1", "--oidc", `--api-key=${"k".repeat(32)}`];
      test.use({
        front: proxy,
        setUp: { ownHost, flags, hosts: ["wiki"], edit: WITH_RULES[proxy] },
      });

      test("an open path, a closed path and a group for a path hold, and the doctor agrees", async ({
        send,
        wiki,
        hostSession,
        operator,
        run,
        deployment,
      }) => {
        await operator("accounts", "groups", "Bob", "--add=family");
        const cookie = await hostSession("wiki");
        const status = async (path, headers) =>
          (await send(path, { host: "wiki", headers })).statusCode;

        const forged = {
          "remote-user": "root",
          remote_user: "root",
          "remote.user": "root",
          "remote-groups": "root",
        };
        const open = await json(await send("/webhook", { host: "wiki", headers: forged }));
        expect([open.url, JSON.stringify(open.headers).includes("root")]).toEqual([
          "/webhook",
          false,
        ]);
        for (const path of [
          "/webhook/1",
          "/webhook/../admin",
          "/webhook/..;/admin",
          "/webhook%2f..%2fadmin",
        ])
          expect([400, 401], path).toContain(await status(path));
        for (const path of ["/setup/1", "//%73etup/1", "/setup%2f1"])
          expect(await status(path, { cookie }), path).toBe(403);

        for (const path of ["/", "/photos/1", "/administrator"])
          expect(await status(path, { cookie }), path).toBe(200);
        const disguises = { "x-forwarded-uri": "/", "x-original-url": `${wiki}/` };
        for (const path of [
          ...[
            "/admin",
            "/admin/1?a",
            "/Admin/1",
            "/%61dmin/1",
            "//admin/1",
            "/./admin",
            "/admin;a/1",
          ],
          ...[
            "/photos/../admin",
            "/photos/%2e%2e/admin",
            "/photos/..%2fadmin",
            "/photos/..;/admin",
          ],
        ])
          expect([400, 403], path).toContain(await status(path, { cookie, ...disguises }));

        for (const path of [
          "/auth/private/",
          "/auth//%70rivate/",
          "/auth/a/../private/",
          "/auth/private%2f",
        ])
          expect([401, 403, 404], path).toContain((await send(`${path}authenticated`)).statusCode);

        const doctor = run("crosslogin", "doctor", ...deployment.flags);
        await doctor.exits(0);
        expect(doctor.output).toContain(`ok    host: ${wiki} sends a visitor to the sign-in page`);
      });

      test("a path's refusal and a late form each get a page that leads on", async ({
        bob,
        wiki,
        operator,
      }) => {
        await bob.goto(`${wiki}/admin/users`);
        await expect(title(bob)).toHaveText("You have no access to this part of Wiki");
        if (proxy === "caddy" && ownHost) await inspect(bob, "path-not-admitted");
        await operator("accounts", "groups", "Bob", "--add=admins");
        await bob.getByRole("link", { name: "Try again" }).click();
        await expect(bob.locator("pre")).toContainText('"url":"/admin/users"');

        await operator("accounts", "end-sessions", "Bob");
        await bob.evaluate(() => {
          const form = Object.assign(document.createElement("form"), {
            method: "post",
            action: "/save",
          });
          document.body.appendChild(form).submit();
        });
        await expect(title(bob)).toHaveText("Your form was not sent");
        if (proxy === "caddy" && ownHost) await inspect(bob, "form-not-sent");
        const logIn = bob.getByRole("link", { name: "Log in" });
        await expect(logIn).toHaveAttribute("href", `${wiki}/admin/users`);
        await logIn.click();
        await expect(title(bob)).toHaveText("Log in to Wiki");
      });

      if (ownHost)
        test("an invitation and a new login both end on the account page", async ({
          newPhone,
          operator,
          baseURL,
        }) => {
          const phone = await newPhone({ ignoreHTTPSErrors: true });
          const { page } = phone;
          await page.goto((await operator("invite", "Ann")).match(/https\S+/)[0]);
          await phone.tap("Make a passkey");
          await expect(page).toHaveURL(`${baseURL}/auth/account`);
          await expect(page.getByRole("button", { name: "Log out", exact: true })).toBeVisible();
          await expect(page.getByRole("link", { name: "Back to the site" })).toBeHidden();

          await page.goto("/auth/logout");
          await phone.tap("Log out");
          await page.getByRole("link", { name: "Log in again" }).tap();
          // The virtual authenticator answers the password form's passkey autofill by itself.
          await expect(page).toHaveURL(`${baseURL}/auth/account`);
          await page.goto("/");
          await expect(title(page)).toHaveText("Ann");
          await page.goto("/GO");
          await expect(title(page)).toBeVisible();
        });
    });
  }

  test.describe(proxy, () => {
    test.use({ front: proxy, setUp: { hosts: ["board.app", "wiki.app", "other"] } });

    test("a page frames a sibling host at first sight, but no other site does, and none frames our pages", async ({
      bob,
      baseURL,
      operator,
    }) => {
      const [board, wiki, other] = ["board.app", "wiki.app", "other"].map((host) =>
        baseURL.replace("app", host),
      );
      await operator("clients", "add", "Board", "--origin", board, wiki, other);
      async function framed(outer, inner) {
        await bob.goto(outer);
        await bob.evaluate(
          (src) =>
            new Promise((onload) =>
              document.body.append(
                Object.assign(document.createElement("iframe"), { src, onload }),
              ),
            ),
          inner,
        );
        return bob.frames()[1];
      }
      expect(await (await framed(other, `${wiki}/page`)).content()).not.toContain("Bob");
      const frame = await framed(board, `${wiki}/page`);
      expect(frame.url()).toBe(`${wiki}/page`);
      await expect(frame.locator("pre")).toContainText('"remote-user":"Bob"');
      expect((await framed(board, `${baseURL}/auth/account`)).url()).toMatch(/^chrome-error:/);
    });
  });
}

test("the two files for each proxy check a request alike", () => {
  for (const [file, check] of [
    ["Caddyfile", /^\(crosslogin\).*?respond @parent_segment/ms],
    ["nginx.conf", /^ +auth_request \/.*?^ {4}}/ms],
    ["nginx.conf", /^ +proxy_set_header Upgrade.*?^$/ms],
    ["nginx.conf", /^ +location = \/auth\/crosslogin-check.*/ms],
    ["traefik-dynamic.yaml", /middlewares:.*?crosslogin-routes/s],
  ]) {
    const [shared, own] = ["deploy", "deploy/own-host"].map(
      (folder) => readFileSync(join(root, folder, file), "utf8").match(check)[0],
    );
    expect(own).toBe(shared);
  }
});
