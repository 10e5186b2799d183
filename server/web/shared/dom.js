// DOM helpers. Elements are built from text nodes and nothing is parsed as HTML, to prevent XSS.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties = {}, ...children) {
  const node = document.createElement(tag);
  for (const [key, value] of Object.entries(properties)) {
    // Older browsers support `role` and `aria-*` only as attributes, not as properties.
    if (/^(role$|aria)/.test(key)) node.setAttribute(key.replace("aria", "aria-"), value);
    else Object.assign(node, { [key]: value });
  }
  node.append(...children);
  return node;
}

/**
 * @param {string} label
 * @param {() => void} onclick
 * @param {string} [className]
 * @returns {HTMLButtonElement}
 */
export function button(label, onclick, className = "") {
  return element("button", { type: "button", className, onclick }, label);
}

/**
 * Sets an element's text only if the text differs, so that a screen reader does not repeat it.
 * @param {HTMLElement} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/**
 * Returns an element that the page's own markup must contain, and throws if it is missing.
 * @param {string} selector
 * @param {ParentNode} [within]
 * @returns {HTMLElement}
 */
export function find(selector, within = document) {
  const found = within.querySelector(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return /** @type {HTMLElement} */ (found);
}

/**
 * Reloads a page that is restored from the back/forward cache, where it may still show digits or an
 * account that are no longer valid.
 */
export function reloadOnReturn() {
  addEventListener("pageshow", (event) => event.persisted && location.reload());
}

/**
 * Tests whether the browser accepts cookies by setting a cookie, because `navigator.cookieEnabled`
 * ignores a block on a single site.
 * @returns {boolean}
 */
export function keepsCookies() {
  document.cookie = "crosslogin-probe=1; SameSite=Lax";
  const kept = document.cookie.includes("crosslogin-probe=");
  document.cookie = "crosslogin-probe=; SameSite=Lax; Max-Age=0";
  return kept;
}
