// A public OpenID Connect client: the authorization code flow with PKCE, refresh, and logout.

const REDIRECT_URI = `${location.origin}/name-tag`;
const find = (/** @type {string} */ selector) =>
  /** @type {HTMLElement} */ (document.querySelector(selector));
const json = async (/** @type {string} */ url) => (await fetch(url)).json();

const [provider, client_id] = await Promise.all([
  json("/.well-known/openid-configuration"),
  json("/name-tag/client-id"),
]).catch((error) => {
  find(".problem").textContent = "The provider cannot be reached. Load this page again.";
  throw error;
});
/** @type {{id_token: string, refresh_token: string}} The tokens are kept only in memory. */
let tokens;

find("#log-in").onclick = logIn;
find("#refresh").onclick = () =>
  exchange({ grant_type: "refresh_token", refresh_token: tokens.refresh_token }).catch(showError);
find("#log-out").onclick = () =>
  goTo(provider.end_session_endpoint, {
    id_token_hint: tokens.id_token,
    post_logout_redirect_uri: REDIRECT_URI,
  });
if (location.search) await handleCallback().catch(showError);
else find("#log-in").hidden = false;

async function logIn() {
  const state = base64url(crypto.getRandomValues(new Uint8Array(32)));
  const verifier = base64url(crypto.getRandomValues(new Uint8Array(32)));
  sessionStorage.setItem(`name tag ${state}`, verifier);
  const hash = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(verifier));
  goTo(provider.authorization_endpoint, {
    client_id,
    redirect_uri: REDIRECT_URI,
    response_type: "code",
    scope: "openid profile email groups",
    state,
    code_challenge: base64url(new Uint8Array(hash)),
    code_challenge_method: "S256",
  });
}

async function handleCallback() {
  const { state, iss, code, error } = Object.fromEntries(new URLSearchParams(location.search));
  history.replaceState(null, "", REDIRECT_URI);
  const code_verifier = sessionStorage.getItem(`name tag ${state}`);
  sessionStorage.removeItem(`name tag ${state}`);
  if (!code_verifier || iss !== provider.issuer) throw new Error("This tab began no such login.");
  if (error) throw new Error(`The provider says ${error}.`);
  await exchange({
    grant_type: "authorization_code",
    code,
    code_verifier,
    redirect_uri: REDIRECT_URI,
  });
}

/** @param {Record<string, string>} fields */
async function exchange(fields) {
  const body = new URLSearchParams({ client_id, ...fields });
  const reply = await (await fetch(provider.token_endpoint, { method: "POST", body })).json();
  if (reply.error) throw new Error(`The provider says ${reply.error}: ${reply.error_description}`);
  tokens = reply;
  // The ID token came directly from the token endpoint, so this page need not verify the JWT's
  // signature (OpenID Connect Core 1.0, "ID Token Validation").
  const binary = atob(tokens.id_token.split(".")[1].replaceAll("-", "+").replaceAll("_", "/"));
  show(
    JSON.parse(
      new TextDecoder().decode(Uint8Array.from(binary, (character) => character.charCodeAt(0))),
    ),
  );
}

/** @param {Record<string, any>} claims */
function show({ name, sub, email, groups, amr, auth_time, exp }) {
  const time = (/** @type {number} */ seconds) => new Date(seconds * 1000).toLocaleTimeString();
  const where = amr.includes("mca") ? "on another device" : "on this device";
  const rows = [
    ["Account (sub)", sub],
    ["Address (email)", email ?? "None is proved"],
    ["Groups", groups.join(", ") || "None"],
    ["Logged in (auth_time, amr)", `At ${time(auth_time)}, ${where}: ${amr.join(", ")}`],
    ["Good until (exp)", time(exp)],
  ];
  const cell = (/** @type {string} */ textContent, /** @type {number} */ column) =>
    Object.assign(document.createElement(column ? "dd" : "dt"), { textContent });
  find("dl").replaceChildren(...rows.flatMap((row) => row.map(cell)));
  find("h1").textContent = `Hello, ${name}`;
  find("#in").hidden = false;
}

/** @param {Error} error */
function showError(error) {
  find("h1").textContent = "Who are you?";
  find(".problem").textContent = error.message;
  find("#in").hidden = true;
  find("#log-in").hidden = false;
}

/**
 * @param {string} endpoint
 * @param {Record<string, string>} query
 */
function goTo(endpoint, query) {
  location.assign(`${endpoint}?${new URLSearchParams(query)}`);
}

/**
 * @param {Uint8Array} bytes
 * @returns {string}
 */
function base64url(bytes) {
  const base64 = btoa(String.fromCharCode(...bytes));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}
