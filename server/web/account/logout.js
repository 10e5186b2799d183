// The logout page that a service links to. It asks for confirmation, because any other site can
// link here too (logout CSRF).

import { ALL_BUT_THE_OWNERS, describeLimits, forgetStored } from "../shared/borrowed.js";
import { element, find } from "../shared/dom.js";
import { words } from "../words/account.js";
import { currentSession, naming, on, pathOf, post, returnAddress, start } from "./page.js";

start(async () => {
  const [session, { landing }] = await Promise.all([currentSession(), post("signin")]);
  find("#stay").setAttribute("href", landing);
  find("#again").setAttribute("href", pathOf("signin"));
  // Log out even without a valid session. If the response to a new login was lost, the browser
  // still has the old cookie, and applications may still be logged in through it.
  if (!session) return post("logout").then(loggedOut);
  const { account, borrowed } = session;
  find("#in p").replaceChildren(...naming(words.loggedInAs, account.name));
  if (borrowed) find("#in p").after(element("p", { className: "note" }, describeLimits(borrowed)));
  on(find("#in button"), () => {
    if (borrowed) forgetStored(ALL_BUT_THE_OWNERS);
    return post("logout").then(loggedOut);
  });
});

/** @param {{upstream?: string}} reply */
function loggedOut({ upstream }) {
  const returnPath = returnAddress();
  if (returnPath) {
    Object.assign(find("#again"), { href: returnPath, textContent: words.logout.goOn });
    // The person must get to read that the provider's session lives on.
    if (!upstream) location.replace(returnPath);
  }
  find("h1").textContent = words.logout.done;
  find("#in").remove();
  find("#out").hidden = false;
  find("#upstream").hidden = !upstream;
  find("#upstream").replaceChildren(...naming(words.logout.upstream, upstream));
  find("h1").focus();
}
