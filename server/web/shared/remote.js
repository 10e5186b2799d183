// Arrow-key navigation for TVs. A remote control has no Tab key, and not every TV's browser moves
// the focus with the arrow keys.

import { listen } from "../protocol/signals.js";

const CONTROLS = "a[href], button:not(:disabled), input, summary";
/**
 * How far outside the viewport a control may be and still get the focus, in pixels. If the next
 * control is further away, the arrow keys scroll as usual.
 */
const REACH = 120;

/**
 * Makes the arrow keys move the focus between the controls in `root`, in document order.
 * @param {HTMLElement} root
 * @param {AbortSignal} [until]
 */
export function followArrows(root, until = new AbortController().signal) {
  // A person who has used Tab or a pointer can leave a text field that way, and needs the arrow
  // keys to choose among the field's suggestions.
  let arrowsAlone = true;
  listen(root, "pointerdown", () => (arrowsAlone = false), until);

  /** @param {KeyboardEvent} event */
  function walk(event) {
    if (event.key === "Tab") arrowsAlone = false;
    const [, direction] = /^(?:Arrow)?(Up|Down|Left|Right)$/.exec(event.key) ?? [];
    const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    const from = /** @type {Element} */ (event.composedPath()[0]);
    if (!direction || modified || event.isComposing) return;
    const inField = from instanceof HTMLInputElement && from.type !== "checkbox";
    if (inField && (!arrowsAlone || ["Left", "Right"].includes(direction))) return;

    const controls = /** @type {HTMLElement[]} */ ([...root.querySelectorAll(CONTROLS)]);
    const near = controls.filter(isNear);
    /** @param {number} side */
    const on = (side) => near.filter((it) => from.compareDocumentPosition(it) & side);
    const next = ["Down", "Right"].includes(direction)
      ? on(Node.DOCUMENT_POSITION_FOLLOWING)[0]
      : on(Node.DOCUMENT_POSITION_PRECEDING).pop();
    if (!next) return;
    event.preventDefault();
    arrowsAlone = true;
    next.focus();
  }
  listen(root, "keydown", walk, until);
}

/**
 * @param {Element} control
 * @returns {boolean}
 */
function isNear(control) {
  // The content of a closed <details> element can still have a bounding box.
  if (control.matches("details:not([open]) :not(summary)")) return false;
  const { width, top, bottom } = control.getBoundingClientRect();
  return width > 0 && bottom > -REACH && top < innerHeight + REACH;
}
