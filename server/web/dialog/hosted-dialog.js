// Joins the dialog to the page that opened it, or to what that page left behind in this tab.

import { readOptions } from "../protocol/options.js";
import { sameOriginAddress } from "../protocol/values.js";
import { encodeOnServer } from "../shared/qr.js";
import { canLinkWindows, joinPage } from "./channel.js";
import { Dialog } from "./dialog.js";
import { forgetHandover, handedOver, noteOneWindow } from "./same-tab.js";

/** Milliseconds. */
const [PAGE_PATIENCE, LOOK_AGAIN] = [3000, 100];

const id = location.hash.slice(1);
const dialog = Dialog.inThisWindow(location.origin);

const abandoned = setTimeout(() => {
  clearInterval(looking);
  dialog.showFailure("no_page");
}, PAGE_PATIENCE);
// A page that is replaced against its will hands over as it goes, which may be after this starts.
const looking = setInterval(takeOver, LOOK_AGAIN);
if (!takeOver() && canLinkWindows()) joinPage(id, run, () => dialog.close());

/** @returns {boolean} Whether a page has left its login to this tab. */
function takeOver() {
  const handover = handedOver(id);
  if (handover) standIn(handover);
  return !!handover;
}

/**
 * @param {unknown} options
 * @returns {Promise<import("./dialog.js").Outcome>}
 */
function run(options) {
  stopWaiting();
  return dialog.run(readOptions(options), { encoder: encodeOnServer });
}

/**
 * Does what the page would have done with the outcome.
 * @param {import("./same-tab.js").Handover} handover
 */
async function standIn({ options, from }) {
  stopWaiting();
  dialog.inTab = true;
  const { mode, failure } = readOptions(options).finish;
  /** @param {string} address */
  const leaveFor = (address) => {
    dialog.closeWindow = () => {};
    forgetHandover();
    location.replace(location.origin + address);
  };
  const back = sameOriginAddress(from) ?? "/";
  dialog.closeWindow = () => leaveFor((mode === "navigate" && failure) || back);
  // The person cancelled before there was anywhere to go.
  if (dialog.isClosed) dialog.close();
  if (mode === "resume") {
    // The page that was to get the token has gone.
    noteOneWindow();
    return void dialog.showFailure("one_window");
  }
  const outcome = await run(options);
  if ("destination" in outcome) leaveFor(outcome.destination);
}

function stopWaiting() {
  clearTimeout(abandoned);
  clearInterval(looking);
}
