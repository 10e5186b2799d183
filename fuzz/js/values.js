// Parses fuzzer input with the JavaScript roles' parsers and with Node's own, for comparison with
// the Rust parsers.

import { readDigits } from "../../server/web/protocol/app-role.js";
import { readLink, writeLink } from "../../server/web/protocol/link.js";
import { readOptions } from "../../server/web/protocol/options.js";
import {
  pairingId,
  proofsFor,
  readPairing,
  writePairing,
} from "../../server/web/protocol/pairing.js";
import { sameOriginAddress, sameOriginPath } from "../../server/web/protocol/values.js";

/** @import { Link } from "../../server/web/protocol/link.js" */

/** @param {{address: string, base?: string}} request */
export function resolve({ address, base }) {
  try {
    const { href, origin, protocol, hostname, port, pathname, hash, searchParams } = new URL(
      address,
      base,
    );
    return { href, origin, protocol, hostname, port, pathname, hash, query: [...searchParams] };
  } catch {
    return null;
  }
}

/** @param {string} text */
export function form(text) {
  // The `&` stops the constructor from skipping a leading question mark.
  return [...new URLSearchParams(`&${text}`)];
}

/** @param {string} text */
export function link(text) {
  const read = readLink(text);
  if (!read) return null;
  return { ...read, name: read.name ?? null, proofs: read.proofs ?? [], written: writeLink(read) };
}

/** @param {string} text */
export function path(text) {
  return { path: sameOriginPath(text), address: sameOriginAddress(text) };
}

/** @param {{key: string, text: string}} request */
export function option({ key, text }) {
  const paths = { login: "/l", claim: "/c", approve: "/a", finalize: "/f" };
  try {
    const plan = readOptions({ ...paths, [key]: text, finish: { mode: "navigate", [key]: text } });
    // The dialog's window validates the page's plan a second time, so do the same here.
    const { finish, ...rest } = readOptions(plan);
    return { value: /** @type {Record<string, unknown>} */ ({ ...rest, ...finish })[key] };
  } catch (error) {
    return { refusal: /** @type {Error} */ (error).name };
  }
}

/** @param {{code: string, link: string}} request */
export async function pairing({ code, link }) {
  const read = readPairing(code);
  if (!read) return null;
  const proofs = await proofsFor([read], /** @type {Link} */ (readLink(link)));
  return {
    written: writePairing(read),
    id: await pairingId(read),
    proofs: proofs.map((proof) => [proof.browser, proof.app]),
  };
}

/** @param {string} text */
export function typed(text) {
  return { digits: readDigits(text), code: verificationCode(text) };
}

/**
 * Parses a verification code. Only servers do that, so this function follows docs/protocol.md and
 * has no counterpart in server/web.
 * @param {string} text
 */
function verificationCode(text) {
  const bare = text.replace(/[\p{White_Space}_\u2010-\u2015\u2212-]/gu, "");
  if (!/^[0-9A-Za-z]{8}$/.test(bare)) return null;
  const code = bare.toUpperCase().replace(/O/g, "0").replace(/[IL]/g, "1").replace(/U/g, "V");
  return `${code.slice(0, 4)}-${code.slice(4)}`;
}
