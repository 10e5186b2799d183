// The app's role once a method has authenticated it: watch the login, and approve or deny.

import { Failure, MAX_WAIT, now, sleepUntil } from "./exchange.js";
import { sameOriginPath } from "./values.js";

/** @import { Json, Site } from "./exchange.js" */

const INTERVAL = 2;

/** @typedef {{trust: string, address?: string, relayed?: boolean, expires_in: number}} Verdict */

/**
 * @typedef {object} Screen What the role needs of a phone.
 * @property {(browser: {description: string, same_network: boolean}, verdict?: Verdict) => void} showClaim
 * @property {(address: string, verdict: Verdict) => void} [showAddress] Without it, there is no guard.
 * @property {(attemptsLeft: number) => void} showWrongDigits
 * @property {() => void} showApproved
 * @property {() => Promise<Json>} decision The fields of the person's next approval or denial.
 */

/**
 * Resolves once the browser has its session. It throws a Failure, or the reason of the site's signal.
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
   * Replies to the two loops can cross, so the screen only ever moves forward.
   * @param {Json} reply
   * @returns {boolean} Whether it has moved.
   */
  function note({ status, browser, guard, expires_in }) {
    const isLetIn = showsAddress && !hasAddress(guard);
    if (status === "claimed" && (seen === "unclaimed" || isLetIn)) showClaim(browser, guard);
    else if (status === "approved" && seen !== "approved") screen.showApproved();
    else return false;
    [seen, seenTrust, showsAddress] = [status, guard?.trust, hasAddress(guard)];
    const seconds = expires_in ?? guard?.expires_in;
    if (seconds) deadline = now() + seconds;
    return true;
  }

  /**
   * @param {{description: string, same_network: boolean}} browser
   * @param {Verdict} [verdict]
   */
  function showClaim(browser, verdict) {
    if (!verdict || !hasAddress(verdict)) return screen.showClaim(browser ?? {}, verdict);
    const address = sameOriginPath(verdict.address);
    if (!address) throw new Failure("invalid_reply");
    screen.showAddress?.(site.origin + address, verdict);
  }

  // The watch goes on after the claim, so that a warning interrupts the typing.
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
 * One that is empty counts, so that it is refused and not taken for leave to ask for the digits.
 * @param {Verdict} [verdict]
 * @returns {boolean}
 */
function hasAddress(verdict) {
  return (verdict?.address ?? null) !== null;
}

/**
 * Two digits of any script as ASCII, or null. Spaces and invisible marks are skipped.
 * @param {string} typed
 * @returns {string | null}
 */
export function readDigits(typed) {
  const characters = [...typed.replace(/[\p{White_Space}\p{Default_Ignorable_Code_Point}]/gu, "")];
  /** @param {number} code */
  const isDigit = (code) => /\p{Nd}/u.test(String.fromCodePoint(code));
  const codes = characters.map((it) => it.codePointAt(0) ?? 0);
  if (codes.length !== 2 || !codes.every(isDigit)) return null;
  // Unicode keeps each script's digits in one run from zero to nine.
  const values = codes.map((code) => {
    let start = code;
    while (isDigit(start - 1)) start -= 1;
    return (code - start) % 10;
  });
  return values.join("");
}
