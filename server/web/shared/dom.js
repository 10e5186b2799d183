// Builds elements from text alone, so that nothing is ever parsed as markup.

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
    // Older browsers know these as attributes alone.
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
 * Leaves an unchanged text alone, or a screen reader would announce it again.
 * @param {HTMLElement} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/**
 * An element that the page's own markup is known to have.
 * @param {string} selector
 * @param {ParentNode} [within]
 * @returns {HTMLElement}
 */
export function find(selector, within = document) {
  const found = within.querySelector(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return /** @type {HTMLElement} */ (found);
}

/** Back may bring a page as it was left, with digits or an account that no longer hold. */
export function reloadOnReturn() {
  addEventListener("pageshow", (event) => event.persisted && location.reload());
}

/** @returns {boolean} By trying, since `navigator.cookieEnabled` misses a rule for one site. */
export function keepsCookies() {
  document.cookie = "crosslogin-probe=1; SameSite=Lax";
  const kept = document.cookie.includes("crosslogin-probe=");
  document.cookie = "crosslogin-probe=; SameSite=Lax; Max-Age=0";
  return kept;
}
