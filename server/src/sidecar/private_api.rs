//! For a service that authenticates the app itself, and leaves the rest of the login to us.

use std::{net::IpAddr, sync::Arc};

use axum::{
    Json,
    extract::{FromRef, FromRequestParts, State},
    http::request::Parts,
};
use crosslogin_protocol::{
    ErrorCode, SessionId, TokenHash,
    message::{Account, LoginReply},
    text::is_disruptive,
};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{
    authority::Identity,
    error::Error,
    flow::{self, Logins},
    http::{Body, Peer, bearer},
    pairing::{EnrolApp, Enrolments, Paired},
    settings::Settings,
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

pub(crate) async fn authenticated(
    State(logins): State<Arc<Logins>>,
    _: KeyHolder,
    Body(vouch): Body<Vouch>,
) -> Result<Json<LoginReply>, Error> {
    let Vouch { session_id, account, display_name, email, groups, address, paired } = vouch;
    check(&account)?;
    let method = "the service's own login".to_owned();
    let identity = Identity { display_name, email, groups, method, ..account.into() };
    flow::authenticate(&logins, session_id, identity, &paired, &Peer::at(address)).await
}

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct Enrolment {
    account: Account,
    #[serde(flatten)]
    request: EnrolApp,
}

/// The service must have logged the app in directly, and not from a login link.
pub(crate) async fn enrol_app(
    State(enrolments): State<Arc<Enrolments>>,
    _: KeyHolder,
    Body(Enrolment { account, request }): Body<Enrolment>,
) -> Result<Json<Value>, Error> {
    check(&account)?;
    let token = enrolments.enrol_app(&account.id, "An app of the service's", request).await?;
    Ok(Json(json!({"status": "enrolled", "pairing_token": token})))
}

fn check(account: &Account) -> Result<(), Error> {
    let unfit = |text: &String| {
        text.is_empty() || text.len() > 256 || text.trim() != text || text.contains(is_disruptive)
    };
    if [&account.id, &account.name].into_iter().any(unfit) {
        let rule = "1 to 256 bytes, with no control characters and no spaces around them";
        return Err(Error::invalid(format!("The account's id and name must each have {rule}.")));
    }
    Ok(())
}
