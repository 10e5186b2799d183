// The page at the verification URL that a phone shows. Its request tells the server which browser
// the person is really using (docs/protocol.md, rules G2 and G3).

import { AddressDialog } from "../dialog/address-dialog.js";
import { logInAtAddress } from "../protocol/browser-role.js";
import { Failure, Site } from "../protocol/exchange.js";
import { readOptions } from "../protocol/options.js";
import { base64url } from "../protocol/values.js";
import { find, keepsCookies, reloadOnReturn } from "../shared/dom.js";
import { codeOf } from "../shared/failures.js";
import { followArrows } from "../shared/remote.js";

const BASE = new URL("../../", import.meta.url).pathname;
const VERIFICATION_CODE = location.pathname.slice(`${BASE}go/`.length);
const KEY = `crosslogin go ${VERIFICATION_CODE}`;

const cancelling = new AbortController();
const dialog = new AddressDialog(find("main"), location.origin, () => cancelling.abort());
followArrows(document.body);
reloadOnReturn();
open().catch((error) => dialog.showEnd(cancelling.signal.aborted ? "cancelled" : codeOf(error)));

async function open() {
  if (!VERIFICATION_CODE) throw new Failure("expired");
  // Without cookies, the server would take this browser for a different one than the browser that
  // claimed the login, and the browser could not keep a session either.
  if (!keepsCookies()) throw new Failure("no_cookies");
  if (!find("main").hasAttribute("data-typed")) await dialog.askToOpen();

  const site = new Site(location.origin, cancelling.signal, (isRetrying) =>
    dialog.frame.showTrouble(isRetrying),
  );
  site.nudgeWhenShown();
  const [login, approve, finalize] = ["login", "approve", "finalize"].map((route) => BASE + route);
  const plan = readOptions({ login, claim: `${BASE}go/${VERIFICATION_CODE}`, approve, finalize });
  const outcome = await logInAtAddress(plan, site, dialog, claimToken());
  if (!outcome) return dialog.showSuccess();
  const returnPath = "destination" in outcome ? outcome.destination : "/";
  // Behind an adapter there is no passkey to offer.
  if (returnPath.startsWith(`${BASE}redeem?`)) return location.replace(returnPath);
  location.replace(`${BASE}offer?${new URLSearchParams({ return: returnPath })}`);
}

/**
 * Returns this tab's claim token. The token is kept across reloads, because a verification URL
 * accepts only the first token that it receives.
 * @returns {string}
 */
function claimToken() {
  const fresh = base64url(crypto.getRandomValues(new Uint8Array(32)));
  try {
    const token = sessionStorage.getItem(KEY) ?? fresh;
    sessionStorage.setItem(KEY, token);
    return token;
  } catch {
    return fresh;
  }
}
