//! The three routes on which a method takes its steps, and what each does after the last.

use std::sync::Arc;

use axum::{
    Json,
    extract::State,
    http::HeaderMap,
    response::{IntoResponse, Response},
};
use crosslogin_protocol::{
    SessionId,
    message::{LoginReply, LoginRequest},
};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Methods, Route, Step};
use crate::{
    accounts::PASSKEY,
    error::Error,
    flow::Logins,
    http::{Body, Call, Peer, fields},
    pairing::{EnrolApp, Enrolments},
    sessions::Sessions,
    settings::Signup,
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

pub(crate) async fn login(
    State(methods): State<Arc<Methods>>,
    State(logins): State<Arc<Logins>>,
    peer: Peer,
    headers: HeaderMap,
    Body(body): Body<Value>,
) -> Result<Response, Error> {
    let (call, settings) =
        (Call { peer: &peer, headers: &headers, body: &body }, &methods.settings);
    let LoginRequest { session_id, method, .. } = fields(&body)?;
    let Some(method) = method else {
        let offer = LoginReply::Methods {
            methods: settings.methods.clone(),
            name: settings.name.clone(),
            open_signup: settings.signup == Signup::Open,
        };
        return naming_application(json!(offer), &methods, &body).await;
    };
    let paired = fields(&body)?;
    let step = Step::new(&methods, Route::Login(session_id), &method, call)?;
    let reply =
        step.run(async |identity| logins.authenticate(session_id, identity, &paired, &peer).await);
    Ok(reply.await)
}

pub(crate) async fn register(
    State(methods): State<Arc<Methods>>,
    State(logins): State<Arc<Logins>>,
    State(sessions): State<Arc<Sessions>>,
    peer: Peer,
    headers: HeaderMap,
    Body(body): Body<Value>,
) -> Result<Response, Error> {
    let call = Call { peer: &peer, headers: &headers, body: &body };
    let (request, paired) = (fields::<Request>(&body)?, fields(&body)?);
    let method = request.method.as_deref().unwrap_or(PASSKEY);
    let step = Step::new(&methods, Route::Register, method, call)?;
    let reply = step.run(async |identity| {
        if let Some(id) = request.session_id {
            let reply = logins.authenticate(id, identity, &paired, &peer).await?;
            return Ok(reply.into_response());
        }
        let reply = Json(json!({"status": "registered", "account": identity.account}));
        let cookie = match request.log_in {
            true => Some(sessions.start_direct(identity, call).await?),
            false => None,
        };
        Ok((cookie, reply).into_response())
    });
    Ok(reply.await)
}

/// A direct login: the same methods as at the login path, for the device that sends them.
pub(crate) async fn sign_in(
    State(methods): State<Arc<Methods>>,
    State(sessions): State<Arc<Sessions>>,
    State(enrolments): State<Arc<Enrolments>>,
    peer: Peer,
    headers: HeaderMap,
    Body(body): Body<Value>,
) -> Result<Response, Error> {
    let (call, settings) =
        (Call { peer: &peer, headers: &headers, body: &body }, &methods.settings);
    let Request { method, enrol_app, .. } = fields(&body)?;
    let Some(method) = method else {
        let offer = json!({
            "status": "methods", "methods": settings.methods, "name": settings.name,
            "open_signup": settings.signup == Signup::Open, "mail": settings.sends_mail,
            "mail_signup": settings.sends_mail && settings.signup != Signup::Invite,
            "landing": settings.landing, "paths": settings.paths(),
        });
        return naming_application(offer, &methods, &body).await;
    };
    let step = Step::new(&methods, Route::Direct, &method, call)?;
    let reply = step.run(async |identity| {
        if let Some(request) = enrol_app {
            let label = peer.device().description;
            return Ok(enrolments.enrol_app(identity, &label, request).await?.into_response());
        }
        let reply = Json(json!({"status": "finalized", "account": identity.account}));
        Ok((sessions.start_direct(identity, call).await?, reply).into_response())
    });
    Ok(reply.await)
}

/// A page asks by a name that anybody may have put in its link, and is told only the operator's.
async fn naming_application(
    mut offer: Value,
    methods: &Methods,
    request: &Value,
) -> Result<Response, Error> {
    if let Some(name) = request["application"].as_str()
        && let Some(client) = methods.store.read().client_called(name).await?
    {
        offer["application"] = client.settings.name.into();
    }
    Ok(Json(offer).into_response())
}
