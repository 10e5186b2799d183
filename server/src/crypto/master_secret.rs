//! The joint credential's master secret, from which each email address's seed is derived. The
//! secret is never stored in the database.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use cryptoki::{
    context::{CInitializeArgs, CInitializeFlags, Pkcs11},
    mechanism::Mechanism,
    object::{Attribute, ObjectClass, ObjectHandle},
    session::{Session, UserType},
    types::AuthPin,
};
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

use crate::{error::Error, settings::BuildError, system::lock, text::encoding};

const KEY_LABEL: &str = "crosslogin joint";

/// Where the joint credential's master secret is kept. Without it, no new device can be added.
#[non_exhaustive]
pub enum MasterSecret {
    /// In a PKCS#11 token, which generates the secret on first use and never exports it.
    Token {
        /// The vendor's library.
        module: PathBuf,
        /// The token's label.
        label: String,
        /// The user's PIN.
        pin: String,
    },
    /// In a file with at least 32 random characters, for trials.
    File(PathBuf),
}

pub(crate) enum Seeds {
    Token(Arc<Mutex<Session>>, ObjectHandle),
    File(Hmac<Sha256>),
}

impl Seeds {
    pub(crate) fn open(secret: &MasterSecret) -> Result<Self, BuildError> {
        let (place, opened) = match secret {
            MasterSecret::Token { module, label, pin } => (module, token(module, label, pin)),
            MasterSecret::File(path) => (path, file(path)),
        };
        opened.map_err(|error| {
            BuildError::setting("master secret", format!("{}: {error}", place.display()))
        })
    }

    /// Returns the seed for an email address: HMAC-SHA256 under the master secret, which a PKCS#11
    /// token can compute without revealing the secret.
    pub(crate) async fn of(&self, address: &str) -> Result<String, Error> {
        let address = address.to_ascii_lowercase();
        Ok(BASE64.encode(match self {
            Self::File(mac) => mac.clone().chain_update(address).finalize().into_bytes().to_vec(),
            Self::Token(session, key) => {
                let session = session.clone();
                let key = *key;
                let sign =
                    move || lock(&session).sign(&Mechanism::Sha256Hmac, key, address.as_bytes());
                tokio::task::spawn_blocking(sign).await??
            }
        }))
    }
}

fn file(path: &Path) -> Result<Seeds, Error> {
    let text = std::io::read_to_string(encoding::decoded(std::fs::File::open(path)?))?;
    match text.trim_start_matches('\u{feff}').trim() {
        secret if secret.len() < 32 => {
            Err(Error::internal("write at least 32 random characters into it"))
        }
        secret => Ok(Seeds::File(Hmac::new_from_slice(secret.as_bytes())?)),
    }
}

fn token(module: &Path, label: &str, pin: &str) -> Result<Seeds, Error> {
    let library = Pkcs11::new(module)?;
    library.initialize(CInitializeArgs::new(CInitializeFlags::OS_LOCKING_OK))?;
    let labelled = |slot: &_| library.get_token_info(*slot).is_ok_and(|info| info.label() == label);
    let slot = library.get_slots_with_token()?.into_iter().find(labelled);
    let session = library.open_rw_session(
        slot.ok_or_else(|| Error::internal(format!("it has no token called {label}")))?,
    )?;
    session.login(UserType::User, Some(&AuthPin::from(pin)))?;

    let identity = [Attribute::Class(ObjectClass::SECRET_KEY), Attribute::Label(KEY_LABEL.into())];
    let key = match session.find_objects(&identity)?[..] {
        [key] => key,
        [] => {
            tracing::warn!("making a new master secret in the token");
            let kept_inside = [
                Attribute::Token(true),
                Attribute::Private(true),
                Attribute::Sensitive(true),
                Attribute::Extractable(false),
                Attribute::Sign(true),
                Attribute::ValueLen(32.into()),
            ];
            session.generate_key(
                &Mechanism::GenericSecretKeyGen,
                &[&identity[..], &kept_inside].concat(),
            )?
        }
        _ => return Err(Error::internal(format!("the token has several keys called {KEY_LABEL}"))),
    };
    Ok(Seeds::Token(Arc::new(Mutex::new(session)), key))
}
