// The page to which an application sends the browser for a confirmation. It returns the browser once
// the phone has confirmed.

import { actionLines } from "../shared/action.js";
import { element, find } from "../shared/dom.js";
import { words } from "../words/confirmation.js";
import { optionsFor } from "./confirmation-panel.js";
import { leaveFor, post, start } from "./page.js";
import { withAnotherDevice } from "./signin-code.js";

/** Marks a tab that the account page or the admin page has opened, and is waiting for. */
const OWN_TAB = "crosslogin confirming in a tab";

start(async () => {
  const id = new URLSearchParams(location.search).get("id") ?? "";
  if (location.hash === "#tab") sessionStorage.setItem(OWN_TAB, id);
  const confirmation = await post("confirm/show", { id });
  const { status, return_to } = confirmation;
  // The server has checked this URL, and an application on another host needs a whole URL.
  const returnUrl = sessionStorage.getItem(OWN_TAB) === id ? null : return_to;
  find(".action").append(...actionLines(confirmation));
  if (status === "confirmed") {
    sessionStorage.removeItem(OWN_TAB);
    if (returnUrl) return leaveFor(returnUrl);
    return find("#phone").replaceChildren(element("p", { role: "status" }, words.closeTab));
  }
  Object.assign(find("#back"), { href: returnUrl, hidden: !returnUrl });
  const shown = new AbortController();
  addEventListener("pagehide", () => shown.abort());
  withAnotherDevice(optionsFor(id))(words.showCode, shown.signal, false);
});
