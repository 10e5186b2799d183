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

use crate::{
    parties::TICK,
    server::{Fixed, OWN, RELAYED, read},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Attacker {
    Onlooker,
    OnlookerWithAccount,
    /// Sees the phone's screen, and so the verification URL.
    OnlookerAtThePhone,
    Relay,
}

/// A defence that a search can remove, by giving its rule an input that passes. Each comment says
/// what happens without the defence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Defence {
    HashCheck,
    AttemptLimit,
    BrowserProof,
    AppProof,
    /// The app does not ask for relay protection, so the server approves unrecognised browsers.
    VerificationStep,
    /// Any browser that opens the verification URL is taken for the claimant.
    BindingCookieCheck,
    /// A browser that is remembered for the attacker's account is remembered for all accounts.
    RememberedPerAccount,
    /// Two unknown IP addresses count as the same network.
    UnknownIpCheck,
    /// The claimant is believed about its network.
    NetworkCheck,
    /// The fake page can have the person's browser send the claim.
    CrossSiteCheck,
    /// The claimant is told the verification URL.
    VerificationUrlSecrecy,
    /// A used verification URL takes any browser for the first one that opened it.
    SingleUse,
    /// The claimant's finalize token counts as the token of the browser that replaced the claimant.
    Eviction,
    /// A remembered browser logs in to a different account without asking.
    AccountConfirmation,
    /// Any remembered browser counts as enrolled.
    EnrolmentCheck,
    /// A browser that is not enrolled falls back to the network or the verification URL.
    KnownBrowsersOnly,
    /// Two equal IP addresses in a trusted network count as the same network.
    EqualIpCheck,
    /// The gateway's IP address counts as a device's.
    GatewayCheck,
    /// The person joins the network that the fake page names.
    JoinWarning,
    /// The claimant is told the phone's IPv4 token.
    Ipv4TokenSecrecy,
    /// A claim is taken to be for whatever the app has shown.
    ConfirmationCheck,
    /// The app does not say that the browser is borrowed.
    Borrowing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    /// The phone's network.
    Home,
    Office,
    Abroad,
}

/// How the server sees the devices' IP addresses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Addressing {
    PublicIpv4,
    /// The phone is on IPv6, and calls the server's IPv4-only name.
    DualStack,
    /// The server is in the home's LAN, which the operator has named. The gateway gives every other
    /// device its own IP address.
    TrustedLan,
    /// The same, but a proxy in that LAN gives every device its own IP address.
    TrustedLanBehindNat,
}

/// The person's devices and habits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scene {
    pub(crate) paired: bool,
    /// Whether the app can show a verification URL.
    pub(crate) relay_protection: bool,
    pub(crate) remembered: bool,
    pub(crate) browser_at: Place,
    pub(crate) attacker_at: Place,
    /// Whether the server sees no client IP addresses, as behind a proxy that it does not trust.
    pub(crate) ip_addresses_unknown: bool,
    pub(crate) trusts_same_network: bool,
    pub(crate) types_url_into_page: bool,
    pub(crate) addressing: Addressing,
    /// Whether the phone may join the network of the person's browser during a login.
    pub(crate) joins_network: bool,
    pub(crate) known_browsers_only: bool,
    /// Whether the person's remembered browser is enrolled.
    pub(crate) enrolled: bool,
    /// Whether an earlier relay has made the person's account remember the attacker's browser.
    pub(crate) attacker_is_remembered: bool,
    /// Whether the app says that the browser is borrowed, and by mistake "This is my computer" too.
    pub(crate) borrowed: bool,
    /// The confirmation that the app shows for the relay's login link, in place of a login.
    pub(crate) confirmation: Option<&'static str>,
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
        addressing: Addressing::PublicIpv4,
        joins_network: false,
        known_browsers_only: false,
        enrolled: false,
        attacker_is_remembered: false,
        borrowed: false,
        confirmation: None,
    };
    pub(crate) const PAIRED: Self = Self { paired: true, ..Self::UNPROTECTED };
    pub(crate) const UNRECOGNISED: Self = Self { relay_protection: true, ..Self::UNPROTECTED };
    pub(crate) const REMEMBERED: Self = Self { remembered: true, ..Self::UNRECOGNISED };
    pub(crate) const SAME_NETWORK: Self = Self { browser_at: Place::Home, ..Self::UNRECOGNISED };
    pub(crate) const JOINING: Self = Self { joins_network: true, ..Self::UNRECOGNISED };
    pub(crate) const DUAL_STACK: Self = Self { addressing: Addressing::DualStack, ..Self::JOINING };
    pub(crate) const TRUSTED_LAN: Self =
        Self { addressing: Addressing::TrustedLan, ..Self::SAME_NETWORK };
    /// Each of the circumstances in which a relay wins without this setting.
    pub(crate) const KNOWN_ONLY: Self = Self {
        known_browsers_only: true,
        enrolled: true,
        attacker_at: Place::Home,
        attacker_is_remembered: true,
        types_url_into_page: true,
        ..Self::REMEMBERED
    };
}

pub(crate) struct Setup {
    pub(crate) scene: Scene,
    pub(crate) attackers: &'static [Attacker],
    removed: Option<Defence>,
    pub(crate) rules: Rules,
    pub(crate) pairings: Vec<Pairing>,
    pub(crate) browser: Browser,
    /// The person's own login link, then the relay's link with each pairing proof that the relay
    /// can obtain.
    pub(crate) links: [Link; 4],
    /// The pairing proofs that an onlooker's app can send.
    pub(crate) onlookers_proofs: [Option<Proof>; 3],
}

/// The third holder of a claim token, after [`OWN`] and [`RELAYED`].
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
        rules.login_ttl = 2 * TICK;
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

    /// Whether the person's own login is modelled. With relay protection, two logins make too many
    /// states, so under a relay the person is only at the fake page.
    pub(crate) fn has_own_login(&self) -> bool {
        !(self.scene.relay_protection && self.attackers.contains(&Attacker::Relay))
    }

    pub(crate) fn new_tab(&self, verification_path: SameOriginPath, now: Timestamp) -> Browser {
        Browser::at_address(plan(&[], true), verification_path, claim_token(NEW_TAB), now)
    }

    /// The network that the server sees for a device at `place`. `device` is 0 for the person's
    /// phone, and differs for each other device.
    pub(crate) fn network(&self, place: Place, device: u8) -> Option<Network> {
        let in_lan = |host| Network::trusted([192, 168, 1, 0].into(), [192, 168, 1, host].into());
        match self.scene.addressing {
            Addressing::DualStack if device == 0 => {
                Some(IpAddr::from([0x2001, 0xdb8, place as u16, 0, 0, 0, 0, 1]).into())
            }
            Addressing::PublicIpv4 | Addressing::DualStack => self.ipv4_network(place),
            Addressing::TrustedLan if place == Place::Home => Some(in_lan(10 + device)),
            Addressing::TrustedLan => self.lacks(Defence::GatewayCheck).then(|| in_lan(1)),
            Addressing::TrustedLanBehindNat if self.lacks(Defence::EqualIpCheck) => {
                Some(IpAddr::from([192, 168, 1, 2]).into())
            }
            Addressing::TrustedLanBehindNat => Some(in_lan(2)),
        }
    }

    pub(crate) fn ipv4_network(&self, place: Place) -> Option<Network> {
        let unknown = self.scene.ip_addresses_unknown;
        let host = if unknown || self.lacks(Defence::NetworkCheck) { 0 } else { place as u8 };
        (!unknown || self.lacks(Defence::UnknownIpCheck))
            .then(|| IpAddr::from([192, 0, 2, host]).into())
    }

    /// What the server knows, in a login to `account`, of a browser that is remembered for
    /// `remembered_for`, and that may be enrolled for that account.
    pub(crate) fn recognition(
        &self,
        remembered_for: Option<&str>,
        is_enrolled: bool,
        account: &str,
    ) -> Recognition {
        let mut recognition = Recognition::default();
        recognition.known = remembered_for.is_some_and(|remembered_for| {
            remembered_for == account || self.lacks(Defence::RememberedPerAccount)
        });
        recognition.known_to_another =
            remembered_for.is_some_and(|remembered_for| remembered_for != account);
        recognition.enrolled =
            recognition.known && (is_enrolled || self.lacks(Defence::EnrolmentCheck));
        recognition.known_browsers_only =
            self.scene.known_browsers_only && !self.lacks(Defence::KnownBrowsersOnly);
        recognition
    }
}
