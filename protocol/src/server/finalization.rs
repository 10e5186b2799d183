//! Finalization: the step from an approved login to its one session (`docs/protocol.md`,
//! "Finalize").

use std::time::Duration;

use secrecy::SecretBox;
use serde::{Deserialize, Serialize};

use super::{Arrival, Borrowing, Login, Rules, State};
use crate::{
    BrowserToken, ErrorCode, FinalizeToken, Refusal, SessionToken, Timestamp,
    guard::Trust,
    message::{Delivery, FinalizeRequest},
    token::Bytes32,
};

/// How long a session may add a passkey after the "This is my computer" option (`docs/protocol.md`,
/// "Approve").
const ENROLMENT_WINDOW: Duration = Duration::from_secs(300);

/// How far the finalization of an approved login has got.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum FinalizationState {
    Waiting,
    /// One request holds the [`Approved`] and is issuing the session.
    Issuing(Delivery),
    Done(Delivery),
}

/// The outcome of a request to the finalize path.
#[derive(Debug)]
pub enum Finalization {
    /// The login is not approved yet, or another request is issuing the session.
    Pending,
    /// The caller must issue the session, then call [`Login::issued`] or [`Login::issue_failed`].
    First(Box<Approved>),
    /// The caller must deliver the same session again, unless the session has been used
    /// (`docs/protocol.md`, S25).
    Repeat(SessionKeys),
}

/// Evidence that the person approved this login, and that no session was issued for it yet.
///
/// Only [`Login::finalize`] makes this value, and it cannot be cloned.
#[derive(Debug)]
pub struct Approved {
    app: Arrival,
    deliver: Delivery,
    browser: String,
    trust: Option<Trust>,
    is_enrolled: bool,
    enrols_browser: bool,
    enrolment_window: Option<Duration>,
    borrowing: Option<Borrowing>,
    keys: SessionKeys,
}

impl Approved {
    /// The authenticated app, whose account the session is for.
    pub fn app(&self) -> &Arrival {
        &self.app
    }

    /// Whether the session is delivered as a cookie or as a bearer token.
    pub fn delivery(&self) -> Delivery {
        self.deliver
    }

    /// A description of the browser, such as "Firefox on Linux".
    pub fn browser(&self) -> &str {
        &self.browser
    }

    /// How relay protection classified the browser, or `None` if relay protection is off.
    pub fn trust(&self) -> Option<Trust> {
        self.trust
    }

    /// Whether the browser is enrolled, before or by this login.
    pub fn is_enrolled(&self) -> bool {
        self.is_enrolled || self.enrols_browser
    }

    /// Whether this login is a [browser's enrolment](super::start_browser_enrolment).
    pub fn enrols_browser(&self) -> bool {
        self.enrols_browser
    }

    /// How long the session may add a passkey. The session may change credentials in no other way
    /// (`docs/protocol.md`, S31).
    pub fn enrolment_window(&self) -> Option<Duration> {
        self.enrolment_window
    }

    /// The terms of the session, if the session is borrowed.
    pub fn borrowing(&self) -> Option<&Borrowing> {
        self.borrowing.as_ref()
    }

    /// The secrets with which the same session can be delivered again.
    pub fn keys(&self) -> &SessionKeys {
        &self.keys
    }
}

/// Secrets derived from the finalize token, so that the stored record alone reveals none of them.
#[derive(Debug)]
pub struct SessionKeys {
    finalize_token: FinalizeToken,
    nonce: Bytes32,
    remember: bool,
}

impl SessionKeys {
    /// The session token, for a server that issues its own sessions.
    pub fn session_token(&self) -> SessionToken {
        self.finalize_token.session_token(&self.nonce)
    }

    /// The value of the remembered browser's cookie. It is `None` unless the person chose "This is
    /// my computer" or enrols the browser, relay protection is on, and the browser was not still unrecognised
    /// (`docs/protocol.md`, "Remembered browsers").
    pub fn browser_token(&self) -> Option<BrowserToken> {
        self.remember.then(|| self.renewed_browser_token())
    }

    /// The value that replaces the cookie of a browser which the account remembers already.
    pub fn renewed_browser_token(&self) -> BrowserToken {
        self.finalize_token.browser_token(&self.nonce)
    }

    /// The key with which to encrypt a session that an external issuer made, so that it can be
    /// stored for a repeated request.
    pub fn sealing_key(&self) -> SecretBox<[u8; 32]> {
        self.finalize_token.sealing_key(&self.nonce)
    }
}

impl Login {
    /// Handles a request to the finalize path. A login yields at most one session, however often
    /// the browser asks (`docs/protocol.md`, S21, S23, S24).
    pub fn finalize(
        &mut self,
        request: &FinalizeRequest,
        rules: &Rules,
        now: Timestamp,
    ) -> Result<Finalization, Refusal> {
        let hash = Some(request.finalize_token.hash());
        if let Some(verification) = &self.verification
            && self.evicted_hash() == hash
        {
            return Err(verification.eviction());
        }
        if self.finalize_hash != hash {
            return Err(ErrorCode::Expired.into());
        }
        self.ensure_running(now)?;
        if request.deliver == Delivery::Token && !rules.allow_token {
            return Err(ErrorCode::DeliveryRefused.into());
        }
        let State::Approved { claim, may_enrol, remember, borrowing, finalization } =
            &mut self.state
        else {
            return Ok(Finalization::Pending);
        };
        let keys = SessionKeys {
            finalize_token: request.finalize_token.clone(),
            nonce: claim.nonce,
            remember: *remember,
        };
        match *finalization {
            FinalizationState::Waiting => {
                *finalization = FinalizationState::Issuing(request.deliver);
                Ok(Finalization::First(Box::new(Approved {
                    app: self.app.clone(),
                    deliver: request.deliver,
                    browser: claim.browser.description.clone(),
                    trust: claim.trust,
                    is_enrolled: claim.enrolled,
                    enrols_browser: self.enrols_browser,
                    enrolment_window: may_enrol.then_some(ENROLMENT_WINDOW),
                    borrowing: borrowing.clone(),
                    keys,
                })))
            }
            FinalizationState::Issuing(deliver) if deliver == request.deliver => {
                Ok(Finalization::Pending)
            }
            FinalizationState::Done(deliver) if deliver == request.deliver => {
                Ok(Finalization::Repeat(keys))
            }
            // The delivery cannot change. Otherwise a script could fetch an `HttpOnly` cookie's
            // value again as a bearer token (S23).
            FinalizationState::Issuing(_) | FinalizationState::Done(_) => {
                Err(ErrorCode::Expired.into())
            }
        }
    }

    /// Records that the session was issued. A login that was revoked in the meantime stays ended,
    /// so check [`is_finalized`](Self::is_finalized) before delivering the session.
    pub fn issued(&mut self, approved: &Approved) {
        self.finish_issuing(FinalizationState::Done(approved.deliver));
    }

    /// Records that issuing the session failed, so that the browser may ask again.
    pub fn issue_failed(&mut self, _: &Approved) {
        self.finish_issuing(FinalizationState::Waiting);
    }

    fn finish_issuing(&mut self, outcome: FinalizationState) {
        if let State::Approved { finalization, .. } = &mut self.state
            && matches!(finalization, FinalizationState::Issuing(_))
        {
            *finalization = outcome;
        }
    }
}
