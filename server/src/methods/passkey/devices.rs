//! Adapts the responses of real authenticators to what webauthn-rs accepts, and turns the errors of
//! webauthn-rs into reasons that the person can be shown.

use ciborium::{Value as Cbor, cbor};
use serde_json::Value;
use webauthn_rs::prelude::WebauthnError;

use crate::error::{Error, Reason};

/// Removes the unsigned fields that verification does not use, so that a new form of such a field
/// cannot fail a request.
pub(super) fn without_unused_fields(mut request: Value) -> Value {
    if let Some(credential) = request.get_mut("credential").and_then(Value::as_object_mut) {
        credential.retain(|name, _| !["clientExtensionResults", "extensions"].contains(&&**name));
        if let Some(response) = credential.get_mut("response").and_then(Value::as_object_mut) {
            response.remove("transports");
        }
    }
    request
}

/// Rewrites an attestation object to the format `none`. The server requests no attestation and
/// trusts none, so a browser may remove the statement. Not all browsers do, and webauthn-rs refuses
/// a format that it does not know.
pub(super) fn without_attestation(object: &[u8]) -> Option<Vec<u8>> {
    let fields = ciborium::from_reader::<Cbor, _>(object).ok()?.into_map().ok()?;
    let (_, data) = fields.into_iter().find(|(name, _)| name.as_text() == Some("authData"))?;
    let mut bytes = Vec::new();
    let plain = cbor!({"fmt" => "none", "attStmt" => {}, "authData" => data}).ok()?;
    ciborium::into_writer(&plain, &mut bytes).ok().map(|()| bytes)
}

pub(super) fn wrong_id_length() -> Error {
    Error::from(Reason::PasskeyIdLength)
}

/// Returns the error for the person. The message of webauthn-rs goes only to the log.
pub(super) fn refused(error: WebauthnError) -> Error {
    use WebauthnError::*;
    tracing::info!(%error, "a passkey was refused");
    Error::from(match error {
        CredentialPossibleCompromise => Reason::PasskeyCopied,
        UserNotVerified | UserNotPresent => Reason::PasskeyUnverified,
        COSEKeyInvalidType
        | COSEKeyInvalidAlgorithm
        | COSEKeyInvalidCBORValue
        | COSEKeyRSANEInvalid
        | COSEKeyEDUnsupported
        | SshPublicKeyEDUnsupported
        | COSEKeyECDSAInvalidCurve
        | COSEKeyEDDSAInvalidCurve
        | CredentialAlteredAlgFromRequest => Reason::PasskeyAlgorithm,
        ParseJSONFailure(_) => Reason::PasskeyUnreadable,
        InvalidRPOrigin | InvalidRPIDHash | CredentialCrossOrigin => Reason::PasskeyOrigin,
        MismatchedChallenge | InvalidClientDataType => Reason::PasskeyMismatch,
        _ => Reason::PasskeyInvalid,
    })
}
