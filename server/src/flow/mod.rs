//! The four paths. Each handler parses, calls one rule of the protocol, saves, and replies.

mod finalize;
mod update;

use axum::{
    Json,
    extract::State,
    http::HeaderMap,
    response::{IntoResponse, Response},
};
use crosslogin_protocol::{
    ErrorCode, SessionId,
    message::{
        ApproveAction, ApproveReply, ApproveRequest, ClaimReply, ClaimRequest, LoginReply,
        LoginRequest,
    },
    server::{self, Arrival},
};
use serde_json::Value;

pub(crate) use self::finalize::finalize;
use self::update::Turn;
use crate::{
    Crosslogin, Error, Identity, Signup, Step,
    http::{Body, Peer, fields},
    methods::Route,
    pairing::Paired,
    store::LoginKey,
};

pub(crate) async fn login(
    State(crosslogin): State<Crosslogin>,
    peer: Peer,
    headers: HeaderMap,
    Body(body): Body<Value>,
) -> Result<Response, Error> {
    let core = &crosslogin.0;
    let LoginRequest { session_id, method, .. } = fields(&body)?;
    let Some(method) = method else {
        let offer = LoginReply::Methods {
            methods: core.method_names().into_iter().map(str::to_owned).collect(),
            name: core.settings.name.clone(),
            open_signup: core.settings.signup == Signup::Open,
        };
        return Ok(Json(offer).into_response());
    };
    let paired = fields(&body)?;
    let step = Step::new(core, Route::Login(session_id), &method, (&peer, &headers, &body))?;
    Ok(step
        .run(async |identity| authenticate(&crosslogin, session_id, identity, &paired, &peer).await)
        .await)
}

/// The one way to `authenticated`, whatever the method or the route.
pub(crate) async fn authenticate(
    crosslogin: &Crosslogin,
    session_id: SessionId,
    identity: Identity,
    paired: &Paired,
    peer: &Peer,
) -> Result<Json<LoginReply>, Error> {
    let core = &crosslogin.0;
    if core.store.listeners.early_cancels.contains(&session_id) {
        return Err(Error::of(ErrorCode::Cancelled));
    }
    core.check_enrolled(&identity.account.id, paired).await?;
    let mut app = Arrival::new(identity.account.clone());
    app.proof = paired.app_proof;
    (app.network, app.context) = (peer.network(), serde_json::to_value(identity)?);
    let updated = crosslogin.update(LoginKey::Session(session_id), |change, now| {
        let rules = &core.settings.rules;
        server::authenticate(&mut change.draft.login, session_id, &app, rules, now, &mut &core.rng)
    });
    Ok(Json(LoginReply::Authenticated(updated.await?.value)))
}

pub(crate) async fn claim(
    State(crosslogin): State<Crosslogin>,
    peer: Peer,
    Body(request): Body<ClaimRequest>,
) -> Result<Json<ClaimReply>, Error> {
    let core = &crosslogin.0;
    let key = LoginKey::Session(request.session_id);
    let rules = &core.settings.rules;
    let reply = crosslogin.hold(key, request.wait, || async {
        let updated = crosslogin.update(key, |change, now| {
            server::claim(
                &mut change.draft.login,
                &request,
                || peer.device(),
                rules,
                now,
                &mut &core.rng,
            )
        });
        let updated = updated.await?;
        match updated.value {
            ClaimReply::Pending { .. }
                if core.store.listeners.early_cancels.contains(&request.session_id) =>
            {
                return Err(Error::of(ErrorCode::Cancelled));
            }
            ClaimReply::Cancelled if updated.deadline.is_none() => {
                Box::pin(core.store.cancel_early(request.session_id)).await?;
            }
            _ => {}
        }
        let is_news = !matches!(updated.value, ClaimReply::Pending { .. });
        Ok(Turn { is_news, updated })
    });
    reply.await.map(Json)
}

pub(crate) async fn approve(
    State(crosslogin): State<Crosslogin>,
    Body(request): Body<ApproveRequest>,
) -> Result<Json<ApproveReply>, Error> {
    let key = LoginKey::Approve(request.approve_token.hash());
    let rules = &crosslogin.0.settings.rules;
    let (wait, seen) = match request.action {
        ApproveAction::Status { wait, seen } => (wait, seen),
        ApproveAction::Approve { .. } | ApproveAction::Deny => (None, None),
    };
    let reply = crosslogin.hold(key, wait, || async {
        let updated = crosslogin.update(key, |change, now| {
            let login = change.draft.login.as_mut().ok_or(ErrorCode::Expired)?;
            login.approve(&request, rules, now)
        });
        let updated = updated.await?;
        let is_news = updated.value.is_news(seen);
        Ok(Turn { is_news, updated })
    });
    reply.await.map(Json)
}
