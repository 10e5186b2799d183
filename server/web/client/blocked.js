// The fallback when the pop-up was blocked and the page must stay loaded. It offers an ordinary
// link to the dialog, which pop-up blockers allow, and a button that shows the QR code in this tab.

import { button, element } from "../shared/dom.js";
import { followArrows } from "../shared/remote.js";
import { words } from "../words/login.js";
import { showOverlay } from "./overlay.js";

/**
 * @param {string} url
 * @param {AbortSignal} opening Aborted once the link is no longer needed.
 * @param {() => void} cancelled
 * @param {() => void} [showHere]
 */
export function showBlocked(url, opening, cancelled, showHere) {
  if (opening.aborted) return;
  const { blocked, open, here } = words.dialog;
  const link = element("a", { href: url, target: "_blank", rel: "noopener" }, open);
  const choices = [...(showHere ? [button(here, showHere)] : []), link];
  const row = element("div", {}, ...choices, button(words.cancel, cancelled));
  const sentence = element("p", {}, blocked);
  const content = element("div", {}, sentence, row);
  content.style.cssText = "max-width: 28em; padding: 24px";
  sentence.style.cssText = "margin: 0 0 16px; color: inherit";
  link.style.cssText = "color: #2450d8";
  row.style.cssText = "display: flex; flex-wrap: wrap; gap: 16px; align-items: center";
  showOverlay(content, opening, cancelled);
  followArrows(content, opening);
  choices[0].focus();
}
