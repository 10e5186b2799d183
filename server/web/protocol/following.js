// The browser's role at a verification URL, for a page that follows the login to its end
// (docs/protocol.md, "The verification URL").

import { LoginPoller } from "./browser-role.js";
import { MAX_WAIT, now, sleepUntil } from "./exchange.js";
import { aborted, stopIfAborted } from "./signals.js";

/** @import { Screen, Success } from "./browser-role.js" */
/** @import { Site } from "./exchange.js" */
/** @import { Plan } from "./options.js" */
/** @import { Claimed, OpenReply, WithStatus } from "../types/api.js" */

/** How long the page that claimed the login has to finalize, in seconds, before it counts as gone. */
const FIRST_PAGE_TIMEOUT = 5;
/** The minimum time between two requests that bring no news, in seconds. */
const POLL_INTERVAL = 2;

/**
 * @typedef {object} FirstPage What is known of the page that claimed the login in this browser.
 * @property {() => boolean} hasLeft
 * @property {boolean} needsToken Whether only that page can finalize, as in SPA mode.
 */

/**
 * @typedef {Success | {finalizeToken: string, expiresIn: number} | null} Followed `null` if the first
 *   page has finalized the login. The finalize token is for a first page that must be loaded again.
 */

/**
 * Opens the verification URL, which is the plan's claim path. The page that claimed the login gets
 * the session if that page is still there, because an application may keep its state in that tab.
 * @param {Plan} plan
 * @param {Site} site
 * @param {Screen} screen
 * @param {string} claimToken
 * @param {(sessionId: string) => FirstPage | undefined} [firstPageOf] Is asked only if this browser
 *   claimed the login.
 * @returns {Promise<Followed>}
 */
export async function followAtAddress(plan, site, screen, claimToken, firstPageOf) {
  const request = { claim_token: claimToken, follow: true };
  /** @type {OpenReply} */
  const opened = await site.post(plan.claim, request);
  const poller = new LoginPoller(plan, site, screen, request);
  if (opened.status !== "following")
    return poller.cancellingUnlessDone(() => poller.finish(/** @type {Claimed} */ (opened)));

  const { session_id, digits, account_hint } = opened;
  const firstPage = firstPageOf?.(session_id);
  let deadline = now() + opened.expires_in;
  const showDigits = () => {
    screen.showDigits(digits, account_hint);
    screen.showDeadline(deadline);
  };
  const asking = opened.other_account && screen.askOtherAccount?.(account_hint).then(showDigits);
  if (!asking) showDigits();

  /**
   * Polls while the login's progress is that of `reply`, and at most until `limit`.
   * @param {OpenReply} reply
   * @param {WithStatus<OpenReply, "following">["progress"]} seen
   * @param {number} [limit]
   * @returns {Promise<OpenReply>}
   */
  async function waitWhile(reply, seen, limit = Infinity) {
    let sent = -Infinity;
    while (reply.status === "following" && reply.progress === seen && now() < limit) {
      deadline = now() + reply.expires_in;
      await sleepUntil(sent + POLL_INTERVAL, site.signal);
      const wait = Math.min(Math.max(Math.ceil(limit - now()), 1), MAX_WAIT);
      const body = () => ({ ...request, following: session_id, seen, wait });
      /** @type {{reply: OpenReply, sent: number}} */
      const answer = await site.poll(plan.claim, body, deadline);
      ({ reply, sent } = answer);
    }
    return reply;
  }

  return poller.cancellingUnlessDone(async () => {
    let reply = await waitWhile(opened, "claimed");
    const patience = firstPage?.hasLeft() ? 0 : FIRST_PAGE_TIMEOUT;
    reply = await waitWhile(reply, "approved", now() + patience);
    if (reply.status === "following" && reply.progress === "finalized") return null;
    await Promise.race([asking, aborted(site.signal)]);
    stopIfAborted(site.signal);
    reply = await site.post(plan.claim, { ...request, following: session_id, take_over: true });
    // The first page has begun to finalize after all.
    if (reply.status !== "claimed") return waitWhile(reply, "approved").then(() => null);
    if (!firstPage?.needsToken) return poller.finalize(reply);
    return { finalizeToken: reply.finalize_token, expiresIn: reply.expires_in };
  });
}
