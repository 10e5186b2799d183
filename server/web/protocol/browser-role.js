// The browser's role: claim, show the digits, finalize. It knows no page, method or service.

import { Failure, MAX_WAIT, now, sleepUntil } from "./exchange.js";
import { sessionIdOf, writeLink } from "./link.js";
import { proofsFor } from "./pairing.js";
import { base64url, sameOriginAddress } from "./values.js";

/** @import { Json, Site } from "./exchange.js" */
/** @import { Plan } from "./options.js" */

/** Seconds after which a code that nobody scanned is given up. */
const SCAN_TIMEOUT = 300;
/** The server has told the app of these already. */
const ENDINGS = ["contested", "denied", "cancelled", "locked", "expired", "guard_required"];

/**
 * @typedef {object} Screen What the role needs of a dialog.
 * @property {(link: string) => Promise<void>} showLink
 * @property {(digits: string, accountHint: string, relayed?: boolean) => void} showDigits
 * @property {(deadline: number) => void} showDeadline
 * @property {() => void} showNotYet The person pressed before the app was ready.
 * @property {() => Promise<void>} pressed Resolves at the next press of the manual button.
 * @property {(accountHint: string) => Promise<void>} [askOtherAccount] Resolves if the person agrees.
 * @property {boolean} [isLeaving] Whether its page is making way for another in the same window.
 */

/**
 * @typedef {{destination: string} | {token: string, account: {id: string, name: string}}} Success
 *   All that the page is told: where to go in refresh mode, or the token in SPA mode.
 */

/**
 * Runs one login. It throws a Failure, or the reason of the site's signal.
 * @param {Plan} plan
 * @param {Site} site
 * @param {Screen} screen
 * @param {import("./pairing.js").Pairing[]} pairings
 * @returns {Promise<Success>}
 */
export async function logIn(plan, site, screen, pairings) {
  const { login, claim, approve, finalize } = plan;
  await site.checkWellKnown({ login, claim, approve, finalize }, deliveryFor(plan));

  const secret = crypto.getRandomValues(new Uint8Array(32));
  const sessionId = await sessionIdOf(secret);
  const proof = { session_id: sessionId, claim_token: base64url(secret) };
  const link = { origin: site.origin, login, approve, sessionId, name: plan.name };
  const proofs = await proofsFor(pairings, link);

  const waiting = new Waiting(plan, site, screen, proof);
  return waiting.cancellingUnlessDone(async () => {
    await screen.showLink(writeLink({ ...link, proofs: proofs.map((it) => it.browser) }));
    const claimed = await waiting.until("claimed", claim, proof, SCAN_TIMEOUT);
    if (proofs.length > 0 && !proofs.some((it) => it.app === claimed.app_proof))
      throw new Failure("unpaired_app");
    return waiting.finish(claimed);
  });
}

/**
 * Runs a login from the address that an app shows, which is the plan's claim path.
 * @param {Plan} plan
 * @param {Site} site
 * @param {Screen & {showConfirmed: () => Promise<void>}} screen That resolves if the first page has gone.
 * @param {string} claimToken
 * @returns {Promise<Success | null>} `null` if the first page has finished it.
 */
export async function logInAtAddress(plan, site, screen, claimToken) {
  const proof = { claim_token: claimToken };
  let reply = await site.post(plan.claim, proof);
  if (reply.status === "confirmed") {
    await screen.showConfirmed();
    reply = await site.post(plan.claim, { ...proof, take_over: true });
    if (reply.status === "confirmed") return null;
  }
  const waiting = new Waiting(plan, site, screen, proof);
  return waiting.cancellingUnlessDone(() => waiting.finish(reply));
}

/** Repeats a request, by itself or at each press, until the server has news. */
class Waiting {
  #deadline = 0;

  /**
   * @param {Plan} plan
   * @param {Site} site
   * @param {Screen} screen
   * @param {Json} proof
   */
  constructor(plan, site, screen, proof) {
    this.plan = plan;
    this.site = site;
    this.screen = screen;
    this.proof = proof;
  }

  /**
   * Tells the app, through the server, if `work` fails or is aborted.
   * @param {() => Promise<Success>} work
   * @returns {Promise<Success>}
   */
  async cancellingUnlessDone(work) {
    const { plan, site, screen, proof } = this;
    const cancel = () => {
      const leaving = screen.isLeaving || undefined;
      site.postAndForget(plan.claim, { ...proof, action: "cancel", leaving });
    };
    // A listener, because a closing window runs no `catch`.
    site.signal.addEventListener("abort", cancel);
    try {
      return await work();
    } catch (error) {
      const over = error instanceof Failure && ENDINGS.includes(error.code);
      if (!over && !site.signal.aborted) cancel();
      throw error;
    } finally {
      site.signal.removeEventListener("abort", cancel);
    }
  }

  /**
   * @param {Json} claimed
   * @returns {Promise<Success>}
   */
  async finish({ digits, account_hint = "", finalize_token, expires_in, other_account, relayed }) {
    const { plan, screen } = this;
    if (typeof digits !== "string" || !/^[0-9]{2}$/.test(digits))
      throw new Failure("invalid_reply");
    if (other_account && screen.askOtherAccount) {
      const agreed = screen.askOtherAccount(account_hint);
      this.#expireIn(expires_in);
      await this.#press(agreed, true);
      expires_in = this.#deadline - now();
    }
    screen.showDigits(digits, account_hint ?? "", relayed === true);
    const request = { finalize_token, deliver: deliveryFor(plan) };
    return success(plan, await this.until("finalized", plan.finalize, request, expires_in));
  }

  /**
   * @param {"claimed" | "finalized"} status
   * @param {string} path
   * @param {Json} request
   * @param {unknown} seconds
   * @returns {Promise<Json>}
   */
  async until(status, path, request, seconds) {
    const manual = this.plan.advance === "manual";
    const left = () => Math.max(1, Math.ceil(this.#deadline - now()));
    const body = () => ({ ...request, wait: manual ? undefined : Math.min(left(), MAX_WAIT) });
    this.#expireIn(seconds);
    for (;;) {
      if (manual) await this.#press(this.screen.pressed(), status === "finalized");
      const { reply, sent } = await this.site.poll(path, body, this.#deadline);
      if (reply.status === status) return reply;
      if (reply.status !== "pending") throw new Failure("invalid_reply");
      if (status === "finalized") this.#expireIn(reply.expires_in);
      else if (now() >= this.#deadline) throw new Failure("not_scanned");

      // From when the request went out, so a held one is repeated at once.
      const interval = Math.min(Math.max(Number(reply.interval) || 2, 1), 60);
      if (manual) this.screen.showNotYet();
      else await sleepUntil(sent + interval, this.site.signal);
    }
  }

  /**
   * Waits for the button. An approval restarts the deadline, so only the server knows whether time
   * is up; repeating the claim asks that, without finalizing behind the person's back.
   * @param {Promise<void>} press
   * @param {boolean} claimed
   */
  async #press(press, claimed) {
    const pressed = press.then(() => true);
    while (!(await Promise.race([pressed, sleepUntil(this.#deadline, this.site.signal)]))) {
      if (!claimed) throw new Failure("not_scanned");
      const reply = await this.site.post(this.plan.claim, this.proof);
      if (reply.status !== "claimed") throw new Failure("expired");
      this.#expireIn(reply.expires_in);
    }
  }

  /** @param {unknown} seconds */
  #expireIn(seconds) {
    this.#deadline = now() + Math.max(Number(seconds) || 0, 1);
    this.screen.showDeadline(this.#deadline);
  }
}

/**
 * @param {Plan} plan
 * @returns {"token" | "cookie"}
 */
function deliveryFor(plan) {
  return plan.finish.mode === "resume" ? "token" : "cookie";
}

/**
 * @param {Plan} plan
 * @param {Json} reply
 * @returns {Success}
 */
function success(plan, { token, account, redirect }) {
  if (plan.finish.mode === "resume") {
    if (typeof token !== "string") throw new Failure("invalid_reply");
    return { token, account: { id: account?.id, name: account?.name } };
  }
  const destination = plan.finish.success ?? sameOriginAddress(String(redirect ?? "/"));
  if (destination === null) throw new Failure("invalid_reply");
  return { destination };
}
