// The page of the service's vouch view, which asks a logged-in phone for the one press
// (docs/adapter-contract.md, "The vouch view").

import { Failure, Site } from "../protocol/exchange.js";
import { BYTES_32, printable, sameOriginAddress } from "../protocol/values.js";
import { button, element, find, reloadOnReturn } from "../shared/dom.js";
import { codeOf, explain } from "../shared/failures.js";
import { Frame } from "../shared/frame.js";
import { setScanning } from "../shared/scanning.js";
import { weave } from "../shared/sentences.js";
import { words } from "../words/login.js";
import { withReason } from "./redirect.js";

/** @import { VouchAction, VouchViewReply } from "../types/api.js" */

const TRANSIENT_ERRORS = ["unavailable", "slow_down"];

const sessionId = new URLSearchParams(location.search).get("login") ?? "";
const frame = new Frame(find("main"), location.host);
const site = new Site(location.origin, new AbortController().signal, (isRetrying) =>
  frame.showTrouble(isRetrying),
);

document.title = `${words.logInTo} ${location.host}`;
reloadOnReturn();
send("show");

/**
 * @param {VouchAction} action
 * @param {string} [confirmation]
 */
async function send(action, confirmation) {
  frame.show({ name: "starting", heading: words.phone.confirm });
  frame.showStatus(words.dialog.starting, true);
  try {
    if (!BYTES_32.test(sessionId)) throw new Failure("no_link");
    const request = { session_id: sessionId, action, confirmation };
    /** @type {Promise<VouchViewReply>} */
    const asking = site.post(location.pathname, request);
    follow(await asking.catch(withReason));
  } catch (error) {
    showEnd(codeOf(error));
  }
}

/** @param {VouchViewReply} reply */
function follow(reply) {
  const { continueAs, otherAccount, logInAgain, refusals } = words.vouch;
  const logOut = () => send("log_out");
  const cancel = button(words.cancel, () => showEnd("not_continued"));
  if (reply.status === "log_out") {
    // The vouch view sends a phone without a session to the service's login.
    setScanning(true);
    location.reload();
  } else if (reply.status === "vouched") {
    location.replace(location.origin + (sameOriginAddress(reply.location) ?? "/"));
  } else if (reply.status === "refused") {
    const { heading, sentence } = refusals[reply.cause];
    const content = [element("p", {}, sentence), stack(button(logInAgain, logOut, "primary"))];
    frame.show({ name: reply.cause, heading, content, actions: [cancel] });
  } else {
    const proceed = button("", () => send("confirm", reply.confirmation), "primary");
    proceed.append(
      ...weave(continueAs, { name: element("bdi", {}, printable(reply.account.name)) }),
    );
    const warning = element("p", { className: "note" }, words.phone.warning);
    const content = [warning, stack(proceed, button(otherAccount, logOut, "quiet"))];
    frame.showName(reply.name);
    frame.show({ name: "confirm", heading: words.phone.confirm, content, actions: [cancel] });
  }
}

/**
 * @param {HTMLElement[]} buttons
 * @returns {HTMLElement}
 */
function stack(...buttons) {
  return element("div", { className: "way" }, ...buttons);
}

/** @param {string} errorCode */
function showEnd(errorCode) {
  const [heading, sentence] = explain(errorCode);
  const content = [element("p", { role: "alert" }, sentence)];
  const again = button(words.tryAgain, () => send("show"), "primary");
  const actions = TRANSIENT_ERRORS.includes(errorCode) ? [again] : [];
  if (errorCode === "cancelled")
    content.push(element("p", { className: "hint" }, words.phone.startAgain));
  if (actions.length === 0) setScanning(false);
  frame.show({ name: errorCode, heading, icon: "failure", content, actions });
}
