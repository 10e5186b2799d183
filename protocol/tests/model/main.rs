//! A model check: an exhaustive search of the real rules, within the bounds that docs/security.md
//! states.

#![allow(clippy::unwrap_used, reason = "a panic is how a test fails")]

mod parties;
mod server;
mod setup;

use stateright::{Checker, HasDiscoveries, Model, Property};

use crate::{
    parties::{Action, State},
    setup::{Addressing, Attacker, Defence, Place, Scene, Setup},
};

const ONLY_TO_THE_PERSON: &str = "the person's session goes only to the person's browser";
const ONLY_THEIR_OWN: &str = "the person's browser gets only the person's account";
const BOUNDED_GUESSES: &str = "no login sees more wrong digits than the limit";
const RELAY: &str = "a live relay succeeds";
const SWAP: &str = "an account swap succeeds, by reading the digits";
const LUCKY_SWAP: &str = "an account swap succeeds, by a lucky guess";
const ONLY_BORROWED: &str = "a borrowed login gives no lasting access";
const ONLY_WHAT_WAS_SHOWN: &str = "a login gives only what the app has shown";
const SUCCESS: &str = "the person logs in";

impl Model for Setup {
    type State = State;
    type Action = Action;

    fn init_states(&self) -> Vec<State> {
        vec![State::new(self)]
    }

    fn actions(&self, state: &State, actions: &mut Vec<Action>) {
        actions.extend(state.actions(self));
    }

    fn next_state(&self, state: &State, action: Action) -> Option<State> {
        state.after(self, action)
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![
            Property::always(ONLY_TO_THE_PERSON, |_, state: &State| !state.stolen),
            Property::always(ONLY_THEIR_OWN, |_, state: &State| !state.swapped()),
            Property::always(BOUNDED_GUESSES, |_, state: &State| {
                state.server.wrong_digits.iter().all(|&count| count <= 2)
            }),
            Property::always("one login gives at most one session", |_, state: &State| {
                state.server.sessions.iter().all(|&count| count <= 1)
            }),
            Property::always(ONLY_BORROWED, |setup: &Setup, state: &State| {
                !setup.scene.borrowed || !state.server.gave_lasting_access
            }),
            Property::always("every session has a remote logout token", |_, state: &State| {
                !state.server.gave_session_out_of_reach
            }),
            Property::always(ONLY_WHAT_WAS_SHOWN, |_, state: &State| {
                !state.server.gave_what_was_not_shown
            }),
            Property::always("contested is never undone", |_, state: &State| {
                state.server.contested_holds()
            }),
            Property::always(
                "with no attacker, a login under way can finish",
                |setup: &Setup, state: &State| {
                    !setup.attackers.is_empty() || state.can_finish(setup)
                },
            ),
            // Together these two properties say that no third kind of attack exists.
            Property::always("every theft is a relay", |_, state: &State| {
                !state.stolen || state.server.relay_got_session()
            }),
            Property::always("every swap is by an onlooker who came first", |_, state: &State| {
                !state.swapped() || (state.onlooker_approved.is_some() && !state.reached_own_login)
            }),
            Property::sometimes(SUCCESS, |_, state: &State| {
                state.logged_in_as.as_deref() == Some("ann")
            }),
            Property::sometimes(RELAY, |_, state: &State| {
                state.stolen && state.server.relay_got_session()
            }),
            Property::sometimes(SWAP, |_, state: &State| {
                state.swapped() && state.onlooker_approved == Some(true)
            }),
            Property::sometimes(LUCKY_SWAP, |_, state: &State| {
                state.swapped() && state.onlooker_approved == Some(false)
            }),
        ]
    }
}

/// The `always` properties that fail and the `sometimes` ones that hold, sorted.
fn findings(scene: Scene, attackers: &'static [Attacker]) -> Vec<&'static str> {
    let checker = Setup::new(scene, attackers, None).checker().threads(2).spawn_bfs().join();
    println!("{attackers:?}, {scene:?}: {} states", checker.unique_state_count());
    sorted(checker.discoveries().into_keys())
}

fn finds_a_trace(
    scene: Scene,
    attackers: &'static [Attacker],
    removed: Option<Defence>,
    broken: &'static str,
) {
    let until_found = HasDiscoveries::AnyOf([broken].into());
    let checker = Setup::new(scene, attackers, removed).checker().finish_when(until_found);
    let trace = checker.spawn_bfs().join().discovery(broken);
    let trace = trace.unwrap_or_else(|| panic!("no trace without {removed:?} in {scene:?}"));
    println!("without {removed:?}: {:?}", trace.into_actions());
}

fn sorted(names: impl IntoIterator<Item = &'static str>) -> Vec<&'static str> {
    let mut names = Vec::from_iter(names);
    names.sort_unstable();
    names
}

const ALL: &[Attacker] = &[Attacker::Onlooker, Attacker::OnlookerWithAccount, Attacker::Relay];

#[test]
fn with_no_attacker_every_login_under_way_can_finish() {
    for scene in [
        Scene::UNPROTECTED,
        Scene::PAIRED,
        Scene::UNRECOGNISED,
        Scene::REMEMBERED,
        Scene::SAME_NETWORK,
        Scene::JOINING,
        Scene::TRUSTED_LAN,
        Scene::KNOWN_ONLY,
    ] {
        assert_eq!(findings(scene, &[]), [SUCCESS], "{scene:?}");
    }
}

#[test]
fn without_pairing_or_relay_protection_the_checker_finds_the_two_attacks_and_no_other() {
    // The attackers are checked one at a time, since together they make over a million states.
    assert_eq!(
        findings(Scene::UNPROTECTED, &[Attacker::Relay]),
        sorted([SUCCESS, ONLY_TO_THE_PERSON, RELAY])
    );
    assert_eq!(
        findings(Scene::UNPROTECTED, &[Attacker::OnlookerWithAccount]),
        sorted([SUCCESS, ONLY_THEIR_OWN, SWAP, LUCKY_SWAP])
    );
    assert_eq!(findings(Scene::UNPROTECTED, &[Attacker::Onlooker]), [SUCCESS]);
}

#[test]
fn paired_the_checker_finds_no_attack() {
    assert_eq!(findings(Scene::PAIRED, ALL), [SUCCESS]);
}

#[test]
fn the_checker_finds_a_trace_when_any_one_defence_is_removed() {
    for (removed, attackers, broken) in [
        (Defence::HashCheck, &[Attacker::Onlooker], ONLY_TO_THE_PERSON),
        (Defence::AttemptLimit, &[Attacker::OnlookerWithAccount], BOUNDED_GUESSES),
        (Defence::BrowserProof, &[Attacker::Relay], ONLY_TO_THE_PERSON),
        (Defence::AppProof, &[Attacker::OnlookerWithAccount], ONLY_THEIR_OWN),
    ] {
        finds_a_trace(Scene::PAIRED, attackers, Some(removed), broken);
    }
}

#[test]
fn with_relay_protection_a_remote_relay_finds_no_trace() {
    let without_ip_addresses = Scene { ip_addresses_unknown: true, ..Scene::UNRECOGNISED };
    let neighbour =
        Scene { attacker_at: Place::Home, trusts_same_network: false, ..Scene::SAME_NETWORK };
    for scene in [
        Scene::UNRECOGNISED,
        Scene::REMEMBERED,
        Scene::SAME_NETWORK,
        without_ip_addresses,
        neighbour,
    ] {
        assert_eq!(findings(scene, &[Attacker::Relay]), [SUCCESS], "{scene:?}");
    }
}

#[test]
fn seeing_the_verification_url_gives_no_session_and_a_remembered_browser_is_not_swapped() {
    assert_eq!(findings(Scene::UNRECOGNISED, &[Attacker::OnlookerAtThePhone]), [SUCCESS]);
    assert_eq!(findings(Scene::REMEMBERED, &[Attacker::OnlookerWithAccount]), [SUCCESS]);
}

#[test]
fn with_relay_protection_the_checker_finds_the_attacks_that_remain() {
    let neighbour = Scene { attacker_at: Place::Home, ..Scene::UNRECOGNISED };
    let trusting = Scene { types_url_into_page: true, ..Scene::UNRECOGNISED };
    for scene in [neighbour, trusting] {
        finds_a_trace(scene, &[Attacker::Relay], None, RELAY);
    }
    finds_a_trace(Scene::UNRECOGNISED, &[Attacker::OnlookerWithAccount], None, SWAP);
}

#[test]
fn the_checker_finds_a_trace_when_any_part_of_relay_protection_is_removed() {
    for (removed, scene) in [
        (Defence::VerificationStep, Scene::UNRECOGNISED),
        (Defence::BindingCookieCheck, Scene::UNRECOGNISED),
        (Defence::RememberedPerAccount, Scene::UNRECOGNISED),
        (Defence::UnknownIpCheck, Scene { ip_addresses_unknown: true, ..Scene::UNRECOGNISED }),
        (Defence::NetworkCheck, Scene::UNRECOGNISED),
        (Defence::CrossSiteCheck, Scene::UNRECOGNISED),
        (Defence::VerificationUrlSecrecy, Scene::UNRECOGNISED),
        (Defence::SingleUse, Scene::UNRECOGNISED),
        (Defence::Eviction, Scene::UNRECOGNISED),
    ] {
        finds_a_trace(scene, &[Attacker::Relay], Some(removed), RELAY);
    }
    finds_a_trace(
        Scene::REMEMBERED,
        &[Attacker::OnlookerWithAccount],
        Some(Defence::AccountConfirmation),
        SWAP,
    );
}

#[test]
fn no_kind_of_network_lets_a_remote_relay_in() {
    let behind_nat = Scene { addressing: Addressing::TrustedLanBehindNat, ..Scene::TRUSTED_LAN };
    for (scene, defence) in [
        (Scene::JOINING, Defence::JoinWarning),
        (Scene::DUAL_STACK, Defence::Ipv4TokenSecrecy),
        (Scene::TRUSTED_LAN, Defence::GatewayCheck),
        (behind_nat, Defence::EqualIpCheck),
    ] {
        assert_eq!(findings(scene, &[Attacker::Relay]), [SUCCESS], "{scene:?}");
        finds_a_trace(scene, &[Attacker::Relay], Some(defence), RELAY);
    }
}

#[test]
fn with_known_browsers_only_no_relay_finds_a_trace() {
    let without_verification_url = Scene { relay_protection: false, ..Scene::KNOWN_ONLY };
    let with_own_account = Scene { attacker_is_remembered: false, ..Scene::KNOWN_ONLY };
    for scene in [Scene::KNOWN_ONLY, without_verification_url, with_own_account] {
        // The person's own login is modelled only beside an app without relay protection.
        let expected = Vec::from_iter((!scene.relay_protection).then_some(SUCCESS));
        assert_eq!(findings(scene, &[Attacker::Relay]), expected, "{scene:?}");
    }
    for (removed, scene) in [
        (Defence::KnownBrowsersOnly, Scene::KNOWN_ONLY),
        (Defence::EnrolmentCheck, Scene::KNOWN_ONLY),
        (Defence::RememberedPerAccount, with_own_account),
        (Defence::CrossSiteCheck, Scene::KNOWN_ONLY),
    ] {
        finds_a_trace(scene, &[Attacker::Relay], Some(removed), RELAY);
    }
}

/// The relay is on the phone's network, and so passes relay protection.
const NEIGHBOUR: Scene = Scene { attacker_at: Place::Home, borrowed: true, ..Scene::UNRECOGNISED };

#[test]
fn a_relay_that_wins_a_borrowed_login_gets_no_lasting_access() {
    let trusting = Scene { types_url_into_page: true, attacker_at: Place::Abroad, ..NEIGHBOUR };
    assert_eq!(findings(NEIGHBOUR, &[Attacker::Relay]), sorted([ONLY_TO_THE_PERSON, RELAY]));
    let found = findings(trusting, &[Attacker::Relay]);
    assert_eq!(found, sorted([SUCCESS, ONLY_TO_THE_PERSON, RELAY]));
    finds_a_trace(NEIGHBOUR, &[Attacker::Relay], Some(Defence::Borrowing), ONLY_BORROWED);
}

#[test]
fn a_confirmation_passes_relay_protection_anew_and_gives_only_what_the_app_has_shown() {
    let near = Scene { confirmation: Some("a harmless action"), ..NEIGHBOUR };
    let remote = Scene { attacker_at: Place::Abroad, ..near };
    assert_eq!(findings(remote, &[Attacker::Relay]), [""; 0]);
    assert_eq!(findings(near, &[Attacker::Relay]), sorted([ONLY_TO_THE_PERSON, RELAY]));
    finds_a_trace(near, &[Attacker::Relay], Some(Defence::ConfirmationCheck), ONLY_WHAT_WAS_SHOWN);
}
