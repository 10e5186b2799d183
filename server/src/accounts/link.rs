//! Tells the enrolment page which account an enrolment link or invitation is for.

use std::sync::Arc;

use axum::{Json, extract::State};
use crosslogin_protocol::TokenHash;
use serde::{Deserialize, Serialize};

use super::Accounts;
use crate::{error::Error, http::Body};

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct LinkRequest {
    code: String,
}

#[derive(Serialize, utoipa::ToSchema)]
pub(crate) struct LinkReply {
    #[schema(inline)]
    status: Status,
    name: String,
    /// Null if the link makes a new account.
    #[schema(required)]
    account_id: Option<String>,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
enum Status {
    Link,
}

pub(crate) async fn describe(
    State(accounts): State<Arc<Accounts>>,
    Body(request): Body<LinkRequest>,
) -> Result<Json<LinkReply>, Error> {
    let code =
        accounts.store.read().code(TokenHash::of(&request.code), accounts.system.now()).await?;
    let account = match &code.account_id {
        Some(id) => accounts.store.read().account(id).await?,
        None => None,
    };
    let name = account.map_or(code.name, |account| account.name);
    Ok(Json(LinkReply { status: Status::Link, name, account_id: code.account_id }))
}
