//! The four paths. Each handler parses, calls one rule of the protocol, saves, and replies.

mod early_cancels;
mod finalize;
mod purge;
mod update;
mod waiters;

use axum::{
    Json,
    extract::State,
    response::{IntoResponse, Response},
};
use crosslogin_protocol::{
    ErrorCode, SessionId,
    message::{
        Account, ApproveAction, ApproveReply, ApproveRequest, ClaimReply, ClaimRequest, LoginReply,
        LoginRequest,
    },
    server,
};
use serde_json::Value;

use self::update::Turn;
pub(crate) use self::{
    early_cancels::EarlyCancels, finalize::finalize, purge::keep_purging, waiters::Waiters,
};
use crate::{
    Crosslogin, Error, Progress, Step,
    http::{Body, Peer, fields},
    store::LoginKey,
};

pub(crate) async fn login(
    State(crosslogin): State<Crosslogin>,
    peer: Peer,
    Body(body): Body<Value>,
) -> Result<Response, Error> {
    let core = &crosslogin.0;
    let request: LoginRequest = fields(&body)?;
    let names = || core.methods.iter().map(|it| it.name().to_owned());
    let Some(wanted) = request.method else {
        let (methods, name) = (names().collect(), core.settings.name.clone());
        return Ok(Json(LoginReply::Methods { methods, name }).into_response());
    };
    let Some(method) = core.methods.iter().find(|it| it.name() == wanted) else {
        let names = names().collect::<Vec<_>>().join(", ");
        return Err(Error::invalid(format!("The method must be one of: {names}.")));
    };
    core.charge(&peer)?;
    let step = Step::new(core, method.name(), request.session_id, &body);
    Ok(match method.step(step).await? {
        Progress::Continue(reply) => Json(reply).into_response(),
        Progress::Authenticated(account) => {
            let reply = authenticate(&crosslogin, request.session_id, &account, &peer).await?;
            Json(reply).into_response()
        }
    })
}

/// Where every method ends, and a sign-up that names a session id.
pub(crate) async fn authenticate(
    crosslogin: &Crosslogin,
    session_id: SessionId,
    account: &Account,
    peer: &Peer,
) -> Result<LoginReply, Error> {
    let core = &crosslogin.0;
    if core.early_cancels.contains(session_id) {
        return Err(Error::of(ErrorCode::Cancelled));
    }
    let rules = &core.settings.rules;
    let updated = crosslogin.update(LoginKey::Session(session_id), |draft, now| {
        let (record, rng) = (&mut draft.login, &mut &core.rng);
        server::authenticate(record, session_id, account, peer.network, rules, now, rng)
    });
    Ok(LoginReply::Authenticated(updated.await?.value))
}

pub(crate) async fn claim(
    State(crosslogin): State<Crosslogin>,
    peer: Peer,
    Body(request): Body<ClaimRequest>,
) -> Result<Json<ClaimReply>, Error> {
    let core = &crosslogin.0;
    let (key, browser) = (LoginKey::Session(request.session_id), peer.device());
    let rules = &core.settings.rules;
    let reply = crosslogin.hold(key, request.wait, || async {
        let updated = crosslogin.update(key, |draft, now| {
            server::claim(&mut draft.login, &request, &browser, rules, now, &mut &core.rng)
        });
        let updated = updated.await?;
        match updated.value {
            ClaimReply::Pending { .. } if core.early_cancels.contains(request.session_id) => {
                return Err(Error::of(ErrorCode::Cancelled));
            }
            ClaimReply::Cancelled if updated.deadline.is_none() => {
                core.early_cancels.insert(request.session_id);
                core.waiters.wake(key);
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
        let updated = crosslogin.update(key, |draft, now| {
            let login = draft.login.as_mut().ok_or(ErrorCode::Expired)?;
            login.approve(&request, rules, now)
        });
        let updated = updated.await?;
        let is_news = updated.value.is_news(seen);
        Ok(Turn { is_news, updated })
    });
    reply.await.map(Json)
}
