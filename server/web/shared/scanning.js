// Whether this tab has scanned a QR code, and is now at the service's own login. That login page
// must not show the person a second QR code.

const KEY = "crosslogin scanning";
/** The lifetime of the server's scan cookie, in milliseconds. */
const LIFETIME = 15 * 60 * 1000;

/** @param {boolean} scanning */
export function setScanning(scanning) {
  try {
    sessionStorage.setItem(KEY, String(scanning ? Date.now() + LIFETIME : 0));
  } catch {
    // Without storage, the login page only shows more than it needs to.
  }
}

/** @returns {boolean} */
export function isScanning() {
  try {
    return Date.now() < Number(sessionStorage.getItem(KEY));
  } catch {
    return false;
  }
}
