// The hosted dialog's entry point. It gets the login's options from the page that opened the
// pop-up, or from session storage if the dialog has replaced that page in the same tab.

import { readOptions } from "../protocol/options.js";
import { sameOriginAddress } from "../protocol/values.js";
import { encodeOnServer } from "../shared/qr.js";
import { canLinkWindows, joinPage } from "./channel.js";
import { Dialog } from "./dialog.js";
import { forgetHandover, handedOver, noteOneWindow } from "./same-tab.js";

/** How long to wait for the options, in milliseconds. */
const OPTIONS_TIMEOUT = 3000;
/** How often to check session storage for the options, in milliseconds. */
const STORAGE_POLL_INTERVAL = 100;

const id = location.hash.slice(1);
const dialog = Dialog.inThisWindow(location.origin);

const optionsTimer = setTimeout(() => {
  clearInterval(storagePoll);
  dialog.showFailure("no_page");
}, OPTIONS_TIMEOUT);
// When a browser with one window replaces the page, the page stores its options on `pagehide`,
// which may fire after this script has started.
const storagePoll = setInterval(resumeFromStorage, STORAGE_POLL_INTERVAL);
if (!resumeFromStorage() && canLinkWindows())
  joinPage(
    id,
    run,
    () => dialog.closeWithPage(),
    () => dialog.close(),
  );

/** @returns {boolean} Whether a page has stored a login for this tab to continue. */
function resumeFromStorage() {
  const handover = handedOver(id);
  if (handover) runInSameTab(handover);
  return !!handover;
}

/**
 * @param {unknown} options
 * @param {string} from
 * @returns {Promise<import("./dialog.js").Outcome>}
 */
function run(options, from) {
  stopWaiting();
  return dialog.run(readOptions(options), { encoder: encodeOnServer, from });
}

/**
 * Runs the login for a page that this dialog has replaced, and navigates as that page would have.
 * @param {import("./same-tab.js").Handover} handover
 */
async function runInSameTab({ options, from }) {
  stopWaiting();
  dialog.inTab = true;
  const { mode, failure } = readOptions(options).finish;
  /** @param {string} path */
  const leaveFor = (path) => {
    dialog.closeWindow = () => {};
    forgetHandover();
    location.replace(location.origin + path);
  };
  const returnPath = sameOriginAddress(from) ?? "/";
  dialog.closeWindow = () => leaveFor((mode === "navigate" && failure) || returnPath);
  // The person cancelled before the return path was known, so close again in order to navigate.
  if (dialog.isClosed) dialog.close();
  if (mode === "resume") {
    // SPA mode cannot work, because the page that should receive the token has been unloaded.
    noteOneWindow();
    return void dialog.showFailure("one_window");
  }
  const outcome = await run(options, from);
  if ("destination" in outcome) leaveFor(outcome.destination);
}

function stopWaiting() {
  clearTimeout(optionsTimer);
  clearInterval(storagePoll);
}
