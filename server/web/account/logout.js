// The page that a service links to. It asks first, since any site can link to it too.

import { find } from "../shared/dom.js";
import { words } from "../words/account.js";
import { currentAccount, naming, on, pathOf, post, returnAddress, start } from "./page.js";

start(async () => {
  const [account, { landing }] = await Promise.all([currentAccount(), post("signin")]);
  find("#stay").setAttribute("href", landing);
  find("#again").setAttribute("href", pathOf("signin"));
  // The reply to a new login may have been lost, and applications then still go by the old cookie.
  if (!account) return post("logout").then(loggedOut);
  find("#in p").replaceChildren(...naming(words.loggedInAs, account.name));
  on(find("#in button"), () => post("logout").then(loggedOut));
});

function loggedOut() {
  const address = returnAddress();
  if (address) location.replace(address);
  find("h1").textContent = words.logout.done;
  find("#in").remove();
  find("#out").hidden = false;
  find("h1").focus();
}
