//! The browser's role: claim, show the digits, finalize.
//!
//! A driver makes the [`next_call`](Browser::next_call), hands its answer to
//! [`receive`](Browser::receive), and shows the [`Event`]s. Whenever the person acts, it drops the
//! call under way and asks for the next one.

use std::time::Duration;

use crate::{
    Address, ClaimToken, Digits, DisplayName, ErrorCode, FinalizeToken, Link, Origin, SessionToken,
    Timestamp,
    exchange::{Answer, Call, Failure, Fault, Schedule},
    message::{
        Account, ClaimAction, ClaimReply, ClaimRequest, Delivery, FinalizeReply, FinalizeRequest,
        INTERVAL, MAX_WAIT,
    },
    pairing::{self, Pairing},
    well_known::Paths,
};

/// Seconds after which a code that nobody scanned is given up.
const SCAN_TIMEOUT: u64 = 300;

/// What the page asked for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Plan {
    /// The page's origin, as the browser sees it.
    pub origin: Origin,
    /// The four paths.
    pub paths: Paths,
    /// The name for the link.
    pub name: Option<DisplayName>,
    /// Cookie or token.
    pub deliver: Delivery,
    /// Who moves the login on.
    pub advance: Advance,
    /// The browser's own, of which the page knows nothing.
    pub pairings: Vec<Pairing>,
}

impl Plan {
    /// A plan with no name, for a browser that is not paired.
    pub fn new(origin: Origin, paths: Paths, deliver: Delivery, advance: Advance) -> Self {
        Self { origin, paths, name: None, deliver, advance, pairings: Vec::new() }
    }
}

/// Who moves a login on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Advance {
    /// The browser, with held requests.
    Auto,
    /// The person, with one press to claim and one to finalize.
    Manual,
}

/// Something to tell the person.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// The login is claimed.
    Digits {
        /// To type in the app.
        digits: Digits,
        /// Whose account it is, partly masked.
        account_hint: String,
    },
    /// The person pressed before the app was ready.
    NotYet,
    /// A call failed and will be repeated.
    Retrying,
    /// The login is over.
    Done(Result<Finalized, Failure>),
}

/// The end of a successful login. A cookie is in the headers of the same reply.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finalized {
    /// Who is logged in.
    pub account: Account,
    /// The server's choice of landing path.
    pub redirect: Option<Address>,
    /// Present exactly when the plan asked for a token.
    pub token: Option<SessionToken>,
}

/// One login, as the browser sees it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Browser {
    plan: Plan,
    claim_token: ClaimToken,
    stage: Stage,
    pressed: bool,
    schedule: Schedule,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Stage {
    Claiming,
    Finalizing(FinalizeToken),
    /// Giving up, after one try at telling the app through the server.
    Cancelling(Failure),
    Done,
}

impl Browser {
    /// Starts a login with a fresh claim token.
    pub fn new(plan: Plan, claim_token: ClaimToken, now: Timestamp) -> Self {
        Self {
            plan,
            claim_token,
            stage: Stage::Claiming,
            pressed: false,
            schedule: Schedule::new(now, SCAN_TIMEOUT),
        }
    }

    /// The link to show.
    pub fn link(&self) -> Link {
        let mut link = Link {
            origin: self.plan.origin.clone(),
            login: self.plan.paths.login.clone(),
            approve: self.plan.paths.approve.clone(),
            session_id: self.claim_token.session_id(),
            name: self.plan.name.clone(),
            proofs: Vec::new(),
        };
        link.proofs = self.plan.pairings.iter().filter_map(|it| it.browser_proof(&link)).collect();
        link
    }

    /// The call to make, or `None` once the login is over.
    pub fn next_call(&self) -> Option<Call> {
        let Schedule { next, deadline } = self.schedule;
        let wait = (self.plan.advance == Advance::Auto)
            .then(|| next.seconds_until(deadline).clamp(1, MAX_WAIT));
        Some(match &self.stage {
            Stage::Done => return None,
            Stage::Cancelling(_) => self.claim(Some(ClaimAction::Cancel), None, next),
            // An approval restarts the deadline, so only the server knows whether time is up.
            // Repeating the claim asks that, without finalizing behind the person's back.
            _ if self.awaits_press() => self.claim(None, None, next.max(deadline)),
            Stage::Claiming => self.claim(None, wait, next),
            Stage::Finalizing(token) => {
                let request = FinalizeRequest {
                    finalize_token: token.clone(),
                    deliver: self.plan.deliver,
                    wait,
                };
                Call::new(&self.plan.paths.finalize, request, next)
            }
        })
    }

    /// Takes the answer to the latest [`next_call`](Self::next_call).
    pub fn receive(&mut self, answer: &Answer, now: Timestamp) -> Option<Event> {
        let progress = match &self.stage {
            Stage::Done => return None,
            Stage::Cancelling(failure) => return Some(self.finish(Err(failure.clone()))),
            Stage::Finalizing(_) if !self.awaits_press() => self.on_finalize_reply(answer, now),
            Stage::Claiming | Stage::Finalizing(_) => self.on_claim_reply(answer, now),
        };
        progress.unwrap_or_else(|fault| match self.schedule.retry(fault, now) {
            Ok(()) => Some(Event::Retrying),
            Err(failure) => self.give_up(failure, now),
        })
    }

    /// Whether nothing moves until the person presses the button.
    pub fn awaits_press(&self) -> bool {
        self.plan.advance == Advance::Manual
            && !self.pressed
            && matches!(self.stage, Stage::Claiming | Stage::Finalizing(_))
    }

    /// The person pressed the button of manual advance.
    pub fn press(&mut self, now: Timestamp) {
        if self.awaits_press() {
            self.pressed = true;
            self.schedule.next = now;
        }
    }

    /// The person closed the dialog.
    pub fn cancel(&mut self, now: Timestamp) {
        if matches!(self.stage, Stage::Claiming | Stage::Finalizing(_)) {
            self.stage = Stage::Cancelling(ErrorCode::Cancelled.into());
            self.schedule.next = now;
        }
    }

    fn on_claim_reply(&mut self, answer: &Answer, now: Timestamp) -> Result<Option<Event>, Fault> {
        let claiming = matches!(self.stage, Stage::Claiming);
        match answer.read()? {
            // The server has already forgotten a login that this browser claimed.
            ClaimReply::Pending { .. } if !claiming => Err(Fault::Final(ErrorCode::Expired.into())),
            ClaimReply::Pending { .. } if now >= self.schedule.deadline => {
                Err(Fault::Final(Failure::NotScanned))
            }
            ClaimReply::Pending { interval } => Ok(self.nothing_new(interval, now)),
            ClaimReply::Claimed(claimed) if claiming => {
                pairing::check_app(&self.plan.pairings, &self.link(), claimed.app_proof)
                    .map_err(Fault::Final)?;
                self.stage = Stage::Finalizing(claimed.finalize_token);
                self.schedule = Schedule::new(now, claimed.expires_in);
                self.pressed = false;
                Ok(Some(Event::Digits {
                    digits: claimed.digits,
                    account_hint: claimed.account_hint,
                }))
            }
            ClaimReply::Claimed(claimed) => {
                self.schedule = Schedule::new(now, claimed.expires_in.max(INTERVAL));
                Ok(None)
            }
            ClaimReply::Cancelled => Err(Fault::Final(ErrorCode::Cancelled.into())),
        }
    }

    fn on_finalize_reply(
        &mut self,
        answer: &Answer,
        now: Timestamp,
    ) -> Result<Option<Event>, Fault> {
        match answer.read()? {
            FinalizeReply::Pending { interval, expires_in } => {
                self.schedule.deadline = now + Duration::from_secs(expires_in);
                Ok(self.nothing_new(interval, now))
            }
            FinalizeReply::Finalized { account, redirect, token, .. } => {
                let wants_token = self.plan.deliver == Delivery::Token;
                if wants_token && token.is_none() {
                    return Err(Fault::Final(Failure::Unreadable("no token came".into())));
                }
                Ok(Some(self.finish(Ok(Finalized {
                    account,
                    redirect,
                    token: token.filter(|_| wants_token),
                }))))
            }
        }
    }

    fn nothing_new(&mut self, interval: u64, now: Timestamp) -> Option<Event> {
        self.schedule.pace(interval, now);
        std::mem::take(&mut self.pressed).then_some(Event::NotYet)
    }

    fn give_up(&mut self, failure: Failure, now: Timestamp) -> Option<Event> {
        if failure.ended_login() || matches!(failure, Failure::Unreachable(_)) {
            return Some(self.finish(Err(failure)));
        }
        self.stage = Stage::Cancelling(failure);
        self.schedule.next = now;
        None
    }

    fn finish(&mut self, outcome: Result<Finalized, Failure>) -> Event {
        self.stage = Stage::Done;
        Event::Done(outcome)
    }

    fn claim(&self, action: Option<ClaimAction>, wait: Option<u64>, at: Timestamp) -> Call {
        let request = ClaimRequest {
            session_id: self.claim_token.session_id(),
            claim_token: self.claim_token.clone(),
            action,
            wait,
        };
        Call::new(&self.plan.paths.claim, request, at)
    }
}
