// What the phone page offers once a login has succeeded: to log the browser out, or after a
// confirmation, to take the same session's next confirmation.

import { MAX_WAIT, now, sleepUntil } from "../protocol/exchange.js";
import { element } from "../shared/dom.js";
import { logOutButton } from "../shared/remote-logout-list.js";
import { offerRemoteLogouts, replaceApprovedLogin } from "../shared/remote-logouts.js";
import { fill } from "../shared/sentences.js";
import { words as confirmationWords } from "../words/confirmation.js";
import { words } from "../words/logout.js";

/** @import { Site } from "../protocol/exchange.js" */
/** @import { ApprovedLogin, Settings } from "../shared/remote-logouts.js" */
/** @import { Flat, NextReply } from "../types/api.js" */

/** The least time between two requests that bring nothing new, in seconds. */
const POLL_INTERVAL = 1;

/**
 * @param {HTMLElement} container
 * @param {ApprovedLogin & {borrowed?: boolean}} login
 * @param {Site} site
 * @param {Settings} settings
 */
export function offerLogout(container, login, site, settings) {
  const address = new URL(site.origin).host + login.path;
  const state = element("p", {}, login.borrowed ? words.borrowed : words.stays);
  const later = element("p", { className: "hint" }, fill(words.later, { address }));
  const loggedOut = () => {
    replaceApprovedLogin(settings, login.token);
    state.hidden = later.hidden = true;
    container.closest(".frame")?.querySelector("h2")?.replaceChildren(words.doneHeading);
  };
  container.replaceChildren(state, logOutButton(login, loggedOut, site), later);
}

/**
 * Opens the session's next confirmation, so that the person need not scan again. This goes on until
 * another is given, because the computer may cancel a confirmation and ask for a different one.
 * @param {HTMLElement} container
 * @param {{path: string, token: string}} confirmed The approve path, and the approve token.
 * @param {Site} site
 * @param {(link: string) => void} open
 */
export async function awaitNext(container, { path, token }, site, open) {
  const logouts = element("div", { className: "content" });
  offerRemoteLogouts(logouts).catch(() => {});
  const hint = element("p", { className: "hint" }, confirmationWords.keepOpen);
  container.replaceChildren(element("p", {}, confirmationWords.goOn), hint, logouts);
  const nextPath = path.replace(/[^/]*$/, "confirm/next");
  let opened = "";
  try {
    for (;;) {
      const request = () => ({ approve_token: token, wait: MAX_WAIT });
      /** @type {{reply: Flat<NextReply>, sent: number}} */
      const { reply, sent } = await site.poll(nextPath, request, now() + MAX_WAIT);
      if (reply.link && reply.link !== opened) open((opened = reply.link));
      await sleepUntil(sent + POLL_INTERVAL, site.signal);
    }
  } catch {
    // The ten minutes are over, or the server cannot be reached. The next change shows a QR code anyway.
    hint.remove();
  }
}

/**
 * Rewords the outcome of a confirmation that the person has declined, since no login is at stake.
 * @param {HTMLElement} container
 */
export function sayNotConfirmed(container) {
  const frame = container.closest(".frame");
  frame?.querySelector("h2")?.replaceChildren(confirmationWords.notConfirmed);
  container.parentElement?.replaceChildren(
    element("p", { role: "alert" }, confirmationWords.notConfirmedHow),
    container,
  );
}
