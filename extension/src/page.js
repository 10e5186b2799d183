// Runs in the page's main world, to give the page the API. The checks here only give clear errors:
// the page can bypass them, so the bridge and the background script repeat them.

import {
  EXTENSION_GET,
  HOSTED_OPENER,
  caller,
  patch,
  publish,
} from "../../server/web/client/api.js";
import { emit, listen } from "./events.js";

/** @import { Opener } from "../../server/web/client/api.js" */

/** Errors after which the site's hosted dialog may work although the extension's cannot. */
const CANNOT_SERVE = ["other_cookie_store", "extension_unavailable"];

/** @type {Opener} */
async function open(plan, ended) {
  /** @type {Awaited<ReturnType<Opener>>} */
  const outcome = await new Promise((resolve) => {
    listen("outcome", resolve, ended);
    ended.addEventListener("abort", () => emit("abort"));
    emit("request", plan);
  });
  /** @type {Opener | undefined} */
  const hosted = Reflect.get(window, HOSTED_OPENER);
  const refused = "failure" in outcome && CANNOT_SERVE.includes(outcome.failure);
  return refused && hosted ? hosted(plan, ended) : outcome;
}

if (!("CrossDeviceCredential" in window)) {
  const get = caller(open);
  publish(EXTENSION_GET, get);
  patch(get);
}
