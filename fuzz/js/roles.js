// Runs the two JavaScript roles with screens that only record what they are asked to show, and a
// simulated person who presses each button at once.

import { seeThrough } from "../../server/web/protocol/app-role.js";
import { logIn, logInAtAddress } from "../../server/web/protocol/browser-role.js";
import { readOptions } from "../../server/web/protocol/options.js";
import { readPairing } from "../../server/web/protocol/pairing.js";
import { fromBase64url } from "../../server/web/protocol/values.js";
import { Stage } from "./stage.js";

/**
 * @typedef {object} Setup
 * @property {Record<string, string>} paths
 * @property {boolean} manual
 * @property {"cookie" | "token"} deliver
 * @property {boolean} asks
 * @property {string} claimToken
 * @property {boolean} atAddress
 * @property {string[]} pairings
 * @property {number} expiresIn
 * @property {boolean} guard
 */
/** @typedef {{setup: Setup, steps: import("./stage.js").Step[]}} Script */

/** @param {Script} script */
export function browser({ setup, steps }) {
  const stage = new Stage();
  const plan = readOptions({
    ...setup.paths,
    advance: setup.manual ? "manual" : "auto",
    finish: { mode: setup.deliver === "token" ? "resume" : "navigate" },
  });
  /** @type {Parameters<typeof logInAtAddress>[2]} */
  const screen = {
    showLink: async (link) => stage.note({ link }),
    showDigits: (digits, hint, relayed) => stage.note({ digits, hint, relayed }),
    showDeadline() {},
    showNotYet: () => stage.note("not yet"),
    showConfirmed: () => new Promise(() => stage.end("confirmed")),
    pressed: async () => {},
    askOtherAccount: setup.asks ? async (hint) => stage.note({ otherAccount: hint }) : undefined,
  };
  // The role generates its own claim token, so replace the random source with the script's token.
  Object.assign(crypto, { getRandomValues: () => fromBase64url(setup.claimToken) });
  const login = setup.atAddress
    ? logInAtAddress(plan, stage.site, screen, setup.claimToken)
    : logIn(
        plan,
        stage.site,
        screen,
        /** @type {Parameters<typeof logIn>[3]} */ (setup.pairings.map(readPairing)),
      );
  return stage.play(login, steps);
}

/** @param {Script} script */
export function app({ setup, steps }) {
  const stage = new Stage();
  const login = { path: "/approve", token: "approve", deadline: setup.expiresIn };
  const finished = seeThrough(stage.site, login, {
    showClaim: (claim, verdict) => stage.note({ claim, relayed: verdict?.relayed === true }),
    showAddress: setup.guard ? (address) => stage.note({ address }) : undefined,
    showWrongDigits: (attemptsLeft) => stage.note({ attemptsLeft }),
    // End the trace here, because the JavaScript role goes on to wait for finalization and the Rust
    // role does not.
    showApproved: () => stage.end("approved"),
    decision: () => stage.decision(),
  });
  return stage.play(
    finished.then(() => "approved"),
    steps,
  );
}
