// Chooses the login and sign-up options that the sign-in page offers on this device, best first.

import { isHandheld, isPhone } from "../shared/device.js";
import { upstreamLabel } from "../shared/upstream.js";
import { words } from "../words/account.js";
import { words as loginWords } from "../words/login.js";
import { hasWebAuthn, memory } from "./page.js";

/** @import { SignInOffer } from "../types/api.js" */

/**
 * @typedef {{id: string, label: string}} Way A login or sign-up option. `id` is also the element id
 *   of the option's panel, if there is a panel.
 */

/**
 * @param {SignInOffer} offer
 * @param {boolean} requiresSameDevice Whether a same-device login is required.
 * @returns {{logIn: Way[], signUp: Way[]}}
 */
export function waysFor({ methods, upstream, mail, open_signup, mail_signup }, requiresSameDevice) {
  const messages = words.signIn;
  const passkeys = hasWebAuthn && methods.includes("passkey");
  const passwords = methods.includes("password");
  const hasOwnPasskey = memory.get("passkey") !== null;
  // A phone cannot scan its own screen.
  const prefersThisDevice =
    requiresSameDevice || isPhone || (passkeys && (isHandheld || hasOwnPasskey));
  const phone = isHandheld ? messages.otherDevice : messages.phone;

  const logIn = offered([
    [!prefersThisDevice, "phone", phone],
    [!!upstream, "upstream", upstreamLabel(upstream)],
    [passkeys, "passkey", messages.passkey],
    [passwords, "password", loginWords.phone.withPassword],
    [prefersThisDevice && !requiresSameDevice, "phone", phone],
    [passkeys && !isHandheld, "hybrid", messages.hybrid],
    [mail && (passkeys || passwords), "by-mail", messages.byMail],
  ]);
  const signUp = offered([
    [open_signup && !isHandheld, "phone", messages.signUpWithPhone],
    [open_signup && passkeys, "sign-up-here", messages.signUpHere],
    [open_signup && passwords && !passkeys, "sign-up-with-password", messages.signUpWithPassword],
    [open_signup && isHandheld && !passkeys, "phone", messages.signUpWithPhone],
    [mail_signup, "sign-up-by-mail", messages.signUpByMail],
  ]);
  return { logIn, signUp: requiresSameDevice ? [] : signUp };
}

/**
 * @param {[onOffer: boolean, id: string, label: string][]} rows
 * @returns {Way[]}
 */
function offered(rows) {
  return rows.filter(([onOffer]) => onOffer).map(([, id, label]) => ({ id, label }));
}
