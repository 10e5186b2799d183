// Clears a borrowed computer's screen and storage when its session ends.

import { now, sleepUntil } from "../protocol/exchange.js";
import { ALL_BUT_THE_OWNERS, forgetStored } from "../shared/borrowed.js";
import { currentSession, leaveFor, pathOf, post } from "./page.js";

/** In seconds. */
const CHECK_INTERVAL = 1.5;

/** @returns {Promise<never>} */
export async function logOutBorrowed() {
  await post("logout");
  forgetStored(ALL_BUT_THE_OWNERS);
  // The sign-in page would store its return path on the borrowed computer.
  return leaveFor(pathOf("logout"));
}

/** The person may have walked away, and ended the session from the phone. Asking does not reset the idle timeout. */
export async function leaveOnceEnded() {
  const never = new AbortController().signal;
  for (;;) {
    await sleepUntil(now() + CHECK_INTERVAL, never);
    if (document.hidden) continue;
    // While the server is away, the next round asks again.
    await currentSession()
      .then((session) => session ?? logOutBorrowed())
      .catch(() => {});
  }
}
