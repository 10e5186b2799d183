//! Words an account page's request for the phone, and asks the phone to confirm it.

use std::sync::Arc;

use axum::{Json, extract::State, http::HeaderMap};
use crosslogin_protocol::{ErrorCode, TokenHash};
use serde::Deserialize;

use super::{Accounts, PASSKEY, manage::AccountRequest};
use crate::{
    authority::{Action, CredentialRecord, CredentialSet, Principal, SessionRecord},
    error::{Error, Reason},
    http::Body,
    mail,
    sessions::confirmations::{ConfirmationView, request_hash},
    values::{names, wording::Wording},
};

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct AddCredential {
    /// The method of the credential that the session wants to add at `register`.
    method: Option<String>,
}

impl AccountRequest {
    pub(super) fn hash(&self) -> Result<TokenHash, Error> {
        request_hash("account", self)
    }
}

/// Returns the request by which a session adds a credential of this method.
pub(super) fn adding(method: &str) -> Result<TokenHash, Error> {
    request_hash("register", &method)
}

/// Refuses to let a confirmation replace the account's last full credentials. The phone cannot see
/// the new secret, and a remote logout could not take the only credential away again.
pub(super) fn ensure_another_way_in(
    credential_set: &CredentialSet,
    method: &str,
) -> Result<(), Reason> {
    let is_other = |credential: &CredentialRecord| {
        credential.method != method && credential_set.provisional_until(credential).is_none()
    };
    let credentials = &credential_set.credentials;
    match credentials.iter().any(is_other) || credentials.iter().all(|kept| kept.method != method) {
        true => Ok(()),
        false => Err(Reason::OnlyWayIn),
    }
}

pub(crate) async fn ask(
    State(accounts): State<Arc<Accounts>>,
    headers: HeaderMap,
    Body(request): Body<AccountRequest>,
) -> Result<Json<ConfirmationView>, Error> {
    let session = accounts.sessions.required(&headers).await?;
    // The text names the account's credentials and sessions, and the browser can read the text too.
    if !matches!(request, AccountRequest::Show) && !accounts.is_page_open(&session).await? {
        return Err(Reason::PageClosed.into());
    }
    let credential_set =
        accounts.store.read().credential_set(&session.account().id, accounts.system.now()).await?;
    let wording =
        accounts.word(&request, Principal::of(&session, &credential_set).if_confirmed()).await?;
    let asked = (request.hash()?, wording);
    accounts
        .sessions
        .ask_for_page(&accounts.limits, (&session, &headers), "account", asked)
        .await
        .map(Json)
}

pub(crate) async fn ask_to_add(
    State(accounts): State<Arc<Accounts>>,
    headers: HeaderMap,
    Body(AddCredential { method }): Body<AddCredential>,
) -> Result<Json<ConfirmationView>, Error> {
    let session = accounts.sessions.required(&headers).await?;
    let credential_set =
        accounts.store.read().credential_set(&session.account().id, accounts.system.now()).await?;
    Principal::of(&session, &credential_set).if_confirmed().may(Action::AddCredential)?;
    let method = method.as_deref().unwrap_or(PASSKEY);
    let wording = match method {
        _ if !accounts.settings.methods.iter().any(|offered| offered == method) => {
            let names = accounts.settings.methods.join(", ");
            return Err(Error::invalid(format!("The method must be one of: {names}.")));
        }
        PASSKEY => Wording::new("add_passkey", &[]),
        "password" => Wording::new("set_password", &[]),
        _ => Wording::new("add_credential", &[("method", method)]),
    };
    if method != PASSKEY {
        ensure_another_way_in(&credential_set, method)?;
    }
    let asked = (adding(method)?, wording);
    accounts
        .sessions
        .ask_for_page(&accounts.limits, (&session, &headers), "account", asked)
        .await
        .map(Json)
}

impl Accounts {
    /// Returns whether the session may read the account page. A borrowed session may only while the
    /// phone's confirmation of that lasts.
    pub(super) async fn is_page_open(&self, session: &SessionRecord) -> Result<bool, Error> {
        Ok(!session.grant.is_borrowed()
            || self
                .sessions
                .confirmed(&mut self.store.read(), session, AccountRequest::Show.hash()?)
                .await?
                .is_some())
    }

    /// Refuses a request that a confirmation would not allow, so that nobody confirms in vain.
    async fn word(&self, request: &AccountRequest, by: Principal<'_>) -> Result<Wording, Error> {
        let account_id = by.account_id();
        let reader = &mut self.store.read();
        let gone = || Error::of(ErrorCode::NotFound);
        let about_credential = |key, id: &str| {
            let target = by.credential_set.get(id).ok_or(Reason::NoCredential)?;
            by.may(Action::Change(target))?;
            Ok::<_, Error>(Wording::new(key, &[("name", &target.label)]))
        };
        let tightening = |key, tightens| {
            by.may(Action::changing_login_policy(tightens)).map(|()| Wording::new(key, &[]))
        };
        let named = |key, name: Option<String>| {
            name.map(|name| Wording::new(key, &[("name", &name)])).ok_or_else(gone)
        };
        Ok(match request {
            AccountRequest::Show => Wording::new("show_account", &[]),
            AccountRequest::RenameCredential { id, label } => {
                about_credential("rename_credential", id)?
                    .and("new_name", &[("name", &names::chosen(label)?)])
            }
            AccountRequest::RemoveCredential { id } => about_credential("remove_credential", id)?,
            AccountRequest::ConfirmCredential { id } => about_credential("confirm_credential", id)?,
            AccountRequest::EndSession { id } => {
                let target =
                    reader.session(*id).await?.filter(|target| target.account().id == account_id);
                named("end_session", target.map(|target| target.grant.browser))?
            }
            AccountRequest::EndOtherSessions => Wording::new("end_other_sessions", &[]),
            AccountRequest::EndGrant { id } => {
                let grants = reader.grants_of(account_id, i64::MAX).await?;
                let grant = grants.into_iter().find(|grant| grant.id == *id).ok_or_else(gone)?;
                let client = reader.client(&grant.client_id).await?.ok_or_else(gone)?;
                let place = grant.label.or(grant.browser).unwrap_or_default();
                Wording::new("end_grant", &[("name", &client.settings.name), ("place", &place)])
            }
            AccountRequest::RemoveApp { id } => {
                let app = reader.apps_of(account_id).await?.into_iter().find(|app| app.id == *id);
                named("remove_app", app.map(|app| app.label))?
            }
            AccountRequest::ForgetBrowser { id } => {
                let browsers = reader.browsers_of(account_id).await?;
                let browser = browsers.into_iter().find(|browser| browser.id == *id);
                named("forget_browser", browser.map(|browser| browser.label))?
            }
            AccountRequest::RequirePairing { required } => {
                tightening("require_pairing", *required)?
            }
            AccountRequest::CountNear { counted } => tightening("ignore_near", !counted)?,
            AccountRequest::KnownBrowsersOnly { only } => tightening("known_browsers_only", *only)?,
            AccountRequest::SetEmail { email } => {
                by.may(Action::ChangeEmail)?;
                let email = mail::recipient(&self.settings, email)?;
                let account = reader.account(account_id).await?;
                if account
                    .is_some_and(|account| account.email_unconfirmed && account.has_email(email))
                {
                    by.may(Action::ConfirmGivenEmail)?;
                }
                Wording::new("set_email", &[("email", email)])
            }
            AccountRequest::ProveEmail { .. } => {
                let pending =
                    reader.email_verification_of(account_id, by.credential_set.now).await?;
                Wording::new(
                    "set_email",
                    &[("email", &pending.ok_or(Error::of(ErrorCode::CodeExpired))?.email)],
                )
            }
            AccountRequest::RemoveEmail => {
                by.may(Action::ChangeEmail)?;
                Wording::new("remove_email", &[])
            }
        })
    }
}
