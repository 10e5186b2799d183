// Replaces the process's clock and timers with a virtual clock that only the fuzzer advances.

/** @typedef {{due: number, run: () => void}} Timer */

let now = 0;
/** @type {Set<Timer>} */
const timers = new Set();

performance.now = () => now;
Object.assign(globalThis, {
  /** @type {(run: () => void, delay: number) => Timer} */
  setTimeout(run, delay) {
    const timer = { due: now + delay, run };
    timers.add(timer);
    return timer;
  },
  /** @type {(timer: Timer) => void} */
  clearTimeout: (timer) => timers.delete(timer),
});

export function reset() {
  now = 0;
  timers.clear();
}

/**
 * Runs the earliest timer, unless it is due after `limit`.
 * @param {number} [limit]
 * @returns {boolean} Whether a timer ran.
 */
export function runTimer(limit = Infinity) {
  const [timer] = [...timers].sort((first, second) => first.due - second.due);
  if (!timer || timer.due > limit) return false;
  timers.delete(timer);
  now = timer.due;
  timer.run();
  return true;
}

/** @param {number} seconds */
export async function pass(seconds) {
  const end = now + seconds * 1000;
  while (runTimer(end)) await settle();
  now = end;
}

/** Resolves once all pending promise callbacks have run. */
export function settle() {
  return new Promise((resolve) => setImmediate(resolve));
}
