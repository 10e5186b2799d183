//! The private API, for a service that authenticates people itself and leaves the rest of a
//! cross-device login to this server (`docs/private-api.md`).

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

/// An extractor that requires the API key. Whoever has that key can log in to any account.
pub(crate) struct RequireApiKey;

impl<S: Sync> FromRequestParts<S> for RequireApiKey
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

/// The service's statement that it has authenticated the person for a cross-device login.
#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct Vouch {
    session_id: SessionId,
    account: Account,
    display_name: Option<String>,
    email: Option<String>,
    #[serde(default)]
    groups: Vec<String>,
    /// The app's IP address, from which `same_network` is computed.
    #[schema(value_type = Option<String>)]
    address: Option<IpAddr>,
    /// The pairing fields, exactly as the app sent them.
    #[serde(flatten)]
    paired: Paired,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum VouchReply {
    Authenticated(Authenticated),
}

/// Records that the service has authenticated the person for a cross-device login.
pub(crate) async fn authenticated(
    State(logins): State<Arc<Logins>>,
    _: RequireApiKey,
    Body(vouch): Body<Vouch>,
) -> Result<Json<VouchReply>, Error> {
    let Vouch { session_id, account, display_name, email, groups, address, paired } = vouch;
    let method = "the service's own login".to_owned();
    let identity = identity_of(account)?;
    let as_of = Some(logins.store.read().revision().await?);
    let identity = Identity { display_name, email, groups, method, as_of, ..identity };
    let peer = Peer::at(address, &logins.settings);
    let login = logins.authenticate(session_id, identity, &paired, &peer).await?;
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

/// Enrols an app for pairing. The service must have authenticated the app by a same-device login,
/// because a cross-device login may have come through a phishing relay.
pub(crate) async fn enrol_app(
    State(enrolments): State<Arc<Enrolments>>,
    _: RequireApiKey,
    Body(Enrolment { account, request }): Body<Enrolment>,
) -> Result<Json<EnrolAppReply>, Error> {
    let pairing_token =
        enrolments.enrol_app(identity_of(account)?, "An app of the service's", request).await?;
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

/// Revokes all of an account's access, and the credentials derived from the service's login. A
/// service calls this when one of its accounts changes its password or is closed.
pub(crate) async fn end_sessions(
    State(store): State<Arc<Store>>,
    State(system): State<Arc<System>>,
    _: RequireApiKey,
    Body(EndSessions { account_id }): Body<EndSessions>,
) -> Result<Json<EndSessionsReply>, Error> {
    check_field("id", &account_id)?;
    let mut transaction = store.begin(&account_id).await?;
    let credential_set = transaction.read().credential_set(&account_id, system.now()).await?;
    let by = Principal::privileged(&credential_set);
    let derived = credential_set.derived_from_service_logins();
    transaction.revoke(Cause::Service, by).await?;
    if !derived.is_empty() {
        transaction.end_credentials(&derived, by).await?;
    }
    for credential in derived {
        let event = AuditEvent::CredentialRemoved { labels: vec![credential.label.clone()] };
        transaction.record(Subject::id(&account_id), event);
    }
    transaction.commit().await?;
    Ok(Json(EndSessionsReply::SessionsEnded))
}

pub(crate) fn identity_of(account: Account) -> Result<Identity, Error> {
    check_field("id", &account.id)?;
    check_field("name", &account.name).map(|()| account.into())
}

fn check_field(field: &str, text: &str) -> Result<(), Error> {
    if text.is_empty() || text.len() > 256 || text.trim() != text || text.contains(is_disruptive) {
        let rule = "1 to 256 bytes, with no control characters and no spaces around them";
        return Err(Error::invalid(format!("The account's {field} must have {rule}.")));
    }
    Ok(())
}
