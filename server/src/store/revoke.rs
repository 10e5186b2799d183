//! Carries out a revocation: reads each kind of access, and ends what the revocation rules select.

use std::collections::HashMap;

use crosslogin_protocol::{Timestamp, TokenHash};
use serde::Deserialize;

use super::{RememberedBrowser, Transaction};
use crate::{
    authority::{Access, AccessKind, Cause, Identity, Principal, Reach, Revocation},
    error::Error,
    events::{Change, GrantEnding, Subject},
};

impl Transaction<'_> {
    /// Ends all that `cause` reaches, and returns whether any stored access ended. The caller has
    /// checked that the principal may do this.
    pub(crate) async fn revoke(
        &mut self,
        cause: Cause<'_>,
        by: Principal<'_>,
    ) -> Result<bool, Error> {
        let mut ended_anything = false;
        // An enrolled app that ends with its credential is a further cause.
        let mut causes = vec![cause];
        while let Some(cause) = causes.pop() {
            for &kind in AccessKind::ALL {
                if kind.reach(cause.kind()) != Reach::No {
                    let revocation = Revocation { cause, by };
                    ended_anything |= self.revoke_kind(kind, revocation, &mut causes).await?;
                }
            }
        }
        let account = match by.session() {
            Some(session) => session.account().into(),
            None => Subject::id(by.account_id()),
        };
        let acting_browser = by.session().map(|session| session.grant.browser.clone());
        self.report(Change::Revoked {
            account,
            cause: cause.kind(),
            ended_anything,
            acting_browser,
        });
        Ok(ended_anything)
    }

    /// Makes the account forget the remembered browser that `is_target` picks, and returns that
    /// browser's label.
    pub(crate) async fn forget_browser(
        &mut self,
        by: Principal<'_>,
        is_target: impl FnMut(&RememberedBrowser) -> bool,
    ) -> Result<Option<String>, Error> {
        let browsers = self.read().browsers_of(by.account_id()).await?;
        let Some(browser) = browsers.into_iter().find(is_target) else { return Ok(None) };
        self.revoke(Cause::Browser(browser.id), by).await?;
        Ok(Some(browser.label))
    }

    #[deny(clippy::wildcard_enum_match_arm, reason = "a new kind of access must be revocable")]
    async fn revoke_kind(
        &mut self,
        kind: AccessKind,
        revocation: Revocation<'_>,
        further_causes: &mut Vec<Cause<'_>>,
    ) -> Result<bool, Error> {
        match kind {
            AccessKind::AuthorizationCode => self.revoke_grants(revocation, false).await,
            AccessKind::Grant => self.revoke_grants(revocation, true).await,
            AccessKind::LastingGrant | AccessKind::Session => {
                self.revoke_sessions(revocation, kind).await
            }
            AccessKind::Confirmation => self.revoke_confirmations(revocation).await,
            AccessKind::Login => self.revoke_logins(revocation).await,
            AccessKind::Link => self.revoke_links(revocation).await,
            AccessKind::EmailVerification => self.revoke_email_verification(revocation).await,
            AccessKind::App => {
                let ended = self.revoke_apps(revocation).await?;
                if let Cause::Credentials(_) = revocation.cause {
                    further_causes.extend(ended.iter().copied().map(Cause::App));
                }
                Ok(!ended.is_empty())
            }
            AccessKind::RememberedBrowser => self.revoke_browsers(revocation).await,
            AccessKind::EnrolmentWindow => self.revoke_enrolment_windows(revocation).await,
            // An authentication in progress is not stored, so nobody knows whether one ended.
            AccessKind::Authentication => self.number_revocation(revocation).await.map(|()| false),
        }
    }

    async fn revoke_grants(
        &mut self,
        revocation: Revocation<'_>,
        are_collected: bool,
    ) -> Result<bool, Error> {
        let account_id = revocation.by.account_id();
        // Every logout comes here, so a logout reads only its own session's grants.
        let only_session = revocation.cause.session();
        let mut grants =
            self.read().grants_to_revoke(account_id, only_session, are_collected).await?;
        // A collected grant is as hard to end as its session, unless that very session ends.
        let sessions = match are_collected && only_session.is_none() && !grants.is_empty() {
            true => self.read().sessions_of(account_id, i64::MAX).await?,
            false => Vec::new(),
        };
        let sessions: HashMap<_, _> =
            sessions.iter().map(|session| (session.token_hash, session)).collect();
        grants.retain(|grant| {
            revocation.ends(&Access::of_grant(grant, sessions.get(&grant.session).copied()))
        });
        // An application that redeemed such a code would start a session that no logout reaches.
        if let Some(session) = only_session.filter(|_| !are_collected) {
            let offline = self.read().offline_grants_given_by(&[session]).await?;
            grants.extend(offline.into_iter().filter(|grant| !grant.is_collected()));
        }
        self.end_grants(&grants, GrantEnding::Revoked(revocation.cause.kind())).await?;
        Ok(!grants.is_empty())
    }

    /// A lasting grant ends with the session's copy that it belongs to.
    async fn revoke_sessions(
        &mut self,
        revocation: Revocation<'_>,
        kind: AccessKind,
    ) -> Result<bool, Error> {
        let account_id = revocation.by.account_id();
        let mut sessions = match revocation.cause.session() {
            Some(token) if kind == AccessKind::LastingGrant => {
                self.read().copies_given_by(token).await?
            }
            Some(token) => Vec::from_iter(self.read().session(token).await?),
            None => self.read().sessions_of(account_id, i64::MAX).await?,
        };
        sessions.retain(|session| {
            let access = Access::of_session(session);
            session.account().id == account_id && access.kind == kind && revocation.ends(&access)
        });
        self.end_sessions(&sessions, revocation.cause.kind()).await?;
        Ok(!sessions.is_empty())
    }

    async fn revoke_logins(&mut self, revocation: Revocation<'_>) -> Result<bool, Error> {
        let now = revocation.by.credential_set.now;
        self.end_logins(revocation.by.account_id(), now, |login| {
            let identity = Identity::deserialize(&login.app().context);
            identity.ok().is_none_or(|identity| {
                revocation.ends(&Access {
                    from_session: identity.started_by,
                    by_remembered_browser: login.rests_on_known(),
                    ..Access::through(AccessKind::Login, now, &identity)
                })
            })
        })
        .await
    }

    async fn revoke_confirmations(&mut self, revocation: Revocation<'_>) -> Result<bool, Error> {
        let now = revocation.by.credential_set.now;
        let mut confirmations =
            self.read().confirmations_to_revoke(revocation.by.account_id()).await?;
        confirmations.retain(|confirmation| {
            let access = Access::new(AccessKind::Confirmation, now);
            revocation.ends(&Access { from_session: Some(confirmation.session), ..access })
        });
        let ids = Vec::from_iter(confirmations.iter().map(|confirmation| &confirmation.id));
        self.delete_unreported("confirmations", "id", &ids).await?;
        Ok(!ids.is_empty())
    }

    async fn revoke_links(&mut self, revocation: Revocation<'_>) -> Result<bool, Error> {
        let account_id = revocation.by.account_id();
        let mut links = self.read().links_to(account_id).await?;
        // The lock keeps an administrator's invitation from being made or used meanwhile.
        if AccessKind::Link.reach(revocation.cause.kind()) == Reach::All
            && (links.iter().any(|link| link.invited_by.is_some())
                || self.read().account(account_id).await?.is_some_and(|account| account.admin))
        {
            self.lock_administrators().await?;
            links = self.read().links_to(account_id).await?;
        }
        links.retain(|link| {
            let access = Access::new(AccessKind::Link, link.made_at);
            revocation.ends(&Access { by_email: link.email.is_some(), ..access })
        });
        let hashes = Vec::from_iter(links.iter().map(|link| &link.code_hash));
        self.delete_unreported("codes", "code_hash", &hashes).await?;
        Ok(!links.is_empty())
    }

    async fn revoke_email_verification(
        &mut self,
        revocation: Revocation<'_>,
    ) -> Result<bool, Error> {
        let account_id = revocation.by.account_id();
        // An expired verification is read too, since a node whose clock lags would still accept it.
        let pending =
            self.read().email_verification_of(account_id, Timestamp::from_millis(0)).await?;
        let ends = pending.is_some_and(|pending| {
            revocation.ends(&Access::new(AccessKind::EmailVerification, pending.made_at))
        });
        if ends {
            self.delete_email_verification(account_id).await?;
        }
        Ok(ends)
    }

    /// Returns the ids of the apps that ended.
    async fn revoke_apps(&mut self, revocation: Revocation<'_>) -> Result<Vec<TokenHash>, Error> {
        let mut apps = self.read().apps_of(revocation.by.account_id()).await?;
        apps.retain(|app| {
            revocation.ends(&Access {
                credential: app.credential.as_deref(),
                app: Some(app.id),
                ..Access::new(AccessKind::App, app.created_at)
            })
        });
        let ids = Vec::from_iter(apps.iter().map(|app| app.id));
        self.delete_unreported("apps", "token_hash", &ids).await?;
        Ok(ids)
    }

    async fn revoke_browsers(&mut self, revocation: Revocation<'_>) -> Result<bool, Error> {
        let mut browsers = self.read().browsers_of(revocation.by.account_id()).await?;
        browsers.retain(|browser| {
            revocation.ends(&Access {
                credential: browser.credential.as_deref(),
                app: browser.app,
                from_session: browser.session,
                browser: Some(browser.id),
                ..Access::new(AccessKind::RememberedBrowser, browser.created_at)
            })
        });
        let ids = Vec::from_iter(browsers.iter().map(|browser| browser.id));
        self.delete_unreported("browsers", "id", &ids).await?;
        Ok(!browsers.is_empty())
    }

    async fn revoke_enrolment_windows(
        &mut self,
        revocation: Revocation<'_>,
    ) -> Result<bool, Error> {
        let mut sessions = self.read().sessions_of(revocation.by.account_id(), i64::MAX).await?;
        sessions.retain(|session| {
            let window =
                Access { kind: AccessKind::EnrolmentWindow, ..Access::of_session(session) };
            Principal::of(session, revocation.by.credential_set).may_enrol()
                && revocation.ends(&window)
        });
        for session in &sessions {
            self.close_enrolment_window(session).await?;
        }
        Ok(!sessions.is_empty())
    }
}
