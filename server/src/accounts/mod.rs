//! The server's own accounts: making them, logging in on the device itself, and managing them.

mod applicant;
pub(crate) mod manage;

use axum::{
    Json,
    extract::State,
    http::HeaderMap,
    response::{IntoResponse, Response},
};
use crosslogin_protocol::SessionId;
use serde::Deserialize;
use serde_json::{Value, json};

pub use self::applicant::Applicant;
use crate::{
    Crosslogin, Error, Signup, Step, flow,
    http::{Body, Peer, fields},
    methods::{Route, passkey},
    pairing::EnrolApp,
    sessions,
};

/// What every method shares. Each adds fields of its own.
#[derive(Deserialize, utoipa::ToSchema)]
#[schema(as = MethodRequest)]
pub(crate) struct Request {
    method: Option<String>,
    /// Authenticates that login with the new credential.
    session_id: Option<SessionId>,
    /// Logs this device in with the new credential.
    #[serde(default)]
    log_in: bool,
    /// Ends a direct login in a pairing token, in place of a session.
    enrol_app: Option<EnrolApp>,
}

pub(crate) async fn register(
    State(crosslogin): State<Crosslogin>,
    peer: Peer,
    headers: HeaderMap,
    Body(body): Body<Value>,
) -> Result<Response, Error> {
    let (core, request) = (&crosslogin.0, fields::<Request>(&body)?);
    let method = request.method.as_deref().unwrap_or(passkey::NAME);
    let paired = fields(&body)?;
    let step = Step::new(core, Route::Register, method, (&peer, &headers, &body))?;
    let reply = step.run(async |identity| {
        if let Some(id) = request.session_id {
            return Ok(flow::authenticate(&crosslogin, id, identity, &paired, &peer)
                .await?
                .into_response());
        }
        let reply = Json(json!({"status": "registered", "account": identity.account}));
        let cookie = match request.log_in {
            true => Some(sessions::start_direct(core, identity, &peer, &headers).await?),
            false => None,
        };
        Ok((cookie, reply).into_response())
    });
    Ok(reply.await)
}

/// A direct login: the same methods as at the login path, for the device that sends them.
pub(crate) async fn sign_in(
    State(Crosslogin(core)): State<Crosslogin>,
    peer: Peer,
    headers: HeaderMap,
    Body(body): Body<Value>,
) -> Result<Response, Error> {
    let settings = &core.settings;
    let Request { method, enrol_app, .. } = fields(&body)?;
    let Some(method) = method else {
        let offer = json!({
            "status": "methods", "methods": core.method_names(), "name": settings.name,
            "open_signup": settings.signup == Signup::Open, "mail": core.mailer.is_some(),
            "mail_signup": core.mailer.is_some() && settings.signup != Signup::Invite,
            "landing": settings.landing, "paths": settings.paths(),
        });
        return Ok(Json(offer).into_response());
    };
    let step = Step::new(&core, Route::Direct, &method, (&peer, &headers, &body))?;
    let reply = step.run(async |identity| {
        if let Some(request) = enrol_app {
            let token =
                core.enrol_app(&identity.account.id, &peer.device().description, request).await?;
            return Ok(Json(json!({"status": "enrolled", "pairing_token": token})).into_response());
        }
        let reply = Json(json!({"status": "finalized", "account": identity.account}));
        Ok((sessions::start_direct(&core, identity, &peer, &headers).await?, reply).into_response())
    });
    Ok(reply.await)
}
