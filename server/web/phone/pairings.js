// Stores the phone page's pairings for this site, and checks login links against them
// (docs/protocol.md, "Pairing" and "Requiring pairing").

import { Failure } from "../protocol/exchange.js";

/**
 * @typedef {object} StoredPairings
 * @property {(import("../protocol/pairing.js").Pairing & {token?: string, madeAt?: number})[]} pairings
 * @property {number} [borrowingUntil] Until this time, one login may come from an unpaired browser,
 *   such as that of a borrowed computer.
 * @property {{sessionId: string, until: number}} [borrowed] The login that has used that exception.
 *   It is stored so that the login survives a reload.
 */

/** @typedef {Pick<Storage, "getItem" | "setItem">} Store */

const KEY = "crosslogin pairings";

/**
 * @param {Store} store
 * @returns {StoredPairings}
 */
export function loadPairings(store) {
  return JSON.parse(store.getItem(KEY) ?? '{"pairings": []}');
}

/**
 * @param {Store} store
 * @param {StoredPairings} stored
 */
export function savePairings(store, stored) {
  store.setItem(KEY, JSON.stringify(stored));
}

/**
 * Checks the login link's pairing proofs (docs/protocol.md, rule C4). Throws if this phone is
 * paired and no proof matches, unless the person has allowed a borrowed computer.
 * @param {Store} store
 * @param {import("../protocol/link.js").Link} link
 * @returns {Promise<{app_proof?: string, pairing_token?: string, other_pairing_tokens?: string[]}>}
 *   The fields to add to each login request.
 */
export async function vet(store, link) {
  const { pairings, borrowingUntil = 0, borrowed } = loadPairings(store);
  if (pairings.length === 0) return {};
  // Few phones are paired, and the others need not load this.
  const { proofsFor } = await import("../protocol/pairing.js");
  const proofs = await proofsFor(pairings, link);
  if (proofs.length === 0) return {};
  const matching = proofs.filter(({ browser }) => link.proofs?.includes(browser));
  if (matching.length > 0)
    return { app_proof: matching[0].app, ...tokensOf(matching.map((proof) => proof.pairing)) };

  const { sessionId } = link;
  if (borrowed?.sessionId !== sessionId || Date.now() >= borrowed.until) {
    if (Date.now() >= borrowingUntil) throw new Failure("unpaired_browser");
    savePairings(store, { pairings, borrowed: { sessionId, until: borrowingUntil } });
  }
  return tokensOf(pairings);
}

/**
 * Returns the tokens of all these pairings, because only the server knows which have been revoked.
 * @param {StoredPairings["pairings"]} pairings
 * @returns {{pairing_token?: string, other_pairing_tokens: string[]}}
 */
function tokensOf(pairings) {
  const tokens = pairings.flatMap(({ token }) => token ?? []);
  return { pairing_token: tokens.pop(), other_pairing_tokens: tokens };
}
