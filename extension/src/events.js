// How the page's world and the bridge talk. The page can read and forge all of it, so it carries
// only what the page may know, and the bridge believes none of it.

/** @typedef {"request" | "abort" | "outcome"} Kind */

/**
 * As text, since objects do not cross between worlds in every browser.
 * @param {Kind} kind
 * @param {unknown} [value]
 */
export function emit(kind, value = null) {
  dispatchEvent(new CustomEvent(`crosslogin:${kind}`, { detail: JSON.stringify(value) }));
}

/**
 * @param {Kind} kind
 * @param {(value: any) => void} listener
 * @param {AbortSignal} [signal]
 */
export function listen(kind, listener, signal) {
  /** @param {Event} event */
  const parse = (event) => listener(JSON.parse(/** @type {CustomEvent} */ (event).detail));
  addEventListener(`crosslogin:${kind}`, parse, { signal });
}
