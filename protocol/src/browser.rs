//! The browser's role: claim the login, show the digits, and finalize (`docs/protocol.md`, "Claim",
//! "Finalize").
//!
//! A driver makes the [`next_call`](Browser::next_call), passes the answer to
//! [`receive`](Browser::receive), and shows the [`Event`]s. Whenever the person acts, the driver
//! drops the call in progress and asks for the next call.

use std::time::Duration;

use crate::{
    Address, ClaimToken, Digits, DisplayName, ErrorCode, FinalizeToken, Link, Origin,
    SameOriginPath, SessionToken, Timestamp,
    borrowed::Borrowed,
    exchange::{Answer, Call, Failure, Fault, Schedule},
    guard::{GuardedFinalizeReply, OpenReply},
    message::{
        Account, ClaimAction, ClaimReply, ClaimRequest, Claimed, Delivery, FinalizeReply,
        FinalizeRequest, INTERVAL, MAX_WAIT,
    },
    pairing::{self, Pairing},
    well_known::Paths,
};

/// Seconds after which the browser stops waiting for its QR code to be scanned.
const SCAN_TIMEOUT: u64 = 300;

/// The options of one login: what the page asked for, and the browser's own settings.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Plan {
    /// The page's origin, as the browser sees it.
    pub origin: Origin,
    /// The four paths.
    pub paths: Paths,
    /// The service's name, for the login link.
    pub name: Option<DisplayName>,
    /// Whether the session is delivered as a cookie or as a bearer token.
    pub deliver: Delivery,
    /// Whether the login advances automatically or at the press of a button.
    pub advance: Advance,
    /// The browser's pairings, which the page cannot read.
    pub pairings: Vec<Pairing>,
    /// Whether the driver shows [`Event::OtherAccount`].
    pub asks: bool,
    /// Whether the driver shows [`Event::AddressFirst`].
    pub shows_address_first: bool,
}

impl Plan {
    /// A plan with no name, for a browser that is not paired.
    pub fn new(origin: Origin, paths: Paths, deliver: Delivery, advance: Advance) -> Self {
        Self {
            origin,
            paths,
            name: None,
            deliver,
            advance,
            pairings: Vec::new(),
            asks: false,
            shows_address_first: false,
        }
    }
}

/// How a login advances from one step to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Advance {
    /// The browser advances by itself, with long polls.
    Auto,
    /// The person presses a button once to claim, and once to finalize.
    Manual,
}

/// Something to tell the person.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// The login is claimed.
    Digits {
        /// The digits to type in the app.
        digits: Digits,
        /// The account's name, partly masked.
        account_hint: String,
    },
    /// This browser is remembered, but for a different account. The login waits until the person
    /// agrees, through [`Browser::press`] (`docs/protocol.md`, G6).
    OtherAccount {
        /// The account's name, partly masked.
        account_hint: String,
    },
    /// At the verification URL: a different browser had claimed the login, so the first page was
    /// probably a fake (`docs/protocol.md`, G3).
    Relayed,
    /// At the verification URL: this browser had claimed the login, which continues in the original
    /// page. No call follows (`docs/protocol.md`, G2).
    Confirmed,
    /// The person pressed the button before the app was ready.
    NotYet,
    /// A call failed and will be repeated.
    Retrying,
    /// The login is over.
    Done(Result<Finalized, Failure>),
    /// The app shows a verification URL, and asks for no digits yet. [`Event::Digits`] follows once
    /// the app asks for them (`docs/protocol.md`, G8).
    AddressFirst,
}

/// The result of a successful login. With cookie delivery, the cookie is in the headers of the same
/// response.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finalized {
    /// Who is logged in.
    pub account: Account,
    /// The return path that the server chose.
    pub redirect: Option<Address>,
    /// The bearer token, which is present exactly when the plan asked for a token.
    pub token: Option<SessionToken>,
    /// The limits of a borrowed session, which the driver should show.
    pub borrowed: Option<Borrowed>,
}

/// One login, as the browser sees it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Browser {
    plan: Plan,
    claim_token: ClaimToken,
    stage: Stage,
    /// The path of the verification URL, if the login began there and not with a login link. Claims
    /// are then sent to this path.
    verification_path: Option<SameOriginPath>,
    /// Whether [`Event::Relayed`] has been given.
    warned_of_relay: bool,
    /// Kept only if the plan has `shows_address_first`.
    claimed_step: Option<ClaimedStep>,
    pressed: bool,
    schedule: Schedule,
}

/// What the browser shows between the claim and the approval.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct ClaimedStep {
    digits: Digits,
    account_hint: String,
    address_first: bool,
}

impl ClaimedStep {
    fn event(&self) -> Event {
        match self.address_first {
            true => Event::AddressFirst,
            false => Event::Digits { digits: self.digits, account_hint: self.account_hint.clone() },
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Stage {
    Claiming,
    /// Waiting for the person to agree to log in to an account that does not remember this browser.
    ConfirmingAccount,
    Finalizing(FinalizeToken),
    /// Sending one cancel request, so that the app learns of the failure, before giving up.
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
            verification_path: None,
            warned_of_relay: false,
            claimed_step: None,
            pressed: false,
            schedule: Schedule::new(now, SCAN_TIMEOUT),
        }
    }

    /// Starts at the verification URL that an app shows, whose path is `address`. There is no login
    /// link, so pairings do not apply.
    pub fn at_address(
        plan: Plan,
        address: SameOriginPath,
        claim_token: ClaimToken,
        now: Timestamp,
    ) -> Self {
        let plan = Plan { pairings: Vec::new(), ..plan };
        // Opening the verification URL counts as the first press of the button.
        Self {
            verification_path: Some(address),
            pressed: true,
            ..Self::new(plan, claim_token, now)
        }
    }

    /// The login link to show.
    pub fn link(&self) -> Link {
        let mut link = Link {
            origin: self.plan.origin.clone(),
            login: self.plan.paths.login.clone(),
            approve: self.plan.paths.approve.clone(),
            session_id: self.claim_token.session_id(),
            name: self.plan.name.clone(),
            proofs: Vec::new(),
        };
        link.proofs =
            self.plan.pairings.iter().filter_map(|pairing| pairing.browser_proof(&link)).collect();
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
            // An approval restarts the deadline, so only the server knows whether the login has
            // expired. A repeated claim finds that out without finalizing before the person
            // presses.
            _ if self.awaits_press() => self.claim(None, None, next.max(deadline)),
            Stage::Claiming | Stage::ConfirmingAccount => self.claim(None, wait, next),
            Stage::Finalizing(token) => {
                let request = FinalizeRequest {
                    finalize_token: token.clone(),
                    deliver: self.plan.deliver,
                    wait,
                    seen_address_first: self.claimed_step.as_ref().map(|step| step.address_first),
                };
                Call::new(&self.plan.paths.finalize, request, next)
            }
        })
    }

    /// Handles the answer to the latest [`next_call`](Self::next_call).
    pub fn receive(&mut self, answer: &Answer, now: Timestamp) -> Option<Event> {
        let progress = match &self.stage {
            Stage::Done => return None,
            Stage::Cancelling(failure) => return Some(self.finish(Err(failure.clone()))),
            Stage::Finalizing(_) if !self.awaits_press() => self.on_finalize_reply(answer, now),
            _ => self.on_claim_reply(answer, now),
        };
        progress.unwrap_or_else(|fault| match self.schedule.retry(fault, now) {
            Ok(()) => Some(Event::Retrying),
            Err(failure) => self.give_up(failure, now),
        })
    }

    /// Whether the login is waiting for the person to press the button.
    pub fn awaits_press(&self) -> bool {
        match self.stage {
            Stage::ConfirmingAccount => true,
            Stage::Claiming | Stage::Finalizing(_) => {
                self.plan.advance == Advance::Manual && !self.pressed
            }
            Stage::Cancelling(_) | Stage::Done => false,
        }
    }

    /// Records that the person pressed the button of manual advance, or agreed to log in to a
    /// different account.
    pub fn press(&mut self, now: Timestamp) {
        if self.awaits_press() {
            self.pressed = true;
            self.schedule.next = now;
        }
        if self.stage == Stage::ConfirmingAccount {
            self.stage = Stage::Claiming;
            self.plan.asks = false;
        }
    }

    /// Records that the person closed the dialog. The next call cancels the login.
    pub fn cancel(&mut self, now: Timestamp) {
        if matches!(self.stage, Stage::Claiming | Stage::ConfirmingAccount | Stage::Finalizing(_)) {
            self.stage = Stage::Cancelling(ErrorCode::Cancelled.into());
            self.schedule.next = now;
        }
    }

    fn on_claim_reply(&mut self, answer: &Answer, now: Timestamp) -> Result<Option<Event>, Fault> {
        let claiming = matches!(self.stage, Stage::Claiming);
        if self.verification_path.is_some() && matches!(answer.read(), Ok(OpenReply::Confirmed)) {
            self.stage = Stage::Done;
            return Ok(Some(Event::Confirmed));
        }
        match answer.read()? {
            // The server has already deleted the record of a login that this browser claimed.
            ClaimReply::Pending { .. } if !claiming => Err(Fault::Final(ErrorCode::Expired.into())),
            ClaimReply::Pending { .. } if now >= self.schedule.deadline => {
                Err(Fault::Final(Failure::NotScanned))
            }
            ClaimReply::Pending { interval } => Ok(self.on_pending(interval, now)),
            ClaimReply::Claimed(claimed) if claiming => self.on_claimed(claimed, now).map(Some),
            ClaimReply::Claimed(claimed) => {
                self.schedule = Schedule::new(now, claimed.expires_in.max(INTERVAL));
                Ok(None)
            }
            ClaimReply::Cancelled => Err(Fault::Final(ErrorCode::Cancelled.into())),
        }
    }

    /// Handles a `claimed` reply. If a relay warning or an account confirmation is due, that event
    /// comes first, and the claim is then repeated to get the digits.
    fn on_claimed(&mut self, claimed: Claimed, now: Timestamp) -> Result<Event, Fault> {
        pairing::check_app(&self.plan.pairings, &self.link(), claimed.app_proof)
            .map_err(Fault::Final)?;
        self.schedule = Schedule::new(now, claimed.expires_in);
        if claimed.relayed
            && self.verification_path.is_some()
            && !std::mem::replace(&mut self.warned_of_relay, true)
        {
            return Ok(Event::Relayed);
        }
        let Claimed { digits, account_hint, finalize_token, .. } = claimed;
        self.pressed = false;
        if claimed.other_account && self.plan.asks {
            self.stage = Stage::ConfirmingAccount;
            return Ok(Event::OtherAccount { account_hint });
        }
        self.stage = Stage::Finalizing(finalize_token);
        let address_first = claimed.address_first && self.plan.shows_address_first;
        let step = ClaimedStep { digits, account_hint, address_first };
        let event = step.event();
        self.claimed_step = self.plan.shows_address_first.then_some(step);
        Ok(event)
    }

    fn on_finalize_reply(
        &mut self,
        answer: &Answer,
        now: Timestamp,
    ) -> Result<Option<Event>, Fault> {
        let GuardedFinalizeReply { reply, address_first, borrowed } = answer.read()?;
        match reply {
            FinalizeReply::Pending { interval, expires_in } => {
                self.schedule.deadline = now + Duration::from_secs(expires_in);
                let not_yet = self.on_pending(interval, now);
                match &mut self.claimed_step {
                    Some(step) if step.address_first != address_first => {
                        step.address_first = address_first;
                        Ok(Some(step.event()))
                    }
                    _ => Ok(not_yet),
                }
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
                    borrowed,
                }))))
            }
        }
    }

    fn on_pending(&mut self, interval: u64, now: Timestamp) -> Option<Event> {
        self.schedule.schedule_next_poll(interval, now);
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
            leaving: false,
            ignore_near: false,
            ignore_known: false,
            require_known: false,
            application: None,
            confirmation: None,
            link: None,
        };
        Call::new(self.verification_path.as_ref().unwrap_or(&self.plan.paths.claim), request, at)
    }
}
