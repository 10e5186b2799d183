//! WebAuthn's client and authenticator, through the passkey crate.

use async_trait::async_trait;
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::Origin;
use passkey::{
    authenticator::{Authenticator, UiHint, UserCheck, UserValidationMethod},
    client::{Client, DefaultClientDataWithCustomHash},
    crypto::{CoseKey, coset::CborSerializable, rust_crypto::RustCryptoBackend},
};
use passkey_types::{
    Passkey,
    ctap2::{Aaguid, Ctap2Error},
    webauthn::{CredentialCreationOptions, CredentialRequestOptions},
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use url::Url;

use crate::{Error, vault::StoredPasskey};

/// Makes a passkey. Returns the credential for the server, the user name, and what the vault must
/// store.
pub(crate) async fn create(
    origin: &Origin,
    options: Value,
) -> Result<(Value, String, StoredPasskey), Error> {
    let options: CredentialCreationOptions = read(options)?;
    let request = &options.public_key;
    let rp_id = checked_rp_id(origin, request.rp.id.as_deref())?;
    let name = request.user.name.clone();
    let (client_data, hash) = client_data("webauthn.create", &request.challenge, origin);

    let mut client = Client::new(authenticator(None)).allows_insecure_localhost(true);
    let created = client.register(as_https(origin), options, hash).await;
    let mut credential = created.map_err(refused)?;
    credential.response.client_data_json = client_data.into();

    let passkey = client.authenticator().store().clone();
    let passkey = passkey.ok_or_else(|| refused("no key was made"))?;
    let stored = StoredPasskey {
        rp_id,
        credential_id: passkey.credential_id,
        user_handle: passkey.user_handle.unwrap_or_default(),
        private_key: passkey.key.to_vec().map_err(refused)?.into(),
    };
    Ok((json!(credential), name, stored))
}

/// Signs a challenge, unless its RP ID is one that `origin` may not use (`docs/protocol.md`, C2).
pub(crate) async fn sign(
    origin: &Origin,
    options: Value,
    stored: &StoredPasskey,
) -> Result<Value, Error> {
    let options: CredentialRequestOptions = read(options)?;
    let request = &options.public_key;
    let rp_id = checked_rp_id(origin, request.rp_id.as_deref())?;
    if rp_id != stored.rp_id {
        return Err(Error::NoCredential("passkey", rp_id));
    }
    let (client_data, hash) = client_data("webauthn.get", &request.challenge, origin);
    let passkey = Passkey {
        key: CoseKey::from_slice(&stored.private_key).map_err(refused)?,
        credential_id: stored.credential_id.clone(),
        rp_id,
        user_handle: Some(stored.user_handle.clone()),
        username: None,
        user_display_name: None,
        // There is no signature counter, as with a synced passkey, so a login never has to write to
        // the vault.
        counter: None,
        extensions: Default::default(),
    };

    let mut client = Client::new(authenticator(Some(passkey))).allows_insecure_localhost(true);
    let signed = client.authenticate(as_https(origin), options, hash).await;
    let mut credential = signed.map_err(refused)?;
    credential.response.client_data_json = client_data.into();
    Ok(json!(credential))
}

/// Whether `rp_id` is the origin's host or a parent domain. The passkey crate also refuses public
/// suffixes, but on its own would let any site ask for `localhost`.
pub(crate) fn may_use(origin: &Origin, rp_id: &str) -> bool {
    match origin.domain().and_then(|host| host.strip_suffix(rp_id)) {
        Some("") => true,
        Some(subdomain) => subdomain.ends_with('.') && rp_id.contains('.'),
        None => false,
    }
}

fn checked_rp_id(origin: &Origin, asked: Option<&str>) -> Result<String, Error> {
    let rp_id = asked.or(origin.domain()).unwrap_or_default().to_owned();
    if may_use(origin, &rp_id) {
        return Ok(rp_id);
    }
    let host = origin.host().to_owned();
    Err(Error::ForeignChallenge { host, rp_id })
}

/// Returns the origin as an https URL. The passkey crate refuses http on subdomains of `localhost`,
/// which browsers allow. So the crate checks the RP ID against this URL, while [`client_data`]
/// names the true origin.
fn as_https(origin: &Origin) -> Url {
    let mut url = origin.as_url().clone();
    url.set_scheme("https").expect("http can become https");
    url
}

fn client_data(
    kind: &str,
    challenge: &[u8],
    origin: &Origin,
) -> (Vec<u8>, DefaultClientDataWithCustomHash) {
    // The JSON is written by hand, because WebAuthn fixes the order of these fields.
    let challenge = BASE64.encode(challenge);
    let origin = json!(origin);
    let data = format!(
        r#"{{"type":"{kind}","challenge":"{challenge}","origin":{origin},"crossOrigin":false}}"#
    );
    let hash = DefaultClientDataWithCustomHash(Sha256::digest(&data).to_vec());
    (data.into(), hash)
}

fn authenticator(
    passkey: Option<Passkey>,
) -> Authenticator<Option<Passkey>, AlreadyConfirmed, RustCryptoBackend> {
    Authenticator::new(Aaguid::new_empty(), passkey, AlreadyConfirmed, RustCryptoBackend)
}

fn read<T: DeserializeOwned>(options: Value) -> Result<T, Error> {
    serde_json::from_value(options).map_err(|error| Error::Authenticator(error.to_string()))
}

fn refused(error: impl std::fmt::Debug) -> Error {
    Error::Authenticator(format!("{error:?}"))
}

/// Reports user presence and user verification without asking. The person has already confirmed,
/// and access to the vault stands in for a fingerprint.
struct AlreadyConfirmed;

#[async_trait]
impl UserValidationMethod for AlreadyConfirmed {
    type PasskeyItem = Passkey;

    async fn check_user<'a>(
        &self,
        _: UiHint<'a, Passkey>,
        presence: bool,
        verification: bool,
    ) -> Result<UserCheck, Ctap2Error> {
        Ok(UserCheck { presence, verification })
    }

    fn is_presence_enabled(&self) -> bool {
        true
    }

    fn is_verification_enabled(&self) -> Option<bool> {
        Some(true)
    }
}

#[cfg(test)]
mod tests {
    use super::may_use;

    #[test]
    fn a_site_may_ask_only_for_its_own_domain_or_one_above() {
        for (origin, rp_id, allowed) in [
            ("https://shop.example", "shop.example", true),
            ("https://www.shop.example", "shop.example", true),
            ("http://localhost:8080", "localhost", true),
            ("https://myshop.example", "shop.example", false),
            ("https://shop.example.evil.example", "shop.example", false),
            ("https://shop.example", "example", false),
            ("https://shop.example", "", false),
            ("https://evil.example", "localhost", false),
            ("http://evil.localhost", "localhost", false),
        ] {
            assert_eq!(may_use(&origin.parse().unwrap(), rp_id), allowed, "{origin} {rp_id}");
        }
    }
}
