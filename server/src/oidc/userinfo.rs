//! The UserInfo endpoint (OpenID Connect Core, section 5.3).

use std::sync::Arc;

use axum::{
    Json,
    extract::State,
    http::{HeaderMap, StatusCode, header},
    response::{IntoResponse, Response},
};

use super::{
    Provider,
    form::Form,
    rules::{self, OAuthError, Token, UserInfo},
};
use crate::http::bearer;

/// A refusal, with the challenge of RFC 6750, section 3.
pub(crate) enum BearerError {
    /// Such a request gets no error code (section 3.1).
    NoToken,
    Refused(OAuthError),
}

impl<E: Into<OAuthError>> From<E> for BearerError {
    fn from(error: E) -> Self {
        Self::Refused(error.into())
    }
}

impl IntoResponse for BearerError {
    fn into_response(self) -> Response {
        match self {
            Self::NoToken => {
                (StatusCode::UNAUTHORIZED, [(header::WWW_AUTHENTICATE, "Bearer")]).into_response()
            }
            Self::Refused(error) if error.code == "invalid_request" => {
                ([(header::WWW_AUTHENTICATE, r#"Bearer error="invalid_request""#)], error)
                    .into_response()
            }
            Self::Refused(error) => error.into_response(),
        }
    }
}

pub(crate) async fn claims(
    State(provider): State<Arc<Provider>>,
    headers: HeaderMap,
    form: Result<Form, OAuthError>,
) -> Result<Json<UserInfo>, BearerError> {
    let Form { parameters, posted } = form?;
    // An access token in the query is ignored, because proxies log URLs.
    let in_body = if posted { parameters.get("access_token")? } else { None };
    let token = match (bearer(&headers), in_body) {
        (Some(one), Some(other)) if one != other => {
            return Err(OAuthError::invalid_request("Send one access token.").into());
        }
        (Some(token), _) | (_, Some(token)) => Token::parse(token),
        (None, None) => return Err(BearerError::NoToken),
    };
    let ended = || OAuthError::new("invalid_token", "The access token is unknown, or has ended.");
    let token = token.ok_or_else(ended)?;
    let reader = &mut provider.store.read();
    let now = provider.system.now();
    let found = provider.grant_of(reader, &token, now).await?.ok_or_else(ended)?;
    let scope = found.family.scope_of(&token, now).ok_or_else(ended)?;
    found.check_allowed(
        &reader.client(&found.grant.client_id).await?.ok_or_else(ended)?,
        "invalid_token",
    )?;
    Ok(Json(rules::userinfo(&found.session, scope)))
}
