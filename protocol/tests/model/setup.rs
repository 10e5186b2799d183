//! What is fixed for one search: who takes part, where they are, and which defence is missing.

use std::net::IpAddr;

use crosslogin_protocol::{
    ClaimToken, Link, SameOriginPath, Timestamp,
    browser::{Advance, Browser, Plan},
    message::Delivery,
    pairing::{Pairing, Proof},
    server::{Network, Recognition, Rules},
};
use serde_json::json;

use crate::server::{Fixed, OWN, RELAYED, read};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Attacker {
    Onlooker,
    OnlookerWithAccount,
    /// Sees the phone's screen, and so the address.
    OnlookerAtThePhone,
    Relay,
}

/// A defence that is taken out, by giving its rule the input that would pass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Defence {
    HashCheck,
    AttemptLimit,
    BrowserProof,
    AppProof,
    /// The app does not ask for it, and so the server holds no stranger back.
    VerificationStep,
    /// Any browser that opens the address passes for the claimant.
    BindingCookieCheck,
    /// A browser that is known to the attacker's account is known to all.
    RememberedPerAccount,
    /// Two unknown addresses are the same network.
    UnknownIpCheck,
    /// The claimant is believed about its network.
    NetworkCheck,
    /// The fake page can have the person's browser send the claim.
    CrossSiteCheck,
    /// The claimant is told the address.
    VerificationUrlSecrecy,
    /// A used address takes anybody for its first user.
    SingleUse,
    /// The claimant's finalize token counts as that of the browser that took its place.
    Eviction,
    /// A known browser enters another account without asking.
    AccountConfirmation,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place {
    /// The phone's network.
    Home,
    Office,
    Abroad,
}

/// The person's devices and habits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scene {
    pub(crate) paired: bool,
    /// Whether the app can show an address.
    pub(crate) relay_protection: bool,
    pub(crate) remembered: bool,
    pub(crate) browser_at: Place,
    pub(crate) attacker_at: Place,
    /// As behind a proxy that is not trusted.
    pub(crate) ip_addresses_unknown: bool,
    pub(crate) trusts_same_network: bool,
    pub(crate) types_url_into_page: bool,
}

impl Scene {
    pub(crate) const UNPROTECTED: Self = Self {
        paired: false,
        relay_protection: false,
        remembered: false,
        browser_at: Place::Office,
        attacker_at: Place::Abroad,
        ip_addresses_unknown: false,
        trusts_same_network: true,
        types_url_into_page: false,
    };
    pub(crate) const PAIRED: Self = Self { paired: true, ..Self::UNPROTECTED };
    pub(crate) const UNRECOGNISED: Self = Self { relay_protection: true, ..Self::UNPROTECTED };
    pub(crate) const REMEMBERED: Self = Self { remembered: true, ..Self::UNRECOGNISED };
    pub(crate) const SAME_NETWORK: Self = Self { browser_at: Place::Home, ..Self::UNRECOGNISED };
}

pub(crate) struct Setup {
    pub(crate) scene: Scene,
    pub(crate) attackers: &'static [Attacker],
    removed: Option<Defence>,
    pub(crate) rules: Rules,
    pub(crate) pairings: Vec<Pairing>,
    pub(crate) browser: Browser,
    /// The person's own link, and the relay's with each proof that it can come by.
    pub(crate) links: [Link; 4],
    /// What an onlooker's app can send as its proof.
    pub(crate) onlookers_proofs: [Option<Proof>; 3],
}

/// With [`OWN`] and [`RELAYED`], the holders of a claim token.
pub(crate) const NEW_TAB: usize = 2;

pub(crate) fn claim_token(holder: usize) -> ClaimToken {
    ClaimToken::random(&mut Fixed(100 + holder as u8))
}

fn plan(pairings: &[Pairing], asks: bool) -> Plan {
    let paths = json!({"login": "/login", "claim": "/claim", "approve": "/approve", "finalize": "/finalize"});
    let origin = "https://shop.example".parse().unwrap();
    let mut plan = Plan::new(origin, read(&paths), Delivery::Cookie, Advance::Auto);
    plan.pairings = pairings.to_vec();
    plan.asks = asks;
    plan
}

impl Setup {
    pub(crate) fn new(
        scene: Scene,
        attackers: &'static [Attacker],
        removed: Option<Defence>,
    ) -> Self {
        let ours = Pairing::random(&mut Fixed(1));
        let theirs = Pairing::random(&mut Fixed(2));
        let pairings = Vec::from_iter(scene.paired.then_some(ours));
        let start = |login, pairings: &[Pairing]| {
            let plan = plan(pairings, removed != Some(Defence::AccountConfirmation));
            Browser::new(plan, claim_token(login), Timestamp::from_millis(0))
        };
        let own = start(OWN, &pairings).link();
        let mut copied = start(RELAYED, &[]).link();
        copied.proofs = own.proofs.clone();
        let mut rules = Rules::default();
        rules.count_near = scene.trusts_same_network;
        if removed == Some(Defence::AttemptLimit) {
            rules.digit_attempts = 5;
        }
        Self {
            scene,
            attackers,
            removed,
            rules,
            browser: start(OWN, if removed == Some(Defence::AppProof) { &[] } else { &pairings }),
            onlookers_proofs: [
                None,
                own.proofs.first().copied(),
                theirs.app_proof(&own.origin, own.session_id),
            ],
            links: [own, start(RELAYED, &[]).link(), copied, start(RELAYED, &[theirs]).link()],
            pairings,
        }
    }

    pub(crate) fn lacks(&self, defence: Defence) -> bool {
        self.removed == Some(defence)
    }

    /// With the guard, both logins together make too many states. The person is at the fake page.
    pub(crate) fn has_own_login(&self) -> bool {
        !(self.scene.relay_protection && self.attackers.contains(&Attacker::Relay))
    }

    pub(crate) fn new_tab(&self, verification_path: SameOriginPath, now: Timestamp) -> Browser {
        Browser::at_address(plan(&[], true), verification_path, claim_token(NEW_TAB), now)
    }

    /// As the server sees it.
    pub(crate) fn network(&self, place: Place) -> Option<Network> {
        let unknown = self.scene.ip_addresses_unknown;
        let host = if unknown || self.lacks(Defence::NetworkCheck) { 0 } else { place as u8 };
        (!unknown || self.lacks(Defence::UnknownIpCheck))
            .then(|| IpAddr::from([192, 0, 2, host]).into())
    }

    /// Of a browser whose cookie is from a login of `owner`, in a login of `account`.
    pub(crate) fn recognition(&self, remembered_for: Option<&str>, account: &str) -> Recognition {
        let mut recognition = Recognition::default();
        recognition.known = remembered_for.is_some_and(|remembered_for| {
            remembered_for == account || self.lacks(Defence::RememberedPerAccount)
        });
        recognition.known_to_another =
            remembered_for.is_some_and(|remembered_for| remembered_for != account);
        recognition
    }
}
