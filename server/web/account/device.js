// The verification page of the device authorization grant (RFC 8628, section 3.3). It names the
// application, and asks for the user code that the device shows.

import { Failure } from "../protocol/exchange.js";
import { find } from "../shared/dom.js";
import { words } from "../words/account.js";
import { words as loginWords } from "../words/login.js";
import {
  Problem,
  currentAccount,
  leaveFor,
  naming,
  on,
  post,
  showProblem,
  signInAddress,
  start,
} from "./page.js";

/** @import { Json } from "../protocol/exchange.js" */

const say = words.device;
/** Errors that prevent approval, but after which the person can still deny the device. */
const BARRED = ["login_required", "pairing_required"];
const logIn = () => leaveFor(signInAddress(location.search));
/** @type {string | undefined} The user code of the request whose application the page shows. */
let named;
/** @type {string | undefined} The user code that can be denied, even if it cannot be approved. */
let refusable;

start(async () => {
  const account = await currentAccount();
  if (!account) return logIn();
  find("#who").replaceChildren(...naming(say.asks, account.name));
  on(find("form"), ({ typed }) => (named ? approve(typed) : name(typed)));
  on(find("#deny"), () => send("deny", refusable).then(() => conclude(say.denied, say.deniedHow)));
  // A user code from the URL is never filled in. Having to type it shows that the person has at
  // least seen the user code, which makes remote phishing harder (RFC 8628, section 5.4).
  const linked = new URLSearchParams(location.search).get("user_code");
  if (linked) await name(linked).catch(showProblem);
});

/**
 * Looks up a user code, and shows which application is asking.
 * @param {string} code
 */
async function name(code) {
  const { status, application, user_code, same_network } = await send("show", code).catch(
    (error) => {
      refusable = error instanceof Failure && BARRED.includes(error.code) ? code : undefined;
      offerChoice();
      throw error;
    },
  );
  if (status === "approved") return conclude(say.approved, say.approvedHow);
  const { sameNetwork, otherNetwork } = loginWords.phone;
  named = refusable = user_code;
  find("h1").replaceChildren(...naming(say.naming, application));
  Object.assign(find("#network"), {
    className: same_network ? "near" : "far",
    textContent: same_network ? sameNetwork : otherNetwork,
  });
  offerChoice();
  find("h1").focus();
}

function offerChoice() {
  find(".claim").hidden = !named;
  find("#deny").hidden = !refusable;
  // Once the person can deny, approving is no longer styled as the default.
  find("#submit").className = refusable ? "" : "primary";
  if (named) find("#submit").textContent = loginWords.phone.approve;
  find("#buttons").className = refusable ? "choice" : "stack";
}

/** @param {string} typed */
async function approve(typed) {
  // The server normalises what was typed, so compare the user code that the server returns.
  const device = await send("show", typed).catch((error) => {
    if (!(error instanceof Failure) || error.code !== "code_expired") throw error;
    return send("show", named).then(() => undefined);
  });
  if (device?.user_code !== named) throw new Problem(say.otherCode);
  await send("approve", named);
  conclude(say.approved, say.approvedHow);
}

/**
 * @param {string} heading
 * @param {string} sentence
 */
function conclude(heading, sentence) {
  find("form").hidden = find(".claim").hidden = true;
  Object.assign(find("#outcome"), { textContent: sentence, hidden: false });
  find("h1").textContent = heading;
  find("h1").focus();
}

/**
 * @param {"show" | "approve" | "deny"} action
 * @param {string | undefined} user_code
 * @returns {Promise<Json>}
 */
function send(action, user_code) {
  return post("device", { action, user_code }).catch((error) => {
    if (error instanceof Failure && error.code === "no_session") return logIn();
    throw error;
  });
}
