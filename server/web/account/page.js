// What the account pages share.

import { Failure, Site } from "../protocol/exchange.js";
import { printable, sameOriginAddress } from "../protocol/values.js";
import { button, element, find, reloadOnReturn } from "../shared/dom.js";
import { whyRefused } from "../shared/refusals.js";
import { followArrows } from "../shared/remote.js";
import { weave } from "../shared/sentences.js";
import { createCredential } from "../shared/webauthn.js";
import { words } from "../words/account.js";
import { words as loginWords } from "../words/login.js";

/** @import { Json } from "../protocol/exchange.js" */

/** A fault whose message is for the person. */
export class Problem extends Error {}

const site = new Site(location.origin, new AbortController().signal, () => {});

export const hasWebAuthn = "PublicKeyCredential" in window && !!navigator.credentials;

/**
 * @param {string} route Beside this page.
 * @returns {string}
 */
export function pathOf(route) {
  return new URL(route, location.href).pathname;
}

/**
 * @param {string} route
 * @param {Json} [body]
 * @returns {Promise<Json>}
 */
export function post(route, body = {}) {
  return site.postOnce(pathOf(route), body);
}

/** @returns {Promise<{id: string, name: string} | undefined>} Who is logged in. */
export async function currentAccount() {
  const reply = await fetch(pathOf("session")).catch(() => undefined);
  if (!reply || reply.status >= 500 || reply.status === 429)
    throw new Failure("unavailable", { retryAfter: 1 });
  // With a service's own sessions, the route is not there.
  return reply.ok ? (await reply.json().catch(() => ({}))).account : undefined;
}

/**
 * @param {string} [query] To come back with.
 * @returns {string} That of the sign-in page, which leads back to this one.
 */
export function signInAddress(query = "") {
  return `${pathOf("signin")}?${new URLSearchParams({ return: location.pathname + query })}`;
}

/**
 * @param {string} address
 * @returns {Promise<never>} Nothing more is to be shown here.
 */
export function leaveFor(address) {
  location.replace(address);
  return new Promise(() => {});
}

/**
 * Shows the page once it is prepared. If that fails, no control is shown but one to try again.
 * @param {() => Promise<void>} prepare
 */
export async function start(prepare) {
  // too-old.js has told the person why not.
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
    // Back must not show the next person an account, nor anyone a code that was cancelled.
    addEventListener("pagehide", () => (find("main").hidden = true));
    reloadOnReturn();
  }
  find("#host").textContent = location.host;
  find("main").hidden = false;
}

/**
 * @param {string} sentence With a `{name}` in it.
 * @param {unknown} name
 * @returns {(Node | string)[]}
 */
export function naming(sentence, name) {
  return weave(sentence, { name: element("strong", {}, element("bdi", {}, printable(name))) });
}

/**
 * Runs `action` at each click of a button or submit of a form, one at a time.
 * @param {HTMLElement} control
 * @param {(fields: Json) => Promise<unknown>} action Gets a form's fields.
 */
export function on(control, action) {
  const form = control instanceof HTMLFormElement ? control : undefined;
  let busy = false;
  control.addEventListener(form ? "submit" : "click", async (event) => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    find(".problem").textContent = "";
    await action(Object.fromEntries(new FormData(form))).catch(showProblem);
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
 * Has a form with an `email` field ask for a link.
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
 * Answers a sign-up's challenge.
 * @param {Json} challenge
 * @param {Json} [more] Further fields of the request.
 */
export async function makePasskey({ state, options }, more) {
  const credential = await createCredential(navigator.credentials, options);
  await keepPasskey({ state, credential }, more);
}

/**
 * Registers a new passkey, and remembers it if it is on this device.
 * @param {{state: string, credential: Json}} answer
 * @param {Json} [more]
 */
export async function keepPasskey({ state, credential }, more) {
  await post("register", { step: "finish", state, credential, ...more });
  // eslint-disable-next-line floor/scripts -- without it, nothing is remembered
  if (credential.authenticatorAttachment === "platform") memory.set("passkey", credential.id);
}

/** @returns {Promise<boolean>} Whether this device has an authenticator of its own. */
export async function canHoldPasskey() {
  return hasWebAuthn && PublicKeyCredential.isUserVerifyingPlatformAuthenticatorAvailable();
}

/**
 * @param {string | null} [address] The default is this page's `return` parameter.
 * @returns {string | null} It, unless it could lead off the origin.
 */
export function returnAddress(address = new URLSearchParams(location.search).get("return")) {
  return sameOriginAddress(address ?? "");
}

/** What this browser remembers. Where storage is blocked, that is nothing. */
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
      // It only chooses which button comes first.
    }
  },
};
