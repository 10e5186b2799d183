// After a cross-device login, offers to create a passkey on this device, or else redirects at once.

import { find } from "../shared/dom.js";
import { words } from "../words/account.js";
import {
  canHoldPasskey,
  makePasskey,
  memory,
  naming,
  on,
  post,
  returnAddress,
  reveal,
} from "./page.js";

const leave = async () => location.replace((returnAddress() ?? "/") + location.hash);

// The person is already logged in, so an error here must not stop the redirect.
offer().catch(leave);

async function offer() {
  if (!(await canHoldPasskey())) return leave();
  const overview = await post("account", { action: "show" });
  const { account, credentials, methods, kept_here, may_enrol, may_change } = overview;
  /** @param {{id: string}} credential */
  const isOnThisDevice = ({ id }) => id === `passkey:${memory.get("passkey")}`;
  const allowed = kept_here && methods.includes("passkey") && (may_enrol || may_change);
  if (!allowed || credentials.some(isOnThisDevice)) return leave();

  find("#name").replaceChildren(...naming(words.loggedInAs, account.name));
  on(find("#skip"), leave);
  on(find("#make"), async () => {
    const { state, options } = await post("register", { step: "start" });
    const { authenticatorSelection } = options.publicKey;
    // eslint-disable-next-line floor/scripts -- all browsers support this field of the options
    authenticatorSelection.authenticatorAttachment = "platform";
    options.publicKey.hints = ["client-device"];
    await makePasskey({ state, options });
    await leave();
  });
  reveal();
}
