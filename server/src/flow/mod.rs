//! A cross-device login, from the point at which a method has authenticated the app
//! (docs/protocol.md, "Requests").
//!
//! Each handler parses the request, applies one rule of the protocol, saves the login, and replies.

mod another_device;
mod authenticate;
mod claim;
pub(crate) mod confirmation;
mod finalize;
mod ipv4;
mod issuing;
mod update;

use std::sync::Arc;

use axum::{Json, extract::State};
use crosslogin_protocol::{
    ErrorCode,
    guard::GuardedReply,
    message::{ApproveAction, ApproveRequest},
    remote_logout::RemoteLogout,
};

use self::update::PollAttempt;
pub(crate) use self::{
    another_device::{AnotherDeviceRequest, Started, another_device},
    authenticate::LinkEnding,
    claim::{claim, open},
    finalize::finalize,
    ipv4::ipv4,
};
use crate::{
    error::Error,
    events::LoginKey,
    http::{Body, Capacity, Peer},
    sessions::{Sessions, pairing::Enrolments, remote_logout},
    settings::Settings,
    store::Store,
    system::System,
};

/// What the handlers of a cross-device login share.
pub(crate) struct Logins {
    pub(crate) settings: Arc<Settings>,
    pub(crate) system: Arc<System>,
    pub(crate) store: Arc<Store>,
    pub(crate) capacity: Arc<Capacity>,
    pub(crate) sessions: Arc<Sessions>,
    pub(crate) enrolments: Arc<Enrolments>,
}

/// Handles the app's requests for status, approval and denial (docs/protocol.md, "Approve").
pub(crate) async fn approve(
    State(logins): State<Arc<Logins>>,
    peer: Peer,
    Body(request): Body<ApproveRequest>,
) -> Result<Json<GuardedReply>, Error> {
    let key = LoginKey::Approve(request.approve_token.hash());
    let rules = &logins.settings.rules;
    let wait = match request.action {
        ApproveAction::Status { wait, .. } => wait,
        ApproveAction::Approve { .. } | ApproveAction::Deny => None,
    };
    let reply = logins.long_poll(key, &peer, wait, |_| async {
        let updated = logins.update(key, |update, now| {
            let login = update.draft.login.as_mut().ok_or(ErrorCode::Expired)?;
            login.locate_app(&request, peer.network(), rules, now);
            let path = |code| logins.settings.url.verification_path(code, peer.has_short_url);
            let mut reply = login.approve_guarded(&request, path, rules, now)?;
            if let Some(verdict) = reply.guard.as_mut().filter(|verdict| verdict.join_network) {
                verdict.ipv4 = logins.ipv4_check(login, &request.approve_token, &peer);
            }
            // The server cannot end a session that the service has made.
            let token = login.remote_logout_token(&request.approve_token);
            reply.remote_logout = token.filter(|_| logins.sessions.issuer.is_none()).map(|token| {
                RemoteLogout::new(logins.settings.url.path(remote_logout::ROUTE), token)
            });
            Ok(reply)
        });
        let updated = updated.await?;
        let is_news = updated.value.is_news(&request);
        Ok(PollAttempt { is_news, updated })
    });
    reply.await.map(Json)
}
