//! The UserInfo endpoint (OpenID Connect Core, section 5.3).

use std::sync::Arc;

use axum::{
    Json,
    extract::State,
    http::{HeaderMap, HeaderName, StatusCode, header},
};

use super::{
    Provider,
    form::Form,
    rules::{self, OAuthError, Token, UserInfo},
};
use crate::http::bearer;

/// A request without a token gets no error code (RFC 6750, section 3.1).
type Challenge = (StatusCode, [(HeaderName, &'static str); 1]);

pub(crate) async fn claims(
    State(provider): State<Arc<Provider>>,
    headers: HeaderMap,
    Form { parameters, posted }: Form,
) -> Result<Result<Json<UserInfo>, Challenge>, OAuthError> {
    // An access token in the query is ignored, because proxies log URLs.
    let in_body = if posted { parameters.get("access_token")? } else { None };
    let token = match (bearer(&headers), in_body) {
        (Some(one), Some(other)) if one != other => {
            return Err(OAuthError::invalid_request("Send one access token."));
        }
        (Some(token), _) | (_, Some(token)) => Token::parse(token),
        (None, None) => {
            let challenge = [(header::WWW_AUTHENTICATE, "Bearer")];
            return Ok(Err((StatusCode::UNAUTHORIZED, challenge)));
        }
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
    Ok(Ok(Json(rules::userinfo(&found.session, scope))))
}
