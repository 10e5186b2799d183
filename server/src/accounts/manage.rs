//! What the account page does.

use std::{sync::Arc, time::Duration};

use axum::{Json, extract::State, http::HeaderMap};
use crosslogin_protocol::{ErrorCode, TokenHash};
use serde::Deserialize;
use tokio::time::timeout;

use super::{Accounts, email::Asker, overview::Overview};
use crate::{
    audit::Event,
    authority::{Cause, Deed, SessionRecord, Standing},
    error::Error,
    http::{Body, Peer},
    names,
    reason::Reason,
    store::{KnownBrowser, Transaction},
    words::Language,
};

/// Behind the same session's other actions.
const LONGEST_WAIT: Duration = Duration::from_secs(5);

#[derive(Deserialize, utoipa::ToSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
pub(crate) enum Action {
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
    Body(action): Body<Action>,
) -> Result<Json<Overview>, Error> {
    let presented = accounts.sessions.required(&headers).await?;
    if !matches!(action, Action::Show) {
        // These can be done and undone without end, with an event each time.
        if matches!(
            action,
            Action::RenameCredential { .. }
                | Action::RequirePairing { .. }
                | Action::CountNear { .. }
        ) {
            accounts.limits.charge_edit(presented.token_hash)?;
        }
        let account_id = &presented.account().id;
        let turn = timeout(LONGEST_WAIT, accounts.by_session.turn(presented.token_hash)).await;
        let turn = turn.map_err(|_| Error::of(ErrorCode::Unavailable))?;
        let (mut transaction, now) =
            (accounts.store.begin(account_id).await?, accounts.system.now());
        drop(turn);
        let (session, keyring) = transaction.acting(&presented, now).await?;
        let by = Standing::of(&session, &keyring);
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
        action: Action,
        session: &SessionRecord,
        by: Standing<'_>,
        asker: Asker<'_>,
    ) -> Result<Outcome, Error> {
        let (keyring, from) = (by.keyring, format!("from {}", session.grant.browser));
        let credential = |id: &str| {
            let missing = || Error::from(Reason::NoCredential);
            keyring.get(id).ok_or_else(missing)
        };
        Ok(match action {
            Action::Show => None,
            Action::RenameCredential { id, label } => {
                let (old, label) = (credential(&id)?, names::chosen(&label)?);
                by.may(Deed::Change(old))?;
                transaction.rename_credential(&id, &label).await?;
                (old.label != label)
                    .then(|| ("credential_renamed", format!("{} → {label}", old.label)))
            }
            Action::RemoveCredential { id } => {
                let target = credential(&id)?;
                by.may(Deed::Change(target))?;
                let ended = keyring.with_offspring([target]);
                keyring.keeps_a_way_in(target, &self.settings.methods)?;
                transaction.end_credentials(&ended, by).await?;
                let labels: Vec<_> = ended.iter().map(|it| it.label.as_str()).collect();
                Some(("credential_removed", labels.join(", ")))
            }
            Action::ConfirmCredential { id } => {
                by.may(Deed::Confirm)?;
                let target = credential(&id)?;
                transaction.confirm_credential(&id).await?;
                keyring.probation(target).map(|_| ("credential_confirmed", target.label.clone()))
            }
            Action::RemoveApp { id } => {
                by.may(Deed::ChangePairing)?;
                let apps = transaction.read().apps_of(&keyring.account_id).await?;
                transaction.revoke(Cause::App(id), by).await?;
                apps.into_iter().find(|it| it.id == id).map(|it| ("app_removed", it.label))
            }
            Action::RequirePairing { required } => {
                by.may(Deed::ChangePairing)?;
                let kind = if required { "pairing_required" } else { "pairing_optional" };
                transaction.revoke(Cause::Pairing, by).await?;
                transaction
                    .require_pairing(&keyring.account_id, required)
                    .await?
                    .then(|| (kind, String::new()))
            }
            // Any session may, since it only adds a step to a login.
            Action::ForgetBrowser { id } => {
                forget(transaction, by, |it| it.id == id).await?.map(|it| ("browser_forgotten", it))
            }
            Action::CountNear { counted } => {
                by.may(Deed::ChangePairing)?;
                let kind = if counted { "near_counted" } else { "near_ignored" };
                transaction.revoke(Cause::Pairing, by).await?;
                let changed = transaction.ignore_near(&keyring.account_id, !counted).await?;
                changed.then(|| (kind, String::new()))
            }
            Action::SetEmail { email } => {
                self.set_email(transaction, &email, by, asker).await.map(|()| None)?
            }
            Action::ProveEmail { code } => {
                self.prove_email(transaction, &code, keyring, asker).await.map(|()| None)?
            }
            Action::RemoveEmail => {
                self.remove_email(transaction, by, asker).await.map(|()| None)?
            }
            Action::EndSession { id } => {
                let target = transaction.read().session(id).await?;
                if let Some(target) = target.filter(|it| it.account().id == keyring.account_id) {
                    by.may(Deed::End(&target))?;
                }
                let ended = transaction.revoke(Cause::Session(id), by).await?;
                if ended {
                    // Unlike a logout, this says that the browser is not to be trusted.
                    forget(transaction, by, |it| it.session == Some(id)).await?;
                }
                ended.then_some(("session_ended", from))
            }
            Action::EndGrant { id } => {
                end_grant(transaction, &id, by).await?.map(|it| ("grant_ended", it))
            }
            // Any session may: someone whose phone is gone has nothing better at hand.
            Action::EndOtherSessions => transaction
                .revoke(Cause::Others, by)
                .await?
                .then_some(("other_sessions_ended", from)),
        })
    }
}

/// Gives the label of the known browser that `is_it` picks, if there was one.
async fn forget(
    transaction: &mut Transaction<'_>,
    by: Standing<'_>,
    is_it: impl FnMut(&KnownBrowser) -> bool,
) -> Result<Option<String>, Error> {
    let browsers = transaction.read().browsers_of(&by.keyring.account_id).await?;
    let Some(browser) = browsers.into_iter().find(is_it) else { return Ok(None) };
    transaction.revoke(Cause::Browser(browser.id), by).await.map(|_| Some(browser.label))
}

/// Gives the name of its client, if the account had such a grant.
async fn end_grant(
    transaction: &mut Transaction<'_>,
    id: &str,
    by: Standing<'_>,
) -> Result<Option<String>, Error> {
    let grants = transaction.read().grants_of(&by.keyring.account_id, i64::MAX).await?;
    let Some(grant) = grants.into_iter().find(|it| it.id == id) else { return Ok(None) };
    if let Some(session) = transaction.read().session(grant.session).await? {
        by.may(Deed::End(&session))?;
    }
    transaction.end_grant(&grant).await?;
    Ok(transaction.read().client(&grant.client_id).await?.map(|it| it.settings.name))
}
