// The "Log in another device" page. It uses the phone page's screens for a login that starts on
// this device, without a QR code.

import { Phone } from "../phone/phone.js";
import { Failure } from "../protocol/exchange.js";
import { find, reloadOnReturn } from "../shared/dom.js";
import { followArrows } from "../shared/remote.js";
import { isEnrolmentRequested, requestEnrolment } from "../shared/enrolment-request.js";
import { leaveFor, pathOf, post, signInAddress } from "./page.js";

/**
 * Stores progress in the history entry, so that a reload resumes the login and a new visit does
 * not.
 */
const historyStorage = {
  getItem: () => history.state,
  setItem: (/** @type {string} */ _, /** @type {string} */ value) =>
    history.replaceState(value, ""),
};
const phone = new Phone(find("main"), {
  origin: location.origin,
  authenticator: undefined,
  storage: historyStorage,
  settings: historyStorage,
});

followArrows(document.body);
reloadOnReturn();
phone.start(pathOf("approve"), async () => {
  const enrols = isEnrolmentRequested();
  const started = await post("another-device", { enrol_browser: enrols }).catch((error) => {
    const needsLogin = ["no_session", "login_required"];
    if (!(error instanceof Failure) || !needsLogin.includes(error.code)) throw error;
    // Logging in again would not help a provisional passkey.
    if (error.body.reason === "probation") throw new Failure("probation");
    return leaveFor(`${signInAddress()}&direct`);
  });
  requestEnrolment(false);
  return { ...started, enrols };
});
