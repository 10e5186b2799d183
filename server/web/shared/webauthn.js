// Converts WebAuthn options and credentials from and to JSON. Phones that are a few years old lack
// the built-in conversions, such as `parseRequestOptionsFromJSON` and `toJSON`.

import { base64url, fromBase64url } from "../protocol/values.js";

/** @import { CredentialDescriptor, PasskeyCredential, WebAuthnOptions } from "../types/api.js" */

/**
 * @typedef {object} Authenticator
 * @property {(options?: CredentialCreationOptions) => Promise<Credential | null>} create
 * @property {(options?: CredentialRequestOptions) => Promise<Credential | null>} get
 */

/**
 * @typedef {PublicKeyCredential & {response: Record<string, ArrayBuffer> &
 *   Partial<AuthenticatorAttestationResponse>}} RawCredential
 */

/**
 * Gets an assertion for the server's challenge. Nothing is awaited before the WebAuthn call, so
 * that the user activation from the person's tap is still valid.
 * @param {Authenticator} authenticator
 * @param {WebAuthnOptions} options
 * @param {CredentialRequestOptions} [extraOptions]
 * @returns {Promise<PasskeyCredential>}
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
 * @param {WebAuthnOptions} options
 * @param {{signal?: AbortSignal}} [extraOptions]
 * @returns {Promise<PasskeyCredential>}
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
 * @param {CredentialDescriptor[]} [descriptors]
 * @returns {PublicKeyCredentialDescriptor[]}
 */
function decodeIds(descriptors = []) {
  return descriptors.map((descriptor) => ({ ...descriptor, id: fromBase64url(descriptor.id) }));
}

/**
 * @param {Credential | null} credential
 * @param {string[]} fields
 * @returns {PasskeyCredential}
 */
function encode(credential, fields) {
  if (!credential) throw new DOMException("No passkey was chosen.", "NotAllowedError");
  // eslint-disable-next-line floor/scripts -- the server does not require the attachment
  const { id, type, authenticatorAttachment, response } = /** @type {RawCredential} */ (credential);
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
