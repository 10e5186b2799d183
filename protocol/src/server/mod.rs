//! The server's role: one record for each login, and the rules that change its state
//! (`docs/protocol.md`, "States").
//!
//! A rule can return an error and still change the record, as wrong digits do. So after every rule,
//! the caller must save the record if it changed, atomically with having read it.

mod borrowing;
mod enrolment;
mod finalization;
mod joining;
mod network;
mod relay_protection;

use std::time::Duration;

use rand_core::CryptoRng;
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub use self::{
    borrowing::Borrowing,
    enrolment::start_browser_enrolment,
    finalization::{Approved, Finalization, SessionKeys},
    network::Network,
    relay_protection::{
        Guard, Recognition, VERIFICATION_TTL, Visitor, claim_guarded, start_at_address,
    },
};
use self::{finalization::FinalizationState, relay_protection::VerificationStep};
use crate::{
    ApproveToken, ClaimToken, Digits, ErrorCode, Refusal, RemoteLogoutToken, SessionId, Timestamp,
    TokenHash,
    borrowed::Application,
    guard::Trust,
    message::{
        Account, ApproveAction, ApproveReply, ApproveRequest, Authenticated, ClaimAction,
        ClaimReply, ClaimRequest, Claimed, ClaimingBrowser, INTERVAL,
    },
    pairing::Proof,
    text::masked,
    token::Bytes32,
};

/// How long a record outlives its deadline, so that a slow device still learns what happened.
pub const RETENTION: Duration = Duration::from_secs(300);

/// A server's settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Rules {
    /// The time allowed from authentication to approval, and again from approval to finalization.
    pub login_ttl: Duration,
    /// How many wrong digits end a login.
    pub digit_attempts: u8,
    /// Whether a session may be delivered to the page's script as a bearer token.
    pub allow_token: bool,
    /// The level of relay protection, for claims that go through [`claim_guarded`].
    pub guard: Guard,
    /// Whether a same-network browser may skip the verification URL.
    pub count_near: bool,
    /// Whether every account takes a login only from a paired or an enrolled browser.
    pub known_browsers_only: bool,
    /// Whether every session is borrowed, whatever the app says.
    pub always_borrowed: bool,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            // This is longer than the minute by which browsers delay a hidden tab's timers.
            login_ttl: Duration::from_secs(120),
            // Two attempts allow one typing error, and give a guesser 2 chances in 100.
            digit_attempts: 2,
            allow_token: false,
            guard: Guard::On,
            count_near: true,
            known_browsers_only: false,
            always_borrowed: false,
        }
    }
}

/// What the server can tell about the device that sent a request.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Device {
    /// A description such as "Firefox on Linux".
    pub description: String,
    /// The device's source network, if known.
    pub network: Option<Network>,
}

/// The record of one login. It holds hashes of tokens, never the tokens (`docs/protocol.md`, S29).
///
/// Servers store its serde form, so the serialised names must not change.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Login {
    session_id: SessionId,
    app: Arrival,
    // The hashes outlast the states that use them, so that both devices can learn why a login
    // ended.
    approve_hash: TokenHash,
    finalize_hash: Option<TokenHash>,
    deadline: Timestamp,
    state: State,
    #[serde(rename = "errand", default, skip_serializing_if = "Option::is_none")]
    verification: Option<VerificationStep>,
    /// Whether the person started this login in order to enrol a browser.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    enrols_browser: bool,
    /// The hash of the remote logout token, from the approval on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    remote_logout_hash: Option<TokenHash>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum State {
    Authenticated,
    Claimed(Claim),
    Approved {
        claim: Claim,
        may_enrol: bool,
        /// Whether finalization makes the browser a remembered browser.
        #[serde(default)]
        remember: bool,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        borrowing: Option<Borrowing>,
        #[serde(rename = "handover")]
        finalization: FinalizationState,
    },
    /// The login failed. Passing the deadline is not stored, since it follows from `deadline`.
    Ended(ErrorCode),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Claim {
    digits: Digits,
    attempts_left: u8,
    nonce: Bytes32,
    browser: Device,
    /// `None` if the claim was made without relay protection.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    trust: Option<Trust>,
    /// The hash of the binding cookie, which only an unrecognised browser gets.
    #[serde(rename = "mark", default, skip_serializing_if = "Option::is_none")]
    binding_cookie_hash: Option<TokenHash>,
    /// Whether the browser is enrolled for the login's account.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    enrolled: bool,
    /// For an unrecognised browser: whether being on the app's network would have been enough.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    counts_network: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    application: Option<Application>,
}

/// An authenticated app: what the server knows about the app once a method has succeeded.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Arrival {
    /// The account that the app authenticated as.
    pub account: Account,
    /// The app's source network, if known.
    pub network: Option<Network>,
    /// The app's pairing proof for the browser, if the two are paired.
    pub proof: Option<Proof>,
    /// Data that the server needs back when it issues the session. No rule reads it.
    pub context: Value,
    /// Whether the app has said that it can show a verification URL. An unrecognised browser is then
    /// told with its claim that the digits have to wait.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub guard: bool,
    /// The id of the confirmation that the app has shown. A server that sets this must not issue a
    /// session for the login.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub confirmation: Option<String>,
}

impl Arrival {
    /// An app of which only the account is known.
    pub fn new(account: Account) -> Self {
        Self {
            account,
            network: None,
            proof: None,
            context: Value::Null,
            guard: false,
            confirmation: None,
        }
    }
}

/// Records that a method has authenticated the app, and creates the record if there is none
/// (`docs/protocol.md`, "Login").
///
/// Before approval, the same account gets a new approve token (S10), and a second account ends the
/// login as `contested` (S11). After approval, the record does not change (S12).
pub fn authenticate(
    record: &mut Option<Login>,
    session_id: SessionId,
    app: &Arrival,
    rules: &Rules,
    now: Timestamp,
    rng: &mut impl CryptoRng,
) -> Result<Authenticated, Refusal> {
    let approve_token = ApproveToken::random(rng);
    let login =
        record.get_or_insert_with(|| Login::new(session_id, app, &approve_token, rules, now));
    login.ensure_at_link()?;
    login.ensure_running(now)?;
    if login.app.account.id != app.account.id {
        return Err(login.contest(now));
    }
    if login.is_approved() {
        return Err(ErrorCode::Expired.into());
    }
    login.ensure_confirms(app.confirmation.as_deref(), now)?;
    login.approve_hash = approve_token.hash();
    login.app = app.clone();
    if let Some(verification) = &mut login.verification {
        verification.ipv4_tokens.clear();
    }
    Ok(login.authenticated(approve_token, now))
}

/// Handles a request to the claim path, without relay protection (`docs/protocol.md`, "Claim", S13
/// to S15). It never creates a record, since anyone can send a claim (S29).
pub fn claim(
    record: &mut Option<Login>,
    request: &ClaimRequest,
    browser: impl FnOnce() -> Device,
    rules: &Rules,
    now: Timestamp,
    rng: &mut impl CryptoRng,
) -> Result<ClaimReply, Refusal> {
    record.iter().try_for_each(Login::ensure_at_link)?;
    let is_foreign = request.claim_token.session_id() != request.session_id;
    match (record, request.action) {
        (None, _) if is_foreign => Err(ErrorCode::Contested.into()),
        (Some(login), _) if is_foreign => Err(login.contest(now)),
        (None, None) => Ok(ClaimReply::Pending { interval: INTERVAL }),
        (None, Some(ClaimAction::Cancel)) => Ok(ClaimReply::Cancelled),
        (Some(login), None) => {
            login.ensure_confirms(request.confirmation.as_deref(), now)?;
            login.claim(&request.claim_token, browser, rules, now, rng).map(ClaimReply::Claimed)
        }
        (Some(login), Some(ClaimAction::Cancel)) => {
            login.end(ErrorCode::Cancelled, now).map(|()| ClaimReply::Cancelled)
        }
    }
}

impl Login {
    /// Handles a request to the approve path (`docs/protocol.md`, "Approve").
    pub fn approve(
        &mut self,
        request: &ApproveRequest,
        rules: &Rules,
        now: Timestamp,
    ) -> Result<ApproveReply, Refusal> {
        if self.approve_hash != request.approve_token.hash() {
            return Err(ErrorCode::Expired.into());
        }
        self.require_verification(request, rules, now)?;
        match request.action {
            ApproveAction::Status { .. } => self.status(now),
            ApproveAction::Approve { digits, allow_enrolment } => {
                self.check_digits(digits, allow_enrolment, request, rules, now)
            }
            ApproveAction::Deny => self.end(ErrorCode::Denied, now).map(|()| ApproveReply::Denied),
        }
    }

    /// Ends the login as `expired`, because the credential that the app authenticated with was
    /// revoked (`docs/protocol.md`, "States").
    ///
    /// A login that has ended or is finalized does not change. If a session is being issued for the
    /// login, the caller must not deliver that session.
    ///
    /// There is no `now` argument, since the process that revokes may not share the server's clock.
    pub fn revoke(&mut self) {
        use State::{Approved, Ended};
        if !matches!(
            self.state,
            Approved { finalization: FinalizationState::Done(_), .. } | Ended(_)
        ) {
            self.state = Ended(ErrorCode::Expired);
        }
    }

    /// The key of this record.
    pub fn session_id(&self) -> SessionId {
        self.session_id
    }

    /// The account that authenticated.
    pub fn account(&self) -> &Account {
        &self.app.account
    }

    /// All that is known of the app that authenticated last.
    pub fn app(&self) -> &Arrival {
        &self.app
    }

    /// The hash of the approve token, by which a server looks up the record for the app.
    pub fn approve_hash(&self) -> TokenHash {
        self.approve_hash
    }

    /// The hash of the finalize token, by which a server looks up the record for a browser that has
    /// claimed.
    pub fn finalize_hash(&self) -> Option<TokenHash> {
        self.finalize_hash
    }

    /// Returns the token with which the app that approved this login can end the login's session
    /// (`docs/protocol.md`, "Remote logout").
    pub fn remote_logout_token(&self, approve_token: &ApproveToken) -> Option<RemoteLogoutToken> {
        let token = approve_token.remote_logout_token(self.session_id);
        (self.remote_logout_hash == Some(token.hash())).then_some(token)
    }

    /// The hash of that token, which a server stores with the session.
    pub fn remote_logout_hash(&self) -> Option<TokenHash> {
        self.remote_logout_hash
    }

    /// When the login expires.
    pub fn deadline(&self) -> Timestamp {
        self.deadline
    }

    /// Whether the login's session has been issued.
    pub fn is_finalized(&self) -> bool {
        matches!(self.state, State::Approved { finalization: FinalizationState::Done(_), .. })
    }

    /// The error that ended the login, if the record holds one. A login that has only passed its
    /// [deadline](Self::deadline) gives `None`, because that expiry is not stored.
    pub fn end_reason(&self) -> Option<ErrorCode> {
        let State::Ended(reason) = self.state else { return None };
        Some(reason)
    }

    /// Whether the person has approved the login, and the login has not failed since.
    pub fn is_approved(&self) -> bool {
        matches!(self.state, State::Approved { .. })
    }

    /// The stored state, by its name in the specification. To branch on the state, use
    /// [`is_finalized`](Self::is_finalized) or [`end_reason`](Self::end_reason).
    pub fn state_name(&self) -> &'static str {
        match self.state {
            State::Authenticated => "authenticated",
            State::Claimed(_) => "claimed",
            State::Approved { finalization: FinalizationState::Done(_), .. } => "finalized",
            State::Approved { .. } => "approved",
            State::Ended(reason) => reason.as_str(),
        }
    }

    fn new(
        session_id: SessionId,
        app: &Arrival,
        approve_token: &ApproveToken,
        rules: &Rules,
        now: Timestamp,
    ) -> Self {
        Self {
            session_id,
            app: app.clone(),
            approve_hash: approve_token.hash(),
            finalize_hash: None,
            deadline: now + rules.login_ttl,
            state: State::Authenticated,
            verification: None,
            enrols_browser: false,
            remote_logout_hash: None,
        }
    }

    fn authenticated(&self, approve_token: ApproveToken, now: Timestamp) -> Authenticated {
        let account = self.app.account.clone();
        Authenticated { approve_token, expires_in: self.expires_in(now), account }
    }

    /// Claims the login. A repeat gets the same digits and finalize token (`docs/protocol.md`,
    /// S13).
    fn claim(
        &mut self,
        claim_token: &ClaimToken,
        browser: impl FnOnce() -> Device,
        rules: &Rules,
        now: Timestamp,
        rng: &mut impl CryptoRng,
    ) -> Result<Claimed, Refusal> {
        self.ensure_running(now)?;
        let (digits, nonce) = match &self.state {
            State::Claimed(claim) | State::Approved { claim, .. } => (claim.digits, claim.nonce),
            State::Authenticated | State::Ended(_) => (Digits::random(rng), Bytes32::random(rng)),
        };
        let finalize_token = claim_token.finalize_token(&nonce);
        if self.state == State::Authenticated {
            self.finalize_hash = Some(finalize_token.hash());
            self.state = State::Claimed(Claim::new(digits, nonce, browser(), rules));
        }
        Ok(Claimed {
            digits,
            finalize_token,
            expires_in: self.expires_in(now),
            account_hint: masked(&self.app.account.name),
            app_proof: self.app.proof,
            other_account: false,
            relayed: false,
            address_first: false,
        })
    }

    fn status(&self, now: Timestamp) -> Result<ApproveReply, Refusal> {
        // A session outlives the login's deadline, so the app must not be told that a finalized
        // login expired.
        if let State::Approved { finalization: FinalizationState::Done(_), .. } = self.state {
            return Ok(ApproveReply::Finalized);
        }
        self.ensure_running(now)?;
        Ok(match &self.state {
            State::Claimed(claim) => ApproveReply::Claimed {
                browser: ClaimingBrowser {
                    description: claim.browser.description.clone(),
                    same_network: claim.is_on_network(self.app.network),
                },
            },
            State::Approved { .. } => ApproveReply::Approved { expires_in: self.expires_in(now) },
            State::Authenticated | State::Ended(_) => ApproveReply::Unclaimed,
        })
    }

    /// Approves the login if the digits match. An approval before the claim uses no attempt, and
    /// the last wrong attempt ends the login as `locked` (`docs/protocol.md`, S16, S17).
    fn check_digits(
        &mut self,
        digits: Digits,
        allow_enrolment: bool,
        request: &ApproveRequest,
        rules: &Rules,
        now: Timestamp,
    ) -> Result<ApproveReply, Refusal> {
        self.ensure_running(now)?;
        match &mut self.state {
            State::Claimed(claim) if claim.digits == digits => {
                let yields_session = self.app.confirmation.is_none();
                let borrowing = claim.borrowing(request, rules)?.filter(|_| yields_session);
                let allow_enrolment = allow_enrolment && yields_session && borrowing.is_none();
                self.state = State::Approved {
                    // Only a paired or same-network browser may add a passkey. Otherwise one
                    // relayed login could give the attacker lasting access (S31).
                    may_enrol: allow_enrolment
                        && (self.app.proof.is_some() || claim.is_on_network(self.app.network)),
                    remember: (allow_enrolment || self.enrols_browser)
                        && rules.guard != Guard::Off
                        && claim.trust.is_some_and(|trust| trust != Trust::Stranger),
                    borrowing,
                    claim: claim.clone(),
                    finalization: FinalizationState::Waiting,
                };
                self.deadline = now + rules.login_ttl;
                let token = request.approve_token.remote_logout_token(self.session_id);
                self.remote_logout_hash = yields_session.then(|| token.hash());
            }
            State::Claimed(claim) if claim.attempts_left > 1 => {
                claim.attempts_left -= 1;
                return Err(Refusal::wrong_digits(claim.attempts_left));
            }
            State::Claimed(_) => {
                self.state = State::Ended(ErrorCode::Locked);
                return Err(ErrorCode::Locked.into());
            }
            State::Approved { claim, .. } if claim.digits == digits => {}
            State::Approved { claim, .. } => {
                return Err(Refusal::wrong_digits(claim.attempts_left));
            }
            State::Authenticated | State::Ended(_) => return Err(ErrorCode::NotClaimed.into()),
        }
        Ok(ApproveReply::Approved { expires_in: self.expires_in(now) })
    }

    /// Denies or cancels the login. Either device may do so until the session is being issued, and
    /// the request is idempotent (`docs/protocol.md`, S18).
    fn end(&mut self, reason: ErrorCode, now: Timestamp) -> Result<(), Refusal> {
        if self.state == State::Ended(reason) {
            return Ok(());
        }
        self.ensure_running(now)?;
        if self.is_issuing() {
            return Err(ErrorCode::Expired.into());
        }
        self.state = State::Ended(reason);
        Ok(())
    }

    /// Ends the login as `contested`, because a second browser or account used the login link
    /// (`docs/protocol.md`, S11, S14). After approval the second party can gain nothing, so the
    /// login continues (S15).
    fn contest(&mut self, now: Timestamp) -> Refusal {
        if now < self.deadline && matches!(self.state, State::Authenticated | State::Claimed(_)) {
            self.state = State::Ended(ErrorCode::Contested);
        }
        ErrorCode::Contested.into()
    }

    /// Refuses a party that takes the login for something else than the app was shown, and ends a
    /// login that is not approved yet. A harmless text could otherwise get a session approved
    /// (`docs/protocol.md`, F2).
    fn ensure_confirms(
        &mut self,
        confirmation: Option<&str>,
        now: Timestamp,
    ) -> Result<(), Refusal> {
        self.ensure_running(now)?;
        if self.app.confirmation.as_deref() == confirmation {
            return Ok(());
        }
        if !self.is_approved() {
            self.state = State::Ended(ErrorCode::ConfirmationMismatch);
        }
        Err(ErrorCode::ConfirmationMismatch.into())
    }

    /// Whether the login's session is being issued, or has been issued.
    fn is_issuing(&self) -> bool {
        matches!(&self.state, State::Approved { finalization, .. } if *finalization != FinalizationState::Waiting)
    }

    /// Refuses a request by session id once the login has moved to the verification URL. A relay
    /// attacker knows the login link, and must not be able to end the moved login
    /// (`docs/protocol.md`, G3).
    fn ensure_at_link(&self) -> Result<(), Refusal> {
        match &self.verification {
            Some(verification) if verification.moved => Err(verification.eviction()),
            _ => Ok(()),
        }
    }

    fn ensure_running(&self, now: Timestamp) -> Result<(), Refusal> {
        match self.state {
            State::Ended(reason) => Err(reason.into()),
            _ if now >= self.deadline => Err(ErrorCode::Expired.into()),
            _ => Ok(()),
        }
    }

    fn expires_in(&self, now: Timestamp) -> u64 {
        now.seconds_until(self.deadline)
    }
}

impl Claim {
    fn new(digits: Digits, nonce: Bytes32, browser: Device, rules: &Rules) -> Self {
        Self {
            digits,
            attempts_left: rules.digit_attempts,
            nonce,
            browser,
            trust: None,
            binding_cookie_hash: None,
            enrolled: false,
            counts_network: false,
            application: None,
        }
    }

    /// Whether the browser is on `network`. Two unknown networks do not count as the same.
    fn is_on_network(&self, network: Option<Network>) -> bool {
        network.zip(self.browser.network).is_some_and(|(app, browser)| app.is_shared_with(browser))
    }
}
