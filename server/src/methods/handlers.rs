//! The handlers of `login`, `register` and `signin`. Each runs a step of an authentication method,
//! and differs in what it does after the last step.

use std::sync::Arc;

use axum::{
    Json,
    extract::State,
    http::{HeaderMap, header::SET_COOKIE},
    response::AppendHeaders,
};
use crosslogin_protocol::{
    SessionId,
    message::{LoginReply, LoginRequest},
};
use serde::Deserialize;
use serde_json::Value;

use super::{
    Methods, Route, Step, StepResponse,
    replies::{AppLoginReply, OrStep, RegisterReply, SignInReply},
};
use crate::{
    accounts::PASSKEY,
    authority::ClientRecord,
    error::Error,
    flow::{Logins, Started},
    http::{Body, Call, Peer, fields},
    sessions::{
        SameDevice, Sessions,
        pairing::{EnrolApp, Enrolments},
    },
    settings::Signup,
    text::catalogues::Language,
};

/// The request fields that all methods share. Each method adds fields of its own.
#[derive(Deserialize, utoipa::ToSchema)]
#[schema(as = MethodRequest)]
pub(crate) struct Request {
    method: Option<String>,
    /// At `register`: also authenticates this cross-device login with the new credential.
    session_id: Option<SessionId>,
    /// At `register`: also logs this device in with the new credential.
    #[serde(default)]
    log_in: bool,
    /// At `signin`: asks for a pairing token in place of a session.
    enrol_app: Option<EnrolApp>,
}

/// Authenticates the app in a cross-device login (docs/protocol.md, "Login").
pub(crate) async fn login(
    State(methods): State<Arc<Methods>>,
    State(logins): State<Arc<Logins>>,
    peer: Peer,
    headers: HeaderMap,
    Body(body): Body<Value>,
) -> Result<StepResponse<AppLoginReply>, Error> {
    let call = Call { peer: &peer, headers: &headers, body: &body };
    let settings = &methods.settings;
    let LoginRequest { session_id, method, .. } = fields(&body)?;
    let Some(method) = method else {
        let reply = LoginReply::Methods {
            methods: settings.methods.clone(),
            name: settings.name.clone(),
            open_signup: settings.signup == Signup::Open,
        };
        return Ok(without_step(AppLoginReply {
            application: named_client(&methods, &body).await?.map(|client| client.settings.name),
            upstream: settings.upstream_name(),
            confirmation: logins
                .confirmation_for(session_id, Language::asked_for(&headers))
                .await?,
            ended: logins.ending_of(session_id).await?,
            ..reply.into()
        }));
    };
    let paired = fields(&body)?;
    let step = Step::new(&methods, Route::Login(session_id), &method, call)?;
    let reply = step.run(async |identity| {
        // Elsewhere the account page starts an enrolment, and checks the session's level.
        if settings.adapter && body["enrol_browser"] == true {
            let Started { login, address, .. } = logins.enrol_browser_for(identity, &peer).await?;
            let reply = LoginReply::Authenticated(login).into();
            return Ok((None, AppLoginReply { address: Some(address), ..reply }));
        }
        let login = logins.authenticate(session_id, identity, &paired, &peer).await?;
        Ok((None, LoginReply::Authenticated(login).into()))
    });
    Ok(reply.await)
}

/// Creates an account, or adds a credential to an account.
pub(crate) async fn register(
    State(methods): State<Arc<Methods>>,
    State(logins): State<Arc<Logins>>,
    State(sessions): State<Arc<Sessions>>,
    peer: Peer,
    headers: HeaderMap,
    Body(body): Body<Value>,
) -> Result<StepResponse<RegisterReply>, Error> {
    let call = Call { peer: &peer, headers: &headers, body: &body };
    let request = fields::<Request>(&body)?;
    let paired = fields(&body)?;
    let method = request.method.as_deref().unwrap_or(PASSKEY);
    let step = Step::new(&methods, Route::Register, method, call)?;
    let reply = step.run(async |identity| {
        if let Some(id) = request.session_id {
            let login = logins.authenticate(id, identity, &paired, &peer).await?;
            return Ok((None, RegisterReply::Authenticated(login)));
        }
        let reply = RegisterReply::Registered { account: identity.account.clone() };
        let cookie = match request.log_in && !identity.keeps_session {
            true => {
                Some(sessions.start_same_device(identity, SameDevice::Registration, call).await?)
            }
            false => None,
        };
        Ok((cookie, reply))
    });
    Ok(reply.await)
}

/// Runs a same-device login, which has the same methods as the login path.
pub(crate) async fn sign_in(
    State(methods): State<Arc<Methods>>,
    State(sessions): State<Arc<Sessions>>,
    State(enrolments): State<Arc<Enrolments>>,
    peer: Peer,
    headers: HeaderMap,
    Body(body): Body<Value>,
) -> Result<StepResponse<SignInReply>, Error> {
    let call = Call { peer: &peer, headers: &headers, body: &body };
    let settings = &methods.settings;
    let Request { method, enrol_app, .. } = fields(&body)?;
    let Some(method) = method else {
        let client = named_client(&methods, &body).await?;
        let sealed = client.as_ref().map(|client| sessions.seal_request(client)).transpose()?;
        // Only the sign-in page sends the field, also when it is for no application.
        let cookie = sessions.request_cookie(sealed.as_deref(), &headers);
        let cookie = cookie.filter(|_| body.get("application").is_some());
        let cookie = cookie.map(|cookie| AppendHeaders(vec![(SET_COOKIE, cookie)]));
        let reply = SignInReply::Methods {
            methods: settings.methods.clone(),
            name: settings.name.clone(),
            open_signup: settings.signup == Signup::Open,
            mail: settings.sends_mail,
            mail_signup: settings.sends_mail && settings.signup != Signup::Invite,
            // The shipped files for a host of the server's own send this header.
            landing: match headers.contains_key("crosslogin-own-host")
                && settings.landing.to_string() == "/"
            {
                true => settings.url.path("account").as_str().parse()?,
                false => settings.landing.clone(),
            },
            paths: Box::new(settings.paths().into()),
            application: client.map(|client| client.settings.name),
            sealed_request: sealed,
            upstream: settings.upstream_name(),
        };
        return Ok((HeaderMap::new(), Ok((cookie, Json(OrStep::Own(reply))))));
    };
    let step = Step::new(&methods, Route::Direct, &method, call)?;
    let reply = step.run(async |identity| {
        if let Some(request) = enrol_app {
            let label = peer.device().description;
            let pairing_token = enrolments.enrol_app(identity, &label, request).await?;
            return Ok((None, SignInReply::Enrolled { pairing_token }));
        }
        let reply = SignInReply::Finalized { account: identity.account.clone() };
        let how = if method == PASSKEY { SameDevice::PasskeyLogin } else { SameDevice::OtherLogin };
        Ok((Some(sessions.start_same_device(identity, how, call).await?), reply))
    });
    Ok(reply.await)
}

fn without_step<T>(reply: T) -> StepResponse<T> {
    (HeaderMap::new(), Ok((None, Json(OrStep::Own(reply)))))
}

/// Returns the registered application that the request names. Anybody can put a name
/// in a link to the page, so the page shows only a name that the operator has registered.
async fn named_client(methods: &Methods, request: &Value) -> Result<Option<ClientRecord>, Error> {
    let Some(name) = request["application"].as_str() else { return Ok(None) };
    methods.store.read().client_by_name(name).await
}
