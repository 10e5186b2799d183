//! Relay protection: telling the browser in front of the person from a relay attacker's browser
//! (`docs/protocol.md`, "Relay protection", G1 to G6).
//!
//! The server assesses a browser once, at the first claim. If the browser is unrecognised, the
//! login can be approved only after a browser has opened the verification URL, which only the app
//! is told. The session goes to the browser that opened that URL.

use std::time::Duration;

use rand_core::CryptoRng;
use serde::{Deserialize, Serialize};

use super::{Arrival, Claim, Device, Login, Network, Rules, State, joining::IssuedIpv4Token};
use crate::{
    AddressCode, ApproveToken, BrowserToken, ClaimToken, Digits, ErrorCode, Refusal,
    SameOriginPath, SessionId, Timestamp, TokenHash,
    borrowed::Application,
    guard::{Following, GuardedReply, OpenReply, OpenRequest, Progress, Trust, Verdict},
    message::{
        ApproveAction, ApproveRequest, Authenticated, ClaimAction, ClaimReply, ClaimRequest,
    },
    text::masked,
    token::Bytes32,
};

/// How long a login waits for its verification URL to be opened. Typing a URL with a remote control
/// is slow.
pub const VERIFICATION_TTL: Duration = Duration::from_secs(300);

/// The level of relay protection: which logins a server protects against a live relay.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Guard {
    /// No login is protected.
    Off,
    /// A login is protected if its app says that it can show a verification URL.
    On,
    /// Every login is protected. An app that cannot show a verification URL cannot log in an
    /// unrecognised browser.
    Required,
}

/// What the server has stored about a browser and about the login's account.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Recognition {
    /// The browser is remembered for this account: it has a cookie from an earlier login.
    pub known: bool,
    /// The browser is remembered for a different account.
    pub known_to_another: bool,
    /// The account does not let a same-network browser skip the verification URL.
    pub ignore_near: bool,
    /// The browser is remembered, and is also enrolled for this account.
    pub enrolled: bool,
    /// The account takes a login only from a paired or an enrolled browser.
    pub known_browsers_only: bool,
}

/// A browser that opens a verification URL.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Visitor {
    /// What the request shows about the browser.
    pub device: Device,
    /// The hashes of the [binding cookies](Login::mark) that the browser sent.
    pub marks: Vec<TokenHash>,
    /// What the server has stored about the browser.
    pub recognition: Recognition,
    /// The application that the browser was logging in to, which counts unless this browser has
    /// claimed the login already.
    pub application: Option<Application>,
}

impl Visitor {
    /// A browser that has no cookies.
    pub fn new(device: Device) -> Self {
        Self { device, marks: Vec::new(), recognition: Recognition::default(), application: None }
    }
}

/// The state of a verification URL that the app has been told. Its serde form is stored.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct VerificationStep {
    /// The hash of the verification code.
    hash: TokenHash,
    /// The hash of the claim token that first opened the URL. Only that token is accepted again.
    opener: Option<SessionId>,
    /// Whether the login has moved to the verification URL, after which the login link is useless.
    pub(super) moved: bool,
    /// Whether the browser that opened the URL differs from the browser that claimed.
    relayed: bool,
    /// The hash of the original claimant's finalize token, once that token has been replaced.
    evicted: Option<TokenHash>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) ipv4_tokens: Vec<IssuedIpv4Token>,
}

impl VerificationStep {
    fn new(code: AddressCode) -> Self {
        Self {
            hash: code.hash(),
            opener: None,
            moved: false,
            relayed: false,
            evicted: None,
            ipv4_tokens: Vec::new(),
        }
    }

    /// The error for the page that claimed the login, once the login has moved.
    pub(super) fn eviction(&self) -> Refusal {
        Refusal { same_browser: !self.relayed, ..ErrorCode::Contested.into() }
    }
}

/// Handles a claim as [`claim`](super::claim) does, with relay protection. The server must serve
/// verification URLs, and send any [binding cookie](Login::mark) with the reply.
pub fn claim_guarded(
    record: &mut Option<Login>,
    request: &ClaimRequest,
    browser: impl FnOnce() -> Device,
    recognition: Recognition,
    rules: &Rules,
    now: Timestamp,
    rng: &mut impl CryptoRng,
) -> Result<ClaimReply, Refusal> {
    let is_first = record.as_ref().is_some_and(|login| login.state == State::Authenticated);
    let has_verification_url = record
        .as_ref()
        .is_some_and(|login| login.verification.is_some() && login.unapproved_trust().is_some());
    // A browser with one window leaves its page to open the verification URL. That is no cancel.
    let action = request.action.filter(|_| !(request.leaving && has_verification_url));
    let request = &ClaimRequest { action, ..request.clone() };
    let mut reply = super::claim(record, request, browser, rules, now, rng)?;
    if let (ClaimReply::Claimed(claimed), Some(login)) = (&mut reply, record)
        && rules.guard != Guard::Off
    {
        claimed.other_account = recognition.is_only_for_another_account();
        if is_first {
            let ignore_near = recognition.ignore_near || request.ignore_near;
            let known = recognition.known && (recognition.enrolled || !request.ignore_known);
            let recognition = Recognition { ignore_near, known, ..recognition };
            login.assess_trust(&request.claim_token, recognition, rules);
            let is_required = recognition.known_browsers_only
                || (request.require_known && login.unapproved_trust() == Some(Trust::Stranger));
            login.require_enrolled_browser(is_required, rules)?;
            // The app is about to get these minutes, and both screens should show the same time.
            if login.awaits_verification() {
                login.allow_time_for_verification(now);
                claimed.expires_in = login.expires_in(now);
            }
        }
        claimed.address_first = login.awaits_verification();
    }
    Ok(reply)
}

/// Starts a login without a login link, for an app that cannot scan. The login goes to the first
/// browser that opens its verification URL (`docs/protocol.md`, "The verification URL").
pub fn start_at_address(
    app: &Arrival,
    rules: &Rules,
    now: Timestamp,
    rng: &mut impl CryptoRng,
) -> (Login, Authenticated, AddressCode) {
    let session_id = ClaimToken::random(rng).session_id();
    let token = ApproveToken::random(rng);
    let mut login = Login::new(session_id, app, &token, rules, now);
    let code = token.verification_code(session_id);
    login.verification = Some(VerificationStep { moved: true, ..VerificationStep::new(code) });
    login.allow_time_for_verification(now);
    let authenticated = login.authenticated(token, now);
    (login, authenticated, code)
}

impl Login {
    /// Handles a request as [`approve`](Self::approve) does, and adds the [`Verdict`] for an app
    /// that supports relay protection. `verification_path` builds the path for a verification code.
    pub fn approve_guarded(
        &mut self,
        request: &ApproveRequest,
        verification_path: impl FnOnce(AddressCode) -> SameOriginPath,
        rules: &Rules,
        now: Timestamp,
    ) -> Result<GuardedReply, Refusal> {
        let reply = self.approve(request, rules, now)?;
        let guard = self.unapproved_trust().filter(|_| request.guard).map(|trust| Verdict {
            trust,
            address: (trust == Trust::Stranger).then(|| {
                verification_path(request.approve_token.verification_code(self.session_id))
            }),
            relayed: self.verification.as_ref().is_some_and(|step| step.relayed),
            expires_in: self.expires_in(now),
            join_network: request.join_network
                && rules.count_near
                && self.joinable_claim().is_some(),
            ipv4: None,
        });
        let application = self.unapproved_application().cloned();
        let borrowed = self.is_borrowed(rules);
        Ok(GuardedReply { reply, guard, application, borrowed, remote_logout: None })
    }

    /// Handles a request to the verification URL (`docs/protocol.md`, "The verification URL", G2 to
    /// G4).
    ///
    /// The URL works once. A request with a different claim token than the first gets `expired`, as
    /// a wrong verification code does.
    pub fn open(
        &mut self,
        code: AddressCode,
        request: &OpenRequest,
        visitor: &Visitor,
        rules: &Rules,
        now: Timestamp,
        rng: &mut impl CryptoRng,
    ) -> Result<OpenReply, Refusal> {
        let token = &request.claim_token;
        let id = request.claim_token.session_id();
        let mut verification = self.verification.clone().ok_or(ErrorCode::Expired)?;
        // A request with `following` is not counted as a guess, so it must never be the first.
        let is_first = verification.opener.is_none()
            && request.action.is_none()
            && request.following.is_none()
            && !self.is_approved()
            && self.ensure_running(now).is_ok();
        if !(is_first || verification.opener == Some(id)) || verification.hash != code.hash() {
            return Err(ErrorCode::Expired.into());
        }
        if request.action == Some(ClaimAction::Cancel) {
            return self.end(ErrorCode::Cancelled, now).map(|()| OpenReply::Cancelled);
        }
        // A session outlives the login's deadline, and a page that follows must learn of it.
        if !(request.follow && self.is_finalized()) {
            self.ensure_running(now)?;
        }
        if is_first {
            verification.opener = Some(id);
            self.deadline = now + rules.login_ttl;
            verification.relayed = self.assign_claim_to(visitor, rules, rng);
            // Only the browser that claimed has the session that asks (`docs/protocol.md`, F3).
            if verification.relayed && self.app.confirmation.is_some() {
                return Err(self.contest(now));
            }
        }
        // Moving the login to this page replaces the finalize token, so the claimant gets nothing.
        if let State::Claimed(claim) | State::Approved { claim, .. } = &self.state
            && (verification.relayed
                || verification.moved
                || (request.take_over && !self.is_issuing()))
        {
            let hash = Some(token.finalize_token(&claim.nonce).hash());
            if hash != self.finalize_hash {
                verification.evicted = std::mem::replace(&mut self.finalize_hash, hash);
            }
            verification.moved = true;
        }
        let moved = verification.moved;
        let relayed = verification.relayed;
        self.verification = Some(verification);
        if is_first {
            self.require_enrolled_browser(visitor.recognition.known_browsers_only, rules)?;
        }
        if !moved {
            let following = self.following(visitor.recognition, now).filter(|_| request.follow);
            return Ok(following.map_or(OpenReply::Confirmed, OpenReply::Following));
        }
        let mut claimed = self.claim(token, || visitor.device.clone(), rules, now, rng)?;
        claimed.relayed = relayed;
        claimed.other_account = visitor.recognition.is_only_for_another_account();
        Ok(OpenReply::Claimed(claimed))
    }

    /// Returns the binding cookie for an unrecognised browser, by which the verification URL
    /// recognises that browser (`docs/protocol.md`, G2). Only the claim token that claimed the
    /// login yields the cookie.
    pub fn mark(&self, claim_token: &ClaimToken) -> Option<BrowserToken> {
        let State::Claimed(claim) = &self.state else { return None };
        let hash = claim.binding_cookie_hash?;
        Some(claim_token.binding_cookie(&claim.nonce)).filter(|cookie| cookie.hash() == hash)
    }

    /// Whether the browser was let in because it is a remembered browser.
    pub fn rests_on_known(&self) -> bool {
        matches!(
            &self.state,
            State::Claimed(claim) | State::Approved { claim, .. }
                if claim.trust == Some(Trust::Known) || claim.enrolled
        )
    }

    /// Whether the app shows a verification URL, or is about to, and asks for no digits yet.
    pub fn awaits_verification(&self) -> bool {
        match &self.state {
            State::Authenticated => self.verification.is_some(),
            _ => {
                self.unapproved_trust() == Some(Trust::Stranger)
                    && (self.app.guard || self.verification.is_some())
            }
        }
    }

    /// The hash of the verification code, by which a server looks up the record. It is `None` until
    /// the app has been told a verification URL.
    pub fn address_hash(&self) -> Option<TokenHash> {
        self.verification.as_ref().map(|step| step.hash)
    }

    /// The hash of a replaced finalize token, by which a server looks up the record to tell the
    /// original claimant that the login is `contested`.
    pub fn evicted_hash(&self) -> Option<TokenHash> {
        self.verification.as_ref()?.evicted
    }

    /// Runs before each of the app's actions, and refuses to approve an unrecognised browser until
    /// the verification URL has been opened (`docs/protocol.md`, G1).
    ///
    /// An app that never asks for relay protection is exempt, unless the level is
    /// [`Guard::Required`].
    pub(super) fn require_verification(
        &mut self,
        request: &ApproveRequest,
        rules: &Rules,
        now: Timestamp,
    ) -> Result<(), Refusal> {
        if request.action == ApproveAction::Deny {
            return Ok(());
        }
        // The claim may date from before the service took known browsers only.
        self.require_enrolled_browser(false, rules)?;
        if self.unapproved_trust() != Some(Trust::Stranger) {
            return Ok(());
        }
        self.ensure_running(now)?;
        if request.guard {
            // Only the first verification URL adds time, so that authenticating again adds none.
            if self.verification.is_none() {
                self.allow_time_for_verification(now);
            }
            // Each approve token has its own verification code.
            let code = request.approve_token.verification_code(self.session_id);
            if self.address_hash() != Some(code.hash()) {
                self.verification = Some(VerificationStep::new(code));
            }
        }
        match request.action {
            ApproveAction::Approve { .. } if self.verification.is_some() => {
                Err(ErrorCode::AddressFirst.into())
            }
            _ if self.verification.is_none() && rules.guard == Guard::Required => {
                self.state = State::Ended(ErrorCode::GuardRequired);
                Err(ErrorCode::GuardRequired.into())
            }
            _ => Ok(()),
        }
    }

    /// Sets the claim's trust to the first that holds: paired, remembered, same-network or
    /// unrecognised (`docs/protocol.md`, "Relay protection").
    fn assess_trust(&mut self, claim_token: &ClaimToken, recognition: Recognition, rules: &Rules) {
        let State::Claimed(claim) = &mut self.state else { return };
        let trusts_same_network = rules.count_near && !recognition.ignore_near;
        claim.enrolled = recognition.enrolled && self.app.proof.is_none();
        claim.trust = Some(if self.app.proof.is_some() {
            Trust::Paired
        } else if recognition.known {
            Trust::Known
        } else if trusts_same_network && claim.is_on_network(self.app.network) {
            Trust::Near
        } else {
            claim.binding_cookie_hash = Some(claim_token.binding_cookie(&claim.nonce).hash());
            claim.counts_network =
                trusts_same_network && claim.browser.network.is_some_and(Network::can_be_joined);
            Trust::Stranger
        });
    }

    /// Gives the claim to the browser that opened the verification URL. Returns whether a different
    /// browser had claimed the login (`docs/protocol.md`, G2, G3).
    fn assign_claim_to(
        &mut self,
        visitor: &Visitor,
        rules: &Rules,
        rng: &mut impl CryptoRng,
    ) -> bool {
        let browser = visitor.device.clone();
        let application = visitor.application.clone();
        let (claim, relayed) = match &self.state {
            State::Claimed(claim)
                if claim.binding_cookie_hash.is_some_and(|hash| visitor.marks.contains(&hash)) =>
            {
                (claim.clone(), false)
            }
            // The digits change, so that the digits on the fake page approve nothing.
            State::Claimed(claim) => {
                let digits = claim.digits.other(rng);
                let nonce = Bytes32::random(rng);
                (Claim { digits, nonce, browser, application, ..claim.clone() }, true)
            }
            _ => {
                let claim = Claim::new(Digits::random(rng), Bytes32::random(rng), browser, rules);
                (Claim { application, ..claim }, false)
            }
        };
        self.state = State::Claimed(Claim {
            trust: Some(Trust::Opened),
            binding_cookie_hash: None,
            enrolled: visitor.recognition.enrolled,
            counts_network: false,
            ..claim
        });
        relayed
    }

    fn allow_time_for_verification(&mut self, now: Timestamp) {
        self.deadline = self.deadline.max(now + VERIFICATION_TTL);
    }

    fn following(&self, recognition: Recognition, now: Timestamp) -> Option<Following> {
        let (claim, progress) = match &self.state {
            State::Claimed(claim) => (claim, Progress::Claimed),
            State::Approved { claim, .. } if self.is_finalized() => (claim, Progress::Finalized),
            State::Approved { claim, .. } => (claim, Progress::Approved),
            State::Authenticated | State::Ended(_) => return None,
        };
        Some(Following {
            session_id: self.session_id,
            progress,
            digits: claim.digits,
            account_hint: masked(&self.app.account.name),
            other_account: recognition.is_only_for_another_account(),
            expires_in: self.expires_in(now),
        })
    }

    fn unapproved_trust(&self) -> Option<Trust> {
        let State::Claimed(claim) = &self.state else { return None };
        claim.trust
    }
}

impl Recognition {
    fn is_only_for_another_account(self) -> bool {
        self.known_to_another && !self.known
    }
}
