//! The back-channel logout URI, at which the provider ends a person's sessions.

use std::{sync::Arc, time::Duration};

use axum::{Json, extract::State};
use crosslogin_protocol::TokenHash;
use serde::Serialize;

use super::{
    RelyingParty, admission::session_without_sid, attempt, jws::Jws, logout_token::Logout,
    method::KEYS_KEPT, within_deadline,
};
use crate::{
    authority::{Cause, Principal},
    error::{Error, Reason},
    http::Peer,
    oidc::{Form, OAuthError},
    store::Transaction,
};

/// An empty object. The HTTP status carries the result (Back-Channel Logout, section 2.8).
#[derive(Serialize, utoipa::ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct UpstreamLogoutReply {}

pub(crate) async fn logout(
    State(party): State<Arc<RelyingParty>>,
    peer: Peer,
    Form { parameters, .. }: Form,
) -> Result<Json<UpstreamLogoutReply>, OAuthError> {
    let token = parameters.require("logout_token")?.to_owned();
    // A provider may hang up after a second or two, and never retry. A task of its own goes on.
    let task = tokio::spawn(async move {
        let outcome = party.log_out(&token, &peer).await;
        outcome
            .inspect_err(|cause| tracing::warn!(%cause, "a logout by the upstream provider failed"))
    });
    task.await.map_err(Error::internal)??;
    Ok(Json(UpstreamLogoutReply {}))
}

impl RelyingParty {
    async fn log_out(&self, token: &str, peer: &Peer) -> Result<(), Error> {
        let refuse = |fault| Error::invalid(format!("The logout token {fault}."));
        let token = Jws::parse(token)
            .ok_or_else(|| refuse("is no JWT that is signed with a public key"))?;
        let logout = Logout::read(&token.claims, &self.client.upstream, self.system.now())
            .map_err(refuse)?;
        if !self.is_signed_by_provider(&token, peer).await? {
            return Err(refuse("is not signed with a key of the provider"));
        }
        // A replay must not end sessions that began since. The token is used up last, so that the
        // provider can retry after a failure.
        let hash = TokenHash::of(token.signing_input);
        if self.store.is_used(hash).await? {
            return Ok(());
        }
        // A login may be under way. That login is either void from now on, or already stored, so that the
        // next step finds the account. A login through another `sid` goes on, because a provider may
        // end the old session when a person logs in anew.
        let person = logout.subject.as_deref().map(|subject| self.credential_id(subject));
        let ids = match logout.sid.as_deref() {
            Some(sid) => {
                [Some(self.sid_hash(sid).to_string()), person.as_deref().map(session_without_sid)]
            }
            None => [person, None],
        };
        let mut transaction = self.store.begin_unlocked().await?;
        for id in ids.iter().flatten() {
            self.void_logins(&mut transaction, id).await?;
        }
        transaction.commit().await?;
        // All the person's sessions end, whichever `sid` the token names. A kiosk's session outlives
        // the provider's session on the phone, and a provider sends no token for a session that it
        // has forgotten.
        for id in self.accounts_of(&logout).await? {
            let mut transaction = self.store.begin(&id).await?;
            self.end_access(&mut transaction, &id).await?;
            transaction.commit().await?;
        }
        self.store.use_once(hash, logout.valid_until).await.map(drop)
    }

    /// Voids the attempts that have begun. `id` is a credential's id, or that of a provider's session.
    pub(super) async fn void_logins(
        &self,
        transaction: &mut Transaction<'_>,
        id: &str,
    ) -> Result<(), Error> {
        transaction.void_upstream_logins(id, self.system.now() + attempt::LIFETIME).await
    }

    /// Ends the account's sessions, grants and cross-device logins.
    pub(super) async fn end_access(
        &self,
        transaction: &mut Transaction<'_>,
        account_id: &str,
    ) -> Result<(), Error> {
        let credential_set =
            transaction.read().credential_set(account_id, self.system.now()).await?;
        transaction.revoke(Cause::Upstream, Principal::privileged(&credential_set)).await.map(drop)
    }

    async fn is_signed_by_provider(&self, token: &Jws<'_>, peer: &Peer) -> Result<bool, Error> {
        let now = self.system.monotonic.now();
        let known = self.client.cached_metadata(KEYS_KEPT, now);
        if known.is_some_and(|metadata| token.is_signed_by(metadata.jwks())) {
            return Ok(true);
        }
        // Anybody can get here, so the fetch is rate limited.
        let fetched = async {
            self.limits.charge_step(peer)?;
            let _permit = self.capacity.permit_wait(peer)?;
            let metadata = within_deadline(self.client.metadata(Duration::ZERO, now)).await;
            metadata.map_err(|fault| {
                tracing::warn!(cause = %fault, "the upstream provider's keys cannot be fetched");
                Error::from(Reason::UpstreamUnavailable)
            })
        };
        match fetched.await {
            Ok(metadata) => Ok(token.is_signed_by(metadata.jwks())),
            // To trust an old key for a logout is safer than to keep the person in.
            Err(error) => match self.client.last_metadata() {
                Some(old) if token.is_signed_by(old.jwks()) => Ok(true),
                _ => Err(error),
            },
        }
    }

    async fn accounts_of(&self, logout: &Logout) -> Result<Vec<String>, Error> {
        let mut reader = self.store.read();
        match (&logout.subject, &logout.sid) {
            (Some(subject), _) => {
                reader.holder_of(&self.credential_id(subject)).await.map(Vec::from_iter)
            }
            (None, Some(sid)) => reader.holders_of_upstream_session(self.sid_hash(sid)).await,
            (None, None) => Ok(Vec::new()),
        }
    }
}
