// A screen shows one main login option, and collapses the rest under "Other ways".

import { words } from "../words/login.js";
import { element } from "./dom.js";

/**
 * @param {HTMLElement[]} buttons
 * @returns {HTMLDetailsElement}
 */
export function otherWays(buttons) {
  return element(
    "details",
    { className: "other-ways", hidden: buttons.length === 0 },
    element("summary", {}, words.otherWays),
    element("div", {}, ...buttons),
  );
}
