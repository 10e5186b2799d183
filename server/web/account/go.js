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
const CODE = location.pathname.slice(`${BASE}go/`.length);
const KEY = `crosslogin go ${CODE}`;

const cancelling = new AbortController();
const dialog = new AddressDialog(find("main"), location.origin, () => cancelling.abort());
followArrows(document.body);
reloadOnReturn();
open().catch((error) => dialog.showEnd(cancelling.signal.aborted ? "cancelled" : codeOf(error)));

async function open() {
  if (!CODE) throw new Failure("expired");
  // Without cookies, the server would take this browser for a different one than the browser that
  // claimed the login, and the browser could not keep a session either.
  if (!keepsCookies()) throw new Failure("no_cookies");
  if (!find("main").hasAttribute("data-typed")) await dialog.askToOpen();

  const site = new Site(location.origin, cancelling.signal, (it) => dialog.frame.showTrouble(it));
  site.nudgeWhenShown();
  const [login, approve, finalize] = ["login", "approve", "finalize"].map((it) => BASE + it);
  const plan = readOptions({ login, claim: `${BASE}go/${CODE}`, approve, finalize });
  const outcome = await logInAtAddress(plan, site, dialog, claimToken());
  if (!outcome) return dialog.showSuccess();
  const place = "destination" in outcome ? outcome.destination : "/";
  location.replace(`${BASE}offer?${new URLSearchParams({ return: place })}`);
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
