// The `redirect` method: the phone page leaves for the service's own login, and is opened again with
// a one-time code (docs/protocol.md, "Login").

import { Failure } from "../protocol/exchange.js";
import { sameOriginPath } from "../protocol/values.js";
import { setScanning } from "../shared/scanning.js";

/** @import { Site } from "../protocol/exchange.js" */
/** @import { Authenticated, LoginRequest, MethodStep, Paired, WithStatus } from "../types/api.js" */

/**
 * @param {Site} site
 * @param {string} path The login path.
 * @param {LoginRequest & Paired} common The fields of every request.
 * @param {string} [code] The one-time code, if the phone has come back.
 * @returns {Promise<Authenticated>} Without a code, the page is unloaded before this settles.
 */
export async function byRedirect(site, path, common, code) {
  const request = { ...common, method: "redirect" };
  setScanning(!code);
  if (code) {
    /** @type {Promise<Authenticated>} */
    const finishing = site.post(path, { ...request, step: "finish", code });
    return finishing.catch(withReason);
  }
  /** @type {WithStatus<MethodStep, "redirect">} */
  const reply = await site.post(path, { ...request, step: "start" });
  const view = sameOriginPath(reply.location);
  if (!view) throw new Failure("invalid_reply");
  location.replace(site.origin + view);
  return new Promise(() => {});
}

/**
 * Turns a refused authentication into the failure that says to scan again. Unlike a wrong password,
 * the person cannot correct it on this page.
 * @param {unknown} error
 * @returns {never}
 */
export function withReason(error) {
  if (!(error instanceof Failure) || error.code !== "authentication_failed") throw error;
  throw new Failure(error.body.reason === "other_browser" ? "other_browser" : "expired");
}
