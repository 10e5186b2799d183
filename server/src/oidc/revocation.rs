//! The token revocation endpoint (RFC 7009).

use std::sync::Arc;

use axum::{Json, extract::State, http::HeaderMap};
use serde::Serialize;

use super::{
    Provider,
    caller::Caller,
    form::Form,
    rules::{OAuthError, Token},
};
use crate::events::GrantEnding;

/// An empty object. The HTTP status carries the result (RFC 7009, section 2.2).
#[derive(Serialize, utoipa::ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct RevocationReply {}

/// Revokes a token. A token that is unknown or has already ended is not an error (RFC 7009, section
/// 2.2).
pub(crate) async fn revoke(
    State(provider): State<Arc<Provider>>,
    headers: HeaderMap,
    Form { parameters, .. }: Form,
) -> Result<Json<RevocationReply>, OAuthError> {
    let client = Caller::of(&headers, &parameters)?.client(&mut provider.store.read()).await?;
    if let Some(token) = Token::parse(parameters.require("token")?)
        && let Some((mut transaction, found, _)) = provider.begin(&client, &token).await?
    {
        match found.family.without(&token) {
            Some(family) => transaction.save_grant(&found.grant, &family).await?,
            None => transaction.end_grant(&found.grant, GrantEnding::ByClient).await?,
        }
        transaction.commit().await?;
    }
    Ok(Json(RevocationReply {}))
}
