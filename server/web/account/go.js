// The page at the verification URL that a phone shows. Its request tells the server which browser
// the person is really using (docs/protocol.md, rules G2 and G3).

import { AddressDialog } from "../dialog/address-dialog.js";
import { REFUSED, firstPageNote, forgetFirstPage } from "../dialog/first-page.js";
import { handBack } from "../dialog/hand-back.js";
import { tryStorage } from "../dialog/same-tab.js";
import { Failure, Site } from "../protocol/exchange.js";
import { followAtAddress } from "../protocol/following.js";
import { readOptions } from "../protocol/options.js";
import { base64url, sameOriginAddress } from "../protocol/values.js";
import { find, keepsCookies, reloadOnReturn } from "../shared/dom.js";
import { codeOf } from "../shared/failures.js";
import { followArrows } from "../shared/remote.js";
import { memory, returnAddress } from "./page.js";

/** @import { FirstPageNote } from "../dialog/first-page.js" */

const BASE = new URL("../../", import.meta.url).pathname;
const FINALIZE = `${BASE}finalize`;

const cancelling = new AbortController();
const dialog = new AddressDialog(find("main"), location.origin, () => cancelling.abort());
const site = new Site(location.origin, cancelling.signal, (isRetrying) =>
  dialog.frame.showTrouble(isRetrying),
);
// Read now, because a first page that is still open removes its note when the login fails.
const latestNote = firstPageNote();
const leaveFor = (/** @type {string} */ path) =>
  location.replace(location.origin + (sameOriginAddress(path) ?? "/"));
const startAgain = () => leaveFor(latestNote?.from ?? find("main").dataset.start ?? "/");

followArrows(document.body);
reloadOnReturn();
site.nudgeWhenShown();
open().catch((error) =>
  dialog.showEnd(cancelling.signal.aborted ? "cancelled" : codeOf(error), startAgain),
);

async function open() {
  // Without cookies, the server would take this browser for a different one than the browser that
  // claimed the login, and the browser could not keep a session either.
  if (!keepsCookies()) throw new Failure("no_cookies");
  let code = codeIn(/\/go\/([^/]*)\/?$/i.exec(location.pathname)?.[1] ?? "");
  if (code && !find("main").hasAttribute("data-typed")) await dialog.askToOpen();
  while (!code || !(await logInWith(code))) {
    code = codeIn(await dialog.askForCode(code, startAgain));
    history.replaceState(null, "", `${BASE}go/${code}`);
  }
}

/**
 * @param {string} typed
 * @returns {string} Only letters, digits and dashes, so that the code cannot change the request's path.
 */
function codeIn(typed) {
  return typed.replace(/%[\dA-F]{2}|[^\dA-Z-]/gi, "");
}

/**
 * @param {string} code
 * @returns {Promise<boolean>} False if the server does not know the verification code.
 */
async function logInWith(code) {
  const [login, approve] = ["login", "approve"].map((route) => BASE + route);
  const plan = readOptions({ login, claim: `${BASE}go/${code}`, approve, finalize: FINALIZE });
  /** @type {FirstPageNote | undefined} Set only if this browser asked for the login. */
  let note;
  const firstPageOf = (/** @type {string} */ sessionId) => {
    if (latestNote?.sessionId !== sessionId) return undefined;
    note = latestNote;
    if (note.confirms) dialog.wordAsConfirmation();
    return { hasLeft: () => !!firstPageNote()?.hasLeft, needsToken: note.finish.mode === "resume" };
  };
  try {
    const outcome = await followAtAddress(plan, site, dialog, claimToken(code), firstPageOf);
    if (latestNote?.sessionId === REFUSED) note = latestNote;
    await end(outcome, note);
    return true;
  } catch (error) {
    if (codeOf(error) === "expired" && !dialog.worked) return false;
    throw error;
  } finally {
    if (note) forgetFirstPage(note.sessionId);
  }
}

/**
 * Takes the person to where the first page would have taken them.
 * @param {import("../protocol/following.js").Followed} outcome
 * @param {FirstPageNote} [note]
 */
async function end(outcome, note) {
  if (!outcome) return dialog.showFinishedOnFirstPage();
  if ("finalizeToken" in outcome) {
    const until = Date.now() + outcome.expiresIn * 1000;
    const resumes = handBack({ path: FINALIZE, finalizeToken: outcome.finalizeToken, until });
    if (!resumes) await dialog.askToPressAgain();
    return startAgain();
  }
  let suggested = "destination" in outcome ? outcome.destination : "/";
  if (outcome.borrowed) {
    // The session is good for nothing but the application that this browser was logging in to.
    if (outcome.borrowed.application) suggested = returnAddress(memory.get("return")) ?? suggested;
    await dialog.showSuccess(outcome.borrowed);
  }
  // Behind an adapter there is no passkey to offer.
  const withOffer = suggested.startsWith(`${BASE}redeem?`)
    ? suggested
    : `${BASE}offer?${new URLSearchParams({ return: suggested })}`;
  leaveFor(note?.finish.success ?? withOffer);
}

/**
 * Returns this tab's claim token. The token is kept across reloads, because a verification URL
 * accepts only the first token that it receives.
 * @param {string} code
 * @returns {string}
 */
function claimToken(code) {
  const key = `crosslogin go ${code}`;
  const fresh = base64url(crypto.getRandomValues(new Uint8Array(32)));
  const token = tryStorage(() => sessionStorage.getItem(key)) ?? fresh;
  tryStorage(() => sessionStorage.setItem(key, token));
  return token;
}
