//! Finalization, in which an approved login yields one session (docs/protocol.md, "Finalize").

use std::sync::Arc;

use axum::{Json, extract::State, http::HeaderMap, response::AppendHeaders};
use crosslogin_protocol::{
    BrowserToken, ErrorCode, Refusal, Timestamp, TokenHash,
    message::{Account, Delivery, FinalizeReply, FinalizeRequest, INTERVAL},
    server::{Approved, Finalization, SessionKeys},
};
use tracing::Instrument;

use super::{
    Logins, issuing,
    update::{LoginUpdate, PollAttempt},
};
use crate::{
    authority::{Grant, SessionRecord},
    error::Error,
    events::LoginKey,
    http::{Body, Peer},
    sessions::{Issued, SetCookies, logged_in, redemption},
};

/// What remains to be done after the login's record is saved.
enum Next {
    Wait { expires_in: u64 },
    Deliver(IssuedSession),
    AskIssuer(Box<Approved>),
    Repeat(Account, SessionKeys, Option<String>),
}

/// The session that the browser gets.
pub(super) struct IssuedSession {
    pub(super) account: Account,
    pub(super) issued: Issued,
    /// The new value of the remembered-browser cookie, if the account now remembers the browser.
    pub(super) browser_token: Option<BrowserToken>,
}

pub(crate) async fn finalize(
    State(logins): State<Arc<Logins>>,
    peer: Peer,
    headers: HeaderMap,
    Body(request): Body<FinalizeRequest>,
) -> Result<(SetCookies, Json<FinalizeReply>), Error> {
    let key = LoginKey::Finalize(request.finalize_token.hash());
    let remembered = logins.sessions.remembered_token(&headers);
    let former = logins.sessions.cookie.read(&headers).map(TokenHash::of);
    // Frees the headers, so that a long poll takes little memory.
    drop(headers);
    let next = logins.long_poll(key, &peer, request.wait, || async {
        let updated =
            logins.update(key, |update, now| apply(&logins, &request, remembered, update, now));
        let updated = updated.await?;
        let is_news = !matches!(updated.value, Next::Wait { .. });
        Ok(PollAttempt { is_news, updated })
    });
    let issued_session = match next.await? {
        Next::Wait { expires_in } => {
            let interval = INTERVAL;
            return Ok((
                AppendHeaders(Vec::new()),
                Json(FinalizeReply::Pending { interval, expires_in }),
            ));
        }
        Next::Deliver(issued_session) => issued_session,
        // A separate task runs on if the browser disconnects, so the session is not lost.
        Next::AskIssuer(approved) => {
            let asking = issuing::ask_issuer(logins.clone(), key, *approved, remembered);
            tokio::spawn(asking.in_current_span()).await??
        }
        Next::Repeat(account, keys, sealed) => {
            let issued = reissue(&logins, &peer, &keys, sealed).await?;
            IssuedSession { account, issued, browser_token: keys.browser_token() }
        }
    };
    // The new cookie overwrites the former cookie, whose session nobody could then log out.
    if let Some(former) = former.filter(|_| request.deliver == Delivery::Cookie) {
        Box::pin(logins.sessions.end_by_cookie(former, Some(issued_session.issued.token.hash())))
            .await?;
    }
    Ok(deliver(&logins, request.deliver, issued_session))
}

fn apply(
    logins: &Logins,
    request: &FinalizeRequest,
    remembered: Option<TokenHash>,
    update: &mut LoginUpdate,
    now: Timestamp,
) -> Result<Next, Refusal> {
    let login = update.draft.login.as_mut().ok_or(ErrorCode::Expired)?;
    let account = login.account().clone();
    Ok(match login.finalize(request, &logins.settings.rules, now)? {
        Finalization::Pending => Next::Wait { expires_in: now.seconds_until(login.deadline()) },
        Finalization::First(approved) if logins.sessions.issuer.is_some() => {
            Next::AskIssuer(approved)
        }
        // A built-in session is written in the same transaction as the login's record.
        Finalization::First(approved) => {
            let grant = Grant::approved(&approved).map_err(|_| ErrorCode::Unavailable);
            let grant = grant.inspect_err(|_| login.issue_failed(&approved))?;
            let issued = Issued::own(approved.keys().session_token(), &logins.settings, now);
            login.issued(&approved);
            update.event = Some((grant.account().into(), logged_in(&grant)));
            let browser_token = approved.keys().browser_token();
            update.new_browser = browser_token
                .as_ref()
                .map(|token| issued.browser_to_remember(&grant, token, remembered));
            update.remembered = remembered;
            update.new_session = Some(SessionRecord::new(issued.token.hash(), grant, now));
            Next::Deliver(IssuedSession { account, issued, browser_token })
        }
        Finalization::Repeat(keys) => {
            Next::Repeat(account, keys, update.draft.sealed_session.clone())
        }
    })
}

/// Returns the same session again, for a browser that lost the reply. A built-in session is
/// returned only if no node has seen it used.
async fn reissue(
    logins: &Logins,
    peer: &Peer,
    keys: &SessionKeys,
    sealed: Option<String>,
) -> Result<Issued, Error> {
    if let Some(sealed) = sealed {
        return issuing::unseal(keys, &sealed);
    }
    let token = keys.session_token();
    let unused = async || {
        let session = logins.store.session_with_last_use(token.hash()).await?;
        session.filter(|session| session.used_at.is_none()).ok_or(Error::of(ErrorCode::Expired))
    };
    unused().await?;
    let _permit = logins.capacity.permit_wait(peer)?;
    logins.store.live.nodes.wait_for_others().await;
    let created_at = unused().await?.created_at;
    Ok(Issued::own(token, &logins.settings, created_at))
}

fn deliver(
    logins: &Logins,
    delivery: Delivery,
    issued_session: IssuedSession,
) -> (SetCookies, Json<FinalizeReply>) {
    let IssuedSession { account, issued, browser_token } = issued_session;
    let lifetime = logins.system.now().seconds_until(issued.expires_at);
    let (session, reply) = match delivery {
        Delivery::Cookie => {
            let settings = &logins.settings;
            let (redirect, lifetime) = if settings.adapter {
                let redeem_view = redemption::path(&settings.url, issued.token.expose());
                (Some(redeem_view), redemption::LIFETIME.as_secs())
            } else {
                (Some(settings.landing.clone()), lifetime)
            };
            let cookie = logins.sessions.cookie.set(issued.token.expose(), lifetime);
            (
                Some(cookie),
                FinalizeReply::Finalized { account, redirect, token: None, expires_in: None },
            )
        }
        Delivery::Token => {
            let token = Some(issued.token);
            let expires_in = Some(lifetime);
            (None, FinalizeReply::Finalized { account, redirect: None, token, expires_in })
        }
    };
    (logins.sessions.set_cookies(session, browser_token), Json(reply))
}
