// The pairings that the phone page keeps for this site, and its check of a link against them.

import { Failure } from "./exchange.js";
import { proofsFor } from "./pairing.js";

/**
 * @typedef {object} Kept
 * @property {(import("./pairing.js").Pairing & {token?: string, madeAt?: number})[]} pairings
 * @property {number} [borrowingUntil] Until then, one login may come from an unpaired browser.
 */

/** @typedef {Pick<Storage, "getItem" | "setItem">} Store */

const KEY = "crosslogin pairings";

/**
 * @param {Store} store
 * @returns {Kept}
 */
export function loadPairings(store) {
  return JSON.parse(store.getItem(KEY) ?? '{"pairings": []}');
}

/**
 * @param {Store} store
 * @param {Kept} kept
 */
export function savePairings(store, kept) {
  store.setItem(KEY, JSON.stringify(kept));
}

/**
 * Throws unless the link may be answered.
 * @param {Store} store
 * @param {import("./link.js").Link} link
 * @returns {Promise<{app_proof?: string, pairing_token?: string}>} To send with each step.
 */
export async function vet(store, link) {
  const { pairings, borrowingUntil = 0 } = loadPairings(store);
  const proofs = await proofsFor(pairings, link);
  if (proofs.length === 0) return {};
  const vouching = proofs.find(({ browser }) => link.proofs?.includes(browser));
  if (vouching) return { app_proof: vouching.app, pairing_token: vouching.pairing.token };
  if (Date.now() >= borrowingUntil) throw new Failure("unpaired_browser");
  savePairings(store, { pairings });
  return { pairing_token: pairings.at(-1)?.token };
}
