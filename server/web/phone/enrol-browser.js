// Behind an adapter, the phone page is also where a person enrols a browser. The service's account
// page links here (docs/adapters.md, "Known browsers only").

import { Site } from "../protocol/exchange.js";
import { base64url } from "../protocol/values.js";
import { button, element } from "../shared/dom.js";
import { isEnrolmentRequested, requestEnrolment } from "../shared/enrolment-request.js";
import { words } from "../words/account.js";
import { byRedirect } from "./redirect.js";

/** @import { Phone } from "./phone.js" */
/** @import { LoginOffer, Started } from "../types/api.js" */

const [LOGIN, APPROVE] = ["login", "approve"].map(
  (route) => new URL(route, location.href).pathname,
);
const site = new Site(location.origin, new AbortController().signal, () => {});

/**
 * Explains the enrolment, and at the person's press has the service vouch for this phone.
 * @param {Phone} phone
 * @param {(sessionId: string) => void} remember Is given the session id that the service's login will
 *   return with. No browser has a claim token for that id.
 */
export async function offerEnrolment(phone, remember) {
  const session_id = base64url(crypto.getRandomValues(new Uint8Array(32)));
  /** @type {Promise<LoginOffer>} */
  const asking = site.post(LOGIN, { session_id });
  const offer = await asking.catch(() => undefined);
  if (offer && !offer.methods?.includes("redirect")) return location.replace("account");

  const { add, addWhy, addWarning, addFromAccount } = words.known;
  phone.frame.showName(offer?.name);
  if (!isEnrolmentRequested()) {
    const content = [element("p", { role: "alert" }, addFromAccount)];
    return phone.frame.show({ name: "not_requested", heading: add, icon: "failure", content });
  }
  const vouch = () => {
    requestEnrolment(false);
    remember(session_id);
    return finishEnrolment(phone, session_id);
  };
  const content = [element("p", {}, addWhy), element("p", { className: "note" }, addWarning)];
  phone.frame.show({
    name: "enrol",
    heading: add,
    content,
    actions: [button(add, vouch, "primary")],
  });
}

/**
 * @param {Phone} phone
 * @param {string} session_id
 * @param {string} [code] The one-time code, once the service has vouched.
 * @returns {Promise<void>}
 */
export function finishEnrolment(phone, session_id, code) {
  const request = { session_id, enrol_browser: true };
  return phone.start(APPROVE, async () => {
    // A used code cannot be tried again, so another try starts with a new vouch.
    const reply = byRedirect(site, LOGIN, request, code);
    code = undefined;
    return { .../** @type {Started} */ (await reply), enrols: true };
  });
}
