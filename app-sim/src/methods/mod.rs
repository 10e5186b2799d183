//! The authentication methods, each of which is a few requests to one path.

mod authenticator;
#[cfg(feature = "joint-credential")]
mod joint;
mod passkey;
pub(crate) mod webidentity;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::{
    Origin, SameOriginPath,
    exchange::{Failure, Fault},
};
use crosslogin_sim_kit::Site;
use rand_core::Rng;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

pub(crate) use self::authenticator::may_use;
use crate::{
    Error, Phone,
    vault::{Entry, Secret},
};

/// An authentication method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// WebAuthn.
    Passkey,
    /// A name and a password, which the vault fills in.
    Password,
    /// WebIdentity, with the vault's browser key.
    WebIdentity,
    /// A key in the vault and a typed password. It needs the feature `joint-credential`.
    Joint,
}

impl Method {
    /// The name on the wire.
    pub fn name(self) -> &'static str {
        match self {
            Self::Passkey => "passkey",
            Self::Password => "password",
            Self::WebIdentity => "webidentity",
            Self::Joint => "joint",
        }
    }
}

/// Why a method failed. Only an error from the service can be worth a retry.
pub(crate) enum MethodError {
    Service(Fault),
    App(Error),
}

impl From<Fault> for MethodError {
    fn from(fault: Fault) -> Self {
        Self::Service(fault)
    }
}

impl<E: Into<Error>> From<E> for MethodError {
    fn from(error: E) -> Self {
        Self::App(error.into())
    }
}

/// One method's requests to one path.
pub(crate) struct Exchange<'a> {
    pub(crate) phone: &'a Phone,
    pub(crate) site: &'a Site,
    pub(crate) origin: &'a Origin,
    pub(crate) path: &'a SameOriginPath,
    /// The fields that every request has, `method` among them.
    pub(crate) common: Value,
    /// The password that the person typed, for the methods that need one.
    pub(crate) password: Option<&'a str>,
}

impl Exchange<'_> {
    /// Authenticates, and returns the last reply. Each retry starts from the first step, since a
    /// challenge is used up even if the reply to it was lost.
    pub(crate) async fn authenticate<T: DeserializeOwned>(
        &self,
        entry: &Entry,
        retrying: impl FnMut(),
    ) -> Result<T, Error> {
        let attempt = || async {
            match &entry.secret {
                Secret::Passkey(stored) => passkey::authenticate(self, stored).await,
                Secret::Password(password) => {
                    Ok(self.ask(json!({"name": entry.name, "password": password})).await?)
                }
                Secret::WebIdentity(_) => webidentity::authenticate(self, entry).await,
                #[cfg(feature = "joint-credential")]
                Secret::Joint(key) => joint::authenticate(self, &entry.name, key).await,
                #[cfg(not(feature = "joint-credential"))]
                Secret::Joint(_) => Err(Error::NotBuilt.into()),
            }
        };
        read(self.with_retries(attempt, retrying).await?)
    }

    /// Makes a credential. Returns the vault entry, and the fields of the request that registers
    /// the credential.
    pub(crate) async fn prepare(
        &self,
        method: Method,
        name: &str,
        _seed: Option<&str>,
    ) -> Result<(Entry, Value), Error> {
        let attempt = || async {
            match method {
                Method::Passkey => passkey::prepare(self).await,
                #[cfg(feature = "joint-credential")]
                Method::Joint => joint::prepare(self, _seed).await,
                Method::Password => {
                    let password = self.password.map_or_else(random_text, str::to_owned);
                    let fields = json!({"password": password});
                    Ok((Entry::new(self.origin, name, Secret::Password(password)), fields))
                }
                _ => Err(Error::NotBuilt.into()),
            }
        };
        self.with_retries(attempt, || ()).await
    }

    pub(crate) async fn ask<T: DeserializeOwned>(&self, fields: Value) -> Result<T, Fault> {
        self.site.ask(self.path, &self.body(fields)).await
    }

    fn body(&self, fields: Value) -> Value {
        let pairs = [self.common.clone(), fields].into_iter().filter_map(|part| match part {
            Value::Object(object) => Some(object),
            _ => None,
        });
        Value::Object(pairs.flatten().filter(|(_, value)| !value.is_null()).collect())
    }

    pub(crate) async fn with_retries<T, F: Future<Output = Result<T, MethodError>>>(
        &self,
        attempt: impl Fn() -> F,
        retrying: impl FnMut(),
    ) -> Result<T, Error> {
        let classified = || async {
            match attempt().await {
                Ok(value) => Ok(Ok(value)),
                Err(MethodError::App(error)) => Ok(Err(error)),
                Err(MethodError::Service(fault)) => Err(fault),
            }
        };
        self.site.patiently(classified, retrying).await?
    }
}

pub(crate) fn read<T: DeserializeOwned>(reply: Value) -> Result<T, Error> {
    serde_json::from_value(reply).map_err(|error| Failure::Unreadable(error.to_string()).into())
}

pub(crate) fn random_bytes<const N: usize>() -> [u8; N] {
    let mut bytes = [0; N];
    crosslogin_sim_kit::rng().fill_bytes(&mut bytes);
    bytes
}

pub(crate) fn random_text() -> String {
    BASE64.encode(random_bytes::<18>())
}
