// Plays the phone, so that a service can test its login against its running site.

import { createHash, randomBytes } from "node:crypto";

/** An HTTP client that keeps one site's cookies, and follows no redirect. */
export class Browser {
  /** @type {Map<string, string>} */
  #cookies = new Map();

  /** @param {string} origin The site's origin, such as `http://localhost:3000`. */
  constructor(origin) {
    this.origin = new URL(origin).origin;
  }

  /**
   * @param {string} path
   * @param {RequestInit} [options]
   * @returns {Promise<Response>}
   */
  async fetch(path, options = {}) {
    const headers = new Headers(options.headers);
    headers.set("cookie", [...this.#cookies].map((pair) => pair.join("=")).join("; "));
    if (options.method === "POST" && !headers.has("origin")) headers.set("origin", this.origin);
    const response = await fetch(this.origin + path, { ...options, headers, redirect: "manual" });
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]*)=([^;]*)/.exec(line) ?? [];
      if (value) this.#cookies.set(name, value);
      else this.#cookies.delete(name);
    }
    return response;
  }
}

/**
 * Logs a browser in to the account to which `phone` is logged in, by every step of a real login.
 * A step that fails throws.
 * @param {Browser} phone
 * @param {Browser} [computer]
 * @returns {Promise<Browser>} The computer.
 */
export async function logInWithPhone(phone, computer = new Browser(phone.origin)) {
  const secret = randomBytes(32);
  const login = { session_id: createHash("sha256").update(secret).digest("base64url") };

  const byRedirect = { ...login, method: "redirect" };
  await post(phone, "login", "redirect", { ...byRedirect, step: "start" });
  const { confirmation } = await post(phone, "vouch", "confirm", { ...login, action: "show" });
  const press = { ...login, action: "confirm", confirmation };
  const [, code] = (await post(phone, "vouch", "vouched", press)).location.split("&code=");
  const finish = { ...byRedirect, step: "finish", code };
  const { approve_token } = await post(phone, "login", "authenticated", finish);

  const claim = { claim_token: secret.toString("base64url") };
  const { digits, finalize_token } = await post(computer, "claim", "claimed", {
    ...login,
    ...claim,
  });
  const app = { approve_token, guard: true };
  const status = await post(phone, "approve", "claimed", { ...app, action: "status" });
  const verificationPath = Object(status.guard).address?.replace("/crosslogin/", "");
  if (verificationPath) await post(computer, verificationPath, "confirmed", claim);
  await post(phone, "approve", "approved", { ...app, action: "approve", digits });

  const finalize = { finalize_token, deliver: "cookie" };
  const { redirect } = await post(computer, "finalize", "finalized", finalize);
  const response = await computer.fetch(redirect);
  if (!response.headers.has("location"))
    throw new Error(`The redeem view answered ${response.status}.`);
  return computer;
}

/**
 * @param {Browser} browser
 * @param {string} route
 * @param {string} expected The reply's `status`.
 * @param {object} body
 * @returns {Promise<Record<string, string>>}
 */
async function post(browser, route, expected, body) {
  const headers = { "content-type": "application/json" };
  const options = { method: "POST", headers, body: JSON.stringify(body) };
  const response = await browser.fetch(`/crosslogin/${route}`, options);
  const reply = await response.json().catch(() => ({}));
  if (reply.status === expected) return reply;
  const cause = reply.cause ?? reply.error_description ?? response.status;
  const hint =
    cause === "no_account" ? ": the phone is not logged in, or its account is inactive" : "";
  throw new Error(`/crosslogin/${route} did not answer ${expected}: ${cause}${hint}`);
}
