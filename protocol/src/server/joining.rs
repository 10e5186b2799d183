//! An app that turns out to be on the browser's network after the claim: the phone has joined the
//! browser's Wi-Fi, or has shown its IPv4 address (`docs/protocol.md`, "Joining the browser's
//! network", G7).
//!
//! The browser's network stays that of its first claim. Only the holder of the approve token can
//! change the app's network.

use serde::{Deserialize, Serialize};

use super::{Claim, Login, Network, Rules, State};
use crate::{
    ApproveToken, ErrorCode, Refusal, Timestamp, TokenHash, guard::Trust, message::ApproveRequest,
};

/// For one approve token. The limit bounds the record's size and the number of its writes.
const MOST_IPV4_CHECKS: usize = 8;

/// An IPv4 token that the app was given. Its serde form is stored.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct IssuedIpv4Token {
    /// The app's IPv6 network. On another IPv6 network, the app has another IPv4 address.
    network: Network,
    /// The token's hash, until the token is used.
    hash: Option<TokenHash>,
}

impl Login {
    /// Notes the `network` from which a request to the approve path came. Call this before
    /// [`approve_guarded`](Self::approve_guarded). If the request has `join_network`, and `network`
    /// is that of an unrecognised browser, the browser becomes a same-network browser.
    pub fn locate_app(
        &mut self,
        request: &ApproveRequest,
        network: Option<Network>,
        rules: &Rules,
        now: Timestamp,
    ) {
        if request.join_network && self.approve_hash == request.approve_token.hash() {
            self.move_app(network, rules, now);
        }
    }

    /// Returns a single-use token with which an app on IPv6 can show its IPv4 address, if that
    /// address could be the browser's. The app gets one token on each `network`.
    pub fn ipv4_token(
        &mut self,
        approve_token: &ApproveToken,
        network: Option<Network>,
    ) -> Option<String> {
        let network = network.filter(|network| !network.is_ipv4())?;
        let browser_has_ipv4 = self.joinable_claim()?.browser.network?.is_ipv4();
        if !browser_has_ipv4 || self.approve_hash != approve_token.hash() {
            return None;
        }
        let issued = &mut self.verification.as_mut()?.ipv4_tokens;
        let index = issued.iter().position(|token| token.network == network);
        let token = approve_token.ipv4_token(self.session_id, index.unwrap_or(issued.len()));
        match index {
            Some(index) => issued[index].hash.map(|_| token),
            None if issued.len() == MOST_IPV4_CHECKS => None,
            None => {
                issued.push(IssuedIpv4Token { network, hash: Some(TokenHash::of(&token)) });
                Some(token)
            }
        }
    }

    /// Uses up an [IPv4 token](Self::ipv4_token) that came from `network`, with the effect of
    /// [`locate_app`](Self::locate_app). Any other token gets `expired`.
    pub fn use_ipv4_token(
        &mut self,
        token: &str,
        network: Option<Network>,
        rules: &Rules,
        now: Timestamp,
    ) -> Result<(), Refusal> {
        let hash = Some(TokenHash::of(token));
        let mut issued = self.verification.iter_mut().flat_map(|step| &mut step.ipv4_tokens);
        issued.find(|token| token.hash == hash).ok_or(ErrorCode::Expired)?.hash = None;
        self.move_app(network, rules, now);
        Ok(())
    }

    /// The claim of an unrecognised browser for which the same network would be enough.
    pub(super) fn joinable_claim(&self) -> Option<&Claim> {
        let State::Claimed(claim) = &self.state else { return None };
        Some(claim).filter(|claim| claim.trust == Some(Trust::Stranger) && claim.counts_network)
    }

    fn move_app(&mut self, network: Option<Network>, rules: &Rules, now: Timestamp) {
        let has_joined = self.joinable_claim().is_some_and(|claim| claim.is_on_network(network));
        if let State::Claimed(claim) = &mut self.state
            && has_joined
            && rules.count_near
            && now < self.deadline
        {
            claim.trust = Some(Trust::Near);
            self.app.network = network;
            self.deadline = now + rules.login_ttl;
        }
    }
}
