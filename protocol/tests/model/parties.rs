//! All that the person, the network and the attackers can do.

use std::time::Duration;

use crosslogin_protocol::{
    ClaimToken, Link, Refusal, Timestamp,
    app::{self, App, Decision},
    browser::{self, Advance, Browser, Plan},
    exchange::{Answer, Call},
    message::Delivery,
    pairing::{self, Pairing, Proof},
    server::Rules,
};
use serde_json::{Value, json};

use crate::server::{At, Fixed, OWN, RELAYED, Server, read};

const MAX_SCANS: u8 = 2;
/// Two of these pass a deadline, unless an approval came between them and restarted it.
const TICK: Duration = Duration::from_secs(60);
const MAX_TICKS: i64 = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Attacker {
    Onlooker,
    OnlookerWithAccount,
    Relay,
}

/// A defence that is taken out, by giving its rule the input that would pass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Flaw {
    HashCheck,
    AttemptLimit,
    BrowserProof,
    AppProof,
}

pub(crate) struct Setup {
    pub(crate) attackers: &'static [Attacker],
    flaw: Option<Flaw>,
    rules: Rules,
    pairings: Vec<Pairing>,
    browser: Browser,
    /// The person's own link, and the relay's with each proof that it can come by.
    links: [Link; 4],
    /// What an onlooker's app can send as its proof.
    onlookers_proofs: [Option<Proof>; 3],
}

fn claim_token(login: usize) -> ClaimToken {
    ClaimToken::random(&mut Fixed(100 + login as u8))
}

impl Setup {
    pub(crate) fn new(paired: bool, attackers: &'static [Attacker], flaw: Option<Flaw>) -> Self {
        let (ours, theirs) = (Pairing::random(&mut Fixed(1)), Pairing::random(&mut Fixed(2)));
        let pairings = Vec::from_iter(paired.then_some(ours));
        let start = |login, pairings: &[Pairing]| {
            let paths = json!({"login": "/login", "claim": "/claim", "approve": "/approve", "finalize": "/finalize"});
            let mut plan = Plan::new(
                "https://shop.example".parse().unwrap(),
                read(&paths),
                Delivery::Cookie,
                Advance::Auto,
            );
            plan.pairings = pairings.to_vec();
            Browser::new(plan, claim_token(login), Timestamp::from_millis(0))
        };
        let own = start(OWN, &pairings).link();
        let mut copied = start(RELAYED, &[]).link();
        copied.proofs = own.proofs.clone();
        let mut rules = Rules::default();
        rules.digit_attempts =
            if flaw == Some(Flaw::AttemptLimit) { 5 } else { rules.digit_attempts };
        Self {
            attackers,
            flaw,
            rules,
            browser: start(OWN, if flaw == Some(Flaw::AppProof) { &[] } else { &pairings }),
            onlookers_proofs: [
                None,
                own.proofs.first().copied(),
                theirs.app_proof(&own.origin, own.session_id),
            ],
            links: [own, start(RELAYED, &[]).link(), copied, start(RELAYED, &[theirs]).link()],
            pairings,
        }
    }
}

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
    OnlookerClaims,
    OnlookerAuthenticates(usize),
    OnlookerTypes(&'static str),
    RelayClaims,
    AttackerFinalizes,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub(crate) server: Server,
    now: Timestamp,
    /// Dropped once it is done, so that its leftovers do not tell states apart.
    browser: Option<Browser>,
    digits_shown: bool,
    pub(crate) logged_in_as: Option<String>,
    app: Option<(usize, App)>,
    scans: u8,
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
            browser: Some(setup.browser.clone()),
            digits_shown: false,
            logged_in_as: None,
            app: None,
            scans: 0,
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
        let fates = [Both, RequestOnly, Neither, Twice];
        // The person may type the right digits even unseen, which stands for luck.
        let mut all = vec![Tick, Scan(0), Type("00"), Type("01"), Deny, Cancel];
        all.extend(fates.map(BrowserCalls).into_iter().chain(fates.map(AppCalls)));
        for attacker in setup.attackers {
            all.extend(match attacker {
                Attacker::Onlooker => vec![OnlookerClaims, AttackerFinalizes],
                Attacker::OnlookerWithAccount => (0..3)
                    .map(OnlookerAuthenticates)
                    .chain(["00", "01"].map(OnlookerTypes))
                    .collect(),
                Attacker::Relay => vec![Scan(1), Scan(2), Scan(3), RelayClaims, AttackerFinalizes],
            });
        }
        all
    }

    /// `None` if the action cannot happen now.
    pub(crate) fn after(&self, setup: &Setup, action: Action) -> Option<Self> {
        let mut next = self.clone();
        next.take(setup, action)?;
        (next != *self).then_some(next)
    }

    fn take(&mut self, setup: &Setup, action: Action) -> Option<()> {
        let now = self.now;
        let at = |login| At { login, rules: setup.rules, now };
        let own_id = setup.links[0].session_id;
        match action {
            Action::Tick => {
                self.now = Some(now + TICK).filter(|it| it.millis() <= MAX_TICKS * 60_000)?
            }
            Action::Cancel => self.browser.as_mut()?.cancel(now),
            Action::Deny => self.app.as_mut()?.1.decide(Decision::Deny, now),
            Action::Type(digits) => {
                let approval =
                    Decision::Approve { digits: digits.parse().unwrap(), allow_enrolment: false };
                self.app.as_mut()?.1.decide(approval, now);
            }
            Action::BrowserCalls(fate) => {
                let answer = self.carry(at(OWN), &self.browser.as_ref()?.next_call()?, fate)?;
                match self.browser.as_mut()?.receive(&answer, now) {
                    Some(browser::Event::Digits { .. }) => self.digits_shown = true,
                    Some(browser::Event::Done(end)) => {
                        (self.browser, self.logged_in_as) =
                            (None, end.ok().map(|it| it.account.name));
                    }
                    _ => {}
                }
            }
            Action::AppCalls(fate) => {
                let (login, call) =
                    self.app.as_ref().and_then(|(login, app)| Some((*login, app.next_call()?)))?;
                let answer = self.carry(at(login), &call, fate)?;
                if let Some(app::Event::Done(_)) = self.app.as_mut()?.1.receive(&answer, now) {
                    self.app = None;
                }
            }
            Action::Scan(which) => {
                self.scans = Some(self.scans + 1).filter(|&it| it <= MAX_SCANS)?;
                let (link, login) = (&setup.links[which], if which == 0 { OWN } else { RELAYED });
                let proof = match pairing::check_browser(&setup.pairings, link) {
                    Err(_) if setup.flaw == Some(Flaw::BrowserProof) => None,
                    verdict => verdict.ok()?,
                };
                let reply =
                    self.server.authenticate(at(login), link.session_id, "ann", proof, self.scans);
                self.reached_own_login |= login == OWN && reply.is_ok();
                self.app = reply.ok().map(|reply| (login, App::new(link, reply, now)));
            }
            Action::OnlookerAuthenticates(which) => {
                let reply = self.server.authenticate(
                    at(OWN),
                    own_id,
                    "mallory",
                    setup.onlookers_proofs[which],
                    9,
                );
                self.onlookers_token =
                    reply.ok().map(|it| json!(it.approve_token)).or(self.onlookers_token.take());
            }
            Action::OnlookerTypes(digits) => {
                let request = json!({"approve_token": self.onlookers_token.as_ref()?, "action": "approve", "digits": digits});
                if self.server.serve(at(OWN), "/approve", &request).is_ok() {
                    self.onlooker_approved.get_or_insert(self.digits_shown);
                }
            }
            Action::OnlookerClaims => {
                let token =
                    claim_token(if setup.flaw == Some(Flaw::HashCheck) { OWN } else { RELAYED });
                self.attacker_claims(at(OWN), json!({"session_id": own_id, "claim_token": token}));
            }
            Action::RelayClaims => {
                let token = claim_token(RELAYED);
                self.attacker_claims(
                    at(RELAYED),
                    json!({"session_id": token.session_id(), "claim_token": token}),
                );
            }
            Action::AttackerFinalizes => {
                let (login, token) = self.attackers_claim.clone()?;
                let request = json!({"finalize_token": token, "deliver": "cookie"});
                self.stolen |= self.server.serve(at(login), "/finalize", &request).ok()?["account"]
                    ["name"]
                    == "ann";
            }
        }
        Some(())
    }

    fn attacker_claims(&mut self, at: At, request: Value) {
        if let Ok(reply) = self.server.serve(at, "/claim", &request)
            && reply["status"] == "claimed"
        {
            self.attackers_claim = Some((at.login, reply["finalize_token"].clone()));
        }
    }

    /// `None` while the server would hold the request.
    fn carry(&mut self, at: At, call: &Call, fate: Delivered) -> Option<Answer> {
        let lost = Some(Answer::Lost(String::new()));
        let mut deliver = || self.server.serve(at, call.path.as_str(), &call.body);
        let outcome: Result<Value, Refusal> = match fate {
            Delivered::Neither => return lost,
            Delivered::RequestOnly => return (deliver(), lost).1,
            Delivered::Twice => (deliver(), deliver()).1,
            Delivered::Both => deliver(),
        };
        let (status, body) = match outcome {
            Ok(reply) if reply["status"] == "pending" || reply["status"] == call.body["seen"] => {
                return None;
            }
            Ok(reply) => (200, reply),
            Err(refusal) => (refusal.error.status(), json!(refusal)),
        };
        Some(Answer::Reply { status, retry_after: None, body: body.to_string().into() })
    }

    /// Whether all goes well from here, unless someone has given up or time has run out.
    pub(crate) fn can_finish(&self, setup: &Setup) -> bool {
        let stops = |call: Option<Call>| {
            call.is_none_or(|it| ["cancel", "deny"].iter().any(|stop| it.body["action"] == *stop))
        };
        let running = ["none", "authenticated", "claimed", "approved", "finalized"]
            .contains(&self.server.state(OWN));
        let in_time = self.server.deadline(OWN).is_none_or(|deadline| self.now < deadline);
        let app_call = self.app.as_ref().and_then(|(_, app)| app.next_call());
        let doomed = self.app.is_some()
            && (stops(app_call.clone()) || app_call.is_some_and(|it| it.body["digits"] == "01"));
        if !running
            || !in_time
            || doomed
            || stops(self.browser.as_ref().and_then(Browser::next_call))
        {
            return true;
        }
        let mut state = self.clone();
        // Someone whose app gave up scans again.
        state.scans = 0;
        let (browser, app) =
            (Action::BrowserCalls(Delivered::Both), Action::AppCalls(Delivered::Both));
        let rescan = self.app.is_none().then_some(Action::Scan(0));
        for action in rescan.into_iter().chain([browser, app, Action::Type("00"), app, browser]) {
            state.take(setup, action);
        }
        state.logged_in_as.is_some()
    }
}
