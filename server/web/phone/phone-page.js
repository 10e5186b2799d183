// Runs the phone page with this device's own passkeys.

import { readLink } from "../protocol/link.js";
import { followArrows } from "../shared/remote.js";
import { words } from "../words/login.js";
import { find } from "../shared/dom.js";
import { Phone } from "./phone.js";

/** Holds the session id of an enrolment that the person has started in this tab. */
const ENROLLING = "crosslogin enrolling";

const storage = storageOrMemory(() => sessionStorage);
document.title = `${words.logInTo} ${location.host}`;
const phone = new Phone(find("main"), {
  origin: location.origin,
  authenticator: "PublicKeyCredential" in window ? navigator.credentials : undefined,
  storage,
  settings: storageOrMemory(() => localStorage),
});

function takeLink() {
  // The one-time code of the `redirect` or `upstream` method is not stored with the login link.
  const [link, code] = location.hash ? location.href.split("&code=") : [];
  // A service's own account page links here with this fragment.
  if (location.hash === "#add-browser") {
    phone.forget();
    const remember = (/** @type {string} */ sessionId) => storage.setItem(ENROLLING, sessionId);
    return void import("./enrol-browser.js").then((page) => page.offerEnrolment(phone, remember));
  }
  // Remove the login link from the address bar, where it could be shared, synced or bookmarked.
  history.replaceState(null, "", location.pathname + location.search);
  const enrolling = storage.getItem(ENROLLING);
  if (enrolling && (!link || (code && readLink(link)?.sessionId === enrolling)))
    return void import("./enrol-browser.js").then((page) =>
      // An enrolment that is over must not start again when this tab opens the page later.
      page.finishEnrolment(phone, enrolling, code).then(() => storage.setItem(ENROLLING, "")),
    );
  if (enrolling) storage.setItem(ENROLLING, "");
  phone.open(link, code);
}

followArrows(document.body);
takeLink();
// A camera app may open the next login link in this same tab.
addEventListener("hashchange", takeLink);

/**
 * Returns the storage that `open` gives, or an in-memory substitute if the browser blocks it.
 * @param {() => Storage} open
 * @returns {import("./phone.js").Device["storage"]}
 */
function storageOrMemory(open) {
  try {
    const storage = open();
    storage.getItem("");
    return storage;
  } catch {
    // The substitute's contents are lost when the page unloads.
    const memory = new Map();
    return {
      getItem: (key) => memory.get(key) ?? null,
      setItem: (key, value) => memory.set(key, value),
    };
  }
}
