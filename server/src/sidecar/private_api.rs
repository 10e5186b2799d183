//! For a service that authenticates the app itself, and leaves the rest of the login to us.

use std::{net::IpAddr, sync::Arc};

use axum::{
    Json,
    extract::{FromRef, FromRequestParts, State},
    http::request::Parts,
};
use crosslogin_protocol::{
    ErrorCode, SessionId, TokenHash,
    message::{Account, Authenticated},
    text::is_disruptive,
};
use serde::{Deserialize, Serialize};

use crate::{
    authority::{Cause, Identity, Principal},
    error::Error,
    events::{AuditEvent, Subject},
    flow::Logins,
    http::{Body, Peer, bearer},
    sessions::pairing::{EnrolApp, Enrolments, Paired},
    settings::Settings,
    store::Store,
    system::System,
};

/// Proof that the request has the key, with which anyone can log in as anyone.
pub(crate) struct KeyHolder;

impl<S: Sync> FromRequestParts<S> for KeyHolder
where
    Arc<Settings>: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Error> {
        match (Arc::<Settings>::from_ref(state).api_key, bearer(&parts.headers)) {
            (Some(key), Some(given)) if key == TokenHash::of(given) => Ok(Self),
            (Some(_), _) => {
                Err(Error::new(ErrorCode::NoSession, "Send the API key as a bearer token."))
            }
            (None, _) => {
                Err(Error::new(ErrorCode::NotFound, "The private API is off: it has no key."))
            }
        }
    }
}

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct Vouch {
    session_id: SessionId,
    account: Account,
    display_name: Option<String>,
    email: Option<String>,
    #[serde(default)]
    groups: Vec<String>,
    /// The app's, for `same_network`.
    #[schema(value_type = Option<String>)]
    address: Option<IpAddr>,
    /// As the app sent them.
    #[serde(flatten)]
    paired: Paired,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum VouchReply {
    Authenticated(Authenticated),
}

pub(crate) async fn authenticated(
    State(logins): State<Arc<Logins>>,
    _: KeyHolder,
    Body(vouch): Body<Vouch>,
) -> Result<Json<VouchReply>, Error> {
    let Vouch { session_id, account, display_name, email, groups, address, paired } = vouch;
    let method = "the service's own login".to_owned();
    let (identity, as_of) = (checked(account)?, Some(logins.store.read().revision().await?));
    let identity = Identity { display_name, email, groups, method, as_of, ..identity };
    let login = logins.authenticate(session_id, identity, &paired, &Peer::at(address)).await?;
    Ok(Json(VouchReply::Authenticated(login)))
}

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct Enrolment {
    account: Account,
    #[serde(flatten)]
    request: EnrolApp,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum EnrolAppReply {
    Enrolled { pairing_token: String },
}

/// The service must have logged the app in directly, and not from a login link.
pub(crate) async fn enrol_app(
    State(enrolments): State<Arc<Enrolments>>,
    _: KeyHolder,
    Body(Enrolment { account, request }): Body<Enrolment>,
) -> Result<Json<EnrolAppReply>, Error> {
    let pairing_token =
        enrolments.enrol_app(checked(account)?, "An app of the service's", request).await?;
    Ok(Json(EnrolAppReply::Enrolled { pairing_token }))
}

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct EndSessions {
    account_id: String,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum EndSessionsReply {
    SessionsEnded,
}

/// For a service whose own account has got a new password, or has been closed.
pub(crate) async fn end_sessions(
    State(store): State<Arc<Store>>,
    State(system): State<Arc<System>>,
    _: KeyHolder,
    Body(EndSessions { account_id }): Body<EndSessions>,
) -> Result<Json<EndSessionsReply>, Error> {
    check("id", &account_id)?;
    let mut transaction = store.begin(&account_id).await?;
    let credential_set = transaction.read().credential_set(&account_id, system.now()).await?;
    let (by, offspring) =
        (Principal::privileged(&credential_set), credential_set.derived_from_service_logins());
    transaction.revoke(Cause::Service, by).await?;
    if !offspring.is_empty() {
        transaction.end_credentials(&offspring, by).await?;
    }
    for credential in offspring {
        let event = AuditEvent::CredentialRemoved { labels: vec![credential.label.clone()] };
        transaction.record(Subject::id(&account_id), event);
    }
    transaction.commit().await?;
    Ok(Json(EndSessionsReply::SessionsEnded))
}

fn checked(account: Account) -> Result<Identity, Error> {
    check("id", &account.id)?;
    check("name", &account.name).map(|()| account.into())
}

fn check(field: &str, text: &str) -> Result<(), Error> {
    if text.is_empty() || text.len() > 256 || text.trim() != text || text.contains(is_disruptive) {
        let rule = "1 to 256 bytes, with no control characters and no spaces around them";
        return Err(Error::invalid(format!("The account's {field} must have {rule}.")));
    }
    Ok(())
}
