// Decides whether a passkey prompt gets a new WebAuthn challenge or reuses the last one.

/** @import { Challenge, PasskeyCredential, WebAuthnOptions } from "../types/api.js" */

/**
 * How long an unanswered challenge is reused, in milliseconds. A challenge is valid for five
 * minutes, and most of that time must be left for the prompt.
 */
const REUSE_PERIOD = 60_000;

/**
 * Fetches a new challenge for each tap, because with an expired challenge the device would create a
 * passkey that the server then refuses. The exception is a tap soon after a dismissed prompt, which
 * reuses the challenge: some phones prompt only if no request comes between the tap and the
 * WebAuthn call.
 */
export class Challenges {
  /** @type {{key: string, reply: Challenge, at: number} | undefined} */
  #unanswered;

  /**
   * @param {string} key Identifies the kind of challenge. A challenge is reused only for the same
   *   key.
   * @param {() => Promise<Challenge>} start
   * @param {(options: WebAuthnOptions) => Promise<PasskeyCredential>} prompt
   * @returns {Promise<{state: string, credential: PasskeyCredential}>}
   */
  async answer(key, start, prompt) {
    let challenge = this.#unanswered;
    // This uses the wall clock, because the monotonic clock stops while a phone sleeps.
    if (challenge?.key !== key || Math.abs(Date.now() - challenge.at) > REUSE_PERIOD)
      challenge = this.#unanswered = { key, at: Date.now(), reply: await start() };
    const credential = await prompt(challenge.reply.options);
    this.#unanswered = undefined;
    return { state: challenge.reply.state, credential };
  }
}
