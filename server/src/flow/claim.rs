//! The two ways in which a browser obtains a login: with the claim token behind its login link
//! (docs/protocol.md, "Claim"), or by opening the verification URL ("Relay protection").

use std::sync::Arc;

use axum::{
    Json,
    extract::{Path, State, rejection::PathRejection},
    http::{HeaderMap, HeaderName, header},
};
use crosslogin_protocol::{
    AddressCode, ErrorCode, TokenHash,
    guard::{OpenReply, OpenRequest},
    message::{ClaimReply, ClaimRequest, INTERVAL},
    server::{self, Guard, Login, Recognition, VERIFICATION_TTL, Visitor},
};

use super::{
    Logins,
    update::{PollAttempt, Updated},
};
use crate::{
    error::Error,
    events::{AuditEvent, LoginKey},
    http::{Body, Limits, Peer},
};

/// The `Set-Cookie` header of the binding cookie, which only an unrecognised browser gets.
type SetBindingCookie = Option<[(HeaderName, String); 1]>;

pub(crate) async fn claim(
    State(logins): State<Arc<Logins>>,
    peer: Peer,
    headers: HeaderMap,
    Body(request): Body<ClaimRequest>,
) -> Result<(SetBindingCookie, Json<ClaimReply>), Error> {
    let key = LoginKey::Session(request.session_id);
    let remembered = logins.sessions.remembered_token(&headers);
    let client_id = logins.sessions.requesting_client(request.application.as_deref(), &headers);
    if let Some(id) = request.confirmation.as_deref().filter(|_| request.action.is_none()) {
        let cookie = logins.sessions.cookie.read(&headers).map(TokenHash::of);
        Box::pin(logins.offer_confirmation(id, &request, cookie)).await?;
    }
    // Frees the headers, so that a long poll takes little memory.
    drop(headers);
    let (logins, request, peer) = (&*logins, &request, &peer);
    let client_id = client_id.as_deref();
    let polled = logins.long_poll(key, peer, request.wait, |was_held| async move {
        if was_held && Box::pin(logins.sessions.may_be_replaced(remembered)).await? {
            let value = (None, ClaimReply::Pending { interval: INTERVAL });
            return Ok(PollAttempt { is_news: true, updated: Updated { value, deadline: None } });
        }
        let updated = logins.claim_once(request, peer, remembered, client_id).await?;
        match updated.value.1 {
            ClaimReply::Pending { .. }
                if logins.store.live.early_cancels.contains(&request.session_id) =>
            {
                return Err(Error::of(ErrorCode::Cancelled));
            }
            ClaimReply::Cancelled if updated.deadline.is_none() => {
                let _permit = logins.capacity.permit_wait(peer)?;
                Box::pin(logins.store.cancel_early(request.session_id)).await?;
            }
            _ => {}
        }
        let is_news = !matches!(updated.value.1, ClaimReply::Pending { .. });
        Ok(PollAttempt { is_news, updated })
    });
    polled.await.map(|(set_cookie, reply)| (set_cookie, Json(reply)))
}

/// Handles the `POST` to a verification URL. A `GET` changes nothing, so a prefetch cannot use the
/// URL up.
pub(crate) async fn open(
    State(logins): State<Arc<Logins>>,
    State(limits): State<Arc<Limits>>,
    typed: Result<Path<String>, PathRejection>,
    peer: Peer,
    headers: HeaderMap,
    Body(request): Body<OpenRequest>,
) -> Result<Json<OpenReply>, Error> {
    // A page that follows its login names the session id, and its claim token is no guess.
    if request.following.is_none() {
        limits.charge_typed_code(&peer)?;
    }
    let code = typed.ok().and_then(|text| AddressCode::typed(text.trim_end_matches('/')));
    let code = code.ok_or(Error::of(ErrorCode::Expired))?;
    let mut visitor = Visitor::new(peer.device());
    visitor.marks = logins.sessions.cookie.binding_values(&headers).map(TokenHash::of).collect();
    let remembered = logins.sessions.remembered_token(&headers);
    let client_id = logins.sessions.requesting_client(None, &headers);
    visitor.application = logins.sessions.application(client_id.as_deref()).await?;
    drop(headers);
    let key = request.following.map_or(LoginKey::VerificationCode(code.hash()), LoginKey::Session);
    let reply = logins.long_poll(key, &peer, request.wait, |_| async {
        let updated = logins.open_once(key, code, &request, visitor.clone(), remembered).await?;
        let is_seen = matches!(
            &updated.value,
            OpenReply::Following(following) if Some(following.progress) == request.seen
        );
        Ok(PollAttempt { is_news: !is_seen, updated })
    });
    reply.await.map(Json)
}

impl Logins {
    async fn claim_once(
        &self,
        request: &ClaimRequest,
        peer: &Peer,
        remembered: Option<TokenHash>,
        client_id: Option<&str>,
    ) -> Result<Updated<(SetBindingCookie, ClaimReply)>, Error> {
        let key = LoginKey::Session(request.session_id);
        let rules = &self.settings.rules;
        // The future is boxed, so that a long poll holds no memory for these queries while it
        // waits.
        let look_up = |login: &Login| {
            let recognition = self.recognise(login, Some(peer), remembered);
            Box::pin(async {
                Ok((recognition.await?, self.sessions.application(client_id).await?))
            })
        };
        let updated =
            self.update_with_lookup(key, look_up, |update, (recognition, application), now| {
                update.trusted_cookie = remembered.filter(|_| recognition.known);
                let record = &mut update.draft.login;
                let is_first = record.as_ref().is_some_and(|login| login.finalize_hash().is_none());
                let browser = || peer.device();
                let rng = &mut &self.system.rng;
                let reply =
                    server::claim_guarded(record, request, browser, recognition, rules, now, rng)?;
                if let Some(login) = record.as_mut().filter(|_| is_first) {
                    login.set_application(application);
                }
                let set_cookie = record.as_ref().and_then(|login| {
                    let binding_token = login.mark(&request.claim_token)?;
                    let cookie = self.sessions.cookie.binding(login.session_id());
                    // The app's next request may add the time for the verification URL.
                    let lifetime = now.seconds_until(login.deadline() + VERIFICATION_TTL);
                    Some([(header::SET_COOKIE, cookie.set(binding_token.expose(), lifetime))])
                });
                Ok((set_cookie, reply))
            });
        updated.await
    }

    async fn open_once(
        &self,
        key: LoginKey,
        code: AddressCode,
        request: &OpenRequest,
        mut visitor: Visitor,
        remembered: Option<TokenHash>,
    ) -> Result<Updated<OpenReply>, Error> {
        let look_up = |login: &Login| Box::pin(self.recognise(login, None, remembered));
        let updated = self.update_with_lookup(key, look_up, |update, recognition, now| {
            update.trusted_cookie = remembered.filter(|_| recognition.enrolled);
            let login = update.draft.login.as_mut().ok_or(ErrorCode::Expired)?;
            visitor.recognition = recognition;
            let rng = &mut &self.system.rng;
            let reply = login.open(code, request, &visitor, &self.settings.rules, now, rng)?;
            // A repeated request leaves the login unchanged, so this event is not saved twice.
            if matches!(&reply, OpenReply::Claimed(claimed) if claimed.relayed) {
                update.events.push((login.account().into(), AuditEvent::LoginRelayed));
            }
            Ok(reply)
        });
        updated.await
    }

    /// Looks up whether the account remembers the browser. For a login's first browser, it also
    /// looks up the account's settings, which end the login if they change later. `claimant` is
    /// `None` at the verification URL, where the network does not matter.
    fn recognise<'a>(
        &'a self,
        login: &Login,
        claimant: Option<&'a Peer>,
        remembered: Option<TokenHash>,
    ) -> impl Future<Output = Result<Recognition, Error>> + use<'a> {
        let account_id = login.account().id.clone();
        let rules = &self.settings.rules;
        let is_first = rules.guard != Guard::Off && login.finalize_hash().is_none();
        async move {
            let sessions = &self.sessions;
            let mut recognition = sessions.recognise(remembered, &account_id).await?;
            if !is_first || recognition.enrolled {
                return Ok(recognition);
            }
            let reader = &mut self.store.read();
            recognition.known_browsers_only =
                sessions.takes_known_browsers_only(reader, &account_id).await?;
            if let Some(peer) = claimant.filter(|_| rules.count_near) {
                if !recognition.known {
                    sessions.note_network(peer).await;
                }
                // With `ignore_known`, a remembered browser depends on its network too.
                recognition.ignore_near =
                    peer.network().is_some() && reader.ignores_same_network(&account_id).await?;
            }
            Ok(recognition)
        }
    }
}
