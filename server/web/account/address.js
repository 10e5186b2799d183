// The page that an email verification link opens. Verification needs a session of the same account.

import { find } from "../shared/dom.js";
import { words } from "../words/account.js";
import { postConfirmed } from "./confirming.js";
import { currentAccount, naming, on, signInAddress, start } from "./page.js";

const KEY = "crosslogin address code";

addEventListener("hashchange", () => location.reload());
start(async () => {
  const code = new URLSearchParams(location.hash.slice(1)).get("code") ?? storedCode();
  const account = await currentAccount();
  if (!account) {
    // Keep the secret out of the sign-in page's URL, from where it would reach a proxy's log.
    sessionStorage.setItem(KEY, code);
    return location.replace(signInAddress());
  }
  find("#name").replaceChildren(...naming(words.loggedInAs, account.name));
  on(find("#ask button"), async () => {
    const { email } = await postConfirmed("account", { action: "prove_email", code });
    find("#ask").hidden = true;
    find("#done").replaceChildren(...naming(words.address.done, email));
    sessionStorage.removeItem(KEY);
  });
});

/** @returns {string} */
function storedCode() {
  return sessionStorage.getItem(KEY) ?? "";
}
