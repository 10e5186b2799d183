// `crosslogin serve --oidc` on localhost. Its applications are on 127.0.0.1, which is another site.

import { once } from "node:events";
import { createServer } from "node:http";

import * as openid from "openid-client";

import { test as base } from "./elsewhere.js";
import { expect } from "./fixtures.js";
import { freePort, operatorIn } from "./programs.js";

export const test = base.extend({
  async baseURL({ run, folder }, use) {
    const port = await freePort();
    const flags = [`--public-url=http://localhost:${port}`, `--listen=127.0.0.1:${port}`];
    flags.push(`--database=sqlite://${folder}/db`, "--name=Home", "--signup=open", "--oidc");
    await run("crosslogin", "serve", ...flags).says(/issuer is http:\/\/localhost:\d+;/);
    await use(`http://localhost:${port}`);
  },

  async operator({ run, folder, baseURL }, use) {
    expect(baseURL).toBeTruthy();
    await use(operatorIn(folder, run));
  },

  async addClient({ operator }, use) {
    await use(async (...flags) => JSON.parse(await operator("clients", "add", "--json", ...flags)));
  },

  /** The origin of an application that has nothing but empty pages. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  async application({}, use) {
    const server = createServer((_, reply) =>
      reply.setHeader("content-type", "text/html; charset=utf-8").end(),
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    await use(`http://127.0.0.1:${server.address().port}`);
    server.close().closeAllConnections();
  },

  /** Provides a function that registers a client, and sets openid-client up to check signatures. */
  async relyingParty({ addClient, application, baseURL }, use) {
    await use(async (name, ...flags) => {
      const uriFlags = [`--redirect-uri=${application}/back`, `--logout-uri=${application}/out`];
      const { client_id, client_secret } = await addClient(name, ...uriFlags, ...flags);
      const method = client_secret ? openid.ClientSecretBasic(client_secret) : openid.None();
      const execute = [openid.allowInsecureRequests, openid.enableNonRepudiationChecks];
      const config = await openid.discovery(new URL(baseURL), client_id, {}, method, { execute });
      return new RelyingParty(config, application);
    });
  },
});

class RelyingParty {
  constructor(config, origin) {
    Object.assign(this, { config, origin });
  }

  /** Returns the authorization URL at which a login starts. */
  async begin(more) {
    const [verifier, state, nonce] = [0, 1, 2].map(openid.randomPKCECodeVerifier);
    this.checks = { pkceCodeVerifier: verifier, expectedState: state, expectedNonce: nonce };
    return openid.buildAuthorizationUrl(this.config, {
      redirect_uri: `${this.origin}/back`,
      scope: "openid profile email groups",
      code_challenge: await openid.calculatePKCECodeChallenge(verifier),
      code_challenge_method: "S256",
      state,
      nonce,
      ...more,
    }).href;
  }

  async finish(page, checks) {
    await page.waitForURL(`${this.origin}/back?*`);
    const url = new URL(page.url());
    return openid.authorizationCodeGrant(this.config, url, { ...this.checks, ...checks });
  }
}

export function untilServing(origin) {
  const ask = () => fetch(origin, { redirect: "manual" }).then(Boolean, () => false);
  return expect.poll(ask, { timeout: 60_000 }).toBe(true);
}

/** The phone opens a device's link, logs in with its passkey, and is shown the application. */
export async function openDevice(phone, link, application) {
  await phone.page.goto(link);
  await phone.tap("Use a passkey on this device");
  await expect(phone.page.getByRole("heading")).toHaveText(`Log in to ${application} on a device?`);
}

export async function approveDevice(phone, code) {
  await phone.page.getByLabel("Type the code").fill(code);
  await phone.tap("Approve");
}
