//! The two ways in which a browser comes by a login: with its link's token, or at its address.

use std::sync::Arc;

use axum::{
    Json,
    extract::{Path, State, rejection::PathRejection},
    http::{HeaderMap, HeaderName, header},
};
use crosslogin_protocol::{
    AddressCode, ErrorCode, TokenHash,
    guard::{OpenReply, OpenRequest},
    message::{ClaimReply, ClaimRequest},
    server::{self, Guard, Login, Recognition, Visitor},
};

use super::{
    Logins,
    update::{Change, Turn, Updated},
};
use crate::{
    audit::Event,
    error::Error,
    http::{Body, Limits, Peer},
    store::LoginKey,
};

/// The mark's `Set-Cookie`, for a stranger.
type Marking = Option<[(HeaderName, String); 1]>;

pub(crate) async fn claim(
    State(logins): State<Arc<Logins>>,
    peer: Peer,
    headers: HeaderMap,
    Body(request): Body<ClaimRequest>,
) -> Result<(Marking, Json<ClaimReply>), Error> {
    let (key, known) =
        (LoginKey::Session(request.session_id), logins.sessions.known_token(&headers));
    // A held request keeps no more than it needs.
    drop(headers);
    let held = logins.hold(key, &peer, request.wait, || async {
        let updated = logins.claim_once(&request, &peer, known).await?;
        match updated.value.1 {
            ClaimReply::Pending { .. }
                if logins.store.listeners.early_cancels.contains(&request.session_id) =>
            {
                return Err(Error::of(ErrorCode::Cancelled));
            }
            ClaimReply::Cancelled if updated.deadline.is_none() => {
                let _room = logins.room.to_wait(&peer)?;
                Box::pin(logins.store.cancel_early(request.session_id)).await?;
            }
            _ => {}
        }
        let is_news = !matches!(updated.value.1, ClaimReply::Pending { .. });
        Ok(Turn { is_news, updated })
    });
    held.await.map(|(marking, reply)| (marking, Json(reply)))
}

/// Only a `POST` uses an address up, so fetching it ahead of time does nothing.
pub(crate) async fn open(
    State(logins): State<Arc<Logins>>,
    State(limits): State<Arc<Limits>>,
    typed: Result<Path<String>, PathRejection>,
    peer: Peer,
    headers: HeaderMap,
    Body(request): Body<OpenRequest>,
) -> Result<Json<OpenReply>, Error> {
    limits.charge_address(&peer)?;
    let code = typed.ok().and_then(|it| AddressCode::typed(it.trim_end_matches('/')));
    let code = code.ok_or(Error::of(ErrorCode::Expired))?;
    let (sessions, mut visitor) = (&logins.sessions, Visitor::new(peer.device()));
    visitor.marks = sessions.cookie.marks(&headers).map(TokenHash::of).collect();
    loop {
        let mut change = Change::to(logins.store.login(LoginKey::Address(code.hash())).await?);
        let login = change.draft.login.as_mut().ok_or(Error::of(ErrorCode::Expired))?;
        visitor.recognition =
            sessions.recognise(sessions.known_token(&headers), &login.account().id).await?;
        let (rules, now, rng) =
            (&logins.settings.rules, logins.system.now(), &mut &logins.system.rng);
        let outcome = login.open(code, &request, &visitor, rules, now, rng);
        // A repeat changes nothing, and so is not recorded.
        if matches!(&outcome, Ok(OpenReply::Claimed(claimed)) if claimed.relayed) {
            change.event = Some(Event::new("login_relayed", &login.account().id, "", now));
        }
        if let Some(updated) = logins.settle(change, outcome, now).await? {
            return Ok(Json(updated.value));
        }
    }
}

impl Logins {
    async fn claim_once(
        &self,
        request: &ClaimRequest,
        peer: &Peer,
        known: Option<TokenHash>,
    ) -> Result<Updated<(Marking, ClaimReply)>, Error> {
        loop {
            let mut change =
                Change::to(self.store.login(LoginKey::Session(request.session_id)).await?);
            let record = &mut change.draft.login;
            let recognition = match record {
                Some(login) => Box::pin(self.recognise(login, peer, known)).await?,
                None => Recognition::default(),
            };
            change.vouched_by = known.filter(|_| recognition.known);
            let (rules, now, rng) =
                (&self.settings.rules, self.system.now(), &mut &self.system.rng);
            let outcome = server::claim_guarded(
                record,
                request,
                || peer.device(),
                recognition,
                rules,
                now,
                rng,
            );
            let marking = record.as_ref().and_then(|login| {
                let (cookie, mark) = (
                    self.sessions.cookie.mark(login.session_id()),
                    login.mark(&request.claim_token)?,
                );
                let lifetime = now.seconds_until(login.deadline());
                Some([(header::SET_COOKIE, cookie.set(mark.expose(), lifetime))])
            });
            if let Some(updated) = self.settle(change, outcome.map(|it| (marking, it)), now).await?
            {
                return Ok(updated);
            }
        }
    }

    async fn recognise(
        &self,
        login: &Login,
        peer: &Peer,
        known: Option<TokenHash>,
    ) -> Result<Recognition, Error> {
        let account_id = &login.account().id;
        let mut recognition = self.sessions.recognise(known, account_id).await?;
        if self.settings.rules.guard != Guard::Off && peer.network() == login.app().network {
            recognition.ignore_near = self.store.read().ignores_near(account_id).await?;
        }
        Ok(recognition)
    }
}
