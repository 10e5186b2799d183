// Sends a request of the account page or the admin page, and has the phone confirm the request if the
// session may not make it alone (docs/confirmations.md).

import { Failure } from "../protocol/exchange.js";
import { isPhone } from "../shared/device.js";
import { words } from "../words/confirmation.js";
import { Problem, post } from "./page.js";

/** @import { ReplyFrom, RequestTo } from "../types/api.js" */

/** @typedef {"account" | "admin/act" | "register"} Route */

/** The reasons for `login_required` that a confirmation mends. A standard session is given none. */
const CONFIRMABLE = [undefined, "borrowed", "probation"];

/** The key of the request that waits for the phone, in the tab's storage. */
const WAITING = "crosslogin request";

/**
 * Returns whether to offer a confirmation. On the phone itself, logging in again is the shorter way.
 * @param {boolean} isBorrowed
 * @returns {boolean}
 */
export function asksPhone(isBorrowed) {
  return isBorrowed || !isPhone;
}

/**
 * @param {unknown} error
 * @returns {boolean} Whether the refused request should be offered for confirmation.
 */
export function isConfirmable(error) {
  if (!(error instanceof Failure) || error.code !== "login_required") return false;
  const { reason } = error.body;
  return CONFIRMABLE.includes(reason) && asksPhone(reason === "borrowed");
}

/**
 * Rejects if the person cancels the confirmation.
 * @template {Route} Name
 * @param {Name} route
 * @param {RequestTo<Name>} request
 * @returns {Promise<ReplyFrom<Name>>}
 */
export function postConfirmed(route, request) {
  return post(route, request).catch(async (error) => {
    if (!isConfirmable(error)) throw error;
    if (!(await confirmOnPhone(route, request))) throw new Problem(words.cancelled);
    return post(route, request);
  });
}

/**
 * @template {Route} Name
 * @param {Name} route
 * @param {RequestTo<Name>} request
 * @returns {Promise<boolean>} Whether the phone has confirmed. It is false if the person cancels.
 */
export async function confirmOnPhone(route, request) {
  const { showConfirmation } = await import("./confirmation-panel.js");
  // A password is no part of what the phone confirms, so it is not sent along.
  const asked = route === "register" ? { method: Reflect.get(request, "method") } : request;
  const ask = (/** @type {object} */ body) =>
    post(
      /** @type {"confirm/account"} */ (`confirm/${route}`),
      /** @type {RequestTo<"account">} */ (body),
    );
  const confirmation = await ask(asked).catch(async (error) => {
    if (!(error instanceof Failure) || error.body.reason !== "page_closed") throw error;
    return (await showConfirmation(await ask({ action: "show" }))) && ask(asked);
  });
  if (!confirmation) return false;
  // A browser with one window leaves this page for the verification URL, and then loads it anew.
  const left = new AbortController();
  addEventListener("pagehide", () => left.abort(), { once: true });
  sessionStorage.setItem(WAITING, JSON.stringify({ id: confirmation.id, route, request: asked }));
  try {
    return await showConfirmation(confirmation);
  } finally {
    if (!left.signal.aborted) sessionStorage.removeItem(WAITING);
  }
}

/**
 * Returns the request that the phone has confirmed while the browser was away from this page.
 * @template {Route} Name
 * @param {Name} route
 * @returns {Promise<RequestTo<Name> | undefined>}
 */
export async function takeConfirmedMeanwhile(route) {
  const waiting = JSON.parse(sessionStorage.getItem(WAITING) ?? "null");
  if (waiting?.route !== route) return undefined;
  sessionStorage.removeItem(WAITING);
  const shown = await post("confirm/show", { id: waiting.id }).catch(() => undefined);
  const isChange = !["show", "list"].includes(waiting.request.action);
  return shown?.status === "confirmed" && isChange ? waiting.request : undefined;
}
