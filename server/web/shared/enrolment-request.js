// Carries the press of "Add a browser" from an account page to the page that enrols the browser. The
// press goes through session storage, so that no link or QR code can start an enrolment.

const KEY = "crosslogin enrol browser";

/** @param {boolean} isRequested */
export function requestEnrolment(isRequested) {
  if (isRequested) sessionStorage.setItem(KEY, "yes");
  else if (isEnrolmentRequested()) sessionStorage.removeItem(KEY);
}

/** @returns {boolean} */
export function isEnrolmentRequested() {
  try {
    return sessionStorage.getItem(KEY) !== null;
  } catch {
    return false;
  }
}
