// The logins that this phone has approved, with the tokens that end them (docs/protocol.md, "Remote
// logout"). They are in local storage, so that they outlast the tab.

/**
 * @typedef {object} ApprovedLogin
 * @property {string} path
 * @property {string} token
 * @property {string} browser The description of the browser that was let in.
 * @property {string} [application]
 * @property {number} at When the person approved, in Unix milliseconds.
 */

/** @typedef {Pick<Storage, "getItem" | "setItem">} Settings */

const KEY = "crosslogin logouts";
const MOST_KEPT = 20;

/**
 * @param {Settings} [settings] By default, the site's local storage.
 * @returns {ApprovedLogin[]} The newest first.
 */
export function approvedLogins(settings) {
  try {
    return JSON.parse((settings ?? localStorage).getItem(KEY) ?? "[]").slice();
  } catch {
    return [];
  }
}

/**
 * Drops the login that has `token`, and then adds `login`, if that is given.
 * @param {Settings} settings
 * @param {string} token
 * @param {ApprovedLogin} [login]
 */
export function replaceApprovedLogin(settings, token, login) {
  const others = approvedLogins(settings).filter((other) => other.token !== token);
  try {
    settings.setItem(
      KEY,
      JSON.stringify((login ? [login, ...others] : others).slice(0, MOST_KEPT)),
    );
  } catch {
    // The storage is full. The open tab still has the token.
  }
}

/**
 * Fills `container` with the computers that this phone can still log out. Most browsers have
 * approved no login, and then load nothing more.
 * @param {HTMLElement} container
 * @param {Settings} [settings]
 * @returns {Promise<boolean>} Whether there is such a computer.
 */
export async function offerRemoteLogouts(container, settings) {
  if (approvedLogins(settings).length === 0) return false;
  const { listLoggedIn } = await import("./remote-logout-list.js");
  return listLoggedIn(container, settings ?? localStorage);
}
