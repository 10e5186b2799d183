// The text of a confirmation, as the phone and the computer both show it.

import { printable } from "../protocol/values.js";
import { words } from "../words/confirmation.js";
import { element } from "./dom.js";
import { weave } from "./sentences.js";

/**
 * An application's text is quoted under that application's name, so that it cannot pass for the
 * server's own words.
 * @param {import("../types/api.js").Confirmation} confirmation
 * @returns {HTMLElement[]}
 */
export function actionLines({ text, application }) {
  /** @param {string} line */
  const isolated = (line) => element("bdi", {}, printable(line));
  if (!application) return text.map((line) => element("p", {}, isolated(line)));
  return [
    element(
      "p",
      { className: "hint" },
      ...weave(words.byApplication, { name: isolated(application) }),
    ),
    ...text.map((line) => element("p", {}, element("q", {}, isolated(line)))),
  ];
}
