// Stores the browser's pairings, and draws the part of the settings page that adds and removes
// them.

import { encode } from "uqr";

import { button, element } from "../../server/web/shared/dom.js";
import { newPairing, pairingId, writePairing } from "../../server/web/protocol/pairing.js";
import { drawCode } from "../../server/web/shared/qr.js";
import { isLoginOrigin } from "../../server/web/protocol/values.js";
import { words } from "../../server/web/words/extension.js";

/** @import { Pairing } from "../../server/web/protocol/pairing.js" */

/** @returns {Promise<Pairing[]>} */
export async function loadPairings() {
  const { pairings = [] } = await chrome.storage.local.get("pairings");
  return /** @type {Pairing[]} */ (pairings);
}

/** @param {Pairing[]} pairings */
async function savePairings(pairings) {
  // Where the browser supports this, hide the keys even from our own content scripts, which run in
  // a site's process.
  await chrome.storage.local.setAccessLevel?.({ accessLevel: "TRUSTED_CONTEXTS" }).catch(() => {});
  await chrome.storage.local.set({ pairings });
}

/** @param {HTMLElement} root */
export async function showPairings(root) {
  const pairings = await loadPairings();
  const rows = pairings.map(async (pairing) => {
    const label = `${await pairingId(pairing)} · ${pairing.site ? new URL(pairing.site).host : words.allSites}`;
    const remove = button(words.remove, async () => {
      await savePairings((await loadPairings()).filter(({ key }) => key !== pairing.key));
      await showPairings(root);
    });
    remove.ariaLabel = `${words.remove} ${label}`;
    return element("li", {}, element("span", {}, label), remove);
  });

  const site = element("input", { required: true, placeholder: "shop.example" });
  const form = element(
    "form",
    {},
    element("label", {}, words.site, site),
    element("button", {}, words.pairPage),
  );
  site.oninput = () => site.setCustomValidity("");
  form.onsubmit = (event) => {
    event.preventDefault();
    const url = site.value.includes("://") ? site.value : `https://${site.value.trim()}`;
    if (isLoginOrigin(url)) return showPairingCode(root, newPairing(new URL(url).origin));
    site.setCustomValidity(words.badSite);
    site.reportValidity();
  };
  root.replaceChildren(
    element("h2", {}, words.pairing),
    element("p", {}, words.pairingWhy),
    element("ul", {}, ...(await Promise.all(rows))),
    button(words.pairApp, () => showPairingCode(root, newPairing())),
    form,
  );
}

/**
 * Shows a new pairing code. The pairing is saved only once the person confirms that the phone has
 * it, because otherwise this browser would refuse every app.
 * @param {HTMLElement} root
 * @param {Pairing} pairing
 */
function showPairingCode(root, pairing) {
  const code = writePairing(pairing);
  const keep = async () => {
    await savePairings([...(await loadPairings()), pairing]);
    await showPairings(root);
  };
  const heading = element("h2", { tabIndex: -1 }, words.pairing);
  root.replaceChildren(
    heading,
    element("p", { className: "note" }, pairing.site ? words.pageHow : words.appHow),
    drawCode(encode(code, { ecc: "M", border: 0 }).data, words.code),
    element("label", {}, words.code, element("input", { value: code, readOnly: true })),
    element(
      "p",
      { className: "actions" },
      button(words.keep, keep, "primary"),
      button(words.cancel, () => showPairings(root)),
    ),
  );
  heading.focus();
}
