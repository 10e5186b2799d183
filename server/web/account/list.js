// Builds list rows for the account, pairing and admin pages.

import { element } from "../shared/dom.js";
import { on } from "./page.js";
import { printable } from "../protocol/values.js";

export const dates = new Intl.DateTimeFormat(undefined, {
  dateStyle: "medium",
  timeStyle: "short",
});

/**
 * @param {string} title
 * @param {string} detail
 * @param {string} [badge]
 * @returns {HTMLElement}
 */
export function item(title, detail, badge) {
  const heading = element("p", {}, element("bdi", {}, element("strong", {}, printable(title))));
  if (badge) heading.append(element("span", { className: "badge" }, badge));
  return element(
    "li",
    {},
    element("div", {}, heading, element("p", { className: "hint" }, printable(detail))),
  );
}

/**
 * @param {string} verb
 * @param {string} subject Completes the label for a screen reader, which may read the button
 *   without its row.
 * @param {() => Promise<void>} action
 * @returns {HTMLElement}
 */
export function control(verb, subject, action) {
  const node = element(
    "button",
    { type: "button", ariaLabel: `${verb} ${printable(subject)}` },
    verb,
  );
  on(node, action);
  return node;
}
