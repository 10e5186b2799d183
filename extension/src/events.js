// The DOM events between the page's main world and the bridge's isolated world. The page can read
// and forge these events, so they carry only what the page may know, and are untrusted input.

/** @typedef {"request" | "abort" | "outcome"} Kind */

/**
 * Dispatches an event with its value as JSON, because not every browser passes objects between
 * worlds.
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
