//! Finalization, in which an approved login yields one session (docs/protocol.md, "Finalize").

use std::sync::Arc;

use axum::{
    Json,
    extract::State,
    http::{HeaderMap, header::SET_COOKIE},
    response::AppendHeaders,
};
use crosslogin_protocol::{
    BrowserToken, ErrorCode, Refusal, Timestamp, TokenHash,
    guard::{GuardedFinalizeReply, Trust},
    message::{Account, Delivery, FinalizeReply, FinalizeRequest, INTERVAL},
    server::{Approved, Borrowing, Finalization, Login, SessionKeys},
};
use tracing::Instrument;

use super::{
    Logins,
    confirmation::GivenConfirmation,
    issuing,
    update::{LoginUpdate, PollAttempt},
};
use crate::{
    authority::{Grant, SessionRecord},
    error::Error,
    events::{AuditEvent, LoginKey},
    http::{Body, Peer},
    mail::LoginNotice,
    sessions::{Issued, SetCookies, logged_in, redemption},
    store::BrowserToRemember,
    text::catalogues::Language,
};

/// What remains to be done after the login's record is saved.
enum Next {
    Wait {
        expires_in: u64,
        address_first: bool,
    },
    Deliver(IssuedSession),
    /// The login has given the confirmation with this id.
    Confirmed(String, Account),
    AskIssuer(Box<Approved>),
    Repeat(Box<Login>, SessionKeys, Option<String>),
}

/// The session that the browser gets.
pub(super) struct IssuedSession {
    pub(super) account: Account,
    pub(super) issued: Issued,
    /// The new value of the remembered-browser cookie, which is set only if the account remembers
    /// the browser.
    browser_token: BrowserToken,
    is_newly_remembered: bool,
    borrowing: Option<Borrowing>,
}

/// What the finalize request's headers say about the browser.
#[derive(Clone, Copy)]
pub(super) struct FinalizingBrowser {
    /// The hash of the remembered-browser cookie.
    remembered: Option<TokenHash>,
    language: Language,
}

impl Next {
    fn waiting_for(login: &Login, now: Timestamp) -> Self {
        let expires_in = now.seconds_until(login.deadline());
        Self::Wait { expires_in, address_first: login.awaits_verification() }
    }
}

impl IssuedSession {
    pub(super) fn first(approved: &Approved, issued: Issued) -> Self {
        Self::new(&approved.app().account, approved.borrowing(), issued, approved.keys())
    }

    fn new(
        account: &Account,
        borrowing: Option<&Borrowing>,
        issued: Issued,
        keys: &SessionKeys,
    ) -> Self {
        Self {
            account: account.clone(),
            issued,
            browser_token: keys.renewed_browser_token(),
            is_newly_remembered: keys.browser_token().is_some(),
            borrowing: borrowing.cloned(),
        }
    }
}

pub(crate) async fn finalize(
    State(logins): State<Arc<Logins>>,
    peer: Peer,
    headers: HeaderMap,
    Body(request): Body<FinalizeRequest>,
) -> Result<(SetCookies, Json<GuardedFinalizeReply>), Error> {
    let key = LoginKey::Finalize(request.finalize_token.hash());
    let browser = FinalizingBrowser {
        remembered: logins.sessions.remembered_token(&headers),
        language: Language::asked_for(&headers),
    };
    let former = logins.sessions.cookie.read(&headers).map(TokenHash::of);
    let request_removal = logins.sessions.request_cookie(None, &headers);
    // Frees the headers, so that a long poll takes little memory.
    drop(headers);
    let next = logins.long_poll(key, &peer, request.wait, |was_held| {
        attempt(&logins, key, &request, browser, was_held)
    });
    let issued_session = match next.await? {
        Next::Wait { expires_in, address_first } => {
            let pending = FinalizeReply::Pending { interval: INTERVAL, expires_in };
            let mut reply = GuardedFinalizeReply::from(pending);
            reply.address_first = address_first;
            return Ok((AppendHeaders(Vec::new()), Json(reply)));
        }
        Next::Confirmed(id, account) => {
            let reply = logins.confirmed_reply(id, account, request.deliver);
            return Ok((AppendHeaders(Vec::new()), Json(reply.into())));
        }
        Next::Deliver(issued_session) => issued_session,
        // A separate task runs on if the browser disconnects, so the session is not lost.
        Next::AskIssuer(approved) => {
            let asking = issuing::ask_issuer(logins.clone(), key, *approved, browser);
            tokio::spawn(asking.in_current_span()).await??
        }
        Next::Repeat(login, keys, sealed) => {
            let issued = reissue(&logins, &peer, &keys, sealed).await?;
            IssuedSession::new(login.account(), login.borrowing(), issued, &keys)
        }
    };
    // The new cookie overwrites the former cookie, whose session nobody could then log out.
    if let Some(former) = former.filter(|_| request.deliver == Delivery::Cookie) {
        Box::pin(logins.sessions.end_by_cookie(former, Some(issued_session.issued.token.hash())))
            .await?;
    }
    // If another tab's login has just replaced the cookie, nothing was renewed, and that tab's
    // value must stay.
    let is_remembered = issued_session.is_newly_remembered
        || (browser.remembered.is_some()
            && Box::pin(was_renewed(&logins, &issued_session)).await?);
    let (mut cookies, reply) = deliver(&logins, request.deliver, issued_session, is_remembered);
    cookies.0.extend(request_removal.map(|removal| (SET_COOKIE, removal)));
    Ok((cookies, reply))
}

async fn attempt(
    logins: &Logins,
    key: LoginKey,
    request: &FinalizeRequest,
    browser: FinalizingBrowser,
    was_held: bool,
) -> Result<PollAttempt<Next>, Error> {
    let must_ask_again =
        was_held && Box::pin(logins.sessions.may_be_replaced(browser.remembered)).await?;
    let updated = logins.update(key, |update, now| match &update.draft.login {
        Some(login) if must_ask_again && login.is_approved() => Ok(Next::waiting_for(login, now)),
        _ => apply(logins, request, browser, update, now),
    });
    let updated = updated.await?;
    let is_news = match updated.value {
        Next::Wait { address_first, .. } => {
            must_ask_again || request.seen_address_first == Some(!address_first)
        }
        _ => true,
    };
    Ok(PollAttempt { is_news, updated })
}

async fn was_renewed(logins: &Logins, session: &IssuedSession) -> Result<bool, Error> {
    let token = Some(session.browser_token.hash());
    Ok(logins.sessions.recognise(token, &session.account.id).await?.known)
}

fn apply(
    logins: &Logins,
    request: &FinalizeRequest,
    browser: FinalizingBrowser,
    update: &mut LoginUpdate,
    now: Timestamp,
) -> Result<Next, Refusal> {
    let login = update.draft.login.as_mut().ok_or(ErrorCode::Expired)?;
    Ok(match login.finalize(request, &logins.settings.rules, now)? {
        Finalization::Pending => Next::waiting_for(login, now),
        finalization if let Some(id) = login.app().confirmation.clone() => {
            if let Finalization::First(approved) = finalization {
                let grant = grant_of(login, &approved)?;
                login.issued(&approved);
                let approve_hash = login.approve_hash();
                update.confirmation =
                    Some(GivenConfirmation { id: id.clone(), grant, approve_hash });
            }
            Next::Confirmed(id, login.account().clone())
        }
        Finalization::First(approved) if logins.sessions.issuer.is_some() => {
            Next::AskIssuer(approved)
        }
        // A built-in session is written in the same transaction as the login's record.
        Finalization::First(approved) => {
            let grant = grant_of(login, &approved)?;
            let issued =
                Issued::own(approved.keys().session_token(), &grant, &logins.settings, now);
            login.issued(&approved);
            record_login(logins, update, &grant, &issued, approved.keys(), browser);
            update.new_session = Some(SessionRecord::new(issued.token.hash(), grant, now));
            Next::Deliver(IssuedSession::first(&approved, issued))
        }
        Finalization::Repeat(keys) => {
            Next::Repeat(login.clone().into(), keys, update.draft.sealed_session.clone())
        }
    })
}

fn grant_of(login: &mut Login, approved: &Approved) -> Result<Grant, ErrorCode> {
    Grant::approved(approved)
        .map_err(|_| ErrorCode::Unavailable)
        .inspect_err(|_| login.issue_failed(approved))
}

/// Adds to `update` what a completed login writes besides its session.
pub(super) fn record_login(
    logins: &Logins,
    update: &mut LoginUpdate,
    grant: &Grant,
    issued: &Issued,
    keys: &SessionKeys,
    FinalizingBrowser { remembered, language }: FinalizingBrowser,
) {
    update.events.push((grant.account().into(), logged_in(grant)));
    // Behind an adapter the service sends the notice, so the browser is enrolled only by the
    // redemption. A browser could otherwise avoid the notice by never redeeming.
    let enrols = grant.enrols_browser && !logins.settings.adapter;
    let to_remember = |token| {
        Some(BrowserToRemember { enrols, ..issued.browser_to_remember(grant, &token, remembered) })
    };
    match keys.browser_token() {
        Some(token) => update.new_browser = to_remember(token),
        None if remembered.is_some() => {
            update.returning_browser = to_remember(keys.renewed_browser_token());
        }
        None => {}
    }
    if enrols {
        let event = AuditEvent::BrowserEnrolled { browser: grant.browser.clone() };
        update.events.push((grant.account().into(), event));
    }
    let notice = match grant.trust {
        _ if enrols => Some(LoginNotice::Enrolled),
        Some(Trust::Known) => None,
        _ if grant.is_enrolled => None,
        _ if update.new_browser.is_some() => Some(LoginNotice::Remembered),
        Some(Trust::Paired) => None,
        _ => Some(LoginNotice::NewBrowser),
    };
    update.notice = notice.map(|notice| (notice, language));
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
    let session = unused().await?;
    Ok(Issued::own(token, &session.grant, &logins.settings, session.created_at))
}

fn deliver(
    logins: &Logins,
    delivery: Delivery,
    issued_session: IssuedSession,
    is_remembered: bool,
) -> (SetCookies, Json<GuardedFinalizeReply>) {
    let IssuedSession { account, issued, browser_token, borrowing, .. } = issued_session;
    let lifetime = logins.system.now().seconds_until(issued.expires_at);
    // The server cannot promise limits for a session that the service has made.
    let enforced = borrowing.as_ref().filter(|_| logins.sessions.issuer.is_none());
    let borrowed = enforced.map(|terms| logins.sessions.limits(terms, issued.expires_at));
    let (session, reply) = match delivery {
        Delivery::Cookie => {
            let settings = &logins.settings;
            let cookie = &logins.sessions.cookie;
            let token = issued.token.expose();
            let (redirect, cookie) = if settings.adapter {
                let redeem_view = redemption::path(&settings.url, token);
                (Some(redeem_view), cookie.set(token, redemption::LIFETIME.as_secs()))
            } else {
                let cookie = cookie.set_session(token, lifetime, borrowing.is_some());
                (Some(settings.landing.clone()), cookie)
            };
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
    let mut reply = GuardedFinalizeReply::from(reply);
    reply.borrowed = borrowed;
    (logins.sessions.set_cookies(session, is_remembered.then_some(browser_token)), Json(reply))
}
