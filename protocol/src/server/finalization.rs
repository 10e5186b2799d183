//! The step from an approved login to its one session.

use std::time::Duration;

use secrecy::SecretBox;
use serde::{Deserialize, Serialize};

use super::{Arrival, Login, Rules, State};
use crate::{
    BrowserToken, ErrorCode, FinalizeToken, Refusal, SessionToken, Timestamp,
    message::{Delivery, FinalizeRequest},
    token::Bytes32,
};

/// How long `allow_enrolment` lets a session add a passkey.
const ENROLMENT_WINDOW: Duration = Duration::from_secs(300);

/// How far the session of an approved login is.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum FinalizationState {
    Waiting,
    /// One request holds the [`Approved`] and is making the session.
    Issuing(Delivery),
    Done(Delivery),
}

/// What a request to the finalize path comes to.
#[derive(Debug)]
pub enum Finalization {
    /// Not approved yet, or another request is making the session.
    Pending,
    /// Make the session, then call [`Login::issued`] or [`Login::issue_failed`].
    First(Box<Approved>),
    /// Hand out the same session again, unless it has been used.
    Repeat(SessionKeys),
}

/// Proof that the person approved this login, and that no session was made for it yet.
///
/// Only [`Login::finalize`] makes one, and it cannot be cloned.
#[derive(Debug)]
pub struct Approved {
    app: Arrival,
    deliver: Delivery,
    browser: String,
    enrolment_window: Option<Duration>,
    keys: SessionKeys,
}

impl Approved {
    /// Who the session is for.
    pub fn app(&self) -> &Arrival {
        &self.app
    }

    /// Whether the session goes into a cookie or to page script.
    pub fn delivery(&self) -> Delivery {
        self.deliver
    }

    /// A description of the browser, such as "Firefox on Linux".
    pub fn browser(&self) -> &str {
        &self.browser
    }

    /// How long the session may add a passkey. It may change credentials in no other way.
    pub fn enrolment_window(&self) -> Option<Duration> {
        self.enrolment_window
    }

    /// The secrets with which the session can be handed out again.
    pub fn keys(&self) -> &SessionKeys {
        &self.keys
    }
}

/// Secrets derived from the finalize token, so that the stored record alone gives neither.
#[derive(Debug)]
pub struct SessionKeys {
    finalize_token: FinalizeToken,
    nonce: Bytes32,
    remember: bool,
}

impl SessionKeys {
    /// A session token for a server that makes its own.
    pub fn session_token(&self) -> SessionToken {
        self.finalize_token.session_token(&self.nonce)
    }

    /// The cookie that makes the browser known, if the person said that it is theirs.
    pub fn browser_token(&self) -> Option<BrowserToken> {
        self.remember.then(|| self.finalize_token.browser_token(&self.nonce))
    }

    /// A key under which to keep a session that was made elsewhere.
    pub fn sealing_key(&self) -> SecretBox<[u8; 32]> {
        self.finalize_token.sealing_key(&self.nonce)
    }
}

impl Login {
    /// The browser asks for its session.
    pub fn finalize(
        &mut self,
        request: &FinalizeRequest,
        rules: &Rules,
        now: Timestamp,
    ) -> Result<Finalization, Refusal> {
        let hash = Some(request.finalize_token.hash());
        if self.evicted_hash() == hash {
            return Err(ErrorCode::Contested.into());
        }
        if self.finalize_hash != hash {
            return Err(ErrorCode::Expired.into());
        }
        self.ensure_running(now)?;
        if request.deliver == Delivery::Token && !rules.allow_token {
            return Err(ErrorCode::DeliveryRefused.into());
        }
        let State::Approved { claim, may_enrol, remember, finalization } = &mut self.state else {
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
                    enrolment_window: may_enrol.then_some(ENROLMENT_WINDOW),
                    keys,
                })))
            }
            FinalizationState::Issuing(deliver) if deliver == request.deliver => {
                Ok(Finalization::Pending)
            }
            FinalizationState::Done(deliver) if deliver == request.deliver => {
                Ok(Finalization::Repeat(keys))
            }
            // Otherwise a cookie's value could be had again as a token that script can read.
            FinalizationState::Issuing(_) | FinalizationState::Done(_) => {
                Err(ErrorCode::Expired.into())
            }
        }
    }

    /// The session exists.
    pub fn issued(&mut self, approved: &Approved) {
        self.finish_issuing(FinalizationState::Done(approved.deliver));
    }

    /// No session was made, so the browser may ask again.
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
