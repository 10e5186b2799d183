// A person at a TV, on each kind of network, who does only what the two screens say. Real nginx runs the
// shipped file, and sees each device at its own IP address.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";

import { expect, inspect, linkOf, stepOf } from "./support/fixtures.js";
import { Connection, behindInternet } from "./support/internet.js";
import { root } from "./support/programs.js";
import { test as base } from "./support/proxies.js";
import { Tv } from "./support/tv.js";

const HOME = { ipv4: "203.0.113.7" };
const HOME_DUAL_STACK = { ...HOME, ipv6: "2001:db8:1::20" };
const MOBILE = { ipv4: "198.51.100.9", ipv6: "2001:db8:2::20" };
const DEEP_LINK = "/films/1954?from=tv";
const [, IPV4_BLOCK] = readFileSync(join(root, "docs/devices.md"), "utf8").match(
  /```nginx\n([^`]*)```/,
);

const test = base.extend({
  async connect({ deployment }, use) {
    expect(deployment.origin).toBeTruthy();
    const made = [];
    await use(async (addresses) => made[made.push(await Connection.at(addresses)) - 1]);
    for (const connection of made) connection.close();
  },

  /** Provides a function that makes the TV and Annabel's phone, each at its IP addresses. */
  async household({ browser, baseURL, newPhone, connect }, use) {
    const tvs = [];
    await use(async ({ tvAt, phoneAt, hasOneWindow }) => {
      const mobile = await connect(phoneAt);
      const phone = await newPhone({ ...mobile.options, ignoreHTTPSErrors: true });
      await phone.register("Annabel", "/auth");
      const options = { ...(await connect(tvAt)).options, baseURL, ignoreHTTPSErrors: true };
      tvs.push(await Tv.make(browser, { ...options, hasOneWindow }));
      return { tv: tvs.at(-1), phone, mobile };
    });
    await Promise.all(tvs.map((tv) => tv.context.close()));
  },

  /** For each kind of application, a function that sets it up and returns its deep link. */
  async deepLinks({ baseURL, operator }, use) {
    let client;
    // An OpenID Connect client that keeps its state in the tab, as single-page apps do.
    const application = createServer((request, response) => {
      const script = request.url.startsWith("/back")
        ? `const query = new URLSearchParams(location.search);
           if (query.has("code")) location.replace(sessionStorage[query.get("state")] ?? "/lost");`
        : `if (!sessionStorage.asked) {
             sessionStorage.asked = location.href;
             location.replace(${JSON.stringify(`${baseURL}/auth/oidc/authorize?${client}`)});
           } else sessionStorage.clear();`;
      response
        .setHeader("content-type", "text/html")
        .end(`<script>${script}</script><pre>Annabel</pre>`);
    });
    await once(application.listen(0, "127.0.0.1"), "listening");
    await use({
      "the sign-in page": async () => baseURL + DEEP_LINK,
      async "an OpenID Connect application"() {
        const origin = `http://127.0.0.1:${application.address().port}`;
        const redirect_uri = `${origin}/back`;
        const added = await operator(
          "clients",
          "add",
          "Films",
          "--json",
          `--redirect-uri=${redirect_uri}`,
        );
        const { client_id } = JSON.parse(added);
        client = new URLSearchParams({
          client_id,
          redirect_uri,
          response_type: "code",
          state: "asked",
        });
        return origin + DEEP_LINK;
      },
      async "a protected host"() {
        const origin = baseURL.replace("app", "wiki");
        await operator("clients", "add", "Wiki", `--origin=${origin}`);
        return origin + DEEP_LINK;
      },
    });
    application.close().closeAllConnections();
  },
});

test.use({
  setUp: {
    hosts: ["wiki"],
    otherNames: ["ipv4.app"],
    proxyProtocol: true,
    edit: (file) => behindInternet(file, IPV4_BLOCK),
    flags: (port) => [
      "--trusted-proxy=127.0.0.1",
      "--oidc",
      "--trusted-network=192.168.1.0/24",
      `--ipv4-url=https://ipv4.app.localhost:${port}`,
    ],
  },
});

async function scan(tv, phone, deepLink) {
  await tv.page.goto(deepLink);
  await phone.authenticate(await linkOf(tv.page));
}

async function approveAndArrive(tv, phone, deepLink) {
  await phone.approve(await tv.digits());
  await phone.shows("The browser is logged in");
  await tv.returnToFirstTab();
  await expect(tv.page).toHaveURL(deepLink);
  await expect(tv.page.locator("pre")).toContainText("Annabel");
}

async function expectTheSameExtraStep(tv, phone) {
  await phone.shows("Join the same Wi-Fi");
  await expect(stepOf(tv.page)).toHaveText("One more step: look at your phone");
  await expect(tv.page.locator("output#digits")).toBeEmpty();
  for (const screen of [tv.page, phone.page])
    await expect(screen.getByRole("timer")).toContainText(/[45]:\d\d/, { timeout: 5000 });
}

const SHARED_NETWORKS = {
  "home IPv4": { tvAt: HOME, phoneAt: HOME },
  "a named LAN": { tvAt: { ipv4: "192.168.1.10" }, phoneAt: { ipv4: "192.168.1.20" } },
  "dual stack": { tvAt: HOME, phoneAt: HOME_DUAL_STACK },
};

for (const target of ["the sign-in page", "an OpenID Connect application", "a protected host"])
  for (const [windows, hasOneWindow] of [
    ["two windows", false],
    ["one window", true],
  ]) {
    for (const [network, places] of Object.entries(SHARED_NETWORKS))
      test(`${network}, ${windows}, ${target}: nothing is typed on the TV`, async ({
        household,
        deepLinks,
      }) => {
        const deepLink = await deepLinks[target]();
        const { tv, phone } = await household({ ...places, hasOneWindow });
        await scan(tv, phone, deepLink);
        await approveAndArrive(tv, phone, deepLink);
        expect(tv.typed).toBe(0);
      });

    test(`mobile data, ${windows}, ${target}: the short URL is typed once`, async ({
      household,
      deepLinks,
      baseURL,
    }) => {
      const deepLink = await deepLinks[target]();
      const { tv, phone } = await household({ tvAt: HOME, phoneAt: MOBILE, hasOneWindow });
      await scan(tv, phone, deepLink);
      await expectTheSameExtraStep(tv, phone);
      await tv.typeUrl(await phone.verificationUrl());
      await phone.page.getByLabel("This is my computer").check();
      await approveAndArrive(tv, phone, deepLink);
      const shortUrl = `${new URL(baseURL).host}/go/7K2M-XH9D`;
      expect(tv.typed).toBe(shortUrl.length);

      await tv.page.goto("/auth/logout");
      await tv.press("Log out");
      await tv.page.getByText("You are logged out").waitFor();
      await scan(tv, phone, deepLink);
      await approveAndArrive(tv, phone, deepLink);
      expect(tv.typed, "nothing more on the second login").toBe(shortUrl.length);
    });
  }

for (const [network, wifi] of Object.entries({ "on IPv4": HOME, "on dual stack": HOME_DUAL_STACK }))
  test(`a phone that joins the TV’s Wi-Fi ${network} goes on by itself`, async ({
    household,
    baseURL,
  }) => {
    const { tv, phone, mobile } = await household({
      tvAt: HOME,
      phoneAt: MOBILE,
      hasOneWindow: true,
    });
    await scan(tv, phone, baseURL + DEEP_LINK);
    await expectTheSameExtraStep(tv, phone);
    await expect(phone.page.getByText("names a network")).toBeVisible();
    await inspect(phone.page, "phone-join");
    await inspect(tv.page, "signin-address-first");
    mobile.moveTo(wifi);
    await approveAndArrive(tv, phone, baseURL + DEEP_LINK);
    expect(tv.typed).toBe(0);
    expect(await tv.page.evaluate(() => localStorage["crosslogin first page"])).toBeUndefined();
  });

test("a TV in a LAN that is not named is offered no Wi-Fi, and can correct a slip by remote control", async ({
  deployment,
  household,
  baseURL,
}) => {
  const places = { tvAt: { ipv4: "10.0.0.10" }, phoneAt: { ipv4: "10.0.0.20" } };
  const { tv, phone } = await household({ ...places, hasOneWindow: true });
  await scan(tv, phone, baseURL + DEEP_LINK);
  await phone.shows("First open this address");
  const url = await phone.verificationUrl();
  await tv.typeUrl(url.slice(0, -1).replace("/go/", "/Auth/GO/"));
  await expect(stepOf(tv.page)).toHaveText("This address does not work");
  for (const key of ["ArrowDown", "End", url.at(-1)]) await tv.page.keyboard.press(key);
  await tv.press("Continue");
  await approveAndArrive(tv, phone, baseURL + DEEP_LINK);
  await deployment.server.says(/--trusted-network 10.0.0.0\/24/);
});

test("an application that accepts neither the same network nor a remembered browser is reached through the verification URL", async ({
  household,
  baseURL,
  operator,
}) => {
  const wiki = baseURL.replace("app", "wiki");
  await operator(
    "clients",
    "add",
    "Wiki",
    `--origin=${wiki}`,
    "--acr=same_device,verification_url",
  );
  const { tv, phone } = await household({ tvAt: HOME, phoneAt: HOME, hasOneWindow: true });
  await scan(tv, phone, baseURL + DEEP_LINK);
  await phone.page.getByLabel("This is my computer").check();
  await approveAndArrive(tv, phone, baseURL + DEEP_LINK);
  await expect(tv.page.locator("pre")).toContainText('"remote-acr":"same_network"');

  await scan(tv, phone, wiki + DEEP_LINK);
  await expect(tv.page.locator("#accepted")).toContainText("not in a way that is enough here");
  await inspect(tv.page, "signin-acr");
  await phone.shows("First open this address");
  await tv.typeUrl(await phone.verificationUrl());
  await approveAndArrive(tv, phone, wiki + DEEP_LINK);
  await expect(tv.page.locator("pre")).toContainText('"remote-acr":"verification_url"');
});

for (const [slip, edit] of [
  ["without its go/", (url) => url.replace("/go/", "/")],
  ["without its last slash", (url) => url.replace("/go/", "/go")],
])
  test(`a short URL that is typed ${slip} still ends on the deep link`, async ({
    household,
    deepLinks,
  }) => {
    const deepLink = await deepLinks["a protected host"]();
    const { tv, phone } = await household({ tvAt: HOME, phoneAt: MOBILE, hasOneWindow: true });
    await scan(tv, phone, deepLink);
    await expectTheSameExtraStep(tv, phone);
    await tv.typeUrl(edit(await phone.verificationUrl()));
    await tv.press("Yes, go on");
    await approveAndArrive(tv, phone, deepLink);
  });

test("an application for enrolled browsers refuses a new TV at once, and is reached by adding the TV", async ({
  household,
  baseURL,
  operator,
}) => {
  const wiki = baseURL.replace("app", "wiki");
  await operator("clients", "add", "Wiki", `--origin=${wiki}`, "--acr=same_device,paired,enrolled");
  const { tv, phone } = await household({ tvAt: HOME, phoneAt: HOME, hasOneWindow: true });
  await scan(tv, phone, wiki + DEEP_LINK);
  for (const screen of [tv.page, phone.page])
    await expect(stepOf(screen)).toHaveText("The browser has not been added");
  const [, accountPage] = /is at (\S+)\./.exec(await phone.page.locator("p.note").textContent());

  await phone.page.goto(`https://${accountPage}`);
  phone.page.on("dialog", (question) => question.accept());
  await phone.tap("Add a browser");
  await tv.typeUrl(await phone.verificationUrl());
  await phone.approve(await tv.digits());
  await phone.shows("The browser is added and logged in");
  await expect(tv.page).toHaveURL(wiki + DEEP_LINK);
  await expect(tv.page.locator("pre")).toContainText('"remote-acr":"enrolled"');
});
