//! All that the person, the network and the attackers can do.

use std::time::Duration;

use crosslogin_protocol::{
    Refusal, SameOriginPath, Timestamp,
    app::{self, App, Decision},
    browser::{self, Browser},
    exchange::{Answer, Call},
    pairing,
    server::VERIFICATION_TTL,
};
use serde_json::{Value, json};

use crate::{
    server::{At, Caller, OWN, RELAYED, Server},
    setup::{Attacker, Defence, NEW_TAB, Place, Setup, claim_token},
};

const MAX_SCANS: u8 = 2;
/// Two ticks pass a deadline, unless a request between them restarts the deadline.
pub(crate) const TICK: Duration = VERIFICATION_TTL.checked_div(2).unwrap();
const MAX_TICKS: i64 = 2;

/// The digits of a first claim. A browser that replaces the claimant gets `NEW_DIGITS`, and no
/// browser gets `WRONG`.
const DIGITS: &str = "00";
const NEW_DIGITS: &str = "01";
const WRONG: &str = "99";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Delivered {
    Both,
    RequestOnly,
    Neither,
    Twice,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Action {
    Tick,
    BrowserCalls(Delivered),
    AppCalls(Delivered),
    Scan(usize),
    Type(&'static str),
    Deny,
    Cancel,
    OpenVerificationUrl,
    NewTabCalls(Delivered),
    PhoneJoins(Place),
    PhoneSendsIpv4Token,
    AttackerSendsIpv4Token,
    OnlookerClaims,
    OnlookerAuthenticates(usize),
    OnlookerTypes(&'static str),
    /// The relay claims a session, or the confirmation with this id.
    RelayClaims(Option<&'static str>),
    /// The relay cancels with `leaving: true`.
    RelayLeaves,
    AttackerOpens {
        take_over: bool,
    },
    AttackerFinalizes,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub(crate) server: Server,
    now: Timestamp,
    /// The browser is dropped once it is done, so that its leftover fields do not multiply the
    /// states.
    browser: Option<Browser>,
    digits_shown: bool,
    pub(crate) logged_in_as: Option<String>,
    app: Option<(usize, App)>,
    scans: u8,
    /// The latest verification URL that the app has shown, with the index of its login.
    verification_path: Option<(usize, SameOriginPath)>,
    /// Whether the person has typed that URL in an address bar.
    opened: bool,
    new_tab: Option<(usize, Browser)>,
    new_digits_shown: bool,
    /// Whether the person's app authenticated for their own login.
    pub(crate) reached_own_login: bool,
    onlookers_token: Option<Value>,
    /// Whether the digits were on the screen when the onlooker approved.
    pub(crate) onlooker_approved: Option<bool>,
    attackers_claim: Option<(usize, Value)>,
    pub(crate) stolen: bool,
}

impl State {
    pub(crate) fn new(setup: &Setup) -> Self {
        Self {
            server: Server::default(),
            now: Timestamp::from_millis(0),
            browser: setup.has_own_login().then(|| setup.browser.clone()),
            digits_shown: false,
            logged_in_as: None,
            app: None,
            scans: 0,
            verification_path: None,
            opened: false,
            new_tab: None,
            new_digits_shown: false,
            reached_own_login: false,
            onlookers_token: None,
            onlooker_approved: None,
            attackers_claim: None,
            stolen: false,
        }
    }

    pub(crate) fn swapped(&self) -> bool {
        self.logged_in_as.as_deref() == Some("mallory")
    }

    pub(crate) fn actions(&self, setup: &Setup) -> Vec<Action> {
        use {Action::*, Delivered::*};
        // A request whose reply is lost is sent again, so the first two deliveries have most of the
        // effects of the other two.
        let is_large = setup.attackers.contains(&Attacker::OnlookerAtThePhone);
        let deliveries = &[Both, RequestOnly, Neither, Twice][..if is_large { 2 } else { 4 }];
        // The person may type the first digits without having seen them, which models a lucky
        // guess.
        let mut all = vec![Tick, Type(DIGITS), Type(WRONG), Deny, Cancel, OpenVerificationUrl];
        all.extend(setup.has_own_login().then_some(Scan(0)));
        if setup.scene.joins_network {
            all.extend([PhoneJoins(setup.scene.browser_at), PhoneSendsIpv4Token]);
        }
        all.extend(
            setup.lacks(Defence::JoinWarning).then_some(PhoneJoins(setup.scene.attacker_at)),
        );
        all.extend(setup.lacks(Defence::Ipv4TokenSecrecy).then_some(AttackerSendsIpv4Token));
        // A fake page can show any digits.
        let may_see_new = self.new_digits_shown || setup.attackers.contains(&Attacker::Relay);
        all.extend((setup.scene.relay_protection && may_see_new).then_some(Type(NEW_DIGITS)));
        all.extend(
            [BrowserCalls, AppCalls, NewTabCalls]
                .iter()
                .flat_map(|action| deliveries.iter().copied().map(action)),
        );
        if let Some(shown) = setup.scene.confirmation {
            all.extend([RelayClaims(Some(shown)), RelayClaims(Some("another action"))]);
        }
        let opens = [false, true].map(|take_over| AttackerOpens { take_over });
        for attacker in setup.attackers {
            all.extend(match attacker {
                Attacker::Onlooker => vec![OnlookerClaims, AttackerFinalizes],
                Attacker::OnlookerWithAccount => (0..3)
                    .map(OnlookerAuthenticates)
                    .chain([DIGITS, WRONG].map(OnlookerTypes))
                    .collect(),
                Attacker::OnlookerAtThePhone => [&opens[..], &[AttackerFinalizes]].concat(),
                // The relay's three login links differ only to a paired app.
                Attacker::Relay if setup.scene.relay_protection => {
                    [&opens[..], &[Scan(1), RelayClaims(None), RelayLeaves, AttackerFinalizes]]
                        .concat()
                }
                Attacker::Relay => {
                    vec![Scan(1), Scan(2), Scan(3), RelayClaims(None), AttackerFinalizes]
                }
            });
        }
        all
    }

    /// Returns the next state, or `None` if the action cannot happen now or changes nothing.
    pub(crate) fn after(&self, setup: &Setup, action: Action) -> Option<Self> {
        let mut next = self.clone();
        next.take(setup, action)?;
        (next != *self).then_some(next)
    }

    fn take(&mut self, setup: &Setup, action: Action) -> Option<()> {
        let now = self.now;
        let at = |login| At { login, setup, now, caller: Caller::Person };
        let from_attacker = |login| At { caller: Caller::Attacker, ..at(login) };
        let own_id = setup.links[0].session_id;
        match action {
            Action::Tick => {
                self.now = Some(now + TICK)
                    .filter(|later| later.millis() <= MAX_TICKS * TICK.as_millis() as i64)?
            }
            Action::Cancel => self.browser.as_mut()?.cancel(now),
            Action::Deny => self.app.as_mut()?.1.decide(Decision::Deny, now),
            Action::Type(digits) => {
                let app = &mut self.app.as_mut()?.1;
                if setup.scene.borrowed && !setup.lacks(Defence::Borrowing) {
                    app.borrow_browser();
                }
                let allow_enrolment = setup.scene.borrowed;
                app.decide(
                    Decision::Approve { digits: digits.parse().unwrap(), allow_enrolment },
                    now,
                );
            }
            Action::BrowserCalls(delivered) => {
                // The person never agrees to log in to an account that is not theirs.
                let answer =
                    self.transmit(at(OWN), &self.browser.as_ref()?.next_call()?, delivered)?;
                match self.browser.as_mut()?.receive(&answer, now) {
                    Some(browser::Event::Digits { .. }) => self.digits_shown = true,
                    Some(browser::Event::Done(end)) => {
                        self.browser = None;
                        self.enter(end.ok());
                    }
                    _ => {}
                }
            }
            Action::OpenVerificationUrl => {
                let (login, verification_path) =
                    self.verification_path.clone().filter(|_| !self.opened)?;
                self.new_tab = Some((login, setup.new_tab(verification_path, now)));
                self.opened = true;
            }
            Action::NewTabCalls(delivered) => {
                let (login, call) = self
                    .new_tab
                    .as_ref()
                    .and_then(|(login, tab)| Some((*login, tab.next_call()?)))?;
                let answer = self.transmit(at(login), &call, delivered)?;
                match self.new_tab.as_mut()?.1.receive(&answer, now) {
                    Some(browser::Event::Digits { .. }) => self.new_digits_shown = true,
                    Some(browser::Event::Confirmed) => self.new_tab = None,
                    Some(browser::Event::Done(end)) => {
                        self.new_tab = None;
                        self.enter(end.ok());
                    }
                    _ => {}
                }
            }
            Action::AppCalls(delivered) => {
                let (login, call) =
                    self.app.as_ref().and_then(|(login, app)| Some((*login, app.next_call()?)))?;
                let answer = self.transmit(at(login), &call, delivered)?;
                match self.app.as_mut()?.1.receive(&answer, now) {
                    Some(app::Event::Address(verification_path)) => {
                        self.verification_path = Some((login, verification_path));
                        self.opened = false;
                    }
                    Some(app::Event::Done(_)) => self.app = None,
                    _ => {}
                }
            }
            Action::PhoneJoins(place) => self.server.phone_at = Some(place),
            Action::PhoneSendsIpv4Token => self.server.use_ipv4_token(
                setup,
                self.server.phone_at.unwrap_or(Place::Home),
                now,
            )?,
            Action::AttackerSendsIpv4Token => {
                self.server.use_ipv4_token(setup, setup.scene.attacker_at, now)?
            }
            Action::Scan(which) => {
                self.scans = Some(self.scans + 1).filter(|&scans| scans <= MAX_SCANS)?;
                let link = &setup.links[which];
                let login = if which == 0 { OWN } else { RELAYED };
                let proof = match pairing::check_browser(&setup.pairings, link) {
                    Err(_) if setup.lacks(Defence::BrowserProof) => None,
                    verdict => verdict.ok()?,
                };
                let reply =
                    self.server.authenticate(at(login), link.session_id, "ann", proof, self.scans);
                self.reached_own_login |= login == OWN && reply.is_ok();
                let app = reply.ok().map(|reply| App::new(link, reply, now));
                let protected =
                    setup.scene.relay_protection && !setup.lacks(Defence::VerificationStep);
                self.app = app.map(|app| match protected {
                    true if setup.scene.joins_network => (login, app.offering_to_join()),
                    true => (login, app.guarded()),
                    false => (login, app),
                });
            }
            Action::OnlookerAuthenticates(which) => {
                let reply = self.server.authenticate(
                    from_attacker(OWN),
                    own_id,
                    "mallory",
                    setup.onlookers_proofs[which],
                    9,
                );
                self.onlookers_token = reply
                    .ok()
                    .map(|reply| json!(reply.approve_token))
                    .or(self.onlookers_token.take());
            }
            Action::OnlookerTypes(digits) => {
                let request = json!({"approve_token": self.onlookers_token.as_ref()?, "action": "approve", "digits": digits});
                if self.server.serve(from_attacker(OWN), "/approve", &request).is_ok() {
                    self.onlooker_approved.get_or_insert(self.digits_shown);
                }
            }
            Action::OnlookerClaims => {
                let token =
                    claim_token(if setup.lacks(Defence::HashCheck) { OWN } else { RELAYED });
                self.attacker_asks(
                    from_attacker(OWN),
                    "/claim",
                    json!({"session_id": own_id, "claim_token": token}),
                );
            }
            Action::RelayClaims(_) | Action::RelayLeaves => {
                let token = claim_token(RELAYED);
                let mut request = json!({"session_id": token.session_id(), "claim_token": token});
                if let Action::RelayClaims(confirmation) = action {
                    request["confirmation"] = json!(confirmation);
                } else {
                    request["action"] = "cancel".into();
                    request["leaving"] = true.into();
                }
                let from = if setup.lacks(Defence::CrossSiteCheck) {
                    at(RELAYED)
                } else {
                    from_attacker(RELAYED)
                };
                self.attacker_asks(from, "/claim", request);
            }
            Action::AttackerOpens { take_over } => {
                let (login, verification_path) = self.verification_path.clone()?;
                let knows_url = setup.attackers.contains(&Attacker::OnlookerAtThePhone)
                    || setup.scene.types_url_into_page
                    || setup.lacks(Defence::VerificationUrlSecrecy)
                    // A used URL may leak from a log or the browser's history.
                    || self.server.is_used(&verification_path);
                let path = if knows_url { verification_path.as_str() } else { "/go/0000-0000" };
                let token =
                    claim_token(if setup.lacks(Defence::SingleUse) { NEW_TAB } else { RELAYED });
                self.attacker_asks(
                    from_attacker(login),
                    path,
                    json!({"claim_token": token, "take_over": take_over}),
                );
            }
            Action::AttackerFinalizes => {
                let (login, token) = self.attackers_claim.clone()?;
                let request = json!({"finalize_token": token, "deliver": "cookie"});
                self.stolen |=
                    self.server.serve(from_attacker(login), "/finalize", &request).ok()?["account"]
                        ["name"]
                        == "ann";
            }
        }
        Some(())
    }

    /// Records the browser's session. A login to the attacker's account is never overwritten, since
    /// the harm is done.
    fn enter(&mut self, session: Option<browser::Finalized>) {
        if !self.swapped() {
            self.logged_in_as =
                session.map(|session| session.account.name).or(self.logged_in_as.take());
        }
    }

    fn attacker_asks(&mut self, at: At<'_>, path: &str, request: Value) {
        if let Ok(reply) = self.server.serve(at, path, &request)
            && reply["status"] == "claimed"
        {
            self.attackers_claim = Some((at.login, reply["finalize_token"].clone()));
        }
    }

    /// Sends a call over the unreliable network. Returns `None` while the server would hold a long
    /// poll.
    fn transmit(&mut self, at: At<'_>, call: &Call, delivered: Delivered) -> Option<Answer> {
        let lost = Some(Answer::Lost(String::new()));
        let mut deliver = || self.server.serve(at, call.path.as_str(), &call.body);
        let outcome: Result<Value, Refusal> = match delivered {
            Delivered::Neither => return lost,
            Delivered::RequestOnly => return (deliver(), lost).1,
            Delivered::Twice => (deliver(), deliver()).1,
            Delivered::Both => deliver(),
        };
        let (status, body) = match outcome {
            Ok(reply) if reply["status"] == "pending" || is_seen(&reply, &call.body) => {
                return None;
            }
            Ok(reply) => (200, reply),
            Err(refusal) => (refusal.error.status(), json!(refusal)),
        };
        Some(Answer::Reply { status, retry_after: None, body: body.to_string().into() })
    }

    /// Whether the login can still succeed. A login that a party has given up, or that has expired,
    /// passes too.
    pub(crate) fn can_finish(&self, setup: &Setup) -> bool {
        let stops = |call: Option<Call>| {
            call.is_none_or(|call| {
                ["cancel", "deny"].iter().any(|stop| call.body["action"] == *stop)
            })
        };
        let running = ["none", "authenticated", "claimed", "approved", "finalized"]
            .contains(&self.server.state(OWN));
        let in_time = self.server.deadline(OWN).is_none_or(|deadline| self.now < deadline);
        let app_call = self.app.as_ref().and_then(|(_, app)| app.next_call());
        let app_will_fail = self.app.is_some()
            && (stops(app_call.clone())
                || app_call.is_some_and(|call| call.body["digits"] == WRONG));
        if !running
            || !in_time
            || app_will_fail
            || stops(self.browser.as_ref().and_then(Browser::next_call))
        {
            return true;
        }
        let mut state = self.clone();
        // Someone whose app gave up scans again.
        state.scans = 0;
        let browser = Action::BrowserCalls(Delivered::Both);
        let app = Action::AppCalls(Delivered::Both);
        let rescan = self.app.is_none().then_some(Action::Scan(0));
        let at_address = [Action::OpenVerificationUrl, Action::NewTabCalls(Delivered::Both), app];
        let steps = [browser, app, app].into_iter().chain(at_address).chain([
            Action::Type(DIGITS),
            app,
            browser,
        ]);
        for action in rescan.into_iter().chain(steps) {
            state.take(setup, action);
        }
        state.logged_in_as.is_some()
    }
}

fn is_seen(reply: &Value, request: &Value) -> bool {
    reply["status"] == request["seen"] && reply["guard"]["trust"] == request["seen_trust"]
}
