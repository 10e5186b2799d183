// Passes a login's options from a page to the dialog that replaces the page in the same tab. The
// options go through session storage, because another site could forge them in a URL.

/** @typedef {{id: string, options: unknown, from: string}} Handover */

const HANDOVER = "crosslogin handover";
const ONE_WINDOW = "crosslogin one window";

/**
 * Stores the options and the page's own path for the dialog.
 * @param {string} id The dialog's id, from the fragment of its URL.
 * @param {unknown} options
 * @returns {boolean} Whether the options could be stored.
 */
export function handOver(id, options) {
  const from = ownPath();
  return (
    tryStorage(() => sessionStorage.setItem(HANDOVER, JSON.stringify({ id, options, from }))) !==
    null
  );
}

/** @returns {string} This page's path, query and fragment. */
export function ownPath() {
  return location.pathname + location.search + location.hash;
}

/**
 * @param {string} id
 * @returns {Handover | undefined}
 */
export function handedOver(id) {
  const handover = tryStorage(() => JSON.parse(sessionStorage.getItem(HANDOVER) ?? "null"));
  return handover?.id === id ? handover : undefined;
}

/**
 * Removes any stored options.
 * @returns {boolean} Whether session storage works in this tab.
 */
export function forgetHandover() {
  return tryStorage(() => sessionStorage.removeItem(HANDOVER)) !== null;
}

/**
 * Records that this browser has only one window. The only way to detect that is to lose a page to
 * the dialog, which should not happen twice.
 */
export function noteOneWindow() {
  tryStorage(() => localStorage.setItem(ONE_WINDOW, "yes"));
  tryStorage(() => sessionStorage.setItem(ONE_WINDOW, "yes"));
}

/** @returns {boolean} */
export function hasOneWindow() {
  const persisted = tryStorage(() => localStorage.getItem(ONE_WINDOW));
  return (persisted ?? tryStorage(() => sessionStorage.getItem(ONE_WINDOW))) !== null;
}

/**
 * Runs a storage operation, which throws if the browser blocks storage.
 * @template T
 * @param {() => T} operation
 * @returns {T | null} The operation's result, or null if storage is blocked.
 */
export function tryStorage(operation) {
  try {
    return operation();
  } catch {
    return null;
  }
}
