// The page that an enrolment link or an invitation opens. The link's secret is used up only when
// the person creates a credential, and stays in the URL. So the link still works after a mail
// scanner has fetched it, and can be copied to another browser.

import { Failure } from "../protocol/exchange.js";
import { Challenges } from "../shared/challenge.js";
import { button, find } from "../shared/dom.js";
import { otherWays } from "../shared/ways.js";
import { createCredential } from "../shared/webauthn.js";
import { words } from "../words/account.js";
import { words as loginWords } from "../words/login.js";
import {
  currentAccount,
  hasWebAuthn,
  keepPasskey,
  mailsLink,
  memory,
  naming,
  on,
  post,
  returnAddress,
  showProblem,
  start,
} from "./page.js";

/** @import { SignInOffer } from "../types/api.js" */

const code = new URLSearchParams(location.hash.slice(1)).get("code") ?? "";
const challenge = () => post("register", { step: "start", code });

addEventListener("hashchange", () => location.reload());
start(async () => {
  const offer = await post("signin");
  /** @type {HTMLInputElement} */ (find("#elsewhere input")).value = location.href;
  mailsLink(find("#again"));
  if (offer.upstream && offer.methods.length === 1)
    return find(".problem").replaceChildren(...naming(words.enrol.onlyUpstream, offer.upstream));
  try {
    await nameAccount();
    await offerWays(offer);
  } catch (error) {
    if (!(error instanceof Failure) || error.retryAfter) throw error;
    fail(error, offer);
  }
});

/**
 * Shows which account the link is for. This must come before any button is shown, because enrolling
 * logs this browser in to that account.
 */
async function nameAccount() {
  const [{ name, account_id }, current] = await Promise.all([
    post("link", { code }),
    currentAccount(),
  ]);
  find("#whose").replaceChildren(
    ...naming(account_id ? words.enrol.adds : words.enrol.makes, name),
  );
  find("[name=username]").setAttribute("value", name);
  find("#whose").hidden = false;
  find("#swap strong").replaceChildren(...naming(words.loggedInAs, current?.name));
  find("#swap").hidden = !current || current.id === account_id;
}

/** @param {SignInOffer} offer */
async function offerWays(offer) {
  const passkeys = offer.methods.includes("passkey") && !location.hash.includes("&seed=");
  const passwords = offer.methods.includes("password");
  // Request a challenge now, so that any error is shown before the person acts.
  if (passkeys) await challenge();
  if (!passkeys && !passwords) find(".problem").textContent = words.enrol.forApp;
  find("#elsewhere").hidden = !passkeys || hasWebAuthn;

  /** @param {boolean} passkey */
  function show(passkey) {
    find("#ready").hidden = !passkey;
    find("#with-password").hidden = passkey || !passwords;
    const label = passkey ? loginWords.phone.withPassword : words.enrol.makePasskey;
    const swap = button(label, () => {
      show(!passkey);
      find(passkey ? "[name=password]" : "#ready button").focus();
    });
    find("#others").replaceChildren(otherWays(passkeys && hasWebAuthn && passwords ? [swap] : []));
  }
  show(passkeys && hasWebAuthn);

  const leave = () => location.replace(returnAddress(memory.get("return")) ?? offer.landing);
  const challenges = new Challenges();
  on(find("#ready button"), async () => {
    try {
      const answer = await challenges.answer(code, challenge, (options) =>
        createCredential(navigator.credentials, options),
      );
      await keepPasskey(answer, { log_in: true });
      leave();
    } catch (error) {
      if (!(error instanceof Failure)) find("#elsewhere").hidden = false;
      fail(error, offer);
    }
  });
  on(find("#with-password"), ({ password }) =>
    post("register", { method: "password", code, password, log_in: true }).then(leave, (error) =>
      fail(error, offer),
    ),
  );
}

/**
 * @param {unknown} error
 * @param {SignInOffer} offer
 */
function fail(error, { mail }) {
  showProblem(error);
  if (!(error instanceof Failure) || error.code !== "code_expired") return;
  for (const id of ["whose", "swap", "ready", "with-password", "others", "elsewhere"])
    find(`#${id}`).hidden = true;
  find(mail ? "#again" : "#ask").hidden = false;
}
