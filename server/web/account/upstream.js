// A same-device login through the upstream provider, on the sign-in page or the pairing page.

import { leaveForProvider } from "../shared/upstream.js";
import { post } from "./page.js";

/** @import { MethodFields } from "../types/api.js" */

const CODE_PREFIX = "#crosslogin-code=";
const STORAGE_KEY = `crosslogin upstream ${location.pathname}`;

/**
 * @param {Pick<MethodFields, "again" | "pairing">} fields
 * @param {string} kept What the page needs again when the provider sends the browser back.
 * @returns {Promise<never>}
 */
export async function logInAtProvider(fields, kept) {
  const reply = await post("signin", { method: "upstream", step: "start", ...fields });
  try {
    sessionStorage.setItem(STORAGE_KEY, kept);
  } catch {
    // The page then comes back without `kept`, as in another tab.
  }
  return leaveForProvider(reply);
}

/**
 * Takes the one-time code out of the address bar, if the provider has sent the browser back.
 * @returns {{finish: {method: string} & MethodFields, kept: string | null} | undefined} `finish` is the
 *   request of the method's last step.
 */
export function takeReturn() {
  let kept = null;
  try {
    kept = sessionStorage.getItem(STORAGE_KEY);
    sessionStorage.removeItem(STORAGE_KEY);
  } catch {
    // See above.
  }
  if (!location.hash.startsWith(CODE_PREFIX)) return undefined;
  const code = location.hash.slice(CODE_PREFIX.length);
  history.replaceState(null, "", location.pathname);
  return { finish: { method: "upstream", step: "finish", code }, kept };
}
