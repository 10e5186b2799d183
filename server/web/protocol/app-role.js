// The app's role after authentication: watch the login's status, and approve or deny the login
// (docs/protocol.md, "Approve").

import { Failure, MAX_WAIT, now, sleepUntil } from "./exchange.js";
import { following } from "./signals.js";
import { sameOriginPath } from "./values.js";

/** @import { Site } from "./exchange.js" */
/** @import { ClaimingBrowser, Decision, Flat, GuardedReply, Verdict } from "../types/api.js" */

/** The minimum time, in seconds, between two status requests when the first brought no change. */
const POLL_INTERVAL = 2;
/**
 * How long a poll is held while the person may be joining the browser's network, in seconds. The
 * server learns of the new network only from a new request.
 */
const JOINING_WAIT = 3;
/** How long the IPv4-only name has to answer, in seconds. */
const IPV4_TIMEOUT = 3;

/** @typedef {Pick<GuardedReply, "application" | "borrowed" | "remote_logout">} Terms */

/**
 * @typedef {object} Screen The user interface that the app's role drives.
 * @property {(browser: ClaimingBrowser, verdict?: Verdict | null, terms?: Terms) => void} showClaim
 * @property {(terms: Terms) => void} [keepRemoteLogout] Is given the reply with which the app can
 *   log the browser out later, perhaps more than once.
 * @property {(address: string, verdict: Verdict) => void} [showAddress] Shows the verification URL.
 *   If this is absent, the app does not ask for relay protection.
 * @property {boolean} [offersJoining] Whether `showAddress` offers to join the browser's network
 *   when the verdict allows that (docs/protocol.md, rule C6).
 * @property {(attemptsLeft: number) => void} showWrongDigits
 * @property {() => void} showApproved
 * @property {() => Promise<Decision>} decision Resolves with the request fields of the person's
 *   next approval or denial.
 */

/**
 * Runs the app's side of an authenticated login, and resolves once the browser has its session.
 * Rejects with a Failure, or with the abort reason of the site's signal.
 * @param {Site} site
 * @param {{path: string, token: string, deadline: number}} login
 * @param {Screen} screen
 * @returns {Promise<void>}
 */
export function seeThrough(site, { path, token, deadline }, screen) {
  let seenStatus = "unclaimed";
  /** @type {string | undefined} */
  let seenTrust;
  let showsUrl = false;
  let mayJoin = false;
  let usedIpv4Token = "";
  const common = {
    approve_token: token,
    guard: screen.showAddress && true,
    join_network: screen.offersJoining,
  };
  /** @type {(fields: Decision) => Promise<Flat<GuardedReply>>} */
  const send = (fields) => site.post(path, { ...common, ...fields }, deadline);

  /**
   * Shows a reply's status if that status is new. Replies to the two loops below can arrive out of
   * order, so the screen never goes back to an earlier status.
   * @param {Flat<GuardedReply>} reply
   * @returns {boolean} Whether the screen changed.
   */
  function showStatus(reply) {
    const { status, browser, guard, expires_in } = reply;
    if (reply.remote_logout) screen.keepRemoteLogout?.(reply);
    const urlIsDone = showsUrl && !hasVerificationUrl(guard);
    // The verification URL still works after the app has joined the browser's network.
    const openedLate =
      seenStatus === "claimed" && seenTrust === "near" && guard?.trust === "opened";
    if (status === "claimed" && (seenStatus === "unclaimed" || urlIsDone || openedLate))
      showClaim(browser, guard, reply);
    else if (status === "approved" && seenStatus !== "approved") screen.showApproved();
    else return false;
    seenStatus = status;
    seenTrust = guard?.trust;
    showsUrl = hasVerificationUrl(guard);
    mayJoin = !!screen.offersJoining && guard?.join_network === true;
    const seconds = expires_in ?? guard?.expires_in;
    if (seconds) deadline = now() + seconds;
    return true;
  }

  /**
   * Asks for the digits, unless the browser must open a verification URL first (docs/protocol.md,
   * rule C5).
   * @param {ClaimingBrowser} browser
   * @param {Verdict | null | undefined} verdict
   * @param {Terms} terms
   */
  function showClaim(browser, verdict, terms) {
    if (!verdict || !hasVerificationUrl(verdict))
      return screen.showClaim(browser ?? {}, verdict, terms);
    const urlPath = sameOriginPath(verdict.address);
    if (!urlPath) throw new Failure("invalid_reply");
    screen.showAddress?.(site.origin + urlPath, verdict);
  }

  /**
   * Shows the server this phone's IPv4 address, if the verdict asks for that.
   * @param {Verdict | null} [verdict]
   * @returns {Promise<boolean>} Whether the server got the request.
   */
  async function showIpv4Address(verdict) {
    if (!verdict?.ipv4 || verdict.ipv4.token === usedIpv4Token) return false;
    const { url, token: body } = verdict.ipv4;
    const { signal } = following([site.signal], IPV4_TIMEOUT);
    /** @type {RequestInit} */
    const options = { method: "POST", credentials: "omit", referrerPolicy: "strict-origin" };
    const response = await site
      .send(url, { ...options, redirect: "error", body, signal })
      .catch(() => {});
    if (response?.ok) usedIpv4Token = body;
    return !!response?.ok;
  }

  // The long poll continues after the claim, so that a login which ends, for example as
  // `contested`, interrupts the person who is typing the digits.
  async function pollStatus() {
    for (;;) {
      const seenWhenSent = seenStatus;
      const request = {
        ...common,
        action: "status",
        wait: mayJoin ? JOINING_WAIT : MAX_WAIT,
        seen: seenStatus,
        seen_trust: seenTrust,
      };
      /** @type {{reply: Flat<GuardedReply>, sent: number}} */
      const { reply, sent } = await site.poll(path, () => request, deadline);
      if (reply.status === "finalized") return void showStatus(reply);
      // The next reply may already ask for the digits, so nothing is shown yet.
      if (await showIpv4Address(reply.guard)) continue;
      if (!showStatus(reply) && seenStatus === seenWhenSent)
        await sleepUntil(sent + POLL_INTERVAL, site.signal);
    }
  }

  async function sendDecisions() {
    for (;;) {
      try {
        const reply = await send(await screen.decision());
        if (reply.status === "denied") throw new Failure("denied");
        showStatus(reply);
      } catch (error) {
        if (!(error instanceof Failure) || error.code !== "wrong_digits") throw error;
        screen.showWrongDigits(/** @type {number} */ (error.body.attempts_left));
      }
    }
  }

  return Promise.race([pollStatus(), sendDecisions()]);
}

/**
 * Returns whether the verdict has a verification URL. An empty string counts, so that the reply is
 * refused as invalid and is not taken as permission to ask for the digits.
 * @param {Verdict | null} [verdict]
 * @returns {boolean}
 */
function hasVerificationUrl(verdict) {
  return (verdict?.address ?? null) !== null;
}

/**
 * Converts two decimal digits of any script to ASCII (docs/protocol.md, "Approve"), skipping spaces
 * and invisible characters. Returns null for any other input.
 * @param {string} typed
 * @returns {string | null}
 */
export function readDigits(typed) {
  const characters = [...typed.replace(/[\p{White_Space}\p{Default_Ignorable_Code_Point}]/gu, "")];
  /** @param {number} codePoint */
  const isDigit = (codePoint) => /\p{Nd}/u.test(String.fromCodePoint(codePoint));
  const codePoints = characters.map((character) => character.codePointAt(0) ?? 0);
  if (codePoints.length !== 2 || !codePoints.every(isDigit)) return null;
  // Unicode gives each script's digits consecutive code points, from zero to nine.
  const values = codePoints.map((codePoint) => {
    let start = codePoint;
    while (isDigit(start - 1)) start -= 1;
    return (codePoint - start) % 10;
  });
  return values.join("");
}
