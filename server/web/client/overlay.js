// A modal box over a site's own page. Its styles are set through the `style` object, which the
// page's CSP does not restrict.

import { listen } from "../protocol/signals.js";
import { element } from "../shared/dom.js";
import { language, words } from "../words/login.js";

/**
 * @param {HTMLElement} content
 * @param {AbortSignal} until Removes the box when aborted.
 * @param {() => void} dismissed
 */
export function showOverlay(content, until, dismissed) {
  const properties = { lang: language, role: "dialog", ariaLabel: words.dialog.title };
  // eslint-disable-next-line floor/scripts -- the styles below also work without <dialog> support
  const box = element("dialog", properties, content);
  box.style.cssText = `display: block; position: fixed; z-index: 2147483647; top: 0; right: 0;
    bottom: 0; left: 0; box-sizing: border-box; width: -moz-fit-content; width: fit-content;
    max-width: 96vw; height: auto;
    height: -moz-fit-content; height: fit-content; max-height: 96vh; margin: auto; padding: 0;
    overflow: auto; border: 1px solid gray; border-radius: 12px; color-scheme: light;
    background: white; color: black; font: 16px/1.5 system-ui, sans-serif`;
  const previousFocus = document.activeElement;
  /** @param {KeyboardEvent} event */
  const escape = (event) => event.key === "Escape" && dismissed();
  listen(window, "keydown", escape, until);
  box.oncancel = dismissed;
  until.addEventListener("abort", () => {
    box.remove();
    if (previousFocus instanceof HTMLElement) previousFocus.focus();
  });
  document.body.append(box);
  // eslint-disable-next-line floor/scripts -- called only if the browser has the method
  box.showModal?.();
}
