//! A login that confirms one action of a session, and yields no session (docs/protocol.md,
//! "Confirmations"). It passes relay protection as any other login does.

use std::sync::Arc;

use axum::{Json, extract::State};
use crosslogin_protocol::{
    ApproveToken, ErrorCode, Link, SessionId, Timestamp, TokenHash,
    confirmation::Confirmation,
    message::{Account, ClaimRequest, Delivery, FinalizeReply},
};
use serde::{Deserialize, Serialize};

use super::{
    Logins,
    update::{PollAttempt, Updated},
};
use crate::{
    authority::{Grant, Identity, SessionRecord},
    error::{Error, Reason},
    events::{AuditEvent, LoginKey},
    http::{Body, Peer},
    sessions::confirmations::LIFETIME,
    store::{ConfirmationRecord, Reader, Transaction},
    text::catalogues::Language,
};

/// A confirmation that the person has approved, and that is stored with the login's finalization.
pub(super) struct GivenConfirmation {
    pub(super) id: String,
    pub(super) grant: Grant,
    pub(super) approve_hash: TokenHash,
}

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct NextRequest {
    /// The approve token of the confirmation that the app gave last.
    approve_token: ApproveToken,
    /// For a long poll: seconds to hold the request while the session asks for nothing.
    wait: Option<u64>,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum NextReply {
    Pending,
    /// The app goes on as if it had scanned this login link.
    Link {
        link: String,
    },
}

/// Gives an app that has just confirmed an action the login link of the same session's next
/// confirmation, so that the person need not scan again.
pub(crate) async fn next(
    State(logins): State<Arc<Logins>>,
    peer: Peer,
    Body(request): Body<NextRequest>,
) -> Result<Json<NextReply>, Error> {
    let approve_hash = request.approve_token.hash();
    let reply = logins.long_poll(LoginKey::Approve(approve_hash), &peer, request.wait, |_| async {
        let updated = Box::pin(logins.next_link(approve_hash)).await?;
        Ok(PollAttempt { is_news: matches!(updated.value, NextReply::Link { .. }), updated })
    });
    reply.await.map(Json)
}

impl Logins {
    /// Ties the claim's confirmation to its login, so that the app learns the text before it
    /// authenticates. `cookie` is the hash of the browser's session cookie.
    pub(super) async fn offer_confirmation(
        &self,
        id: &str,
        claim: &ClaimRequest,
        cookie: Option<TokenHash>,
    ) -> Result<(), Error> {
        let now = self.system.now();
        let found =
            self.store.read().confirmation(id, now).await?.ok_or(Error::of(ErrorCode::Expired))?;
        let session = self.store.read().session(found.session).await?;
        // Otherwise an attacker could have the victim's own browser pass relay protection.
        let is_own = |session: SessionRecord| {
            !self.has_cookie_here(&session) || cookie == Some(found.session)
        };
        if !session.is_some_and(is_own) || claim.claim_token.session_id() != claim.session_id {
            return Err(Error::of(ErrorCode::Expired));
        }
        if found.login_id == Some(claim.session_id) {
            return Ok(());
        } else if !found.is_pending() {
            return Err(Error::of(ErrorCode::Expired));
        }
        let is_this_login = |text: &&str| {
            text.parse::<Link>().is_ok_and(|link| {
                link.origin == self.settings.url.origin && link.session_id == claim.session_id
            })
        };
        let link = claim.link.as_deref().filter(is_this_login).filter(|link| !link.contains('\0'));
        let mut transaction = self.store.begin(&found.account_id).await?;
        transaction.tie_confirmation(&found, claim.session_id, link, now).await?;
        transaction.commit().await
    }

    /// Returns what this login is to confirm, if anything.
    pub(crate) async fn confirmation_for(
        &self,
        login: SessionId,
        language: Language,
    ) -> Result<Option<Confirmation>, Error> {
        let found = self.store.read().confirmation_of_login(login, self.system.now()).await?;
        found.map(|found| Ok(found.wording()?.in_language(&found.id, language))).transpose()
    }

    /// Checks that `identity` may give this confirmation through this login.
    pub(super) async fn check_confirmer(
        &self,
        reader: &mut Reader<'_>,
        (id, login): (&str, SessionId),
        identity: &Identity,
    ) -> Result<(), Error> {
        let now = self.system.now();
        let found = reader.confirmation(id, now).await?;
        let found = found.filter(|found| found.is_pending() && found.login_id == Some(login));
        if found.ok_or(Error::of(ErrorCode::Expired))?.account_id != identity.account.id {
            return Err(Reason::ConfirmerOtherAccount.into());
        }
        let credential_set = reader.credential_set(&identity.account.id, now).await?;
        let credential = identity.credential.as_deref().and_then(|id| credential_set.get(id));
        match credential.and_then(|credential| credential_set.provisional_until(credential)) {
            Some(_) => Err(Reason::ConfirmerProvisional.into()),
            None => Ok(()),
        }
    }

    /// Returns the reply to the finalization of a confirmation. A page in SPA mode waits for a token,
    /// and gets the confirmation's id.
    pub(super) fn confirmed_reply(
        &self,
        id: String,
        account: Account,
        delivery: Delivery,
    ) -> FinalizeReply {
        let page =
            self.sessions.confirmation_page(&id).parse().ok().filter(|_| !self.settings.adapter);
        let (redirect, token) = match delivery {
            Delivery::Cookie => (Some(page.unwrap_or_else(|| self.settings.landing.clone())), None),
            Delivery::Token => (None, Some(id.into())),
        };
        FinalizeReply::Finalized { account, redirect, token, expires_in: None }
    }

    /// Returns whether the browser that has this session sends the session's token with a claim.
    fn has_cookie_here(&self, session: &SessionRecord) -> bool {
        session.grant.delivery() == Delivery::Cookie && !self.settings.adapter
    }

    async fn next_link(&self, approve_hash: TokenHash) -> Result<Updated<NextReply>, Error> {
        let now = self.system.now();
        let last = self.store.read().confirmation_by_app(approve_hash, now).await?;
        let last = last.ok_or(Error::of(ErrorCode::Expired))?;
        let deadline = Some(last.expires_at);
        let mut asked = self.store.read().confirmations_of(last.session, now).await?;
        // A confirmation that was asked for before the last was given has been left behind.
        asked.retain(|other| other.is_pending() && other.expires_at >= last.expires_at);
        for ConfirmationRecord { login_id, link, .. } in asked.into_iter().rev() {
            if let Some((login, link)) = login_id.zip(link)
                && !self.store.live.early_cancels.contains(&login)
                && self.store.login(LoginKey::Session(login)).await?.login.is_none()
            {
                return Ok(Updated { value: NextReply::Link { link }, deadline });
            }
        }
        Ok(Updated { value: NextReply::Pending, deadline })
    }
}

impl GivenConfirmation {
    /// Fails if the confirmation has been revoked, or has expired.
    pub(super) async fn store(
        self,
        transaction: &mut Transaction<'_>,
        now: Timestamp,
    ) -> Result<(), Error> {
        let Self { id, grant, approve_hash } = self;
        if !transaction.confirm(&id, (grant.acr(), approve_hash), now, now + LIFETIME).await? {
            return Err(Error::of(ErrorCode::Expired));
        }
        let event = AuditEvent::ActionConfirmed { browser: grant.browser.clone() };
        transaction.record(grant.account(), event);
        Ok(())
    }
}
