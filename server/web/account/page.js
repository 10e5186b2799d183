// Helpers that the account pages share.

import { Failure, Site } from "../protocol/exchange.js";
import { printable, sameOriginAddress } from "../protocol/values.js";
import { button, element, find, reloadOnReturn } from "../shared/dom.js";
import { whyRefused } from "../shared/refusals.js";
import { followArrows } from "../shared/remote.js";
import { weave } from "../shared/sentences.js";
import { createCredential } from "../shared/webauthn.js";
import { words } from "../words/account.js";
import { words as loginWords } from "../words/login.js";

/** @import { Account, Challenge, EnrolApp, Holder, MethodRequest, PasskeyCredential, ReplyFrom, RequestTo, Route, SignInOffer, SignInReply, WithStatus } from "../types/api.js" */

/** An error whose message is written for the person and is shown as it is. */
export class Problem extends Error {}

const site = new Site(location.origin, new AbortController().signal, () => {});

export const hasWebAuthn = "PublicKeyCredential" in window && !!navigator.credentials;

/**
 * @param {string} route A route relative to this page.
 * @returns {string}
 */
export function pathOf(route) {
  return new URL(route, location.href).pathname;
}

/**
 * @overload
 * @param {"signin" | "register"} route
 * @param {RequestTo<"signin" | "register"> & {step: "start", method?: "passkey"}} body
 * @returns {Promise<Challenge>}
 */
/**
 * @overload
 * @param {"signin"} route
 * @param {{application?: string | null, method?: undefined}} [body]
 * @returns {Promise<SignInOffer>}
 */
/**
 * @overload
 * @param {"logout"} route
 * @returns {Promise<ReplyFrom<"logout">>}
 */
/**
 * @overload
 * @param {"signin"} route
 * @param {RequestTo<"signin"> & {enrol_app: EnrolApp}} body
 * @returns {Promise<WithStatus<SignInReply, "enrolled">>}
 */
/**
 * @template {Route} Name
 * @overload
 * @param {Name} route
 * @param {RequestTo<Name>} body
 * @returns {Promise<ReplyFrom<Name>>}
 */
/**
 * Posts to one of the server's routes. The overloads above tie the body and the reply to the route.
 * @param {Route} route
 * @param {object} [body]
 * @returns {Promise<unknown>}
 */
export function post(route, body = {}) {
  return site.postOnce(pathOf(route), body);
}

/** @returns {Promise<Account | undefined>} The logged-in account, if any. */
export async function currentAccount() {
  return (await currentSession())?.account;
}

/** @returns {Promise<Holder | undefined>} */
export async function currentSession() {
  const reply = await fetch(`${pathOf("session")}?for=any`).catch(() => undefined);
  if (!reply || reply.status >= 500 || reply.status === 429)
    throw new Failure("unavailable", { retryAfter: 1 });
  // The route does not exist if the service issues its own sessions.
  return reply.ok ? reply.json().catch(() => undefined) : undefined;
}

/**
 * @param {string} [query] The query string to add to the return path.
 * @returns {string} The path and query of the sign-in page, with this page as the return path.
 */
export function signInAddress(query = "") {
  return `${pathOf("signin")}?${new URLSearchParams({ return: location.pathname + query })}`;
}

/**
 * Navigates away, replacing this page in the history.
 * @param {string} url
 * @returns {Promise<never>} Never settles, so that the caller shows nothing more.
 */
export function leaveFor(url) {
  location.replace(url);
  return new Promise(() => {});
}

/**
 * Runs `prepare` and then shows the page. If `prepare` fails, the page shows only the error and a
 * button to try again.
 * @param {() => Promise<void>} prepare
 */
export async function start(prepare) {
  // too-old.js has already shown why the page cannot start.
  if (document.documentElement.matches(".too-old, .not-loaded")) return;
  try {
    await prepare();
  } catch (error) {
    const again = button(loginWords.tryAgain, () => location.reload(), "primary");
    find("main").replaceChildren(find("header"), find(".problem"), again);
    showProblem(error);
  }
  reveal();
}

export function reveal() {
  if (find("main").hidden) {
    followArrows(document.body);
    // The Back button must not show an account to the next person, or a cancelled QR code to
    // anyone.
    addEventListener("pagehide", () => (find("main").hidden = true));
    reloadOnReturn();
  }
  find("#host").textContent = location.host;
  find("main").hidden = false;
}

/**
 * Inserts an untrusted name into a message, in bold and isolated from the surrounding text's
 * direction.
 * @param {string} sentence A message with a `{name}` placeholder.
 * @param {unknown} name
 * @returns {(Node | string)[]}
 */
export function naming(sentence, name) {
  return weave(sentence, { name: element("strong", {}, element("bdi", {}, printable(name))) });
}

/**
 * Runs `action` when a button is clicked or a form is submitted, and shows any error. Further
 * events are ignored while `action` is running.
 * @param {HTMLElement} control
 * @param {(fields: Record<string, string>) => Promise<unknown>} action Receives the form's fields.
 */
export function on(control, action) {
  const form = control instanceof HTMLFormElement ? control : undefined;
  let busy = false;
  control.addEventListener(form ? "submit" : "click", async (event) => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    find(".problem").textContent = "";
    await action(
      /** @type {Record<string, string>} */ (Object.fromEntries(new FormData(form))),
    ).catch(showProblem);
    busy = false;
  });
}

/** @param {unknown} error */
export function showProblem(error) {
  const problem = find(".problem");
  if (error instanceof Failure) problem.replaceChildren(...whyRefused(error));
  else if (error instanceof Problem) problem.textContent = error.message;
  else if (error instanceof DOMException && error.name === "InvalidStateError")
    problem.textContent = words.hasPasskey;
  else problem.textContent = words.unfinished;
  problem.scrollIntoView({ block: "nearest" });
}

/**
 * Makes a form with an `email` field request an enrolment link by email.
 * @param {HTMLElement} form
 */
export function mailsLink(form) {
  on(form, async ({ email }) => {
    const status = find("[role=status]", form);
    status.textContent = "";
    await post("enrol", { email });
    status.textContent = words.linkSent;
  });
}

/**
 * Creates a passkey for a registration challenge, and registers the passkey with the server.
 * @param {Pick<Challenge, "state" | "options">} challenge
 * @param {MethodRequest} [extraFields] Further fields of the request.
 */
export async function makePasskey({ state, options }, extraFields) {
  const credential = await createCredential(navigator.credentials, options);
  await keepPasskey({ state, credential }, extraFields);
}

/**
 * Registers a new passkey, and remembers its id if this device's platform authenticator holds it.
 * @param {{state: string, credential: PasskeyCredential}} answer
 * @param {MethodRequest} [extraFields]
 */
export async function keepPasskey({ state, credential }, extraFields) {
  await post("register", { step: "finish", state, credential, ...extraFields });
  // eslint-disable-next-line floor/scripts -- older browsers just do not remember the passkey
  if (credential.authenticatorAttachment === "platform") memory.set("passkey", credential.id);
}

/** @returns {Promise<boolean>} Whether this device has a user-verifying platform authenticator. */
export async function canHoldPasskey() {
  return hasWebAuthn && PublicKeyCredential.isUserVerifyingPlatformAuthenticatorAvailable();
}

/**
 * @param {string | null} [path] The default is this page's `return` parameter.
 * @returns {string | null} The return path, or null if it is missing or could lead to another
 *   origin.
 */
export function returnAddress(path = new URLSearchParams(location.search).get("return")) {
  return sameOriginAddress(path ?? "");
}

/** Small values in local storage. If the browser blocks storage, nothing is remembered. */
export const memory = {
  /**
   * @param {"passkey" | "return"} key
   * @returns {string | null}
   */
  get(key) {
    try {
      return localStorage.getItem(`crosslogin ${key}`);
    } catch {
      return null;
    }
  },

  /**
   * @param {"passkey" | "return"} key
   * @param {string | null} value
   */
  set(key, value) {
    try {
      if (value === null) localStorage.removeItem(`crosslogin ${key}`);
      else localStorage.setItem(`crosslogin ${key}`, value);
    } catch {
      // These values are only conveniences, such as which login option comes first.
    }
  },
};
