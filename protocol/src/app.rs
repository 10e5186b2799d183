//! The app's role after authentication: poll the login's status, then approve or deny
//! (`docs/protocol.md`, "Approve").
//!
//! A driver runs this role in the same way as the [`browser`](crate::browser) role.

use crate::{
    ApproveToken, Digits, ErrorCode, Link, SameOriginPath, Timestamp,
    borrowed::Application,
    exchange::{Answer, Call, Failure, Fault, Schedule},
    guard::{GuardedReply, Trust, Verdict},
    message::{
        ApproveAction, ApproveReply, ApproveRequest, Authenticated, ClaimingBrowser, INTERVAL,
        MAX_WAIT, Seen,
    },
    remote_logout::RemoteLogout,
};

/// How long a poll is held while the person may be joining the browser's network, in seconds. The
/// server learns of the new network only from a new request.
const JOINING_WAIT: u64 = 3;

/// What the person can decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    /// Log in the browser that shows these digits.
    Approve {
        /// The digits that the person typed.
        digits: Digits,
        /// The "This is my computer" option, which asks that the browser be remembered and be
        /// allowed to add a passkey.
        allow_enrolment: bool,
    },
    /// End the login.
    Deny,
}

/// Something to tell the person.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Event {
    /// A browser has claimed the login and shows the digits.
    Claimed(ClaimingBrowser),
    /// An unrecognised browser has claimed the login. The person must type the verification URL,
    /// which has this path, in that browser's address bar (`docs/protocol.md`, C5).
    Address(SameOriginPath),
    /// The verification URL was opened in a browser other than the one that claimed, so the first
    /// page was probably a fake. The new browser now has the login, and shows different digits
    /// (`docs/protocol.md`, G3).
    Relayed(ClaimingBrowser),
    /// The person approved before a browser claimed the login, or before the verification URL was
    /// opened. No attempt is used.
    TooEarly,
    /// The digits were wrong, and may be typed again.
    WrongDigits {
        /// How many attempts remain.
        attempts_left: u8,
    },
    /// A call failed and will be repeated.
    Retrying,
    /// The login is approved, or has failed.
    Done(Result<(), Failure>),
}

/// One login, as the app sees it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct App {
    path: SameOriginPath,
    approve_token: ApproveToken,
    seen: Seen,
    relay_protection: bool,
    offers_joining: bool,
    may_join: bool,
    seen_trust: Option<Trust>,
    application: Option<Application>,
    borrowed: bool,
    remote_logout: Option<RemoteLogout>,
    stage: Stage,
    schedule: Schedule,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Stage {
    Polling,
    Sending(Decision),
    Done,
}

impl App {
    /// Starts the role from the `authenticated` reply that a method obtained for `link`.
    pub fn new(link: &Link, authenticated: Authenticated, now: Timestamp) -> Self {
        Self {
            path: link.approve.clone(),
            approve_token: authenticated.approve_token,
            seen: Seen::Unclaimed,
            relay_protection: false,
            offers_joining: false,
            may_join: false,
            seen_trust: None,
            application: None,
            borrowed: false,
            remote_logout: None,
            stage: Stage::Polling,
            schedule: Schedule::new(now, authenticated.expires_in),
        }
    }

    /// Turns on relay protection. The driver must then show [`Event::Address`] and
    /// [`Event::Relayed`].
    #[must_use]
    pub fn guarded(self) -> Self {
        Self { relay_protection: true, ..self }
    }

    /// Turns on relay protection, and lets the login continue if the app joins the browser's
    /// network. With [`Event::Address`], the driver must offer that if [`may_join`](Self::may_join)
    /// says so (`docs/protocol.md`, C6).
    #[must_use]
    pub fn offering_to_join(self) -> Self {
        Self { offers_joining: true, ..self.guarded() }
    }

    /// Whether joining the browser's network would replace the verification URL.
    pub fn may_join(&self) -> bool {
        self.may_join
    }

    /// The application that the claiming browser is logging in to. The driver must show its name
    /// with [`Event::Claimed`] and [`Event::Relayed`] (`docs/protocol.md`, C7).
    pub fn application(&self) -> Option<&Application> {
        self.application.as_ref()
    }

    /// Makes the approval ask for a borrowed session.
    pub fn borrow_browser(&mut self) {
        self.borrowed = true;
    }

    /// Whether the session is borrowed, because the app asks for that or the server demands it.
    pub fn is_borrowed(&self) -> bool {
        self.borrowed
    }

    /// After the approval: what the app must keep in order to log the browser out later.
    pub fn remote_logout(&self) -> Option<&RemoteLogout> {
        self.remote_logout.as_ref()
    }

    /// The call to make, or `None` once the login is over.
    pub fn next_call(&self) -> Option<Call> {
        let action = match self.stage {
            Stage::Done => return None,
            // The long poll continues after the claim, so that a warning can interrupt the typing.
            Stage::Polling => {
                let wait = if self.may_join { JOINING_WAIT } else { MAX_WAIT };
                ApproveAction::Status { wait: Some(wait), seen: Some(self.seen) }
            }
            Stage::Sending(Decision::Approve { digits, allow_enrolment }) => {
                ApproveAction::Approve { digits, allow_enrolment }
            }
            Stage::Sending(Decision::Deny) => ApproveAction::Deny,
        };
        let borrowed = self.borrowed && matches!(action, ApproveAction::Approve { .. });
        let application = self.application.as_ref().filter(|_| borrowed);
        let request = ApproveRequest {
            approve_token: self.approve_token.clone(),
            action,
            guard: self.relay_protection,
            seen_trust: self.seen_trust,
            join_network: self.offers_joining,
            borrowed,
            application: application.map(|application| application.id.clone()),
        };
        Some(Call::new(&self.path, request, self.schedule.next))
    }

    /// Handles the answer to the latest [`next_call`](Self::next_call).
    pub fn receive(&mut self, answer: &Answer, now: Timestamp) -> Option<Event> {
        if self.stage == Stage::Done {
            return None;
        }
        match answer.read() {
            Ok(reply) => self.on_reply(reply, now),
            Err(fault) => Some(self.on_fault(fault, now)),
        }
    }

    /// Whether the person may decide now. They may not while an earlier decision is being sent.
    pub fn awaits_decision(&self) -> bool {
        self.stage == Stage::Polling
    }

    /// Records the person's decision, which the next call sends.
    pub fn decide(&mut self, decision: Decision, now: Timestamp) {
        if self.awaits_decision() {
            self.stage = Stage::Sending(decision);
            self.schedule.next = now;
        }
    }

    fn on_reply(&mut self, reply: GuardedReply, now: Timestamp) -> Option<Event> {
        let GuardedReply { reply, guard, application, borrowed, remote_logout } = reply;
        self.remote_logout = remote_logout;
        self.borrowed |= borrowed;
        let trust = guard.as_ref().map(|verdict| verdict.trust);
        match reply {
            ApproveReply::Approved { .. } | ApproveReply::Finalized => Some(self.finish(Ok(()))),
            ApproveReply::Denied => Some(self.finish(Err(ErrorCode::Denied.into()))),
            ApproveReply::Claimed { browser }
                if (self.seen, self.seen_trust) != (Seen::Claimed, trust) =>
            {
                self.seen = Seen::Claimed;
                self.seen_trust = trust;
                self.application = application;
                self.schedule.next = now;
                if let Some(verdict) = &guard {
                    self.schedule = Schedule::new(now, verdict.expires_in);
                    self.may_join = self.offers_joining && verdict.join_network;
                }
                Some(match guard {
                    Some(Verdict { address: Some(address), .. }) => Event::Address(address),
                    Some(Verdict { relayed: true, .. }) => Event::Relayed(browser),
                    _ => Event::Claimed(browser),
                })
            }
            ApproveReply::Unclaimed | ApproveReply::Claimed { .. } => {
                self.schedule.schedule_next_poll(INTERVAL, now);
                None
            }
        }
    }

    fn on_fault(&mut self, fault: Fault, now: Timestamp) -> Event {
        if let (Stage::Sending(_), Fault::Final(Failure::Refused(refusal))) = (self.stage, &fault) {
            let recoverable = match (refusal.error, refusal.attempts_left) {
                (ErrorCode::NotClaimed | ErrorCode::AddressFirst, _) => Some(Event::TooEarly),
                (ErrorCode::WrongDigits, Some(attempts_left)) => {
                    Some(Event::WrongDigits { attempts_left })
                }
                _ => None,
            };
            if let Some(event) = recoverable {
                self.stage = Stage::Polling;
                return event;
            }
        }
        match self.schedule.retry(fault, now) {
            Ok(()) => Event::Retrying,
            Err(failure) => self.finish(Err(failure)),
        }
    }

    fn finish(&mut self, outcome: Result<(), Failure>) -> Event {
        self.stage = Stage::Done;
        Event::Done(outcome)
    }
}
