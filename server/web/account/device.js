// The verification page of the device authorization grant (RFC 8628, section 3.3). It names the
// application, and asks for the user code that the device shows.

import { Failure } from "../protocol/exchange.js";
import { printable } from "../protocol/values.js";
import { find } from "../shared/dom.js";
import { fill } from "../shared/sentences.js";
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

/** @import { DeviceAction, DeviceReply, Flat } from "../types/api.js" */

const messages = words.device;
/** Errors that prevent approval, but after which the person can still deny the device. */
const STILL_DENIABLE = ["login_required", "pairing_required"];
const logIn = () => leaveFor(signInAddress(location.search));
/** @type {string | undefined} The user code of the request whose application the page shows. */
let shownUserCode;
/** @type {string | undefined} The user code that can be denied, even if it cannot be approved. */
let deniableUserCode;
/** @type {string | undefined} */
let shownApplication;
let accountName = "";

start(async () => {
  const account = await currentAccount();
  if (!account) return logIn();
  accountName = account.name;
  find("#who").replaceChildren(...naming(messages.asks, account.name));
  on(find("form"), ({ typed, name }) =>
    shownUserCode ? approve(typed, name) : showRequest(typed),
  );
  on(find("#deny"), () =>
    send("deny", deniableUserCode).then(() => showOutcome(messages.denied, messages.deniedHow)),
  );
  // A user code from the URL is never filled in. Having to type it shows that the person has at
  // least seen the user code, which makes remote phishing harder (RFC 8628, section 5.4).
  const userCodeInUrl = new URLSearchParams(location.search).get("user_code");
  if (userCodeInUrl) await showRequest(userCodeInUrl).catch(showProblem);
});

/**
 * Looks up a user code, and shows which application is asking.
 * @param {string} userCode
 */
async function showRequest(userCode) {
  const { status, application, user_code, same_network, lasting } = await send(
    "show",
    userCode,
  ).catch((error) => {
    deniableUserCode =
      error instanceof Failure && STILL_DENIABLE.includes(error.code) ? userCode : undefined;
    offerChoice();
    if (error instanceof Failure && error.body.reason === "not_admitted")
      showNotAdmitted(error.body.application ?? "");
    throw error;
  });
  if (status === "approved") return showOutcome(messages.approved, messages.approvedHow);
  const { sameNetwork, otherNetwork } = loginWords.phone;
  shownUserCode = deniableUserCode = user_code;
  shownApplication = application;
  find("#other-account").hidden = true;
  find("#naming").hidden = false;
  find("#lasting").textContent = lasting ? messages.lasting : messages.notLasting;
  find("h1").replaceChildren(...naming(messages.naming, application));
  Object.assign(find("#network"), {
    className: same_network ? "near" : "far",
    textContent: same_network ? sameNetwork : otherNetwork,
  });
  offerChoice();
  find("h1").focus();
}

/**
 * @param {string} application
 * @returns {never}
 */
function showNotAdmitted(application) {
  const query = new URLSearchParams({ return: location.pathname + location.search });
  Object.assign(find("#other-account"), { href: `logout?${query}`, hidden: false });
  const names = { application: printable(application), account: printable(accountName) };
  throw new Problem(fill(messages.notAdmitted, names));
}

function offerChoice() {
  find(".claim").hidden = !shownUserCode;
  find("#deny").hidden = !deniableUserCode;
  // Once the person can deny, approving is no longer styled as the default.
  find("#submit").className = deniableUserCode ? "" : "primary";
  if (shownUserCode) find("#submit").textContent = loginWords.phone.approve;
  find("#buttons").className = deniableUserCode ? "choice" : "stack";
}

/**
 * @param {string} typed
 * @param {string} name What the account page is to call the device.
 */
async function approve(typed, name) {
  // The server normalises what was typed, so compare the user code that the server returns.
  const device = await waitingDevice(typed);
  if (device?.user_code !== shownUserCode) {
    if (await waitingDevice(shownUserCode)) throw new Problem(messages.otherCode);
    // The first user code has expired, and the device may show a new one.
    const confirmed = shownApplication;
    shownUserCode = undefined;
    await showRequest(typed);
    if (shownApplication !== confirmed || !shownUserCode) return;
  }
  await send("approve", shownUserCode, name);
  showOutcome(messages.approved, messages.approvedHow);
}

/**
 * @param {string | undefined} userCode
 * @returns {Promise<Flat<DeviceReply> | undefined>} Undefined if no device waits with this user code.
 */
function waitingDevice(userCode) {
  return send("show", userCode).catch((error) => {
    if (!(error instanceof Failure) || error.code !== "code_expired") throw error;
    return undefined;
  });
}

/**
 * @param {string} heading
 * @param {string} sentence
 */
function showOutcome(heading, sentence) {
  find("form").hidden = find(".claim").hidden = true;
  Object.assign(find("#outcome"), { textContent: sentence, hidden: false });
  find("h1").textContent = heading;
  find("h1").focus();
}

/**
 * @param {DeviceAction} action
 * @param {string | undefined} user_code
 * @param {string} [name]
 * @returns {Promise<Flat<DeviceReply>>}
 */
function send(action, user_code, name) {
  return post("device", { action, name, user_code: /** @type {string} */ (user_code) }).catch(
    (error) => {
      if (error instanceof Failure && error.code === "no_session") return logIn();
      if (error instanceof Failure && error.body.reason === "device_other_application") {
        const back = `?${new URLSearchParams({ user_code: user_code ?? "" })}`;
        const query = new URLSearchParams({
          application: error.body.application ?? "",
          again: "1",
        });
        return leaveFor(`${signInAddress(back)}&${query}`);
      }
      throw error;
    },
  );
}
