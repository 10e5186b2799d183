// The device grant's page: it names the application, and asks for the code that the device shows.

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
/** Refusals after which the device can still be turned away. */
const BARRED = ["login_required", "pairing_required"];
const logIn = () => leaveFor(signInAddress(location.search));
/** @type {string | undefined} The code of the device that the page names. */
let named;
/** @type {string | undefined} That, or the code of one that cannot be approved. */
let refusable;

start(async () => {
  const account = await currentAccount();
  if (!account) return logIn();
  find("#who").replaceChildren(...naming(say.asks, account.name));
  on(find("form"), ({ typed }) => (named ? approve(typed) : name(typed)));
  on(find("#deny"), () => send("deny", refusable).then(() => conclude(say.denied, say.deniedHow)));
  // A link's code is never filled in: whoever types it has at least looked at the device.
  const linked = new URLSearchParams(location.search).get("user_code");
  if (linked) await name(linked).catch(showProblem);
});

/** @param {string} code */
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
  // Going on is no longer the obvious thing to do.
  find("#submit").className = refusable ? "" : "primary";
  if (named) find("#submit").textContent = loginWords.phone.approve;
  find("#buttons").className = refusable ? "choice" : "stack";
}

/** @param {string} typed */
async function approve(typed) {
  // The server forgives slips, and so says which code was meant.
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
