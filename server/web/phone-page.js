// Runs the phone page with this device's own passkeys.

import { words } from "./catalogue.js";
import { find } from "./dom.js";
import { Phone } from "./phone.js";

document.title = `${words.logInTo} ${location.host}`;
const phone = new Phone(find("main"), {
  origin: location.origin,
  authenticator: "PublicKeyCredential" in window ? navigator.credentials : undefined,
  storage: tabStorage(),
});

function takeLink() {
  const link = location.hash ? location.href : undefined;
  // Out of the address bar, where it would be shared, synced and bookmarked.
  history.replaceState(null, "", location.pathname + location.search);
  phone.open(link);
}

takeLink();
// A camera may open the next code in this same tab.
addEventListener("hashchange", takeLink);

/** @returns {import("./phone.js").Device["storage"]} */
function tabStorage() {
  try {
    sessionStorage.setItem("probe", "");
    sessionStorage.removeItem("probe");
    return sessionStorage;
  } catch {
    // With storage blocked, all still works but a reload.
    const memory = new Map();
    return { getItem: (key) => memory.get(key) ?? null, setItem: (key, it) => memory.set(key, it) };
  }
}
