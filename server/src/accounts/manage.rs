//! What the account page reads and does.

use std::sync::Arc;

use axum::{Json, extract::State, http::HeaderMap};
use crosslogin_protocol::{ErrorCode, TokenHash};
use serde::Deserialize;
use serde_json::{Value, json};

use super::Accounts;
use crate::{audit::Event, authority::SessionRecord, error::Error, http::Body, names};

#[derive(Deserialize, utoipa::ToSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
pub(crate) enum Action {
    Show,
    RenameCredential { id: String, label: String },
    RemoveCredential { id: String },
    EndSession { id: TokenHash },
    EndOtherSessions,
    RemoveApp { id: TokenHash },
    RequirePairing { required: bool },
}

/// Every action answers with the account as it then is.
pub(crate) async fn act(
    State(accounts): State<Arc<Accounts>>,
    headers: HeaderMap,
    Body(action): Body<Action>,
) -> Result<Json<Value>, Error> {
    let session = accounts.sessions.required(&headers).await?;
    let (store, now, account_id) = (&accounts.store, accounts.system.now(), &session.account().id);
    let event = |kind, detail: &str| Event::new(kind, account_id, detail, now);
    let browser = &session.grant.browser;
    match action {
        Action::Show => {}
        Action::RenameCredential { id, label } => {
            session.require_recent_direct_login(now)?;
            let (old, label) =
                (label_of(&accounts, account_id, &id).await?, names::chosen(&label)?);
            let event = event("credential_renamed", &format!("{old} → {label}"));
            store.rename_credential(&id, &label, &event).await?;
        }
        Action::RemoveCredential { id } => {
            session.require_recent_direct_login(now)?;
            let event = event("credential_removed", &label_of(&accounts, account_id, &id).await?);
            store.remove_credential(&id, &accounts.settings.methods, &event).await?;
        }
        Action::RemoveApp { id } => {
            session.require_recent_direct_login(now)?;
            store.remove_app(id, &event("app_removed", "")).await?;
        }
        Action::RequirePairing { required } => {
            session.require_recent_direct_login(now)?;
            let kind = if required { "pairing_required" } else { "pairing_optional" };
            store.require_pairing(required, &event(kind, "")).await?;
        }
        // Any session may end others: someone whose phone is gone has nothing better at hand.
        Action::EndSession { id } => {
            store.end_session(id, &event("session_ended", &format!("from {browser}"))).await?;
        }
        Action::EndOtherSessions => {
            let event = event("other_sessions_ended", &format!("from {browser}"));
            store.end_other_sessions(session.token_hash, &event).await?;
        }
    }
    overview(&accounts, &session).await.map(Json)
}

async fn label_of(accounts: &Accounts, account_id: &str, id: &str) -> Result<String, Error> {
    let found = accounts.store.credentials_of(account_id).await?.into_iter().find(|it| it.id == id);
    let missing = || Error::new(ErrorCode::NotFound, "This account has no such credential.");
    Ok(found.ok_or_else(missing)?.label)
}

async fn overview(accounts: &Accounts, current: &SessionRecord) -> Result<Value, Error> {
    let (now, account) = (accounts.system.now(), current.account());
    let mut sessions = Vec::new();
    for session in accounts.store.read().sessions_of(&account.id, 200).await? {
        if accounts.sessions.lasts(&session, now) {
            let grant = &session.grant;
            sessions.push(json!({
                "id": session.token_hash, "current": session.token_hash == current.token_hash,
                "browser": grant.browser, "method": grant.identity.method, "direct": grant.direct,
                "credential": grant.identity.credential,
                "created_at": session.created_at, "used_at": session.used_at,
            }));
        }
    }
    let events = accounts.store.read().events(&account.id).await?;
    let apps = accounts.store.apps_of(&account.id).await?.into_iter();
    let apps = apps.map(|(id, label, at)| json!({"id": id, "label": label, "created_at": at}));
    let (required, _) = accounts.store.enrolment(&account.id, None).await?;
    Ok(json!({
        "apps": apps.collect::<Vec<_>>(), "pairing_required": required,
        "service_requires_pairing": accounts.settings.require_pairing, "methods": accounts.settings.methods,
        "status": "account", "account": account, "email": current.grant.identity.email,
        "may_change": current.require_recent_direct_login(now).is_ok(),
        "may_enrol": current.may_enrol(now),
        "credentials": accounts.store.credentials_of(&account.id).await?,
        "sessions": sessions, "events": events,
    }))
}
