//! The revocation endpoint.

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

/// The status code says all (RFC 7009, section 2.2).
#[derive(Serialize, utoipa::ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct RevocationReply {}

/// A token that is unknown, or has ended, is no error.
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
