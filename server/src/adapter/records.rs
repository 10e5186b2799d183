//! `private/check` and `private/logout`, which read and end the record of a marked session
//! (docs/adapter-contract.md, "Marked sessions").

use std::sync::Arc;

use axum::{Json, extract::State};
use crosslogin_protocol::TokenHash;
use serde::{Deserialize, Serialize};

use crate::{
    error::Error,
    http::Body,
    sessions::{LogoutReply, Sessions},
    sidecar::private_api::RequireApiKey,
};

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct RecordRequest {
    /// The id from `private/redeem`.
    #[schema(value_type = String)]
    record: TokenHash,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum CheckReply {
    Active,
    Ended,
}

pub(crate) async fn check(
    State(sessions): State<Arc<Sessions>>,
    _: RequireApiKey,
    Body(RecordRequest { record }): Body<RecordRequest>,
) -> Result<Json<CheckReply>, Error> {
    let session = sessions.by_token(record).await?;
    Ok(Json(if session.is_some() { CheckReply::Active } else { CheckReply::Ended }))
}

pub(crate) async fn logout(
    State(sessions): State<Arc<Sessions>>,
    _: RequireApiKey,
    Body(RecordRequest { record }): Body<RecordRequest>,
) -> Result<Json<LogoutReply>, Error> {
    sessions.end_by_cookie(record, None).await?;
    Ok(Json(LogoutReply::LoggedOut { upstream: None }))
}
