// Opens the hosted dialog: in a pop-up window if possible, else in this tab, else inside this page.

import { canLinkWindows, joinDialog } from "../dialog/channel.js";
import { forgetHandover, handOver, hasOneWindow } from "../dialog/same-tab.js";
import { following, listen } from "../protocol/signals.js";
import { base64url } from "../protocol/values.js";

/** @import { Outcome } from "../dialog/dialog.js" */
/** @import { Plan } from "../protocol/options.js" */

/**
 * How long a pop-up has to report that it has loaded, in milliseconds. `popup.closed` is no proof
 * that the window has gone, because Cross-Origin-Opener-Policy (COOP) also sets it.
 */
const LOAD_TIMEOUT = 10_000;
/** How long to wait for this tab to navigate, in milliseconds, before using the in-page dialog. */
const NAVIGATION_TIMEOUT = 4000;
/** How long a click counts as user activation, in milliseconds, as in browsers that track it. */
const ACTIVATION_DURATION = 5000;

let lastPress = -Infinity;

/**
 * Records the time of each click and key press. In a browser without `navigator.userActivation`,
 * only the pop-up blocker would otherwise notice a call that the person did not start.
 */
export function watchPresses() {
  /** @param {Event} event */
  const recordPress = (event) => void (event.isTrusted && (lastPress = performance.now()));
  for (const type of ["click", "keydown"]) window.addEventListener(type, recordPress, true);
}

/**
 * @param {string} base
 * @param {Plan} plan
 * @param {AbortSignal} ended
 * @returns {Promise<Outcome>}
 */
export function openDialog(base, plan, ended) {
  const id = base64url(crypto.getRandomValues(new Uint8Array(16)));
  const root = location.origin + base;
  const url = `${root}/dialog#${id}`;
  // A browser with one window loads the pop-up over this page, and the login can then continue only
  // through session storage. So a pop-up is tried only if that storage works.
  const useWindow =
    canLinkWindows() && forgetHandover() && !(plan.finish.mode === "resume" && hasOneWindow());
  // The pop-up must open before anything is awaited, while the user activation is still valid.
  const popup = useWindow ? openWindow(url) : null;
  if (
    !popup &&
    !("userActivation" in navigator) &&
    performance.now() - lastPress > ACTIVATION_DURATION
  )
    throw new DOMException("A login needs a click or key press.", "NotAllowedError");

  return new Promise((settle) => {
    const opening = following([ended]);
    const cancelled = () => settle({ failure: "cancelled" });
    const failedToLoad = () => settle({ failure: "unavailable" });

    /**
     * @returns {boolean} Whether the login continues in this tab, which only refresh mode allows.
     */
    function inThisTab() {
      if (plan.finish.mode !== "navigate" || !handOver(id, plan)) return false;
      opening.abort();
      location.assign(url);
      const navigationTimer = setTimeout(() => ended.aborted || inThisPage(), NAVIGATION_TIMEOUT);
      listen(window, "pagehide", () => clearTimeout(navigationTimer), ended);
      return true;
    }
    function inThisPage() {
      opening.abort();
      /** @type {Promise<typeof import("./in-page.js")>} */
      const loading = import(`${root}/assets/client/in-page.js`);
      loading.then(({ runInPage }) => runInPage(plan, ended)).then(settle, failedToLoad);
    }
    function offerLink() {
      /** @type {Promise<typeof import("./blocked.js")>} */
      const loading = import(`${root}/assets/client/blocked.js`);
      const here = () => inThisTab() || inThisPage();
      loading.then(
        ({ showBlocked }) => showBlocked(url, opening.signal, cancelled, here),
        failedToLoad,
      );
    }

    /**
     * Handles the person's return to this page from the back/forward cache.
     * @param {PageTransitionEvent} event
     */
    function onPageShow({ persisted }) {
      // The browser may have got a session cookie in the meantime.
      if (persisted && plan.finish.mode === "navigate") location.reload();
      else if (persisted) cancelled();
    }
    listen(window, "pageshow", onPageShow, ended);
    // A browser with one window loads the dialog over this page.
    listen(window, "pagehide", () => handOver(id, plan), opening.signal);

    if (!popup && inThisTab()) return;
    if (!useWindow) return inThisPage();
    joinDialog(id, plan, opening, ended, settle);
    if (popup) watchLoading(popup, opening.signal, cancelled, offerLink);
    else offerLink();
  });
}

/**
 * @param {string} url
 * @returns {Window | null}
 */
function openWindow(url) {
  const width = 420;
  const height = 680;
  const left = Math.round(screenX + (outerWidth - width) / 2);
  const top = Math.round(screenY + Math.max(0, outerHeight - height) / 2);
  try {
    const popup = window.open(
      url,
      "_blank",
      `popup,width=${width},height=${height},left=${left},top=${top}`,
    );
    return popup && !popup.closed ? popup : null;
  } catch {
    return null;
  }
}

/**
 * Watches a pop-up until its dialog has loaded.
 * @param {Window} popup
 * @param {AbortSignal} opening
 * @param {() => void} closed Called if the pop-up is closed and its dialog never reports.
 * @param {() => void} silent Called if the pop-up seems open, but its dialog does not report in
 *   time.
 */
function watchLoading(popup, opening, closed, silent) {
  const step = 500;
  let waited = 0;
  let closedFor = 0;
  const timer = setInterval(() => {
    if (popup.closed && (closedFor += step) >= LOAD_TIMEOUT) closed();
    else if ((waited += step) === LOAD_TIMEOUT && !popup.closed) silent();
  }, step);
  opening.addEventListener("abort", () => clearInterval(timer));
}
