//! Enforces an account's requirement of pairing (docs/protocol.md, "Requiring pairing").
//!
//! The server cannot check pairing proofs, so it checks the app instead. An enrolled app has a
//! pairing token, which it sends only for a login link with a valid proof from a paired browser.

use std::{collections::HashSet, sync::Arc};

use crosslogin_protocol::{ErrorCode, TokenHash, pairing::Proof};
use serde::Deserialize;

use crate::{
    authority::{Action, Cause, Identity, Principal},
    error::Error,
    events::{AuditEvent, Subject},
    settings::Settings,
    store::{App, Reader, Store},
    system::System,
};

/// The fields that an app adds to each authentication request, whatever the method.
#[derive(Default, Deserialize, utoipa::ToSchema)]
pub(crate) struct Paired {
    /// The app's pairing proof, which the server passes on to the browser.
    pub(crate) app_proof: Option<Proof>,
    pairing_token: Option<String>,
    /// The older tokens of an app that has enrolled more than once, and cannot know which is valid.
    #[serde(default)]
    other_pairing_tokens: Vec<String>,
    /// Whether the app can show a verification URL.
    #[serde(default)]
    pub(crate) guard: bool,
    /// The id of the confirmation whose text the app has shown.
    pub(crate) confirmation: Option<String>,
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

/// Whether a login meets its account's requirement of pairing.
pub(crate) enum Pairing {
    /// The request has the pairing token of the enrolled app with this id.
    Enrolled(TokenHash),
    /// The request has no valid pairing token, and none is required.
    Optional,
    /// The request has no valid pairing token, but one is required.
    Missing,
}

impl Enrolments {
    pub(crate) async fn check(
        &self,
        reader: &mut Reader<'_>,
        account_id: &str,
        paired: &Paired,
    ) -> Result<Pairing, Error> {
        let tokens = paired.pairing_token.iter().chain(&paired.other_pairing_tokens);
        let tokens: HashSet<_> = tokens.map(|token| TokenHash::of(token)).collect();
        if !tokens.is_empty()
            && let Some(app) =
                reader.apps_of(account_id).await?.iter().rfind(|app| tokens.contains(&app.id))
        {
            return Ok(Pairing::Enrolled(app.id));
        }
        let required = self.settings.require_pairing || reader.requires_pairing(account_id).await?;
        Ok(if required { Pairing::Missing } else { Pairing::Optional })
    }

    /// Refuses a login whose pairing token is [missing](Pairing::Missing), and records an audit
    /// event that the account holder can see.
    pub(crate) async fn refuse<T>(&self, account_id: &str) -> Result<T, Error> {
        self.store.record(Subject::id(account_id), AuditEvent::LoginUnpaired).await?;
        Err(Error::of(ErrorCode::PairingRequired))
    }

    /// Enrols an app, and returns its pairing token. The app must just have completed a same-device
    /// login.
    pub(crate) async fn enrol_app(
        &self,
        identity: Identity,
        label: &str,
        request: EnrolApp,
    ) -> Result<String, Error> {
        let account_id = &identity.account.id;
        let token = self.system.rng.token();
        let now = self.system.now();
        let mut transaction = self.store.begin(account_id).await?;
        transaction.read().check_not_revoked(&identity).await?;
        let credential_set = transaction.read().credential_set(account_id, now).await?;
        let principal = Principal::authenticated_as(&identity, &credential_set);
        principal.may(Action::ChangeLoginPolicy)?;

        let app = App {
            id: TokenHash::of(&token),
            label: label.into(),
            created_at: now,
            credential: identity.credential,
        };
        transaction.insert_app(account_id, &app).await?;
        if request.require {
            transaction.require_pairing(account_id, true).await?;
            transaction.revoke(Cause::LoginPolicy, principal).await?;
        }
        transaction.record(&identity.account, AuditEvent::AppEnrolled { label: app.label });
        transaction.commit().await?;
        Ok(token)
    }
}
