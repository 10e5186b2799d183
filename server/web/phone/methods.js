// The authentication and sign-up options of the phone page (docs/protocol.md, "Login").

import { Challenges } from "../shared/challenge.js";
import { element } from "../shared/dom.js";
import { leaveForProvider, needsNewLogin, upstreamLabel } from "../shared/upstream.js";
import { createCredential, getCredential } from "../shared/webauthn.js";
import { words } from "../words/login.js";

/** @import { Site } from "../protocol/exchange.js" */
/** @import { Authenticator } from "../shared/webauthn.js" */
/** @import { Authenticated, LoginOffer, LoginRequest, MethodFields, Paired } from "../types/api.js" */

/**
 * @typedef {object} Way One authentication or sign-up option.
 * @property {string} label The option's label under "Other ways".
 * @property {string} [heading]
 * @property {boolean} [signsUp]
 * @property {[label: string, field: HTMLInputElement][]} fields
 * @property {string} submit
 * @property {() => Promise<Authenticated>} attempt
 * @property {() => Promise<Authenticated>} [attemptAsOther] For an option that would otherwise use the
 *   last account without asking.
 */

/**
 * @param {LoginOffer} offer The server's `methods` reply.
 * @param {Site} site
 * @param {{login: string, register: string}} paths
 * @param {LoginRequest & Paired} common The fields of every request.
 * @param {Authenticator | undefined} authenticator
 * @param {unknown} [refusal] Why the login through the upstream provider has just failed.
 * @returns {Way[]} The options, with the best one for this device first.
 */
export function waysFor(offer, site, { login, register }, common, authenticator, refusal) {
  const { phone } = words;
  const challenges = new Challenges();

  /**
   * @param {string} path
   * @param {MethodFields} fields
   * @param {typeof getCredential} prompt
   * @returns {Promise<Authenticated>}
   */
  async function ceremony(path, fields, prompt) {
    const request = { ...common, ...fields, method: "passkey" };
    const answer = await challenges.answer(
      JSON.stringify(fields),
      () => site.post(path, { ...request, step: "start" }),
      (options) =>
        prompt(/** @type {Authenticator} */ (authenticator), options, { signal: site.signal }),
    );
    return site.post(path, { ...request, step: "finish", ...answer });
  }

  /**
   * Builds the user name and password fields, with the attributes that password managers expect.
   * @param {string} path
   * @param {"current-password" | "new-password"} autocomplete
   * @returns {Pick<Way, "fields" | "attempt">}
   */
  function withPassword(path, autocomplete) {
    const name = element("input", { name: "username", autocomplete: "username", required: true });
    const password = element("input", {
      name: "password",
      type: "password",
      autocomplete,
      required: true,
    });
    return {
      fields: [
        [phone.name, name],
        [phone.password, password],
      ],
      attempt: () =>
        site.postOnce(path, {
          ...common,
          method: "password",
          name: name.value,
          password: password.value,
        }),
    };
  }

  const passkeys = authenticator && offer.methods?.includes("passkey");
  const passwords = offer.methods?.includes("password");
  const signUp = { label: phone.signUp, heading: phone.signUp, signsUp: true };
  /** @type {Way[]} */
  const ways = [];
  if (offer.upstream) {
    const label = upstreamLabel(offer.upstream);
    const start = { ...common, method: "upstream", step: "start" };
    /** @param {boolean} again */
    const leave = async (again) =>
      leaveForProvider(await site.postOnce(login, { ...start, again }));
    const attempt = () => leave(needsNewLogin(refusal));
    ways.push({ label, fields: [], submit: label, attempt, attemptAsOther: () => leave(true) });
  }
  if (passkeys) {
    const attempt = () => ceremony(login, {}, getCredential);
    const label = offer.confirmation ? words.confirming.passkey : phone.passkey;
    ways.push({ label, fields: [], submit: label, attempt });
  }
  if (passwords)
    ways.push({
      label: phone.withPassword,
      submit: offer.confirmation ? words.borrowed.goOn : phone.logIn,
      ...withPassword(login, "current-password"),
    });
  if (offer.open_signup && passkeys) {
    const name = element("input", { required: true, maxLength: 64 });
    const attempt = () => ceremony(register, { name: name.value }, createCredential);
    ways.push({ ...signUp, fields: [[phone.name, name]], submit: phone.makePasskey, attempt });
  } else if (offer.open_signup && passwords) {
    ways.push({ ...signUp, submit: phone.signUp, ...withPassword(register, "new-password") });
  }
  return ways;
}
