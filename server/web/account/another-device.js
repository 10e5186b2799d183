// "Log in another device": the phone page's screens, for a login that starts here and not with a scan.

import { Phone } from "../phone/phone.js";
import { Failure } from "../protocol/exchange.js";
import { find, reloadOnReturn } from "../shared/dom.js";
import { followArrows } from "../shared/remote.js";
import { leaveFor, pathOf, post, signInAddress } from "./page.js";

/** A reload picks the login up again, and a new visit starts another. */
const visit = {
  getItem: () => history.state,
  setItem: (/** @type {string} */ _, /** @type {string} */ value) =>
    history.replaceState(value, ""),
};
const phone = new Phone(find("main"), {
  origin: location.origin,
  authenticator: undefined,
  storage: visit,
  settings: visit,
});

followArrows(document.body);
reloadOnReturn();
phone.start(pathOf("approve"), () =>
  post("another-device").catch((error) => {
    const needsLogin = ["no_session", "login_required"];
    if (!(error instanceof Failure) || !needsLogin.includes(error.code)) throw error;
    return leaveFor(`${signInAddress()}&direct`);
  }),
);
