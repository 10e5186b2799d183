//! What the account page does.

use std::{sync::Arc, time::Duration};

use axum::{Json, extract::State, http::HeaderMap};
use crosslogin_protocol::{ErrorCode, TokenHash};
use serde::Deserialize;
use tokio::time::timeout;

use super::{Accounts, email::Asker, overview::Overview};
use crate::{
    audit::Event,
    authority::{Action, Cause, Principal, SessionRecord},
    error::Error,
    http::{Body, Peer},
    names,
    reason::Reason,
    store::{RememberedBrowser, Transaction},
    words::Language,
};

/// Behind the same session's other actions.
const LONGEST_WAIT: Duration = Duration::from_secs(5);

#[derive(Deserialize, utoipa::ToSchema)]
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
    SetEmail { email: String },
    ProveEmail { code: String },
    RemoveEmail,
}

/// An event's kind and detail, if anything has changed and is not recorded yet.
type Outcome = Option<(&'static str, String)>;

/// Every action answers with the account as it then is.
pub(crate) async fn act(
    State(accounts): State<Arc<Accounts>>,
    peer: Peer,
    headers: HeaderMap,
    Body(action): Body<AccountRequest>,
) -> Result<Json<Overview>, Error> {
    let presented = accounts.sessions.required(&headers).await?;
    if !matches!(action, AccountRequest::Show) {
        // These can be done and undone without end, with an event each time.
        if matches!(
            action,
            AccountRequest::RenameCredential { .. }
                | AccountRequest::RequirePairing { .. }
                | AccountRequest::CountNear { .. }
        ) {
            accounts.limits.charge_edit(presented.token_hash)?;
        }
        let account_id = &presented.account().id;
        let turn = timeout(LONGEST_WAIT, accounts.by_session.turn(presented.token_hash)).await;
        let turn = turn.map_err(|_| Error::of(ErrorCode::Unavailable))?;
        let (mut transaction, now) =
            (accounts.store.begin(account_id).await?, accounts.system.now());
        drop(turn);
        let (session, credential_set) =
            transaction.reread_session_with_credentials(&presented, now).await?;
        let by = Principal::of(&session, &credential_set);
        let asker = Asker { peer: &peer, language: Language::asked_for(&headers) };
        let outcome = accounts.apply(&mut transaction, action, &session, by, asker).await?;
        if let Some((kind, detail)) = outcome {
            transaction.record(Event::new(kind, account_id, &detail, now)).await?;
        }
        transaction.commit().await?;
    }
    accounts.overview(&presented, accounts.sessions.known_token(&headers)).await.map(Json)
}

impl Accounts {
    async fn apply(
        &self,
        transaction: &mut Transaction<'_>,
        action: AccountRequest,
        session: &SessionRecord,
        by: Principal<'_>,
        asker: Asker<'_>,
    ) -> Result<Outcome, Error> {
        let (credential_set, from) = (by.credential_set, format!("from {}", session.grant.browser));
        let credential = |id: &str| {
            let missing = || Error::from(Reason::NoCredential);
            credential_set.get(id).ok_or_else(missing)
        };
        Ok(match action {
            AccountRequest::Show => None,
            AccountRequest::RenameCredential { id, label } => {
                let (old, label) = (credential(&id)?, names::chosen(&label)?);
                by.may(Action::Change(old))?;
                transaction.rename_credential(&id, &label).await?;
                (old.label != label)
                    .then(|| ("credential_renamed", format!("{} → {label}", old.label)))
            }
            AccountRequest::RemoveCredential { id } => {
                let target = credential(&id)?;
                by.may(Action::Change(target))?;
                let ended = credential_set.with_derived([target]);
                credential_set.check_removable(target, &self.settings.methods)?;
                transaction.end_credentials(&ended, by).await?;
                let labels: Vec<_> = ended.iter().map(|it| it.label.as_str()).collect();
                Some(("credential_removed", labels.join(", ")))
            }
            AccountRequest::ConfirmCredential { id } => {
                by.may(Action::Confirm)?;
                let target = credential(&id)?;
                transaction.confirm_credential(&id).await?;
                credential_set
                    .provisional_until(target)
                    .map(|_| ("credential_confirmed", target.label.clone()))
            }
            AccountRequest::RemoveApp { id } => {
                by.may(Action::ChangeLoginPolicy)?;
                let apps = transaction.read().apps_of(&credential_set.account_id).await?;
                transaction.revoke(Cause::App(id), by).await?;
                apps.into_iter().find(|it| it.id == id).map(|it| ("app_removed", it.label))
            }
            AccountRequest::RequirePairing { required } => {
                by.may(Action::ChangeLoginPolicy)?;
                let kind = if required { "pairing_required" } else { "pairing_optional" };
                transaction.revoke(Cause::LoginPolicy, by).await?;
                transaction
                    .require_pairing(&credential_set.account_id, required)
                    .await?
                    .then(|| (kind, String::new()))
            }
            // Any session may, since it only adds a step to a login.
            AccountRequest::ForgetBrowser { id } => {
                forget(transaction, by, |it| it.id == id).await?.map(|it| ("browser_forgotten", it))
            }
            AccountRequest::CountNear { counted } => {
                by.may(Action::ChangeLoginPolicy)?;
                let kind = if counted { "near_counted" } else { "near_ignored" };
                transaction.revoke(Cause::LoginPolicy, by).await?;
                let changed =
                    transaction.ignore_same_network(&credential_set.account_id, !counted).await?;
                changed.then(|| (kind, String::new()))
            }
            AccountRequest::SetEmail { email } => {
                self.set_email(transaction, &email, by, asker).await.map(|()| None)?
            }
            AccountRequest::ProveEmail { code } => {
                self.prove_email(transaction, &code, credential_set, asker).await.map(|()| None)?
            }
            AccountRequest::RemoveEmail => {
                self.remove_email(transaction, by, asker).await.map(|()| None)?
            }
            AccountRequest::EndSession { id } => {
                let target = transaction.read().session(id).await?;
                if let Some(target) =
                    target.filter(|it| it.account().id == credential_set.account_id)
                {
                    by.may(Action::End(&target))?;
                }
                let ended = transaction.revoke(Cause::Session(id), by).await?;
                if ended {
                    // Unlike a logout, this says that the browser is not to be trusted.
                    forget(transaction, by, |it| it.session == Some(id)).await?;
                }
                ended.then_some(("session_ended", from))
            }
            AccountRequest::EndGrant { id } => {
                end_grant(transaction, &id, by).await?.map(|it| ("grant_ended", it))
            }
            // Any session may: someone whose phone is gone has nothing better at hand.
            AccountRequest::EndOtherSessions => transaction
                .revoke(Cause::OtherSessions, by)
                .await?
                .then_some(("other_sessions_ended", from)),
        })
    }
}

/// Gives the label of the known browser that `is_it` picks, if there was one.
async fn forget(
    transaction: &mut Transaction<'_>,
    by: Principal<'_>,
    is_it: impl FnMut(&RememberedBrowser) -> bool,
) -> Result<Option<String>, Error> {
    let browsers = transaction.read().browsers_of(&by.credential_set.account_id).await?;
    let Some(browser) = browsers.into_iter().find(is_it) else { return Ok(None) };
    transaction.revoke(Cause::Browser(browser.id), by).await.map(|_| Some(browser.label))
}

/// Gives the name of its client, if the account had such a grant.
async fn end_grant(
    transaction: &mut Transaction<'_>,
    id: &str,
    by: Principal<'_>,
) -> Result<Option<String>, Error> {
    let grants = transaction.read().grants_of(&by.credential_set.account_id, i64::MAX).await?;
    let Some(grant) = grants.into_iter().find(|it| it.id == id) else { return Ok(None) };
    if let Some(session) = transaction.read().session(grant.session).await? {
        by.may(Action::End(&session))?;
    }
    transaction.end_grant(&grant).await?;
    Ok(transaction.read().client(&grant.client_id).await?.map(|it| it.settings.name))
}
