//! The only transition to `authenticated`, for every method and route (docs/protocol.md, "Login").

use crosslogin_protocol::{
    ErrorCode, SessionId,
    message::Authenticated,
    server::{self, Arrival},
};
use serde::Serialize;

use super::{Logins, update::LoginUpdate};
use crate::{
    authority::Identity,
    error::Error,
    events::{AuditEvent, LoginKey},
    http::Peer,
    sessions::pairing::{Paired, Pairing},
};

/// Why a login link can no longer be used.
#[derive(Clone, Copy, Serialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum LinkEnding {
    /// The login has been approved.
    Used,
    /// The login has failed, or the browser has given the login link up.
    Closed,
}

impl Logins {
    /// Returns why authenticating for this login link would be in vain, if the server knows that.
    pub(crate) async fn ending_of(
        &self,
        session_id: SessionId,
    ) -> Result<Option<LinkEnding>, Error> {
        let login = self.store.login(LoginKey::Session(session_id)).await?.login;
        Ok(match login {
            Some(login) if login.is_approved() => Some(LinkEnding::Used),
            Some(login) if login.end_reason().is_none() && self.system.now() < login.deadline() => {
                None
            }
            None if !self.store.live.early_cancels.contains(&session_id) => None,
            _ => Some(LinkEnding::Closed),
        })
    }

    /// Records that the app has authenticated as `identity`, and returns the app's approve token.
    /// Fails if the identity has been revoked, or if a required pairing token is missing.
    pub(crate) async fn authenticate(
        &self,
        session_id: SessionId,
        mut identity: Identity,
        paired: &Paired,
        peer: &Peer,
    ) -> Result<Authenticated, Error> {
        if self.store.live.early_cancels.contains(&session_id) {
            return Err(Error::of(ErrorCode::Cancelled));
        }
        identity.authenticated_at = Some(self.system.now());
        let mut app = Arrival::new(identity.account.clone());
        app.proof = paired.app_proof;
        app.network = peer.network();
        app.guard = paired.guard;
        app.confirmation.clone_from(&paired.confirmation);
        self.sessions.note_network(peer).await;
        loop {
            let mut update =
                LoginUpdate::to(self.store.login(LoginKey::Session(session_id)).await?);
            let mut transaction = self.store.begin(&app.account.id).await?;
            transaction.read().check_not_revoked(&identity).await?;
            if let Some(id) = &app.confirmation {
                self.check_confirmer(&mut transaction.read(), (id, session_id), &identity).await?;
            }
            identity.app = match self
                .enrolments
                .check(&mut transaction.read(), &app.account.id, paired)
                .await?
            {
                Pairing::Enrolled(app) => Some(app),
                Pairing::Optional => None,
                Pairing::Missing => {
                    drop(transaction);
                    return self.enrolments.refuse(&app.account.id).await;
                }
            };
            app.context = serde_json::to_value(&identity)?;

            let rules = &self.settings.rules;
            let now = self.system.now();
            let rng = &mut &self.system.rng;
            let outcome =
                server::authenticate(&mut update.draft.login, session_id, &app, rules, now, rng);
            // The login's record names only the first account. The second account may be the victim
            // of an account swap, so it gets an audit event too.
            if outcome.as_ref().is_err_and(|refusal| refusal.error == ErrorCode::Contested) {
                update.events.push(((&app.account).into(), AuditEvent::LoginContested));
            }
            if !update.draft.is_changed() || update.save(&self.sessions, transaction, now).await? {
                return Ok(outcome?);
            }
        }
    }
}
