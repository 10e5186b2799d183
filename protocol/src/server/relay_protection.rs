//! Telling the browser in front of the person from a relay's.
//!
//! A claim is judged once, when it is made. A stranger's is approved only after an address, which
//! the app alone is told, has been opened. The browser that opens it is the one that is let in.

use rand_core::CryptoRng;
use serde::{Deserialize, Serialize};

use super::{Arrival, Claim, Device, Login, Rules, State};
use crate::{
    AddressCode, ApproveToken, BrowserToken, ClaimToken, Digits, ErrorCode, Refusal,
    SameOriginPath, SessionId, Timestamp, TokenHash,
    guard::{GuardedReply, OpenReply, OpenRequest, Trust, Verdict},
    message::{
        ApproveAction, ApproveRequest, Authenticated, ClaimAction, ClaimReply, ClaimRequest,
    },
    token::Bytes32,
};

/// Which logins a server guards against a live relay.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Guard {
    /// None.
    Off,
    /// Those whose app says that it can show an address.
    On,
    /// All. An app that cannot show one cannot let a stranger in.
    Required,
}

/// What a server's own records say of a browser, and of the login's account.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Recognition {
    /// Its cookie is from an earlier login of this account.
    pub known: bool,
    /// It is from one of another account.
    pub known_to_another: bool,
    /// The account does not count being on the app's network.
    pub ignore_near: bool,
}

/// A browser that opens an address.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Visitor {
    /// What the request tells of it.
    pub device: Device,
    /// The hashes of the [marks](Login::mark) among its cookies.
    pub marks: Vec<TokenHash>,
    /// What the server's records tell of it.
    pub recognition: Recognition,
}

impl Visitor {
    /// One that has no cookies.
    pub fn new(device: Device) -> Self {
        Self { device, marks: Vec::new(), recognition: Recognition::default() }
    }
}

/// An address that the app has been told.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct VerificationStep {
    hash: TokenHash,
    /// The hash of the claim token that came with its one use.
    opener: Option<SessionId>,
    /// Whether the login has left its link behind, so that whoever holds that can do nothing.
    pub(super) moved: bool,
    relayed: bool,
    /// Of the claimant's finalize token, once that counts no more.
    evicted: Option<TokenHash>,
}

impl VerificationStep {
    fn new(code: AddressCode) -> Self {
        Self { hash: code.hash(), opener: None, moved: false, relayed: false, evicted: None }
    }
}

/// [`claim`](super::claim), for a server that serves addresses. Send the [mark](Login::mark) with
/// the reply.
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
    let action = request.action.filter(|_| !(request.leaving && has_verification_url));
    let request = &ClaimRequest { action, ..request.clone() };
    let mut reply = super::claim(record, request, browser, rules, now, rng)?;
    if let (ClaimReply::Claimed(claimed), Some(login)) = (&mut reply, record)
        && rules.guard != Guard::Off
    {
        claimed.other_account = recognition.is_only_for_another_account();
        if is_first {
            login.assess_trust(&request.claim_token, recognition, rules);
        }
    }
    Ok(reply)
}

/// A login with no link, for an app that cannot scan. It goes to whoever opens its address.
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
    let authenticated = login.authenticated(token, now);
    (login, authenticated, code)
}

impl Login {
    /// [`approve`](Self::approve), with the verdict for an app that asks for it.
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
        });
        Ok(GuardedReply { reply, guard })
    }

    /// A request to the address. Whoever did not open it first gets `expired`, as for a wrong one.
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
        let verification = self.verification.clone().filter(|step| step.hash == code.hash());
        let mut verification = verification.ok_or(ErrorCode::Expired)?;
        let is_first = verification.opener.is_none()
            && request.action.is_none()
            && self.ensure_running(now).is_ok();
        if !is_first && verification.opener != Some(id) {
            return Err(ErrorCode::Expired.into());
        }
        if request.action == Some(ClaimAction::Cancel) {
            return self.end(ErrorCode::Cancelled, now).map(|()| OpenReply::Cancelled);
        }
        self.ensure_running(now)?;
        if is_first {
            verification.opener = Some(id);
            self.deadline = now + rules.login_ttl;
            verification.relayed = self.assign_claim_to(visitor, rules, rng);
        }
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
        if !moved {
            return Ok(OpenReply::Confirmed);
        }
        let mut claimed = self.claim(token, || visitor.device.clone(), rules, now, rng)?;
        claimed.relayed = relayed;
        claimed.other_account = visitor.recognition.is_only_for_another_account();
        Ok(OpenReply::Claimed(claimed))
    }

    /// For a stranger's cookie, by which its address knows it again. Only its claim token gives it.
    pub fn mark(&self, claim_token: &ClaimToken) -> Option<BrowserToken> {
        let State::Claimed(claim) = &self.state else { return None };
        let hash = claim.binding_cookie_hash?;
        Some(claim_token.binding_cookie(&claim.nonce)).filter(|cookie| cookie.hash() == hash)
    }

    /// Whether its browser was let past the guard for being known.
    pub fn rests_on_known(&self) -> bool {
        matches!(&self.state, State::Claimed(claim) | State::Approved { claim, .. } if claim.trust == Some(Trust::Known))
    }

    /// Finds the record for the address, once the app has been told one.
    pub fn address_hash(&self) -> Option<TokenHash> {
        self.verification.as_ref().map(|step| step.hash)
    }

    /// Finds the record for a claimant whose place another has taken, so that it can be told.
    pub fn evicted_hash(&self) -> Option<TokenHash> {
        self.verification.as_ref()?.evicted
    }

    /// Runs before each of the app's actions, and stops those that would let a stranger in.
    pub(super) fn require_verification(
        &mut self,
        request: &ApproveRequest,
        rules: &Rules,
        now: Timestamp,
    ) -> Result<(), Refusal> {
        if self.unapproved_trust() != Some(Trust::Stranger) || request.action == ApproveAction::Deny
        {
            return Ok(());
        }
        self.ensure_running(now)?;
        if request.guard {
            // Each approve token has an address of its own.
            self.verification = Some(VerificationStep::new(
                request.approve_token.verification_code(self.session_id),
            ));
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

    fn assess_trust(&mut self, claim_token: &ClaimToken, recognition: Recognition, rules: &Rules) {
        let State::Claimed(claim) = &mut self.state else { return };
        let trusts_same_network = rules.count_near && !recognition.ignore_near;
        claim.trust = Some(if self.app.proof.is_some() {
            Trust::Paired
        } else if recognition.known {
            Trust::Known
        } else if trusts_same_network && claim.is_on_network(self.app.network) {
            Trust::Near
        } else {
            claim.binding_cookie_hash = Some(claim_token.binding_cookie(&claim.nonce).hash());
            Trust::Stranger
        });
    }

    /// Makes the claim the visitor's. Says whether it was another browser's.
    fn assign_claim_to(
        &mut self,
        visitor: &Visitor,
        rules: &Rules,
        rng: &mut impl CryptoRng,
    ) -> bool {
        let browser = visitor.device.clone();
        let (claim, relayed) = match &self.state {
            State::Claimed(claim)
                if claim.binding_cookie_hash.is_some_and(|hash| visitor.marks.contains(&hash)) =>
            {
                (claim.clone(), false)
            }
            // Other digits, so that those on the fake page let nobody in.
            State::Claimed(claim) => {
                let digits = claim.digits.other(rng);
                let nonce = Bytes32::random(rng);
                (Claim { digits, nonce, browser, ..claim.clone() }, true)
            }
            _ => (Claim::new(Digits::random(rng), Bytes32::random(rng), browser, rules), false),
        };
        self.state = State::Claimed(Claim {
            trust: Some(Trust::Opened),
            binding_cookie_hash: None,
            ..claim
        });
        relayed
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
