//! Requiring pairing. The server cannot check a pairing's proofs, so it checks the app instead: an
//! enrolled app has a token, and sends it only for a link that its paired browser vouched for.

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

/// What a paired app adds to each request that could authenticate it.
#[derive(Default, Deserialize, utoipa::ToSchema)]
pub(crate) struct Paired {
    /// Passed on to the browser.
    pub(crate) app_proof: Option<Proof>,
    pairing_token: Option<String>,
    /// From an app that was enrolled more than once, and cannot know which token still counts.
    #[serde(default)]
    other_pairing_tokens: Vec<String>,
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

/// How a login stands with its account's rule on pairing.
pub(crate) enum Pairing {
    /// By the app with this id.
    Enrolled(TokenHash),
    Optional,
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
        let tokens: HashSet<_> = tokens.map(|it| TokenHash::of(it)).collect();
        if !tokens.is_empty()
            && let Some(app) =
                reader.apps_of(account_id).await?.iter().rfind(|it| tokens.contains(&it.id))
        {
            return Ok(Pairing::Enrolled(app.id));
        }
        let required = self.settings.require_pairing || reader.requires_pairing(account_id).await?;
        Ok(if required { Pairing::Missing } else { Pairing::Optional })
    }

    /// For a login whose pairing is [missing](Pairing::Missing). The account's owner hears of it.
    pub(crate) async fn refuse<T>(&self, account_id: &str) -> Result<T, Error> {
        self.store.record(Subject::id(account_id), AuditEvent::LoginUnpaired).await?;
        Err(Error::of(ErrorCode::PairingRequired))
    }

    /// Only for an app that has just logged in directly. Returns the app's pairing token.
    pub(crate) async fn enrol_app(
        &self,
        identity: Identity,
        label: &str,
        request: EnrolApp,
    ) -> Result<String, Error> {
        let (account_id, token, now) =
            (&identity.account.id, self.system.rng.token(), self.system.now());
        let mut transaction = self.store.begin(account_id).await?;
        transaction.read().check_not_revoked(&identity).await?;
        let credential_set = transaction.read().credential_set(account_id, now).await?;
        let principal = Principal::same_device(identity.credential.as_deref(), &credential_set);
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
