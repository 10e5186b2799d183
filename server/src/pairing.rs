//! Requiring pairing. The server cannot check a pairing's proofs, so it checks the app instead: an
//! enrolled app has a token, and sends it only for a link that its paired browser vouched for.

use std::sync::Arc;

use crosslogin_protocol::{ErrorCode, TokenHash, pairing::Proof};
use serde::Deserialize;

use crate::{audit::Event, error::Error, settings::Settings, store::Store, system::System};

/// What a paired app adds to each request that could authenticate it.
#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct Paired {
    /// Passed on to the browser.
    pub(crate) app_proof: Option<Proof>,
    pairing_token: Option<String>,
}

#[derive(Clone, Copy, Deserialize, utoipa::ToSchema)]
pub(crate) struct EnrolApp {
    /// Whether the account requires pairing from now on.
    #[serde(default)]
    pub(crate) require: bool,
}

pub(crate) struct Enrolments {
    pub(crate) settings: Arc<Settings>,
    pub(crate) system: Arc<System>,
    pub(crate) store: Arc<Store>,
}

impl Enrolments {
    pub(crate) async fn check_enrolled(
        &self,
        account_id: &str,
        paired: &Paired,
    ) -> Result<(), Error> {
        let token = paired.pairing_token.as_deref().map(TokenHash::of);
        let (required, enrolled) = self.store.enrolment(account_id, token).await?;
        if (required || self.settings.require_pairing) && !enrolled {
            let event = Event::new("login_unpaired", account_id, "", self.system.now());
            self.store.record(event).await?;
            return Err(Error::of(ErrorCode::PairingRequired));
        }
        Ok(())
    }

    /// Only for an app that has just logged in directly. Gives its token.
    pub(crate) async fn enrol_app(
        &self,
        account_id: &str,
        label: &str,
        request: EnrolApp,
    ) -> Result<String, Error> {
        let (token, event) = (
            self.system.rng.token(),
            Event::new("app_enrolled", account_id, label, self.system.now()),
        );
        self.store.enrol_app(TokenHash::of(&token), request.require, &event).await?;
        Ok(token)
    }
}
