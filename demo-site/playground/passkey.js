// A software passkey made with WebCrypto, so that the playground works on a computer without an
// authenticator. The passkey is lost when the page unloads.

import { base64url, fromBase64url } from "/crosslogin/assets/protocol/values.js";

/** @import { Challenge, MethodFields } from "/crosslogin/assets/types/api.js" */

const PRESENT_AND_VERIFIED = 0x05;
const HAS_CREDENTIAL = 0x40;
const encoder = new TextEncoder();

/**
 * Signs up, and returns an authenticator that holds the new passkey.
 * @param {(fields: MethodFields) => Promise<Partial<Challenge>>} register Posts to the sign-up
 *   path.
 * @param {string} name
 * @returns {Promise<import("/crosslogin/assets/shared/webauthn.js").Authenticator>}
 */
export async function signUp(register, name) {
  const { state, options } = /** @type {Challenge} */ (await register({ step: "start", name }));
  const { challenge, rp, user } = options.publicKey;
  const keys = await crypto.subtle.generateKey({ name: "ECDSA", namedCurve: "P-256" }, false, [
    "sign",
  ]);
  const idBytes = crypto.getRandomValues(new Uint8Array(16));
  const id = base64url(idBytes);
  const point = new Uint8Array(await crypto.subtle.exportKey("raw", keys.publicKey));
  const rpIdHash = await sha256(encoder.encode(rp.id));

  // CBOR for {1: EC2, 3: ES256, -1: P-256, -2: x, -3: y}.
  const coseKey = join(
    [0xa5, 1, 2, 3, 0x26, 0x20, 1, 0x21, 0x58, 32],
    point.slice(1, 33),
    [0x22, 0x58, 32],
    point.slice(33),
  );
  const flags = PRESENT_AND_VERIFIED | HAS_CREDENTIAL;
  const authData = join(rpIdHash, [flags], new Uint8Array(4 + 16), [0, 16], idBytes, coseKey);
  // CBOR for {fmt: "none", attStmt: {}, authData}.
  const attestation = join(
    [0xa3],
    text("fmt"),
    text("none"),
    text("attStmt"),
    [0xa0],
    text("authData"),
    [0x58, authData.length],
    authData,
  );
  const response = {
    attestationObject: base64url(attestation),
    clientDataJSON: base64url(clientData("webauthn.create", challenge)),
  };
  await register({
    step: "finish",
    state,
    credential: { id, rawId: id, type: "public-key", response },
  });

  return {
    create: () =>
      Promise.reject(new DOMException("This phone has its passkey.", "NotAllowedError")),
    async get(request) {
      const challengeBytes = /** @type {Uint8Array} */ (request?.publicKey?.challenge);
      const clientDataJSON = clientData("webauthn.get", base64url(challengeBytes));
      const authenticatorData = join(rpIdHash, [PRESENT_AND_VERIFIED], new Uint8Array(4));
      const signed = join(authenticatorData, await sha256(clientDataJSON));
      const raw = await crypto.subtle.sign(
        { name: "ECDSA", hash: "SHA-256" },
        keys.privateKey,
        signed,
      );
      const signature = der(new Uint8Array(raw));
      const userHandle = fromBase64url(user.id);
      return {
        id,
        type: "public-key",
        response: { authenticatorData, clientDataJSON, signature, userHandle },
      };
    },
  };
}

/**
 * Converts an ECDSA signature from WebCrypto's concatenated r and s to the ASN.1 DER that WebAuthn
 * requires.
 * @param {Uint8Array} raw
 * @returns {Uint8Array}
 */
function der(raw) {
  const integers = [raw.slice(0, 32), raw.slice(32)].map((bytes) => {
    const digits = bytes.slice(bytes.findIndex((byte) => byte !== 0));
    const positive = digits[0] & 0x80 ? join([0], digits) : digits;
    return join([0x02, positive.length], positive);
  });
  return join([0x30, integers[0].length + integers[1].length], ...integers);
}

/**
 * @param {string} type
 * @param {string} challenge
 * @returns {Uint8Array<ArrayBuffer>}
 */
function clientData(type, challenge) {
  return encoder.encode(JSON.stringify({ type, challenge, origin: location.origin }));
}

/**
 * @param {string} short A string of fewer than 24 bytes.
 * @returns {Uint8Array} The string as CBOR.
 */
function text(short) {
  return join([0x60 + short.length], encoder.encode(short));
}

/**
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @returns {Promise<Uint8Array>}
 */
async function sha256(bytes) {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
}

/**
 * @param {Iterable<number>[]} parts
 * @returns {Uint8Array<ArrayBuffer>}
 */
function join(...parts) {
  return Uint8Array.from(parts.flatMap((part) => [...part]));
}
