// Converts WebAuthn options and credentials from and to JSON. Phones that are a few years old lack
// the built-in conversions, such as `parseRequestOptionsFromJSON` and `toJSON`.

import { base64url, fromBase64url } from "../protocol/values.js";

/** @import { Json } from "../protocol/exchange.js" */

/**
 * @typedef {object} Authenticator
 * @property {(options?: CredentialCreationOptions) => Promise<Credential | null>} create
 * @property {(options?: CredentialRequestOptions) => Promise<Credential | null>} get
 */

/**
 * Gets an assertion for the server's challenge. Nothing is awaited before the WebAuthn call, so
 * that the user activation from the person's tap is still valid.
 * @param {Authenticator} authenticator
 * @param {Json} options
 * @param {CredentialRequestOptions} [extraOptions]
 * @returns {Promise<Json>}
 */
export async function getCredential(authenticator, { publicKey }, extraOptions) {
  const decoded = {
    ...publicKey,
    challenge: fromBase64url(publicKey.challenge),
    allowCredentials: decodeIds(publicKey.allowCredentials),
  };
  const credential = await authenticator.get({ ...extraOptions, publicKey: decoded });
  return encode(credential, ["authenticatorData", "clientDataJSON", "signature", "userHandle"]);
}

/**
 * Creates a passkey for the server's registration challenge.
 * @param {Authenticator} authenticator
 * @param {Json} options
 * @param {{signal?: AbortSignal}} [extraOptions]
 * @returns {Promise<Json>}
 */
export async function createCredential(authenticator, { publicKey }, extraOptions) {
  const decoded = {
    ...publicKey,
    challenge: fromBase64url(publicKey.challenge),
    user: { ...publicKey.user, id: fromBase64url(publicKey.user.id) },
    excludeCredentials: decodeIds(publicKey.excludeCredentials),
  };
  const credential = await authenticator.create({ ...extraOptions, publicKey: decoded });
  return encode(credential, ["attestationObject", "clientDataJSON"]);
}

/**
 * @param {Json[]} [descriptors]
 * @returns {Json[]}
 */
function decodeIds(descriptors = []) {
  return descriptors.map((descriptor) => ({ ...descriptor, id: fromBase64url(descriptor.id) }));
}

/**
 * @param {Json | null} credential
 * @param {string[]} fields
 * @returns {Json}
 */
function encode(credential, fields) {
  if (!credential) throw new DOMException("No passkey was chosen.", "NotAllowedError");
  // eslint-disable-next-line floor/scripts -- the server does not require the attachment
  const { id, type, authenticatorAttachment, response } = credential;
  const present = fields.filter((field) => response[field]);
  const encoded = Object.fromEntries(present.map((field) => [field, base64url(response[field])]));
  return {
    id,
    rawId: id,
    type,
    authenticatorAttachment,
    // eslint-disable-next-line floor/scripts -- called only if the browser has the method
    response: { ...encoded, transports: response.getTransports?.() },
  };
}
