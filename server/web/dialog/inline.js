// The dialog as part of a page, which shows a QR code without a click.

import { readOptions } from "../protocol/options.js";
import { following, listen } from "../protocol/signals.js";
import { element } from "../shared/dom.js";
import { encodeOnServer } from "../shared/qr.js";
import { Dialog } from "./dialog.js";
import { fetchSparingly } from "./long-polls.js";

/**
 * Shows the dialog, and starts again with a new QR code whenever a login is cancelled. Navigates
 * once a login has succeeded.
 * @param {HTMLElement} container
 * @param {unknown} crossDevice The options of the browser API.
 * @param {AbortSignal} until
 * @param {typeof Dialog} [Kind] The dialog's class.
 */
export async function runInline(container, crossDevice, until, Kind = Dialog) {
  while (!until.aborted) {
    const root = element("div", { className: "frame inline" });
    container.replaceChildren(root);
    const dialog = new Kind(root, location.origin, () => {}, { inline: true });
    const running = following([]);
    listen(until, "abort", () => dialog.close(), running.signal);
    const outcome = await dialog.run(readOptions(crossDevice), {
      encoder: encodeOnServer,
      send: fetchSparingly,
    });
    running.abort();
    if ("destination" in outcome) return location.replace(location.origin + outcome.destination);
    if (!("failure" in outcome) || outcome.failure !== "cancelled") return;
  }
}
