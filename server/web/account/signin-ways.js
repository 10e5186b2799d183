// Chooses the login and sign-up options that the sign-in page offers on this device, best first.

import { words } from "../words/account.js";
import { words as loginWords } from "../words/login.js";
import { hasWebAuthn, memory } from "./page.js";

/**
 * @typedef {{id: string, label: string}} Way A login or sign-up option. `id` is also the element id
 *   of the option's panel, if there is a panel.
 */

const { userAgent, maxTouchPoints } = navigator;
// A TV's user agent may claim to be an Android device with a touch screen, and an iPad's to be a
// Mac.
const isTv = /TV\b|\bAFT[A-Z]|BRAVIA|CrKey|SHIELD|MiBOX/.test(userAgent);
const isHandheld = !isTv && maxTouchPoints > 0 && /Android|iPhone|iPad|Mac/.test(userAgent);
const isPhone = isHandheld && /Mobile|iPhone/.test(userAgent);

/**
 * @param {import("../protocol/exchange.js").Json} offer
 * @param {boolean} direct Whether a same-device login is required.
 * @returns {{logIn: Way[], signUp: Way[]}}
 */
export function waysFor({ methods, mail, open_signup, mail_signup }, direct) {
  const say = words.signIn;
  const passkeys = hasWebAuthn && methods.includes("passkey");
  const passwords = methods.includes("password");
  const owned = memory.get("passkey") !== null;
  // A phone cannot scan its own screen.
  const here = direct || isPhone || (passkeys && (isHandheld || owned));
  const phone = isHandheld ? say.otherDevice : say.phone;

  const logIn = offered([
    [!here, "phone", phone],
    [passkeys, "passkey", say.passkey],
    [passwords, "password", loginWords.phone.withPassword],
    [here && !direct, "phone", phone],
    [passkeys && !isHandheld, "hybrid", say.hybrid],
    [mail && (passkeys || passwords), "by-mail", say.byMail],
  ]);
  const signUp = offered([
    [open_signup && !isHandheld, "phone", say.signUpWithPhone],
    [open_signup && passkeys, "sign-up-here", say.signUpHere],
    [open_signup && passwords && !passkeys, "sign-up-with-password", say.signUpWithPassword],
    [open_signup && isHandheld && !passkeys, "phone", say.signUpWithPhone],
    [mail_signup, "sign-up-by-mail", say.signUpByMail],
  ]);
  return { logIn, signUp: direct ? [] : signUp };
}

/**
 * @param {[onOffer: boolean, id: string, label: string][]} rows
 * @returns {Way[]}
 */
function offered(rows) {
  return rows.filter(([onOffer]) => onOffer).map(([, id, label]) => ({ id, label }));
}
