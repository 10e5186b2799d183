// Replacements for AbortSignal features that the oldest supported browsers lack.

/**
 * @param {AbortSignal} signal
 * @returns {unknown}
 */
export function reasonOf(signal) {
  // eslint-disable-next-line floor/scripts -- the next line has a fallback
  const { reason } = /** @type {{reason?: unknown}} */ (signal);
  return reason === undefined ? new DOMException("It was aborted.", "AbortError") : reason;
}

/** @param {AbortSignal | undefined} signal */
export function stopIfAborted(signal) {
  if (signal?.aborted) throw reasonOf(signal);
}

/**
 * Adds an event listener, and removes it when `until` is aborted.
 * @template {Event} EventType
 * @param {EventTarget} target
 * @param {string} type
 * @param {(event: EventType) => void} listener
 * @param {AbortSignal} until
 */
export function listen(target, type, listener, until) {
  if (until.aborted) return;
  const eventListener = /** @type {EventListener} */ (listener);
  target.addEventListener(type, eventListener);
  until.addEventListener("abort", () => target.removeEventListener(type, eventListener));
}

/**
 * Returns a controller that aborts when any of `signals` does, or after `seconds`. Abort the
 * controller to remove its listeners and its timer.
 * @param {AbortSignal[]} signals
 * @param {number} [seconds]
 * @returns {AbortController}
 */
export function following(signals, seconds) {
  const controller = new AbortController();
  const abort = () => controller.abort();
  if (seconds !== undefined) {
    // A delay above 2^31 - 1 milliseconds overflows, and the timer then fires at once.
    const timer = setTimeout(abort, Math.min(seconds * 1000, 2 ** 31 - 1));
    controller.signal.addEventListener("abort", () => clearTimeout(timer));
  }
  for (const signal of signals) {
    if (signal.aborted) abort();
    listen(signal, "abort", abort, controller.signal);
  }
  return controller;
}

/**
 * @param {AbortSignal} signal
 * @returns {Promise<unknown>} Resolves once the signal is aborted.
 */
export async function aborted(signal) {
  return signal.aborted || new Promise((resolve) => signal.addEventListener("abort", resolve));
}
