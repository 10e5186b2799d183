// Arrow-key navigation for TVs. A remote control has no Tab key, and not every TV's browser moves
// the focus with the arrow keys.

import { listen } from "../protocol/signals.js";

const CONTROLS = "a[href], button:not(:disabled), input, summary";
/**
 * How far outside the viewport a control may be and still get the focus, in pixels. If the next
 * control is further away, the arrow keys scroll as usual.
 */
const FOCUS_MARGIN = 120;

/**
 * Makes the arrow keys move the focus between the controls in `root`, in document order.
 * @param {HTMLElement} root
 * @param {AbortSignal} [until]
 */
export function followArrows(root, until = new AbortController().signal) {
  // A person who has used Tab or a pointer can leave a text field that way, and needs the arrow
  // keys to choose among the field's suggestions.
  let usesOnlyArrows = true;
  listen(root, "pointerdown", () => (usesOnlyArrows = false), until);

  /** @param {KeyboardEvent} event */
  function moveFocus(event) {
    if (event.key === "Tab") usesOnlyArrows = false;
    const [, direction] = /^(?:Arrow)?(Up|Down|Left|Right)$/.exec(event.key) ?? [];
    const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    const from = /** @type {Element} */ (event.composedPath()[0]);
    if (!direction || modified || event.isComposing) return;
    const inField = from instanceof HTMLInputElement && from.type !== "checkbox";
    if (inField && (!usesOnlyArrows || ["Left", "Right"].includes(direction))) return;

    const controls = /** @type {HTMLElement[]} */ ([...root.querySelectorAll(CONTROLS)]);
    const reachable = controls.filter(isNearViewport);
    /** @param {number} side */
    const controlsOn = (side) =>
      reachable.filter((control) => from.compareDocumentPosition(control) & side);
    const next = ["Down", "Right"].includes(direction)
      ? controlsOn(Node.DOCUMENT_POSITION_FOLLOWING)[0]
      : controlsOn(Node.DOCUMENT_POSITION_PRECEDING).pop();
    if (!next) return;
    event.preventDefault();
    usesOnlyArrows = true;
    next.focus();
  }
  listen(root, "keydown", moveFocus, until);
}

/**
 * @param {Element} control
 * @returns {boolean}
 */
function isNearViewport(control) {
  // The content of a closed <details> element can still have a bounding box.
  if (control.matches("details:not([open]) :not(summary)")) return false;
  const { width, top, bottom } = control.getBoundingClientRect();
  return width > 0 && bottom > -FOCUS_MARGIN && top < innerHeight + FOCUS_MARGIN;
}
