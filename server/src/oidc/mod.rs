//! The OpenID Connect provider (`docs/oidc.md`). Each handler parses its request, reads from the
//! store, applies one of the [`rules`], saves the result, and replies.

pub(crate) mod authorize;
mod backchannel;
mod caller;
pub(crate) mod device;
pub(crate) mod discovery;
mod error_response;
mod form;
mod grants;
mod keys;
pub(crate) mod logout;
mod outcome;
pub(crate) mod popup;
pub(crate) mod revocation;
mod rules;
pub(crate) mod token;
pub(crate) mod userinfo;
mod visit;

use std::sync::Arc;

pub(crate) use self::{
    form::Form,
    keys::SigningKeys,
    rules::{OAuthError, Parameters, UserInfo},
};
use crate::{
    crypto::seal::Sealer,
    http::Limits,
    sessions::{Sessions, pairing::Enrolments},
    settings::Settings,
    store::Store,
    system::System,
};

pub(crate) const DISCOVERY: &str = "/.well-known/openid-configuration";

pub(crate) struct Provider {
    pub(crate) settings: Arc<Settings>,
    pub(crate) system: Arc<System>,
    pub(crate) store: Arc<Store>,
    pub(crate) sessions: Arc<Sessions>,
    pub(crate) enrolments: Arc<Enrolments>,
    pub(crate) limits: Arc<Limits>,
    /// Encrypts an authorization request, which the browser then carries while the person logs in.
    /// So an unauthenticated request uses no storage.
    pub(crate) sealer: Sealer,
    pub(crate) keys: SigningKeys,
}

impl Provider {
    /// Returns the issuer identifier. It omits the base path, because some clients drop the last
    /// segment of an issuer's path.
    fn issuer(&self) -> String {
        self.settings.url.origin.to_string()
    }

    fn url(&self, route: &str) -> String {
        format!("{}{}", self.issuer(), self.path(route))
    }

    fn path(&self, route: &str) -> String {
        self.settings.url.path(route).to_string()
    }
}
