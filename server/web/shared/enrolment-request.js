// Carries the press of "Add a browser" from the account page to the "Log in another device" page. It
// goes through session storage, so that no link or QR code can start an enrolment.

import { tryStorage } from "../dialog/same-tab.js";

const KEY = "crosslogin enrol browser";

/** @param {boolean} isRequested */
export function requestEnrolment(isRequested) {
  if (isRequested) sessionStorage.setItem(KEY, "yes");
  else tryStorage(() => sessionStorage.removeItem(KEY));
}

/** @returns {boolean} */
export function isEnrolmentRequested() {
  return tryStorage(() => sessionStorage.getItem(KEY)) !== null;
}
