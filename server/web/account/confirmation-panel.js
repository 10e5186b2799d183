// Shows a confirmation's QR code in place of the page's content, until the phone has confirmed.

import { Dialog } from "../dialog/dialog.js";
import { fetchSparingly } from "../dialog/long-polls.js";
import { now, sleepUntil } from "../protocol/exchange.js";
import { readOptions } from "../protocol/options.js";
import { actionLines } from "../shared/action.js";
import { button, element, find } from "../shared/dom.js";
import { encodeOnServer } from "../shared/qr.js";
import { words } from "../words/confirmation.js";
import { words as loginWords } from "../words/login.js";
import { pathOf, post, reveal, signInAddress } from "./page.js";

/** @import { ConfirmationView } from "../types/api.js" */

/** How often to ask whether another tab has finished the confirmation, in seconds. */
const POLL_INTERVAL = 1;

/** Whether the phone has confirmed since this page was loaded, and so may be waiting for more. */
let hasConfirmed = false;

/**
 * @param {string} id
 * @returns {CrossDeviceOptions<{mode: "navigate", success: string}>}
 */
export function optionsFor(id) {
  const [login, claim, approve, finalize] = ["login", "claim", "approve", "finalize"].map(pathOf);
  const success = `${pathOf("confirm")}?${new URLSearchParams({ id })}`;
  return {
    login,
    claim,
    approve,
    finalize,
    confirmation: id,
    finish: { mode: "navigate", success },
  };
}

/**
 * @param {ConfirmationView} confirmation
 * @returns {Promise<boolean>} Whether the phone has confirmed.
 */
export async function showConfirmation(confirmation) {
  const main = find("main");
  const focused = document.activeElement;
  const heading = element("h2", { tabIndex: -1 }, words.heading);
  const stage = element("div", { className: "frame inline" });
  const shown = new AbortController();
  const direct = { href: `${signInAddress()}&direct`, target: "_blank" };
  const panel = element(
    "section",
    { className: "stack", id: "confirming" },
    heading,
    element("div", { className: "note action" }, ...actionLines(confirmation)),
    element("p", { hidden: !hasConfirmed }, words.alreadyOnPhone),
    stage,
    element(
      "div",
      { className: "row" },
      button(loginWords.cancel, () => shown.abort()),
      element("a", direct, words.logInHere),
    ),
  );
  main.append(panel);
  main.classList.add("confirming");
  reveal();
  heading.focus();
  try {
    const hasOwnDialog = "CrossDeviceCredential" in window;
    const isConfirmed = await (hasOwnDialog ? inOtherTab : inThisPage)(
      stage,
      confirmation.id,
      shown.signal,
    );
    hasConfirmed ||= isConfirmed;
    return isConfirmed;
  } finally {
    shown.abort();
    panel.remove();
    main.classList.remove("confirming");
    if (focused instanceof HTMLElement) focused.focus();
  }
}

/**
 * @param {HTMLElement} stage
 * @param {string} id
 * @param {AbortSignal} until
 * @returns {Promise<boolean>}
 */
async function inThisPage(stage, id, until) {
  const dialog = new Dialog(stage, location.origin, () => {}, { inline: true });
  until.addEventListener("abort", () => dialog.close());
  addEventListener("pagehide", () => dialog.close(), { once: true });
  const outcome = await dialog.run(readOptions(optionsFor(id)), {
    encoder: encodeOnServer,
    send: fetchSparingly,
  });
  if (!("failure" in outcome)) return true;
  // The tab of the verification URL has taken the login over.
  return outcome.failure === "moved" && untilConfirmed(id, until);
}

/**
 * A paired phone takes a QR code only from the browser's own dialog, which ends by navigating its
 * tab. This page must stay, because it has the request.
 * @param {HTMLElement} stage
 * @param {string} id
 * @param {AbortSignal} until
 * @returns {Promise<boolean>}
 */
function inOtherTab(stage, id, until) {
  const href = `${optionsFor(id).finish?.success}#tab`;
  stage.append(element("a", { href, target: "_blank" }, words.showCode));
  return untilConfirmed(id, until);
}

/**
 * @param {string} id
 * @param {AbortSignal} until
 * @returns {Promise<boolean>}
 */
async function untilConfirmed(id, until) {
  while ((await post("confirm/show", { id })).status !== "confirmed") {
    await sleepUntil(now() + POLL_INTERVAL, until).catch(() => {});
    if (until.aborted) return false;
  }
  return true;
}
