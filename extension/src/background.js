// The extension's background script. It validates a login request against the sender information
// that the browser supplies, and opens the dialog. It keeps no state.

import { readOptions } from "../../server/web/protocol/options.js";
import { isLoginOrigin } from "../../server/web/protocol/values.js";

/**
 * @typedef {object} Request The dialog's parameters. They can be trusted, because no site can open
 *   the dialog's page.
 * @property {number} tabId
 * @property {string} origin
 * @property {string} callId A random id that ties the dialog to the call that opened it.
 * @property {import("../../server/web/protocol/options.js").Plan} plan
 */

const WIDTH = 420;
const HEIGHT = 760;

chrome.runtime.onMessage.addListener((message, sender, reply) => {
  openDialog(message, sender).then(
    (failure) => reply({ failure }),
    () => reply({ failure: "invalid_options" }),
  );
  return true;
});

/**
 * @param {{callId: string, options: unknown}} message
 * @param {chrome.runtime.MessageSender} sender
 * @returns {Promise<string | undefined>} An error code if the request is refused.
 */
async function openDialog({ callId, options }, { tab, frameId, origin }) {
  if (tab?.id === undefined || frameId !== 0) return "frame";
  if (!origin || !isLoginOrigin(origin)) return "insecure_origin";
  if (!usesDefaultCookieStore(tab)) return "other_cookie_store";

  /** @type {Request} */
  const request = { tabId: tab.id, origin, callId, plan: readOptions(options) };
  const url = chrome.runtime.getURL(`dialog.html#${encodeURIComponent(JSON.stringify(request))}`);
  /** @type {chrome.windows.CreateData} */
  const popup = { url, type: "popup", width: WIDTH, height: HEIGHT };
  const { left = 0, top = 0, width = 0 } = await chrome.windows.get(tab.windowId);
  const centred = { ...popup, left: Math.round(left + (width - WIDTH) / 2), top };
  // The browser refuses a position that is mostly off the screen, so fall back to the default.
  await chrome.windows.create(centred).catch(() => chrome.windows.create(popup));
}

/**
 * Returns whether the tab uses the default cookie store. The dialog's requests use that store, so
 * any other tab must be refused. The manifest already keeps the extension out of private windows,
 * which leaves Firefox's container tabs.
 * @param {chrome.tabs.Tab & {cookieStoreId?: string}} tab
 * @returns {boolean}
 */
function usesDefaultCookieStore({ incognito, cookieStoreId = "firefox-default" }) {
  return !incognito && cookieStoreId === "firefox-default";
}
