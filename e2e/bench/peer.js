// The server that the benchmark compares Crosslogin with: oidc-provider, with its in-memory store.

import Provider from "oidc-provider";
// @ts-expect-error: its types leave this module out.
import MemoryAdapter from "oidc-provider/lib/adapters/memory_adapter.js";

const CALLBACK = "https://app.example/callback";
const SCOPE = "openid profile email";

// The adapter's default store keeps 1,000 entries, and a benchmark run creates more.
const store = new Map();

const port = Number(process.argv[2]);
const provider = new Provider(`http://127.0.0.1:${port}`, {
  adapter: (model) => new MemoryAdapter(model, store),
  features: { deviceFlow: { enabled: true } },
  claims: { openid: ["sub"], profile: ["name", "preferred_username"], email: ["email"] },
  findAccount: (_, sub) => ({
    accountId: sub,
    claims: () => ({ sub, name: sub, preferred_username: sub }),
  }),
  // Crosslogin also issues refresh tokens and rotates them.
  issueRefreshToken: () => true,
  rotateRefreshToken: true,
  clients: [
    {
      client_id: "tv",
      grant_types: ["urn:ietf:params:oauth:grant-type:device_code"],
      response_types: [],
      redirect_uris: [],
      token_endpoint_auth_method: "none",
    },
    {
      client_id: "app",
      client_secret: "secret",
      grant_types: ["authorization_code", "refresh_token"],
      redirect_uris: [CALLBACK],
      token_endpoint_auth_method: "client_secret_post",
    },
  ],
});

/**
 * Issues the authorization code that a login would end in. oidc-provider leaves the login pages to
 * the integrator, so the benchmark skips them.
 * @param {string} accountId
 * @param {string} codeChallenge
 */
async function code(accountId, codeChallenge) {
  const client = await provider.Client.find("app");
  if (!client) throw new Error("the client is missing");
  const grant = new provider.Grant({ accountId, clientId: "app" });
  grant.addOIDCScope(SCOPE);
  const request = {
    scope: SCOPE,
    redirectUri: CALLBACK,
    codeChallenge,
    codeChallengeMethod: "S256",
  };
  const grantId = await grant.save();
  return new provider.AuthorizationCode({
    client,
    accountId,
    grantId,
    gty: "authorization_code",
    ...request,
  }).save();
}

provider.use(async (context, next) => {
  if (context.path !== "/code") return next();
  context.body = {
    code: await code(String(context.query.person), String(context.query.code_challenge)),
  };
});
// Node would close a connection after five idle seconds, perhaps just as a request is being sent.
provider.listen(port, "127.0.0.1").keepAliveTimeout = 0;
