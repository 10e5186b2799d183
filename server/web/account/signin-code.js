// The sign-in page's cross-device login. The QR code appears in the page, unless the browser or the
// extension provides a dialog.

/* global Crosslogin */

import { runInline } from "../dialog/inline.js";
import { find } from "../shared/dom.js";
import { on } from "./page.js";

/** @typedef {Parameters<typeof Crosslogin.get>[0]["crossDevice"]} Options */

/**
 * @param {Options} options
 * @returns {(label: string, until: AbortSignal, signUp?: boolean) => void} A function that shows this login option
 *   until the signal is aborted.
 */
export function withAnotherDevice(options) {
  let crossDevice = options;
  const opener = find("#phone > button");
  let shown = new AbortController().signal;
  on(opener, async () => {
    const signal = shown;
    await Crosslogin.get({ crossDevice, signal }).catch((error) => {
      // The signal is aborted when the person chooses another login option, which is not an error.
      if (!signal.aborted) throw error;
    });
  });

  return (label, until, signUp) => {
    crossDevice = { ...options, signUp };
    shown = until;
    opener.textContent = label;
    opener.hidden = !Crosslogin.inBrowser;
    if (Crosslogin.inBrowser) return;
    find("main").classList.add("staged");
    until.addEventListener("abort", () => find("main").classList.remove("staged"));
    runInline(find("#code"), crossDevice, until);
  };
}
