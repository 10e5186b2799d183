// "Log that computer out": the button, and the list of the computers that this phone has let in.

import { Site } from "../protocol/exchange.js";
import { printable, sameOriginPath } from "../protocol/values.js";
import { words } from "../words/logout.js";
import { button, element } from "./dom.js";
import { codeOf, explain } from "./failures.js";
import { approvedLogins, replaceApprovedLogin } from "./remote-logouts.js";
import { browserName, fill } from "./sentences.js";

/** @import { ApprovedLogin, Settings } from "./remote-logouts.js" */

const ownSite = new Site(location.origin, new AbortController().signal, () => {});

/**
 * Returns the button that ends a login, and the line that says what came of that.
 * @param {Pick<ApprovedLogin, "path" | "token">} login
 * @param {() => void} done
 * @param {Site} [site]
 * @returns {HTMLElement}
 */
export function logOutButton({ path, token }, done, site = ownSite) {
  const outcome = element("p", { role: "status", tabIndex: -1 });
  const control = button(words.logOut, async () => {
    outcome.textContent = "";
    try {
      await site.postOnce(sameOriginPath(path) ?? "/", { token, action: "log_out" });
    } catch (error) {
      const textContent = `${words.failed} ${explain(codeOf(error))[1]}`;
      return void Object.assign(outcome, { className: "problem", textContent });
    }
    Object.assign(outcome, { className: "near", textContent: words.done });
    outcome.focus();
    control.remove();
    done();
  });
  return element("div", { className: "way" }, control, outcome);
}

/**
 * @param {HTMLElement} container
 * @param {Settings} settings
 * @returns {Promise<boolean>} Whether any computer is listed.
 */
export async function listLoggedIn(container, settings) {
  const logins = await Promise.all(
    approvedLogins(settings).map((login) => ifLoggedIn(login, settings)),
  );
  const listed = logins.flatMap((login) => login ?? []);
  // A browser that has logged in to several applications has several rows, and one press ends all.
  const dropEnded = (/** @type {ApprovedLogin} */ pressed) =>
    listed.forEach(async (other, index) => {
      if (
        other !== pressed &&
        rows[index].querySelector("button") &&
        !(await ifLoggedIn(other, settings))
      )
        rows[index].remove();
    });
  const rows = listed.map((login) => row(login, settings, () => dropEnded(login)));
  // On the phone page, the list is a part of a screen that has its own heading.
  const level = container.closest("[data-view]") ? "h3" : "h2";
  const heading = element(level, {}, words.heading);
  container.replaceChildren(...(rows.length > 0 ? [heading, ...rows] : []));
  container.hidden = rows.length === 0;
  return rows.length > 0;
}

/**
 * Forgets a login that has ended. If the server cannot be asked, the login stays listed.
 * @param {ApprovedLogin} login
 * @param {Settings} settings
 * @returns {Promise<ApprovedLogin | undefined>}
 */
async function ifLoggedIn(login, settings) {
  const request = { token: login.token, action: "status" };
  /** @type {Promise<import("../types/api.js").RemoteLogoutReply>} */
  const asked = ownSite.postOnce(sameOriginPath(login.path) ?? "/", request);
  const reply = await asked.catch(() => undefined);
  if (reply?.status !== "logged_out") return login;
  replaceApprovedLogin(settings, login.token);
  return undefined;
}

/**
 * @param {ApprovedLogin} login
 * @param {Settings} settings
 * @param {() => void} loggedOut
 * @returns {HTMLElement}
 */
function row(login, settings, loggedOut) {
  const time = new Date(login.at).toLocaleString(undefined, {
    dateStyle: "medium",
    timeStyle: "short",
  });
  const application = printable(login.application ?? "");
  return element(
    "div",
    { className: "claim" },
    element("strong", {}, browserName(login.browser)),
    element(
      "span",
      { className: "hint" },
      fill(application ? words.sinceFor : words.since, { time, application }),
    ),
    logOutButton(login, () => {
      replaceApprovedLogin(settings, login.token);
      loggedOut();
    }),
  );
}
