// The sign-in page's cross-device login. The QR code appears in the page, unless the browser or the
// extension provides a dialog.

/* global Crosslogin */

import { Dialog } from "../dialog/dialog.js";
import { readOptions } from "../protocol/options.js";
import { following, listen } from "../protocol/signals.js";
import { element, find } from "../shared/dom.js";
import { encodeOnServer } from "../shared/qr.js";
import { on } from "./page.js";

/** @typedef {Parameters<typeof Crosslogin.get>[0]["crossDevice"]} Options */

/**
 * @param {Options} crossDevice
 * @returns {(label: string, until: AbortSignal) => void} A function that shows this login option
 *   until the signal is aborted.
 */
export function withAnotherDevice(crossDevice) {
  const opener = find("#phone > button");
  let shown = new AbortController().signal;
  on(opener, async () => {
    const signal = shown;
    await Crosslogin.get({ crossDevice, signal }).catch((error) => {
      // The signal is aborted when the person chooses another login option, which is not an error.
      if (!signal.aborted) throw error;
    });
  });

  return (label, until) => {
    shown = until;
    opener.textContent = label;
    opener.hidden = !Crosslogin.inBrowser;
    if (!Crosslogin.inBrowser) showQrCodes(crossDevice, until);
  };
}

/**
 * Shows the inline dialog, and starts again with a new QR code whenever a login is cancelled.
 * @param {Options} crossDevice
 * @param {AbortSignal} until
 */
async function showQrCodes(crossDevice, until) {
  find("main").classList.add("staged");
  until.addEventListener("abort", () => find("main").classList.remove("staged"));
  while (!until.aborted) {
    const root = element("div", { className: "frame inline" });
    find("#code").replaceChildren(root);
    const dialog = new Dialog(root, location.origin, () => {}, { inline: true });
    const running = following([]);
    listen(until, "abort", () => dialog.close(), running.signal);
    const outcome = await dialog.run(readOptions(crossDevice), { encoder: encodeOnServer });
    running.abort();
    if ("destination" in outcome) return location.replace(location.origin + outcome.destination);
    if (!("failure" in outcome) || outcome.failure !== "cancelled") return;
  }
}
