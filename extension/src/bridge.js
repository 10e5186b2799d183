// The content script in the isolated world, which the page cannot reach. It tracks the tab's one
// running call, and holds the port to the dialog. The port does not pass through the service
// worker, so the browser may stop the service worker at any time.

import { emit, listen } from "./events.js";

/** How long the dialog's window has to load, in milliseconds. */
const LOAD_TIMEOUT = 10_000;

/** @type {{callId: string, port?: chrome.runtime.Port} | undefined} */
let call;

listen("request", async (options) => {
  if (call) return;
  // The browser tracks user activation, and a page cannot fake it in the isolated world.
  if (!navigator.userActivation.isActive) return emit("outcome", { failure: "no_activation" });
  const callId = crypto.randomUUID();
  call = { callId };
  const failure = await requestDialog({ callId, options });
  if (failure) return end(callId, { failure });
  setTimeout(() => call?.port || end(callId, { failure: "cancelled" }), LOAD_TIMEOUT);
});

listen("abort", () => call && end(call.callId));
addEventListener("pagehide", () => call && end(call.callId, { failure: "cancelled" }));

// The call's random id ties a dialog to this document, so that no outcome goes to a later page in
// the same tab.
chrome.runtime.onConnect.addListener((port) => {
  if (!call || call.port || port.name !== call.callId) return port.disconnect();
  call.port = port;
  port.onMessage.addListener((outcome) => end(port.name, outcome));
  port.onDisconnect.addListener(() => end(port.name, { failure: "cancelled" }));
  port.postMessage("here");
});

/**
 * @param {{callId: string, options: unknown}} request
 * @returns {Promise<string | undefined>} An error code if no dialog was opened.
 */
async function requestDialog(request) {
  try {
    return (await chrome.runtime.sendMessage(request)).failure;
  } catch {
    return "extension_unavailable";
  }
}

/**
 * @param {string} callId
 * @param {import("../../server/web/dialog/dialog.js").Outcome} [outcome]
 */
function end(callId, outcome) {
  if (call?.callId !== callId) return;
  call.port?.disconnect();
  call = undefined;
  if (outcome) emit("outcome", outcome);
}
