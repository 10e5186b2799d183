// In SPA mode, a browser with one window unloads the page to open the verification URL. The approved
// login is then handed back to that page, which finalizes it once it has loaded again.
//
// What waits in session storage is the finalize token, which expires within minutes, and never the
// session token.

import { tryStorage } from "./same-tab.js";

/** @typedef {{path: string, finalizeToken: string, until: number}} HandedBack */

const HANDED_BACK = "crosslogin handed back";
const RESUMES = "crosslogin resumes";

/**
 * @param {HandedBack} login
 * @returns {boolean} Whether the page collects the login by itself, with `Crosslogin.resume`.
 */
export function handBack(login) {
  tryStorage(() => sessionStorage.setItem(HANDED_BACK, JSON.stringify(login)));
  return tryStorage(() => sessionStorage.getItem(RESUMES)) !== null;
}

export function noteThatPageResumes() {
  tryStorage(() => sessionStorage.setItem(RESUMES, "yes"));
}

/** @returns {Promise<import("./dialog.js").Outcome> | undefined} Undefined if no login waits. */
export function collectHandedBack() {
  /** @type {HandedBack | null} */
  const login = tryStorage(() => JSON.parse(sessionStorage.getItem(HANDED_BACK) ?? "null"));
  if (!login) return undefined;
  sessionStorage.removeItem(HANDED_BACK);
  if (login.until < Date.now()) return undefined;
  const response = fetch(location.origin + login.path, {
    method: "POST",
    headers: { "content-type": "application/json" },
    referrerPolicy: "strict-origin",
    redirect: "error",
    body: JSON.stringify({ finalize_token: login.finalizeToken, deliver: "token" }),
  });
  return response
    .then((reply) => reply.json())
    .then(({ token, account, error }) => (token ? { token, account } : { failure: String(error) }))
    .catch(() => ({ failure: "unavailable" }));
}
