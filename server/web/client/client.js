// The entry point of client.js, which sites load. The server joins this file and its imports into
// one script that calls `install`.

import { collectHandedBack, noteThatPageResumes } from "../dialog/hand-back.js";
import {
  CrossDeviceCredential,
  EXTENSION_GET,
  HOSTED_OPENER,
  caller,
  patch,
  publish,
} from "./api.js";
import { openDialog, watchPresses } from "./opener.js";

/** @import { Get, Opener } from "./api.js" */

/** @param {string} base The path under which the server is mounted. */
export function install(base) {
  if (HOSTED_OPENER in window) return;
  /** @type {Opener} */
  const open = (plan, ended) =>
    (plan.finish.mode === "resume" && collectHandedBack()) || openDialog(base, plan, ended);
  publish(HOSTED_OPENER, open);
  watchPresses();

  const hostedGet = caller(open);
  const browserGet = Reflect.get(window, EXTENSION_GET) ?? builtIn(hostedGet);
  if (!browserGet) patch(hostedGet);
  // Do not overwrite a site's own global of this name.
  if (!Object.getOwnPropertyDescriptor(window, "Crosslogin"))
    publish("Crosslogin", { get: browserGet ?? hostedGet, resume, inBrowser: !!browserGet });
}

/**
 * Finishes an SPA login for which this page was unloaded.
 * @returns {Promise<Credential | null>} Null if there is no such login, or if it has failed.
 */
async function resume() {
  noteThatPageResumes();
  const outcome = await collectHandedBack();
  return outcome && "token" in outcome ? new CrossDeviceCredential(outcome) : null;
}

/**
 * @param {Get} hostedGet
 * @returns {Get | undefined} The API, if the browser or an older extension provides it.
 */
function builtIn(hostedGet) {
  if (!("CrossDeviceCredential" in window)) return undefined;
  return (request) =>
    navigator.credentials.get(request).catch((error) => {
      // Either a password manager has replaced `get` since the API was installed, or the extension
      // cannot serve this Firefox container tab.
      const unserved =
        error?.name === "NotSupportedError" || /other_cookie_store/.test(error?.message);
      if (!unserved) throw error;
      return hostedGet(request);
    });
}
