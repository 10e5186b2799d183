//! The liveness and readiness checks.

use std::sync::Arc;

use axum::{Json, extract::State};
use crosslogin_protocol::ErrorCode;
use serde::Serialize;

use crate::{
    error::Error,
    http::{Capacity, Peer},
    settings::Settings,
    store::Store,
    system::System,
};

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum HealthReply {
    Ok,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum ReadyReply {
    Ok {
        /// Absent if the service sends no mail.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        mail: Option<MailHealth>,
    },
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum MailHealth {
    Ok,
    Stuck,
}

pub(crate) async fn alive() -> Json<HealthReply> {
    Json(HealthReply::Ok)
}

/// Reports whether this node can serve. A stuck outbox is reported, but does not fail the check,
/// because all nodes share the outbox.
pub(crate) async fn ready(
    State(settings): State<Arc<Settings>>,
    State(system): State<Arc<System>>,
    State(store): State<Arc<Store>>,
    State(capacity): State<Arc<Capacity>>,
    peer: Peer,
) -> Result<Json<ReadyReply>, Error> {
    if store.live.waiters.are_released() {
        return Err(Error::new(ErrorCode::Unavailable, "The server is stopping."));
    }
    let _permit = capacity.permit_wait(&peer)?;
    let backlog = store.backlog().await?;
    store.check_writes().await.map_err(|cause| {
        tracing::error!(%cause, "the database takes no writes");
        let description = "The database takes no writes. Sessions still pass, and logins fail.";
        Error::new(ErrorCode::Unavailable, description)
    })?;
    let mail = if backlog.is_stuck(system.now()) { MailHealth::Stuck } else { MailHealth::Ok };
    Ok(Json(ReadyReply::Ok { mail: settings.sends_mail.then_some(mail) }))
}
