//! The account page's actions.

use std::{sync::Arc, time::Duration};

use axum::{Json, extract::State, http::HeaderMap};
use crosslogin_protocol::{ErrorCode, TokenHash};
use serde::{Deserialize, Serialize};
use tokio::time::timeout;

use super::{Accounts, email::RequestContext, overview::Overview};
use crate::{
    authority::{Action, Cause, Principal, SessionEnding},
    error::{Error, Reason},
    events::{AuditEvent, GrantEnding},
    http::{Body, Peer},
    store::Transaction,
    text::catalogues::Language,
    values::names,
};

/// How long an action may wait behind the same session's other actions.
const LONGEST_WAIT: Duration = Duration::from_secs(5);

#[derive(Serialize, Deserialize, utoipa::ToSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
#[schema(as = Action)]
pub(crate) enum AccountRequest {
    Show,
    RenameCredential { id: String, label: String },
    RemoveCredential { id: String },
    ConfirmCredential { id: String },
    EndSession { id: TokenHash },
    EndOtherSessions,
    EndGrant { id: String },
    RemoveApp { id: TokenHash },
    RequirePairing { required: bool },
    ForgetBrowser { id: TokenHash },
    CountNear { counted: bool },
    KnownBrowsersOnly { only: bool },
    SetEmail { email: String },
    ProveEmail { code: String },
    RemoveEmail,
}

/// Performs an action, and replies with the account's resulting state.
pub(crate) async fn act(
    State(accounts): State<Arc<Accounts>>,
    peer: Peer,
    headers: HeaderMap,
    Body(action): Body<AccountRequest>,
) -> Result<Json<Overview>, Error> {
    let presented = accounts.sessions.required(&headers).await?;
    if !accounts.is_page_open(&presented).await? {
        return Err(Reason::BorrowedSession.into());
    }
    if !matches!(action, AccountRequest::Show) {
        // These could be done and undone without end, with an audit event each time. Tightening
        // the login policy ends access, so only loosening it is limited.
        if matches!(
            action,
            AccountRequest::RenameCredential { .. }
                | AccountRequest::RequirePairing { required: false }
                | AccountRequest::CountNear { counted: true }
                | AccountRequest::KnownBrowsersOnly { only: false }
        ) {
            accounts.limits.charge_edit(presented.token_hash)?;
        }
        let account_id = &presented.account().id;
        let permit = timeout(LONGEST_WAIT, accounts.by_session.acquire(presented.token_hash)).await;
        let permit = permit.map_err(|_| Error::of(ErrorCode::Unavailable))?;
        let mut transaction = accounts.store.begin(account_id).await?;
        let now = accounts.system.now();
        drop(permit);
        let (session, credential_set) =
            transaction.reread_session_with_credentials(&presented, now).await?;
        let confirmation =
            transaction.use_confirmation(session.token_hash, action.hash()?, now).await?;
        let by = Principal::of(&session, &credential_set).with_confirmation(confirmation);
        by.may(Action::UseAccountPage)?;
        let context = RequestContext { peer: &peer, language: Language::asked_for(&headers) };
        if let Some(event) = accounts.apply(&mut transaction, action, by, context).await? {
            transaction.record(session.account(), event);
        }
        transaction.commit().await?;
    }
    accounts.overview(&presented, accounts.sessions.remembered_token(&headers)).await.map(Json)
}

impl Accounts {
    /// Returns the audit event, if something changed and the store does not derive the event.
    async fn apply(
        &self,
        transaction: &mut Transaction<'_>,
        request: AccountRequest,
        by: Principal<'_>,
        context: RequestContext<'_>,
    ) -> Result<Option<AuditEvent>, Error> {
        let credential_set = by.credential_set;
        let credential = |id: &str| credential_set.get(id).ok_or(Reason::NoCredential);
        Ok(match request {
            AccountRequest::Show => None,
            AccountRequest::RenameCredential { id, label } => {
                let target = credential(&id)?;
                let after = names::chosen(&label)?;
                by.may(Action::Change(target))?;
                transaction.rename_credential(&id, &after).await?;
                let before = target.label.clone();
                (before != after).then_some(AuditEvent::CredentialRenamed { before, after })
            }
            AccountRequest::RemoveCredential { id } => {
                let target = credential(&id)?;
                by.may(Action::Change(target))?;
                let ended = credential_set.with_derived([target]);
                credential_set.check_removable(target, &self.settings.methods)?;
                transaction.end_credentials(&ended, by).await?;
                let labels = ended.iter().map(|credential| credential.label.clone()).collect();
                Some(AuditEvent::CredentialRemoved { labels })
            }
            AccountRequest::ConfirmCredential { id } => {
                by.may(Action::ConfirmCredential)?;
                let target = credential(&id)?;
                transaction.confirm_credential(&id).await?;
                let was_provisional = credential_set.provisional_until(target).is_some();
                was_provisional
                    .then(|| AuditEvent::CredentialConfirmed { label: target.label.clone() })
            }
            AccountRequest::RemoveApp { id } => {
                by.may(Action::TightenLoginPolicy)?;
                let apps = transaction.read().apps_of(by.account_id()).await?;
                transaction.revoke(Cause::App(id), by).await?;
                let removed = apps.into_iter().find(|app| app.id == id);
                removed.map(|app| AuditEvent::AppRemoved { label: app.label })
            }
            AccountRequest::RequirePairing { required } => {
                by.may(Action::changing_login_policy(required))?;
                transaction.revoke(Cause::LoginPolicy, by).await?;
                let event = if required {
                    AuditEvent::PairingRequired
                } else {
                    AuditEvent::PairingOptional
                };
                transaction.require_pairing(by.account_id(), required).await?.then_some(event)
            }
            // Any standard session may do this, since it only adds a step to that browser's next login.
            AccountRequest::ForgetBrowser { id } => {
                let label = transaction.forget_browser(by, |browser| browser.id == id).await?;
                label.map(|browser| AuditEvent::BrowserForgotten { browser })
            }
            AccountRequest::CountNear { counted } => {
                by.may(Action::changing_login_policy(!counted))?;
                transaction.revoke(Cause::LoginPolicy, by).await?;
                let event = if counted { AuditEvent::NearCounted } else { AuditEvent::NearIgnored };
                transaction.ignore_same_network(by.account_id(), !counted).await?.then_some(event)
            }
            AccountRequest::KnownBrowsersOnly { only } => {
                by.may(Action::changing_login_policy(only))?;
                transaction.revoke(Cause::LoginPolicy, by).await?;
                let event =
                    if only { AuditEvent::KnownBrowsersOnly } else { AuditEvent::AnyBrowser };
                transaction.take_known_browsers_only(by.account_id(), only).await?.then_some(event)
            }
            AccountRequest::SetEmail { email } => {
                self.set_email(transaction, &email, by, context).await?;
                None
            }
            AccountRequest::ProveEmail { code } => {
                self.verify_email(transaction, &code, credential_set, context).await?;
                None
            }
            AccountRequest::RemoveEmail => {
                self.remove_email(transaction, by, context).await?;
                None
            }
            AccountRequest::EndSession { id } => {
                end_session(transaction, id, by).await?;
                None
            }
            AccountRequest::EndGrant { id } => {
                end_grant(transaction, &id, by).await?;
                None
            }
            // Any standard session may do this: someone whose phone is gone has no better session at hand.
            AccountRequest::EndOtherSessions => {
                transaction.revoke(Cause::OtherSessions, by).await?;
                None
            }
        })
    }
}

async fn end_session(
    transaction: &mut Transaction<'_>,
    token: TokenHash,
    by: Principal<'_>,
) -> Result<(), Error> {
    let target = transaction.read().session(token).await?;
    if let Some(target) = target.filter(|session| session.account().id == by.account_id()) {
        by.may(Action::End(&target))?;
    }
    if transaction.revoke(Cause::Session(token, SessionEnding::AccountPage), by).await? {
        // Unlike a logout, ending a session from elsewhere says that its browser is not trusted.
        transaction.forget_browser(by, |browser| browser.session == Some(token)).await?;
    }
    Ok(())
}

async fn end_grant(
    transaction: &mut Transaction<'_>,
    id: &str,
    by: Principal<'_>,
) -> Result<(), Error> {
    let grants = transaction.read().grants_of(by.account_id(), i64::MAX).await?;
    let Some(grant) = grants.into_iter().find(|grant| grant.id == id) else { return Ok(()) };
    if let Some(session) = transaction.read().session(grant.session).await? {
        by.may(Action::End(&session))?;
    }
    let client = transaction.read().client(&grant.client_id).await?;
    let application = client.map(|client| client.settings.name);
    transaction.end_grant(&grant, GrantEnding::ByAccountHolder { application }).await
}
