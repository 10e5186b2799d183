// The browser's role: claim the login, show the digits, and finalize (docs/protocol.md, "Claim" and
// "Finalize"). The role does not depend on the page, the authentication method or the service.

import { Failure, MAX_WAIT, now, sleepUntil } from "./exchange.js";
import { sessionIdOf, writeLink } from "./link.js";
import { proofsFor } from "./pairing.js";
import { base64url, sameOriginAddress } from "./values.js";

/** @import { Site } from "./exchange.js" */
/** @import { Plan } from "./options.js" */
/** @import { Borrowed, ClaimReply, ClaimRequest, Claimed, FinalizeReply, FinalizeRequest, Flat, GuardedFinalizeReply, OpenReply, WithStatus } from "../types/api.js" */

/** How long the browser shows a QR code, in seconds. */
const SCAN_TIMEOUT = 300;
/**
 * How long the browser waits after that, in seconds. A phone that scanned in time may still be at
 * the service's own login, or at an upstream provider.
 */
const AUTHENTICATION_TIMEOUT = 900;
/** Errors with which the server has already ended the login, so no cancel request is needed. */
const FINAL_ERRORS = [
  "contested",
  "denied",
  "cancelled",
  "locked",
  "expired",
  "guard_required",
  "browser_not_enrolled",
];

/**
 * @typedef {object} Screen The user interface that the browser's role drives.
 * @property {(link: string) => Promise<void>} showLink
 * @property {() => Promise<void>} [hideLink] Takes the QR code away, and resolves if the person
 *   wants a new QR code. Without this function, the login ends when the QR code's time is up.
 * @property {(digits: string, accountHint: string, relayed?: boolean) => void} showDigits
 * @property {(accountHint: string) => void} [showAddressFirst] Says that the app asks for no digits
 *   yet (docs/protocol.md, rule G8). Without this function, the digits are shown at once.
 * @property {(sessionId: string) => void} [expectVerification] Is told that this browser may be about
 *   to open the login's verification URL.
 * @property {(deadline: number) => void} showDeadline
 * @property {() => void} showNotYet Says that the person pressed the manual button before the app
 *   was ready.
 * @property {() => Promise<void>} pressed Resolves at the next press of the manual button.
 * @property {(accountHint: string) => Promise<void>} [askOtherAccount] Warns that the browser is
 *   remembered only by other accounts, and resolves if the person agrees to continue.
 * @property {boolean} [isLeaving] Whether the window is navigating away from the screen's page.
 */

/**
 * @typedef {({destination: string} | {token: string, account: {id: string, name: string}}) &
 *   {borrowed?: Borrowed}} Success Everything that the page learns: where to navigate in refresh
 *   mode, or the session token and account in SPA mode. `borrowed` is for the dialog to show.
 */

/**
 * Runs one cross-device login. Rejects with a Failure, or with the abort reason of the site's
 * signal. A paired browser requires the app's pairing proof (docs/protocol.md, rule C4).
 * @param {Plan} plan
 * @param {Site} site
 * @param {Screen} screen
 * @param {import("./pairing.js").Pairing[]} pairings
 * @returns {Promise<Success>}
 */
export async function logIn(plan, site, screen, pairings) {
  const { login, claim, approve, finalize } = plan;
  await site.checkWellKnown({ login, claim, approve, finalize }, deliveryFor(plan));

  const claimToken = crypto.getRandomValues(new Uint8Array(32));
  const sessionId = await sessionIdOf(claimToken);
  const link = {
    origin: site.origin,
    login,
    approve,
    sessionId,
    name: plan.name,
    signUp: plan.signUp,
  };
  const proofs = await proofsFor(pairings, link);
  const text = writeLink({ ...link, proofs: proofs.map((pairingProof) => pairingProof.browser) });
  const { application = "", confirmation } = plan;
  const claimFields = {
    session_id: sessionId,
    claim_token: base64url(claimToken),
    ...(confirmation && { confirmation, link: text }),
  };

  const poller = new LoginPoller(plan, site, screen, claimFields);
  return poller.cancellingUnlessDone(async () => {
    await screen.showLink(text);
    const claimed = await poller.untilClaimed({
      ...claimFields,
      ...limitsFor(plan.acr),
      application,
    });
    if (proofs.length > 0 && !proofs.some((pairingProof) => pairingProof.app === claimed.app_proof))
      throw new Failure("unpaired_app");
    return poller.finish(claimed);
  });
}

/**
 * Runs a login from the verification URL that an app shows (docs/protocol.md, "The verification
 * URL"). The plan's claim path is the path of that URL.
 * @param {Plan} plan
 * @param {Site} site
 * @param {Screen & {showConfirmed: () => Promise<void>}} screen `showConfirmed` resolves if the
 *   person says that the page which began the login is gone.
 * @param {string} claimToken
 * @returns {Promise<Success | null>} `null` if the page which began the login has finalized it.
 */
export async function logInAtAddress(plan, site, screen, claimToken) {
  const claimFields = { claim_token: claimToken };
  /** @type {OpenReply} */
  let reply = await site.post(plan.claim, claimFields);
  if (reply.status === "confirmed") {
    await screen.showConfirmed();
    reply = await site.post(plan.claim, { ...claimFields, take_over: true });
    if (reply.status === "confirmed") return null;
  }
  const poller = new LoginPoller(plan, site, screen, claimFields);
  return poller.cancellingUnlessDone(() => poller.finish(/** @type {Claimed} */ (reply)));
}

/** Repeats a login's requests, automatically or at each button press, until its status changes. */
export class LoginPoller {
  #deadline = 0;

  /**
   * @param {Plan} plan
   * @param {Site} site
   * @param {Screen} screen
   * @param {{claim_token: string, session_id?: string}} claimFields The fields that prove this browser's
   *   claim, such as `claim_token`.
   */
  constructor(plan, site, screen, claimFields) {
    this.plan = plan;
    this.site = site;
    this.screen = screen;
    this.claimFields = claimFields;
  }

  /**
   * Runs `work`, and cancels the login if `work` fails or is aborted, so that the app is told.
   * @template Result
   * @param {() => Promise<Result>} work
   * @returns {Promise<Result>}
   */
  async cancellingUnlessDone(work) {
    const { plan, site, screen, claimFields } = this;
    const cancel = () => {
      const leaving = screen.isLeaving || undefined;
      site.postAndForget(plan.claim, { ...claimFields, action: "cancel", leaving });
    };
    // A closing window runs no `catch` block, so an abort listener sends the cancel request.
    site.signal.addEventListener("abort", cancel);
    try {
      return await work();
    } catch (error) {
      const hasEnded = error instanceof Failure && FINAL_ERRORS.includes(error.code);
      if (!hasEnded && !site.signal.aborted) cancel();
      throw error;
    } finally {
      site.signal.removeEventListener("abort", cancel);
    }
  }

  /**
   * @param {ClaimRequest} request
   * @returns {Promise<Claimed>}
   */
  async untilClaimed(request) {
    const { plan, screen } = this;
    try {
      return await this.until("claimed", plan.claim, request, SCAN_TIMEOUT);
    } catch (error) {
      const isUnscanned = error instanceof Failure && error.code === "not_scanned";
      if (!isUnscanned || !screen.hideLink || plan.advance === "manual") throw error;
    }
    // In this order, the new screen shows no countdown.
    const claimed = this.until("claimed", plan.claim, request, AUTHENTICATION_TIMEOUT);
    const reply = await Promise.race([claimed, screen.hideLink()]);
    if (reply) return reply;
    // This ends the polling that lost the race.
    this.#deadline = 0;
    throw new Failure("link_replaced");
  }

  /**
   * Shows the digits from the `claimed` reply, and waits for finalization.
   * @param {Claimed} claimed
   * @returns {Promise<Success>}
   */
  async finish(claimed) {
    const { digits, account_hint = "", finalize_token, other_account, relayed } = claimed;
    const { plan, screen, claimFields } = this;
    let { expires_in } = claimed;
    if (typeof digits !== "string" || !/^[0-9]{2}$/.test(digits))
      throw new Failure("invalid_reply");
    const expectVerification = () => screen.expectVerification?.(claimFields.session_id ?? "");
    if (other_account && screen.askOtherAccount) {
      if (claimed.address_first) expectVerification();
      const agreed = screen.askOtherAccount(account_hint);
      this.#expireIn(expires_in);
      await this.#waitForPress(agreed, true);
      expires_in = this.#deadline - now();
    }

    /** @type {FinalizeRequest} */
    const request = { finalize_token, deliver: deliveryFor(plan) };
    /**
     * @param {{address_first?: boolean}} reply
     * @returns {boolean} Whether the screen changed.
     */
    function showStep({ address_first = false }) {
      if (!screen.showAddressFirst || address_first === request.seen_address_first) return false;
      request.seen_address_first = address_first;
      if (address_first) {
        expectVerification();
        screen.showAddressFirst(account_hint ?? "");
      } else showDigits();
      return true;
    }
    const showDigits = () => screen.showDigits(digits, account_hint ?? "", relayed === true);
    if (!showStep(claimed)) showDigits();
    return success(
      plan,
      await this.until("finalized", plan.finalize, request, expires_in, showStep),
    );
  }

  /**
   * Finalizes a login that is approved already.
   * @param {Claimed} claimed
   * @returns {Promise<Success>}
   */
  async finalize({ finalize_token, expires_in }) {
    const { plan } = this;
    const request = { finalize_token, deliver: deliveryFor(plan) };
    return success(plan, await this.until("finalized", plan.finalize, request, expires_in));
  }

  /**
   * Repeats `request` until the reply has `status`, and returns that reply.
   * @template {"claimed" | "finalized"} Status
   * @param {Status} status
   * @param {string} path
   * @param {ClaimRequest | FinalizeRequest} request
   * @param {unknown} seconds The time until the deadline.
   * @param {(reply: {address_first?: boolean}) => boolean} [onPending] Returns whether the `pending`
   *   reply had news.
   * @returns {Promise<WithStatus<ClaimReply | FinalizeReply, Status>>}
   */
  async until(status, path, request, seconds, onPending) {
    const manual = this.plan.advance === "manual";
    const secondsLeft = () => Math.max(1, Math.ceil(this.#deadline - now()));
    const body = () => ({
      ...request,
      wait: manual ? undefined : Math.min(secondsLeft(), MAX_WAIT),
    });
    this.#expireIn(seconds);
    for (;;) {
      if (manual) await this.#waitForPress(this.screen.pressed(), status === "finalized");
      /** @type {{reply: Flat<ClaimReply | GuardedFinalizeReply>, sent: number}} */
      const { reply, sent } = await this.site.poll(path, body, this.#deadline);
      if (reply.status === status) return /** @type {never} */ (reply);
      if (reply.status !== "pending") throw new Failure("invalid_reply");
      const hadNews = onPending?.(reply);
      if (status === "finalized") this.#expireIn(reply.expires_in);
      else if (now() >= this.#deadline) throw new Failure("not_scanned");
      if (hadNews) continue;

      // The interval counts from when the request was sent, so a long poll is repeated at once.
      const interval = Math.min(Math.max(Number(reply.interval) || 2, 1), 60);
      if (manual) this.screen.showNotYet();
      else await sleepUntil(sent + interval, this.site.signal);
    }
  }

  /**
   * Waits for a button press. An approval restarts the deadline, so only the server knows whether
   * the login has expired. When the local deadline passes, this method asks by repeating the claim,
   * because a finalize request could log the browser in before the person has pressed.
   * @param {Promise<void>} press
   * @param {boolean} claimed Whether the claim has succeeded.
   */
  async #waitForPress(press, claimed) {
    const pressed = press.then(() => true);
    while (!(await Promise.race([pressed, sleepUntil(this.#deadline, this.site.signal)]))) {
      if (!claimed) throw new Failure("not_scanned");
      /** @type {ClaimReply} */
      const reply = await this.site.post(this.plan.claim, this.claimFields);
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
 * Reduces a `finalized` reply to what the page may learn.
 * @param {Plan} plan
 * @param {WithStatus<GuardedFinalizeReply, "finalized">} reply
 * @returns {Success}
 */
function success(plan, { token, account, redirect, borrowed }) {
  const limits = borrowed && { borrowed };
  if (plan.finish.mode === "resume") {
    if (typeof token !== "string") throw new Failure("invalid_reply");
    return { token, account: { id: account?.id, name: account?.name }, ...limits };
  }
  const destination = plan.finish.success ?? sameOriginAddress(String(redirect ?? "/"));
  if (destination === null) throw new Failure("invalid_reply");
  return { destination, ...limits };
}

/**
 * Returns the claim's fields that keep a login from ending in a way that the page does not accept.
 * @param {string[]} [acr]
 */
function limitsFor(acr) {
  if (!acr) return {};
  const ignore_near = !acr.includes("same_network");
  const require_known =
    ignore_near && !acr.includes("verification_url") && acr.includes("enrolled");
  return { ignore_near, ignore_known: !acr.includes("remembered"), require_known };
}
