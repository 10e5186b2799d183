// The app's role after authentication: watch the login's status, and approve or deny the login
// (docs/protocol.md, "Approve").

import { Failure, MAX_WAIT, now, sleepUntil } from "./exchange.js";
import { sameOriginPath } from "./values.js";

/** @import { Json, Site } from "./exchange.js" */

/** The minimum time, in seconds, between two status requests when the first brought no change. */
const INTERVAL = 2;

/**
 * What relay protection found out about the claiming browser: the `guard` field of a `claimed`
 * reply. `address` is the path of the verification URL.
 * @typedef {{trust: string, address?: string, relayed?: boolean, expires_in: number}} Verdict
 */

/**
 * @typedef {object} Screen The user interface that the app's role drives.
 * @property {(browser: {description: string, same_network: boolean}, verdict?: Verdict) => void} showClaim
 * @property {(address: string, verdict: Verdict) => void} [showAddress] Shows the verification URL.
 *   If this is absent, the app does not ask for relay protection.
 * @property {(attemptsLeft: number) => void} showWrongDigits
 * @property {() => void} showApproved
 * @property {() => Promise<Json>} decision Resolves with the request fields of the person's next
 *   approval or denial.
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
  let seen = "unclaimed";
  /** @type {string | undefined} */
  let seenTrust;
  let showsAddress = false;
  const common = { approve_token: token, guard: screen.showAddress && true };
  /** @param {Json} fields */
  const send = (fields) => site.post(path, { ...common, ...fields }, deadline);

  /**
   * Shows a reply's status if that status is new. Replies to the two loops below can arrive out of
   * order, so the screen never goes back to an earlier status.
   * @param {Json} reply
   * @returns {boolean} Whether the screen changed.
   */
  function note({ status, browser, guard, expires_in }) {
    const isLetIn = showsAddress && !hasAddress(guard);
    if (status === "claimed" && (seen === "unclaimed" || isLetIn)) showClaim(browser, guard);
    else if (status === "approved" && seen !== "approved") screen.showApproved();
    else return false;
    seen = status;
    seenTrust = guard?.trust;
    showsAddress = hasAddress(guard);
    const seconds = expires_in ?? guard?.expires_in;
    if (seconds) deadline = now() + seconds;
    return true;
  }

  /**
   * Asks for the digits, unless the browser must open a verification URL first (docs/protocol.md,
   * rule C5).
   * @param {{description: string, same_network: boolean}} browser
   * @param {Verdict} [verdict]
   */
  function showClaim(browser, verdict) {
    if (!verdict || !hasAddress(verdict)) return screen.showClaim(browser ?? {}, verdict);
    const address = sameOriginPath(verdict.address);
    if (!address) throw new Failure("invalid_reply");
    screen.showAddress?.(site.origin + address, verdict);
  }

  // The long poll continues after the claim, so that a login which ends, for example as
  // `contested`, interrupts the person who is typing the digits.
  async function watch() {
    for (;;) {
      const asked = seen;
      const request = { ...common, action: "status", wait: MAX_WAIT, seen, seen_trust: seenTrust };
      const { reply, sent } = await site.poll(path, () => request, deadline);
      if (reply.status === "finalized") return;
      if (!note(reply) && seen === asked) await sleepUntil(sent + INTERVAL, site.signal);
    }
  }

  async function obey() {
    for (;;) {
      try {
        const reply = await send(await screen.decision());
        if (reply.status === "denied") throw new Failure("denied");
        note(reply);
      } catch (error) {
        if (!(error instanceof Failure) || error.code !== "wrong_digits") throw error;
        screen.showWrongDigits(error.body.attempts_left);
      }
    }
  }

  return Promise.race([watch(), obey()]);
}

/**
 * Returns whether the verdict has a verification URL. An empty string counts, so that the reply is
 * refused as invalid and is not taken as permission to ask for the digits.
 * @param {Verdict} [verdict]
 * @returns {boolean}
 */
function hasAddress(verdict) {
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
  /** @param {number} code */
  const isDigit = (code) => /\p{Nd}/u.test(String.fromCodePoint(code));
  const codes = characters.map((it) => it.codePointAt(0) ?? 0);
  if (codes.length !== 2 || !codes.every(isDigit)) return null;
  // Unicode gives each script's digits consecutive code points, from zero to nine.
  const values = codes.map((code) => {
    let start = code;
    while (isDigit(start - 1)) start -= 1;
    return (code - start) % 10;
  });
  return values.join("");
}
