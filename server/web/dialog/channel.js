// The same-origin channel between a page and its dialog's window. Each side holds a Web Lock for as
// long as it lives, and learns that the other side has gone by acquiring the other's lock. Unlike a
// window handle, the channel and the locks survive Cross-Origin-Opener-Policy (COOP).

/* eslint-disable floor/scripts -- callers check `canLinkWindows` first */

import { aborted } from "../protocol/signals.js";
import { ownPath } from "./same-tab.js";

/** @import { Outcome } from "./dialog.js" */

/** @returns {boolean} Whether the channel is supported. Safari before 15.4 lacks both APIs. */
export function canLinkWindows() {
  return "BroadcastChannel" in window && !!navigator.locks;
}

/**
 * Connects the page to its dialog: sends the options, and passes the outcome to `settle`.
 * @param {string} id
 * @param {unknown} options
 * @param {AbortController} opening Aborted here when a dialog reports that it has loaded. Once this
 *   controller is aborted, no other dialog can connect.
 * @param {AbortSignal} ended
 * @param {(outcome: Outcome) => void} settle
 */
export function joinDialog(id, options, opening, ended, settle) {
  const name = `crosslogin ${id}`;
  const channel = new BroadcastChannel(name);
  ended.addEventListener("abort", () => {
    channel.postMessage({ ended: true });
    channel.close();
  });
  channel.onmessage = ({ data }) => {
    if (data.outcome) return settle(data.outcome);
    if (opening.signal.aborted) return;
    opening.abort();
    navigator.locks.request(`${name} page`, async () => {
      if (ended.aborted) return;
      channel.postMessage({ options, from: ownPath() });
      await aborted(ended);
    });
    navigator.locks.request(`${name} dialog`, () => settle({ failure: "cancelled" }));
  };
}

/**
 * Connects the dialog to its page: passes the page's options to `run`, and sends back the outcome.
 * @param {string} id
 * @param {(options: unknown, from: string) => Promise<Outcome>} run
 * @param {() => void} pageLeft
 * @param {() => void} [callEnded] Called before `pageLeft`, if the page has aborted its call.
 */
export function joinPage(id, run, pageLeft, callEnded) {
  const name = `crosslogin ${id}`;
  const channel = new BroadcastChannel(name);
  channel.onmessage = async ({ data }) => {
    if (!data.options) return;
    let running = true;
    channel.onmessage = (later) => later.data.ended && running && callEnded?.();
    navigator.locks.request(`${name} page`, () => running && pageLeft());
    const outcome = await run(data.options, data.from);
    running = false;
    channel.postMessage({ outcome });
  };
  navigator.locks.request(`${name} dialog`, () => {
    channel.postMessage({});
    return new Promise(() => {});
  });
}
