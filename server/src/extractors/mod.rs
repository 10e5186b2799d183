//! The extractors that tell a service's own handlers who sent a request.

mod confirmation;
mod current_session;
mod require_login;

use axum::{
    extract::{FromRef, FromRequestParts, OptionalFromRequestParts},
    http::request::Parts,
    response::Response,
};

pub use self::{current_session::CurrentSession, require_login::RequireLogin};
use crate::{
    error::Error, http::Peer, methods::webidentity::WebIdentityUser, service::Crosslogin,
    sessions::LoggedIn,
};

impl<S: Sync> OptionalFromRequestParts<S> for LoggedIn
where
    Crosslogin: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Option<Self>, Error> {
        let session =
            <CurrentSession as OptionalFromRequestParts<S>>::from_request_parts(parts, state)
                .await?;
        Ok(session.map(|session| Self(session.account().clone())))
    }
}

impl<S: Sync> FromRequestParts<S> for LoggedIn
where
    Crosslogin: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Error> {
        let session =
            <CurrentSession as FromRequestParts<S>>::from_request_parts(parts, state).await?;
        Ok(Self(session.account().clone()))
    }
}

impl<S: Sync> FromRequestParts<S> for WebIdentityUser
where
    Crosslogin: FromRef<S>,
{
    type Rejection = Response;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Self, Response> {
        let crosslogin = Crosslogin::from_ref(state);
        let parts = crosslogin.parts();
        let peer = Peer::of(request, &parts.settings);
        Self::of(
            &parts.methods,
            (&parts.website_keys, &parts.revoked_keys),
            &peer,
            &request.headers,
        )
        .await
        .map_err(|response| *response)
    }
}
