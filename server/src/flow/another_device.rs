//! "Log in another device": a session starts a login that has no login link, and that goes to the
//! browser that opens its verification URL (docs/protocol.md, "The verification URL").

use std::sync::Arc;

use axum::{Json, extract::State, http::HeaderMap};
use crosslogin_protocol::{
    ErrorCode, SameOriginPath,
    message::Authenticated,
    server::{self, Arrival},
};
use serde::Serialize;

use super::{Logins, update::LoginUpdate};
use crate::{
    authority::{Action, Identity, Principal},
    error::Error,
    http::{Body, Limits, Peer},
    sessions::pairing::{Paired, Pairing},
    store::LoginDraft,
};

/// The login path's `authenticated` reply, with a verification URL.
#[derive(Serialize, utoipa::ToSchema)]
pub(crate) struct Started {
    #[schema(inline)]
    status: Status,
    #[serde(flatten)]
    login: Authenticated,
    /// The path of the verification URL, to open on the other device.
    #[schema(value_type = String)]
    address: SameOriginPath,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
enum Status {
    Authenticated,
}

pub(crate) async fn another_device(
    State(logins): State<Arc<Logins>>,
    State(limits): State<Arc<Limits>>,
    peer: Peer,
    headers: HeaderMap,
    Body(_): Body<serde_json::Value>,
) -> Result<Json<Started>, Error> {
    let presented = logins.sessions.required(&headers).await?;
    limits.charge_edit(presented.token_hash)?;
    let account = presented.account();
    let mut transaction = logins.store.begin(&account.id).await?;
    let now = logins.system.now();
    let (session, credential_set) =
        transaction.reread_session_with_credentials(&presented, now).await?;
    // A browser that opens a verification URL sends no pairing proof.
    let unpaired = Paired::default();
    if let Pairing::Missing =
        logins.enrolments.check(&mut transaction.read(), &account.id, &unpaired).await?
    {
        return Err(Error::of(ErrorCode::PairingRequired));
    }
    Principal::of(&session, &credential_set).may(Action::LogInAnotherDevice)?;

    let mut app = Arrival::new(account.clone());
    let started_by = Some(session.token_hash);
    let authenticated_at = Some(session.authenticated_at());
    let identity = Identity { started_by, authenticated_at, ..session.grant.identity };
    app.network = peer.network();
    app.context = serde_json::to_value(identity)?;
    let (login, authenticated, code) =
        server::start_at_address(&app, &logins.settings.rules, now, &mut &logins.system.rng);
    let mut update = LoginUpdate::to(LoginDraft::default());
    update.draft.login = Some(login);
    if !update.save(transaction, now).await? {
        return Err(Error::internal("two logins drew the same address"));
    }
    let address = logins.settings.url.verification_path(code);
    Ok(Json(Started { status: Status::Authenticated, login: authenticated, address }))
}
