//! Carrying out a revocation: each kind of access is read, put to the rule, and ended.

use std::collections::HashMap;

use crosslogin_protocol::Timestamp;
use serde::Deserialize;

use super::{Notice, Transaction, statement::Statement};
use crate::{
    authority::{Access, AccessKind, Cause, Identity, Principal, Reach, Revocation},
    error::Error,
};

impl Transaction<'_> {
    /// Says whether anything that was stored has ended. The caller has asked whether `by` may.
    pub(crate) async fn revoke(
        &mut self,
        cause: Cause<'_>,
        by: Principal<'_>,
    ) -> Result<bool, Error> {
        let (revocation, reaches) =
            (Revocation { cause, by }, |kind: AccessKind| kind.reach(cause) != Reach::No);
        // Before the sessions, which would take them along unseen.
        let grants = self.revoke_grants(revocation).await?;
        let sessions = reaches(AccessKind::Session) && self.revoke_sessions(revocation).await?;
        let logins = reaches(AccessKind::Login) && self.revoke_logins(revocation).await?;
        let links = reaches(AccessKind::Link) && self.revoke_links(revocation).await?;
        let proof = reaches(AccessKind::EmailVerification) && self.revoke_proof(revocation).await?;
        let apps = reaches(AccessKind::App) && self.revoke_apps(revocation).await?;
        let browsers =
            reaches(AccessKind::RememberedBrowser) && self.revoke_browsers(revocation).await?;
        let ticks = reaches(AccessKind::EnrolmentWindow) && self.revoke_ticks(revocation).await?;
        if reaches(AccessKind::Authentication) {
            self.void_checks(revocation).await?;
            self.tell(Notice::Revoked(by.credential_set.account_id.clone()));
        }
        // Also if nothing was left to end, since this may repeat a request that is still waiting.
        self.outdates_caches |= reaches(AccessKind::Session);
        Ok(grants || sessions || logins || links || proof || apps || browsers || ticks)
    }

    async fn revoke_sessions(&mut self, revocation: Revocation<'_>) -> Result<bool, Error> {
        let mut sessions = match revocation.cause {
            // Every logout comes here, so it reads no more than it can end.
            Cause::Session(token) => Vec::from_iter(self.read().session(token).await?),
            _ => {
                self.read().sessions_of(&revocation.by.credential_set.account_id, i64::MAX).await?
            }
        };
        sessions.retain(|it| {
            it.account().id == revocation.by.credential_set.account_id
                && revocation.ends(&Access::of_session(it))
        });
        if !sessions.is_empty() {
            self.tell(Notice::Revoked(revocation.by.credential_set.account_id.clone()));
        }
        let ended = sessions.iter().map(|it| it.token_hash.to_string());
        self.delete("sessions", "token_hash", ended.collect()).await
    }

    /// Those that are not yet collected too, which every cause can reach.
    async fn revoke_grants(&mut self, revocation: Revocation<'_>) -> Result<bool, Error> {
        let account_id = &revocation.by.credential_set.account_id;
        let mut grants = match revocation.cause {
            Cause::Session(token) => self.read().grants_from(token, account_id).await?,
            _ => self.read().grants_of(account_id, i64::MAX).await?,
        };
        if grants.is_empty() {
            return Ok(false);
        }
        let sessions = match revocation.cause {
            // A grant itself names the session that it ends with.
            Cause::Session(_) => Vec::new(),
            _ => self.read().sessions_of(account_id, i64::MAX).await?,
        };
        let sessions = HashMap::<_, _>::from_iter(sessions.iter().map(|it| (it.token_hash, it)));
        grants.retain(|it| {
            revocation.ends(&Access::of_grant(it, sessions.get(&it.session).copied()))
        });
        grants.iter().for_each(|it| self.uncache(it));
        self.delete("grants", "id", grants.into_iter().map(|it| it.id).collect()).await
    }

    async fn revoke_logins(&mut self, revocation: Revocation<'_>) -> Result<bool, Error> {
        let credential_set = revocation.by.credential_set;
        self.end_logins(&credential_set.account_id, credential_set.now, |login| {
            let identity = Identity::deserialize(&login.app().context);
            identity.ok().is_none_or(|it| {
                let access = Access::through(AccessKind::Login, credential_set.now, &it);
                let (from_session, by_remembered_browser) = (it.started_by, login.rests_on_known());
                revocation.ends(&Access { from_session, by_remembered_browser, ..access })
            })
        })
        .await
    }

    async fn revoke_links(&mut self, revocation: Revocation<'_>) -> Result<bool, Error> {
        let account_id = &revocation.by.credential_set.account_id;
        let mut links = self.read().links_to(account_id).await?;
        // No administrator's link is made or used meanwhile.
        if AccessKind::Link.reach(revocation.cause) == Reach::All
            && (links.iter().any(|it| it.invited_by.is_some())
                || self.read().account(account_id).await?.is_some_and(|it| it.admin))
        {
            self.lock_administrators().await?;
            links = self.read().links_to(account_id).await?;
        }
        links.retain(|it| {
            let access = Access::new(AccessKind::Link, Timestamp::from_millis(it.made_at));
            revocation.ends(&Access { mailed: it.email.is_some(), ..access })
        });
        self.delete("codes", "code_hash", links.into_iter().map(|it| it.code_hash).collect()).await
    }

    async fn revoke_proof(&mut self, revocation: Revocation<'_>) -> Result<bool, Error> {
        // Also one that has run out, which a node whose clock lags would still take.
        let (account_id, ever) =
            (&revocation.by.credential_set.account_id, Timestamp::from_millis(0));
        let proof = self.read().email_verification_of(account_id, ever).await?;
        let ended = proof.filter(|it| {
            revocation.ends(&Access::new(
                AccessKind::EmailVerification,
                Timestamp::from_millis(it.made_at),
            ))
        });
        self.delete("proofs", "account_id", Vec::from_iter(ended.map(|it| it.account_id))).await
    }

    async fn revoke_apps(&mut self, revocation: Revocation<'_>) -> Result<bool, Error> {
        let mut apps = self.read().apps_of(&revocation.by.credential_set.account_id).await?;
        apps.retain(|app| {
            let (credential, access) =
                (app.credential.as_deref(), Access::new(AccessKind::App, app.created_at));
            revocation.ends(&Access { credential, app: Some(app.id), ..access })
        });
        if let Cause::Credentials(_) = revocation.cause {
            for app in &apps {
                let revocation = Revocation { cause: Cause::App(app.id), ..revocation };
                self.revoke_grants(revocation).await?;
                self.revoke_sessions(revocation).await?;
                self.revoke_browsers(revocation).await?;
            }
        }
        self.delete("apps", "token_hash", apps.iter().map(|it| it.id.to_string()).collect()).await
    }

    async fn revoke_browsers(&mut self, revocation: Revocation<'_>) -> Result<bool, Error> {
        let mut browsers =
            self.read().browsers_of(&revocation.by.credential_set.account_id).await?;
        browsers.retain(|it| {
            revocation.ends(&Access {
                credential: it.credential.as_deref(),
                app: it.app,
                from_session: it.session,
                browser: Some(it.id),
                ..Access::new(AccessKind::RememberedBrowser, it.created_at)
            })
        });
        self.delete("browsers", "id", browsers.iter().map(|it| it.id.to_string()).collect()).await
    }

    async fn revoke_ticks(&mut self, revocation: Revocation<'_>) -> Result<bool, Error> {
        let mut sessions =
            self.read().sessions_of(&revocation.by.credential_set.account_id, i64::MAX).await?;
        sessions.retain(|it| {
            Principal::of(it, revocation.by.credential_set).may_enrol()
                && revocation
                    .ends(&Access { kind: AccessKind::EnrolmentWindow, ..Access::of_session(it) })
        });
        for session in &sessions {
            self.close_enrolment_window(session).await?;
        }
        Ok(!sessions.is_empty())
    }

    async fn delete(&mut self, table: &str, key: &str, values: Vec<String>) -> Result<bool, Error> {
        for some in values.chunks(500) {
            self.run(Statement::among(&format!("DELETE FROM {table} WHERE {key}"), some)).await?;
        }
        Ok(!values.is_empty())
    }
}
