// The extension's dialog window. The page cannot read the login link, the digits, or the claim and
// finalize tokens in this window.

import { encode } from "uqr";

import { Dialog } from "../../server/web/dialog/dialog.js";
import { element, find } from "../../server/web/shared/dom.js";
import { language, words } from "../../server/web/words/login.js";
import { drawMark, loadMark } from "./mark.js";
import { loadPairings } from "./pairings.js";

/** @type {import("./background.js").Request} */
const { tabId, origin, callId, plan } = JSON.parse(decodeURIComponent(location.hash.slice(1)));
document.documentElement.lang = language;
const dialog = Dialog.inThisWindow(origin);
find(".band").append(element("span", {}, words.dialog.mark), drawMark(await loadMark()));

let ended = false;
const port = chrome.tabs.connect(tabId, { frameId: 0, name: callId });
port.onDisconnect.addListener(() => {
  // Reading `lastError` marks it as handled. A closed tab is an ordinary cancellation.
  void chrome.runtime.lastError;
  if (!ended) dialog.close();
  ended = true;
});
port.onMessage.addListener(async () => {
  /** @type {import("../../server/web/shared/qr.js").Encoder} */
  const encoder = async (link) => encode(link, { ecc: "M", border: 0 }).data;
  const outcome = await dialog.run(plan, { encoder, pairings: await loadPairings() });
  if (!ended) port.postMessage(outcome);
  ended = true;
});
