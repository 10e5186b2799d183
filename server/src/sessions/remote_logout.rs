//! Remote logout: the app that approved a login, or the link in the mail about that login, ends
//! what the browser got (docs/protocol.md, "Remote logout").

use std::sync::Arc;

use axum::{Json, extract::State};
use crosslogin_protocol::{
    RemoteLogoutToken, TokenHash,
    remote_logout::{RemoteLogoutAction, RemoteLogoutReply, RemoteLogoutRequest},
    server::Login,
};

use super::Sessions;
use crate::{
    authority::{Cause, Principal, SessionEnding},
    error::Error,
    events::{AuditEvent, LoginKey, Subject},
    http::Body,
    store::Reader,
};

pub(crate) const ROUTE: &str = "remote-logout";

pub(crate) async fn remote_logout(
    State(sessions): State<Arc<Sessions>>,
    Body(RemoteLogoutRequest { token, action, .. }): Body<RemoteLogoutRequest>,
) -> Result<Json<RemoteLogoutReply>, Error> {
    // The login is read first. Finalization stores the token's row together with the login, so a
    // token that is in use is found in one of the two.
    let unfinished = sessions.unfinished_login(&token).await?;
    let targets = sessions.store.read().remote_logout_targets(token.hash()).await?;
    let account_id = unfinished.as_ref().map(|login| &login.account().id);
    let Some(account_id) = account_id.or(targets.first().map(|target| &target.account_id)) else {
        return Ok(Json(RemoteLogoutReply::LoggedOut));
    };
    if action == RemoteLogoutAction::LogOut {
        sessions.log_out_remotely(account_id, token.hash()).await?;
    } else if unfinished.is_some() || sessions.has_access(account_id, token.hash()).await? {
        return Ok(Json(RemoteLogoutReply::LoggedIn));
    }
    Ok(Json(RemoteLogoutReply::LoggedOut))
}

impl Sessions {
    /// Returns the token's login, if the browser can still collect its session.
    async fn unfinished_login(&self, token: &RemoteLogoutToken) -> Result<Option<Login>, Error> {
        let Some(session_id) = token.session_id() else { return Ok(None) };
        Ok(self.store.login(LoginKey::Session(session_id)).await?.login.filter(|login| {
            login.remote_logout_hash() == Some(token.hash())
                && login.is_approved()
                && !login.is_finalized()
                && self.system.now() < login.deadline()
        }))
    }

    /// Returns whether the browser has a session or a provisional credential. Asking does not
    /// reset the session's idle timeout.
    async fn has_access(&self, account_id: &str, token: TokenHash) -> Result<bool, Error> {
        let now = self.system.now();
        let targets = sessions_ended_by(&mut self.store.read(), token).await?;
        for target in &targets {
            let session = self.store.session_with_last_use(*target).await?;
            if session.is_some_and(|session| self.is_live(&session, now)) {
                return Ok(true);
            }
        }
        let credential_set = self.store.read().credential_set(account_id, now).await?;
        Ok(!credential_set.added_in(&targets).is_empty())
    }

    /// Ends the token's login and sessions. Their provisional credentials and remembered browser go
    /// too, also if the browser has logged out in order to keep those.
    async fn log_out_remotely(&self, account_id: &str, token: TokenHash) -> Result<(), Error> {
        let mut transaction = self.store.begin(account_id).await?;
        let now = self.system.now();
        let credential_set = transaction.read().credential_set(account_id, now).await?;
        let by = Principal::remote(&credential_set);
        let account = Subject::id(account_id);
        let is_own = |login: &Login| login.remote_logout_hash() == Some(token);
        transaction.end_logins(account_id, now, is_own).await?;

        let targets = sessions_ended_by(&mut transaction.read(), token).await?;
        for &target in &targets {
            if let Some(session) = transaction.read().session(target).await? {
                let event = AuditEvent::LoggedOutRemotely { browser: session.grant.browser };
                transaction.record(account.clone(), event);
            }
            transaction.revoke(Cause::Session(target, SessionEnding::Remote), by).await?;
            let forgotten = transaction.forget_browser(by, |row| row.session == Some(target));
            if let Some(browser) = forgotten.await? {
                transaction.record(account.clone(), AuditEvent::BrowserForgotten { browser });
            }
        }
        let added = credential_set.added_in(&targets);
        if !added.is_empty() {
            transaction.end_credentials(&added, by).await?;
            let labels = added.iter().map(|credential| credential.label.clone()).collect();
            transaction.record(account, AuditEvent::CredentialRemoved { labels });
        }
        transaction.commit().await
    }
}

async fn sessions_ended_by(
    reader: &mut Reader<'_>,
    token: TokenHash,
) -> Result<Vec<TokenHash>, Error> {
    Ok(reader.remote_logout_targets(token).await?.iter().map(|target| target.session).collect())
}
