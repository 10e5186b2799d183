// Shows the dialog inside a site's own page, when that page must stay loaded and no window can
// open.

import { Dialog } from "../dialog/dialog.js";
import { following, listen, stopIfAborted } from "../protocol/signals.js";
import { element } from "../shared/dom.js";
import { encodeOnServer } from "../shared/qr.js";
import { followArrows } from "../shared/remote.js";
import { showOverlay } from "./overlay.js";

/**
 * @param {import("../protocol/options.js").Plan} plan
 * @param {AbortSignal} ended
 * @returns {Promise<import("../dialog/dialog.js").Outcome>}
 */
export async function runInPage(plan, ended) {
  stopIfAborted(ended);
  const host = element("div");
  const root = element("div", { className: "frame boxed staged" });
  const styles = ["../shared/style.css", "../dialog/wide.css"].map((path) =>
    element("link", { rel: "stylesheet", href: new URL(path, import.meta.url).href }),
  );
  // The shadow root only separates the page's styles from ours. It is not a security boundary.
  host.attachShadow({ mode: "open" }).append(...styles, root);

  const shown = following([]);
  showOverlay(host, shown.signal, () => dialog.close());
  const dialog = new Dialog(root, location.origin, () => shown.abort());
  dialog.inTab = true;
  followArrows(root, shown.signal);
  listen(window, "pagehide", () => dialog.close(), shown.signal);

  let running = true;
  listen(ended, "abort", () => running && dialog.close(), shown.signal);
  const outcome = await dialog.run(plan, { encoder: encodeOnServer });
  running = false;
  return outcome;
}
