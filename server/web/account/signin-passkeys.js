// The sign-in page's passkey logins: with this device's own passkey, a security key, or a phone
// over WebAuthn's hybrid transport.

import { Failure } from "../protocol/exchange.js";
import { following } from "../protocol/signals.js";
import { getCredential } from "../shared/webauthn.js";
import { hasWebAuthn, makePasskey, memory, post, showProblem } from "./page.js";

/** @import { RequestTo } from "../types/api.js" */

/** How often the autofill request is renewed, in seconds: shortly before its challenge expires. */
const AUTOFILL_RENEWAL = 240;

export class Passkeys {
  #rememberedId = memory.get("passkey");
  #autofill = new AbortController();
  #autofills = false;

  /**
   * @param {string} destination
   * @param {string} offerPage The page that offers this device its own passkey, after a login with
   *   a passkey from elsewhere.
   */
  constructor(destination, offerPage) {
    this.destination = destination;
    this.offerPage = offerPage;
  }

  /** Logs in with a passkey on this device. */
  own() {
    const credentialId = this.#rememberedId ?? undefined;
    // A second attempt offers every passkey, in case the remembered passkey has been deleted or
    // belongs to someone else.
    this.#rememberedId = null;
    return this.#withoutAutofill(() =>
      this.#logIn({ credentialId, hints: ["client-device"] }).catch((error) => {
        if (isRefusal(error)) memory.set("passkey", null);
        throw error;
      }),
    );
  }

  /** Logs in with a security key, or with a phone over the hybrid transport. */
  nearby() {
    return this.#withoutAutofill(() => this.#logIn({ hints: ["hybrid", "security-key"] }));
  }

  /** @param {string} name */
  signUp(name) {
    return this.#withoutAutofill(async () => {
      await makePasskey(await post("register", { step: "start", name }), { log_in: true });
      location.replace(this.destination);
    });
  }

  /** Offers passkeys in the password form's name field, through conditional mediation. */
  async autofill() {
    this.#autofills = true;
    const paused = (this.#autofill = new AbortController()).signal;
    // eslint-disable-next-line floor/scripts -- called only if the browser has the method
    if (!hasWebAuthn || !(await PublicKeyCredential.isConditionalMediationAvailable?.())) return;
    const { signal } = following([paused], AUTOFILL_RENEWAL);
    try {
      await this.#logIn({ request: { mediation: "conditional", signal } });
    } catch (error) {
      if (signal.aborted && !paused.aborted) this.autofill();
      else if (isRefusal(error)) showProblem(error);
    }
  }

  /** @param {{credentialId?: string, hints?: string[], request?: CredentialRequestOptions}} how */
  async #logIn({ credentialId, hints, request }) {
    /** @satisfies {RequestTo<"signin"> & {method: "passkey"}} */
    const start = { method: "passkey", step: "start", credential_id: credentialId };
    const { state, options } = await post("signin", start);
    const publicKey = { ...options.publicKey, hints };
    const credential = await getCredential(navigator.credentials, { publicKey }, request);
    await post("signin", { method: "passkey", step: "finish", state, credential });
    // eslint-disable-next-line floor/scripts -- older browsers treat the passkey as another device's
    const isPlatform = credential.authenticatorAttachment === "platform";
    if (isPlatform) memory.set("passkey", credential.id);
    location.replace(isPlatform ? this.destination : this.offerPage);
  }

  /**
   * Runs `action` with the autofill request aborted, because a browser allows only one WebAuthn
   * request at a time. Autofill restarts if `action` fails.
   * @param {() => Promise<void>} action
   */
  async #withoutAutofill(action) {
    this.#autofill.abort();
    try {
      await action();
    } catch (error) {
      if (this.#autofills) this.autofill();
      throw error;
    }
  }
}

/**
 * @param {unknown} error
 * @returns {boolean}
 */
function isRefusal(error) {
  return error instanceof Failure && error.code === "authentication_failed";
}
