// A service behind Caddy whose only method is an upstream provider: npm's oidc-provider, unchanged.

import { once } from "node:events";
import { createServer } from "node:http";

import Provider from "oidc-provider";

import { linkOf } from "./fixtures.js";
import { test as base } from "./proxies.js";

const SECRET = "a secret with + % and :";
/** The groups of each of the provider's people. Any password logs them in. */
const GROUPS = { ann: ["staff"], ida: ["staff", "it"], guest: [] };

export const test = base.extend({
  front: "caddy",
  moreFlags: [[], { option: true }],

  /** The provider's HTTP server, which answers nothing until `provider` is used. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  async providerServer({}, use) {
    const server = createServer().listen(0, "127.0.0.1");
    await once(server, "listening");
    await use({ server, issuer: `http://id.localhost:${server.address().port}` });
    server.close().closeAllConnections();
  },

  async setUp({ providerServer, moreFlags }, use) {
    const accounts = [
      "--methods=upstream",
      `--upstream-issuer=${providerServer.issuer}`,
      "--upstream-client-id=kiosks",
      `--upstream-client-secret=${SECRET}`,
      "--upstream-name=Corp",
      "--upstream-groups-claim=groups",
      "--upstream-allowed-group=staff",
      "--upstream-admin-group=it",
      ...moreFlags,
    ];
    await use({ accounts });
  },

  async provider({ providerServer: { server, issuer }, deployment }, use) {
    const provider = new Provider(issuer, {
      clients: [
        {
          client_id: "kiosks",
          client_secret: SECRET,
          redirect_uris: [`${deployment.origin}/auth/upstream/callback`],
          backchannel_logout_uri: `${deployment.origin}/auth/upstream/logout`,
          backchannel_logout_session_required: true,
        },
      ],
      pkce: { required: () => true },
      features: { backchannelLogout: { enabled: true } },
      claims: {
        profile: ["name", "preferred_username"],
        email: ["email", "email_verified"],
        groups: ["groups"],
      },
      findAccount: (_, name) => ({
        accountId: name,
        claims: () => ({
          sub: name,
          preferred_username: name,
          name: `${name.toUpperCase()} of Corp`,
          email: `${name}@corp.example`,
          email_verified: true,
          groups: GROUPS[name],
        }),
      }),
      // Node's own fetch knows neither the test's certificate nor its host name.
      async fetch(url, { method, headers, body }) {
        const request = {
          method,
          headers: Object.fromEntries(new Headers(headers)),
          body: String(body),
        };
        const reply = await deployment.send(new URL(url).pathname, request);
        return new Response(null, { status: reply.resume().statusCode });
      },
    });
    server.on("request", provider.callback());
    await use({ issuer, server });
  },
});

/** Fills in oidc-provider's own login and consent pages. */
export async function logInAtProvider(page, name, { hasConsented = false } = {}) {
  await page.getByPlaceholder("Enter any login").fill(name);
  await page.getByPlaceholder("and password").fill("any");
  await page.getByRole("button", { name: "Sign-in" }).click();
  if (!hasConsented) await page.getByRole("button", { name: "Continue" }).click();
}

/** Has the kiosk ask for a page of the service, and the phone scan its QR code. */
export async function scanKiosk(kiosk, phone, path = "/") {
  await kiosk.goto(path);
  await phone.page.goto(await linkOf(kiosk));
}

/** Returns the identity headers that the service behind the proxy got for the page at `path`. */
export async function passedOn(page, path) {
  await page.waitForURL(path);
  const { headers } = JSON.parse(await page.locator("pre").textContent());
  return ["user", "name", "email", "groups"]
    .map((name) => headers[`remote-${name}`] ?? "")
    .join("|");
}
