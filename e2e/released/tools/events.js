// Causes every kind of audit event that the other scripts do not, on accounts kept for the purpose.

import { chromium } from "@playwright/test";

import { chromiumOptions } from "../../browser/support/chromium.js";
import { Phone } from "../../browser/support/phone.js";
import { addClient, authorize, token } from "./applications.js";
import {
  API_KEY,
  ORIGIN,
  app,
  byPassword,
  claimedLogin,
  command,
  newLoginLink,
  post,
  send,
  signIn,
  verifyEmail,
} from "./site.js";

/** @import { Json } from "./site.js" */

const NAME = "Evan";

/** @type {(session: string, action: string, fields?: Json) => Promise<Json>} */
const act = (session, action, fields) => post("account", { action, ...fields }, session);

/**
 * @param {string} administrator An administrator's recently authenticated session.
 * @returns {Promise<void>}
 */
export async function causeEvents(administrator) {
  await post("register", byPassword(NAME));
  await endSessions();
  const [session] = await signIn(NAME);
  await changeCredentials(session);
  await changePairing(session);
  await failLogins(session);
  await endGrants(session);
  await verifyEmail(session, "evan@example.org");
  await act(session, "remove_email");
  await actAsOperator();
  await actAsAdministrator(administrator);
}

/**
 * Needs a server with `--guard required`, and an account that does not trust its own network.
 * @returns {Promise<void>}
 */
export async function failRelayProtection() {
  const { approve_token, digits } = await claimedLogin(NAME);
  await send("approve", { approve_token, action: "approve", digits });
}

/** @returns {Promise<void>} */
async function endSessions() {
  const [replaced] = await signIn(NAME);
  const [loggedOut] = await signIn(NAME, replaced);
  await post("logout", {}, loggedOut);

  await signIn(NAME);
  await signIn(NAME);
  const [session] = await signIn(NAME);
  const { account, sessions } = await act(session, "show");
  const { browsers } = await act(session, "end_session", {
    id: sessions.find((other) => !other.current).id,
  });
  await act(session, "forget_browser", { id: browsers[0].id });
  await act(session, "end_other_sessions");
  const authorization = `Bearer ${API_KEY}`;
  await send("private/end-sessions", { account_id: account.id }, { authorization });
}

/**
 * Adds a provisional passkey, and then confirms, renames and removes that passkey.
 * @param {string} session
 * @returns {Promise<void>}
 */
async function changeCredentials(session) {
  const { approve_token, digits, finalize_token } = await claimedLogin(NAME);
  await post("approve", { approve_token, action: "approve", digits, allow_enrolment: true });
  const { cookies } = await send("finalize", { finalize_token, deliver: "cookie" });
  const [name, value] = cookies[0].split("=");
  const browser = await chromium.launch(chromiumOptions);
  const phone = await Phone.make(browser, { baseURL: ORIGIN });
  await phone.page.context().addCookies([{ name, value, url: ORIGIN }]);
  await phone.register();
  await browser.close();

  const { credentials } = await act(session, "show");
  const { id } = credentials.find(({ method }) => method === "passkey");
  await act(session, "confirm_credential", { id });
  await act(session, "rename_credential", { id, label: "Old phone, by the door" });
  await act(session, "remove_credential", { id });

  await app("spare", "register", ORIGIN, "--name", "Reset", "--method", "webidentity").exits(0);
  await app("spare", "webidentity", "reset").exits(0);
}

/**
 * Leaves the account not trusting its own network.
 * @param {string} session
 * @returns {Promise<void>}
 */
async function changePairing(session) {
  await post("signin", { ...byPassword(NAME), enrol_app: {} });
  const { apps } = await act(session, "require_pairing", { required: true });
  const { session_id } = await newLoginLink();
  await send("login", { session_id, ...byPassword(NAME) });
  await act(session, "require_pairing", { required: false });
  await act(session, "remove_app", { id: apps[0].id });
  for (const counted of [false, true, false]) await act(session, "count_near", { counted });
}

/**
 * @param {string} session
 * @returns {Promise<void>}
 */
async function failLogins(session) {
  const contested = await claimedLogin(NAME);
  await send("login", { session_id: contested.session_id, ...byPassword("admin") });

  const denied = await claimedLogin(NAME);
  await post("approve", { approve_token: denied.approve_token, action: "deny" });

  const locked = await claimedLogin(NAME);
  for (const digits of ["11", "22", "33"].filter((guess) => guess !== locked.digits))
    await send("approve", { approve_token: locked.approve_token, action: "approve", digits });

  // Another browser than the claiming browser opens the verification URL.
  const { approve_token } = await claimedLogin(NAME);
  const { guard } = await post("approve", { approve_token, action: "status", guard: true });
  const { claim_token } = await newLoginLink();
  await post(guard.address.replace("/crosslogin/", ""), { claim_token }, session);
}

/**
 * @param {string} session
 * @returns {Promise<void>}
 */
async function endGrants(session) {
  const client = await addClient("Notes --redirect-uri https://photos.example/callback --device");
  const reused = await authorize(client, session);
  await token(client, reused);
  await send("oidc/token", new URLSearchParams({ ...client, ...reused }));

  await token(client, await authorize(client, session));
  const { grants } = await act(session, "show");
  await act(session, "end_grant", { id: grants[0].id });

  // Policy stops the approval, since the account does not trust its own network.
  const { user_code } = await post("oidc/device", new URLSearchParams(client));
  await send("device", { action: "approve", user_code }, { cookie: session });
  await post("device", { action: "deny", user_code }, session);
}

/** @returns {Promise<void>} */
async function actAsOperator() {
  await post("register", byPassword("Olive"));
  await post("register", byPassword("Dora"));
  await signIn("Olive");
  for (const line of [
    "accounts groups Olive --add guests",
    "accounts promote Olive",
    "accounts demote Olive",
    "accounts end-sessions Olive",
    "accounts disable Olive",
    "accounts enable Olive",
    "accounts rename Olive Olivia",
    "accounts delete Dora --yes",
    "invite Adam --admin --group staff",
    "invitations withdraw Adam",
    "clients change Notes --rename Memos --add-group staff",
    "clients renew-secret Memos",
    "clients remove Memos",
  ])
    await command(line);
}

/**
 * Leaves the account Daniel disabled.
 * @param {string} session
 * @returns {Promise<void>}
 */
async function actAsAdministrator(session) {
  await post("register", byPassword("Dan"));
  const { id } = (await act((await signIn("Dan"))[0], "show")).account;
  await post("admin/act", { action: "recover", id, expires_in: 900 }, session);
  const invitation = { name: "Ida", groups: ["family"], expires_in: 900 };
  await post("admin/act", { action: "invite", ...invitation }, session);
  for (const change of [
    { kind: "groups", add: ["family"], remove: [] },
    { kind: "rename", name: "Daniel" },
    { kind: "end_sessions" },
    { kind: "disable" },
  ])
    await post("admin/act", { action: "change_account", id, change }, session);
}
