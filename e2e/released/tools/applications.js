// Stores applications, and one account's access to them.

import { byPassword, command, post, send, signIn, verifyEmail } from "./site.js";

/** @import { Json } from "./site.js" */

const REDIRECT_URI = "https://photos.example/callback";
const HOST = "wiki.example";

/**
 * Returns what the account holder's browser and the applications hold afterwards.
 * @returns {Promise<Json>}
 */
export async function storeApplications() {
  const account = { name: "Grace", email: "grace@example.org", groups: ["family", "staff"] };
  await post("register", byPassword(account.name));
  await command("accounts promote Grace");
  await command("accounts groups Grace --add family --add staff");
  const [session, remembered_browser] = await signIn(account.name);
  await verifyEmail(session, account.email);

  const logoutUri = "--logout-uri https://photos.example/goodbye";
  const photos = await addClient(
    `Photos --redirect-uri ${REDIRECT_URI} ${logoutUri} --group staff`,
  );
  const television = await addClient("Television --public --device");
  await addClient(`Wiki --origin https://${HOST} --group family`);

  const oauth_grants = [
    { client: photos, tokens: await token(photos, await authorize(photos, session)) },
    { client: television, tokens: await deviceGrant(television, session) },
  ];
  // The ID tokens above are then signed by a key that is no longer the newest.
  await command("rotate-signing-key");
  const host = { name: HOST, cookie: await hostSession(session) };
  return { account, session, remembered_browser, redirect_uri: REDIRECT_URI, oauth_grants, host };
}

/**
 * Registers an application, and returns its client credentials.
 * @param {string} words
 * @returns {Promise<Json>}
 */
export async function addClient(words) {
  const output = await command(`clients add ${words} --json`);
  const { client_id, client_secret } = JSON.parse(output.match(/^\{.*\}$/ms)[0]);
  return { client_id, ...(client_secret && { client_secret }) };
}

/**
 * Gets an authorization code, and returns the fields of the token request that redeems it.
 * @param {Json} client
 * @param {string} session
 * @returns {Promise<Json>}
 */
export async function authorize({ client_id }, session) {
  const request = { client_id, redirect_uri: REDIRECT_URI, response_type: "code", nonce: "n" };
  const query = new URLSearchParams({ ...request, scope: "openid profile email" });
  const { location } = await send(`oidc/authorize?${query}`, undefined, { cookie: session });
  const code = location.searchParams.get("code");
  return { grant_type: "authorization_code", code, redirect_uri: REDIRECT_URI };
}

/** @type {(client: Json, fields: Json) => Promise<Json>} */
export const token = (client, fields) =>
  post("oidc/token", new URLSearchParams({ ...client, ...fields }));

/**
 * Runs the device grant of RFC 8628, and returns the tokens.
 * @param {Json} client
 * @param {string} session
 * @returns {Promise<Json>}
 */
async function deviceGrant(client, session) {
  const { device_code, user_code } = await post("oidc/device", new URLSearchParams(client));
  await post("device", { action: "approve", user_code }, session);
  return token(client, { grant_type: "urn:ietf:params:oauth:grant-type:device_code", device_code });
}

/**
 * Runs a cross-domain sign-on as the host's proxy would, and returns the host's cookie.
 * @param {string} session
 * @returns {Promise<string>}
 */
async function hostSession(session) {
  /** @type {(path: string, cookie: string) => ReturnType<typeof send>} */
  const check = (path, cookie) => {
    const headers = { "x-forwarded-host": HOST, "x-forwarded-uri": path, accept: "text/html" };
    return send("auth/forward", undefined, { ...headers, cookie });
  };
  const referred = await check("/", "");
  const route = `host/login${referred.location.search}`;
  const { location } = await send(route, undefined, { cookie: session });
  return (await check(location.pathname + location.search, referred.cookies[0])).cookies[0];
}
