//! Random histories of one account on the real server. Each event races with new logins, and
//! afterwards exactly what the model says must have ended.

mod devices;
mod model;

use std::{collections::BTreeSet, sync::Arc, time::Duration};

use crosslogin_protocol::TokenHash;
use crosslogin_server::{Admin, Mail, Signup};
use futures_util::future::join_all;
use rand::{
    RngExt, SeedableRng,
    rngs::StdRng,
    seq::{IndexedRandom, SliceRandom},
};
use serde_json::{Value, json};

use self::{
    devices::{ANN, Device, Token, counts, finalize},
    model::{
        Credential, Event, Event::*, Grant, Kind, Kind::*, Model, Move, PROBATION, RECENT, Secret,
    },
};
use super::{API_KEY, END_OTHERS, gate::Gate, private, set_password, with};
use crate::{
    accounts::{act, add_passkey},
    harness::{Key, World},
    mail::{Mailbox, code_in, redeem},
};

const SEEDS: u64 = 6;
const EVERYTHING: &[Kind] = &[Direct, Relayed, Login, Link, App];
/// Each event, how often a history has it, and every kind of access that it can end.
const EVENTS: [(Event, usize, &[Kind]); 15] = [
    (Remove, 3, EVERYTHING),
    (SetPassword, 3, EVERYTHING),
    (Reset, 1, EVERYTHING),
    (Confirm, 1, &[]),
    (LogOut, 1, &[Direct, Relayed]),
    (EndSession, 2, &[Direct, Relayed]),
    (EndOthers, 3, &[Direct, Relayed, Login, Link]),
    (RemoveApp, 2, &[Relayed, Login, App]),
    (RequirePairing, 1, &[Login]),
    (EnrolAndRequire, 1, &[Login]),
    (Recover, 1, &[Login, Link]),
    (ServiceEnds, 1, EVERYTHING),
    (Disable, 1, EVERYTHING),
    (Enable, 1, EVERYTHING),
    (Delete, 1, EVERYTHING),
];

#[tokio::test(flavor = "multi_thread")]
async fn in_any_history_an_event_ends_what_the_table_says_and_no_weaker_session_wins() {
    let histories = join_all((0..SEEDS).map(History::run)).await;
    // So that every cell of the table was put to the test.
    let ended: BTreeSet<_> = histories.iter().flat_map(|it| it.ended.clone()).collect();
    let all = EVENTS.iter().flat_map(|(event, _, kinds)| kinds.iter().map(|kind| (*event, *kind)));
    assert_eq!(ended, all.collect());
    let refused: BTreeSet<_> = histories.iter().flat_map(|it| it.refused.clone()).collect();
    assert_eq!(
        refused,
        [Remove, SetPassword, Confirm, EndSession, RemoveApp, RequirePairing, EnrolAndRequire]
            .into()
    );
}

struct History {
    seed: u64,
    rng: StdRng,
    world: World,
    mailbox: Mailbox,
    admin: Admin,
    gate: Gate,
    account: Value,
    model: Model,
    ended: Vec<(Event, Kind)>,
    refused: Vec<Event>,
}

impl History {
    async fn run(seed: u64) -> Self {
        let mailbox = Mailbox(tempfile::TempDir::new().unwrap());
        let (mail, year) =
            (Mail::Folder(mailbox.0.path().into()), Duration::from_secs(365 * 86_400));
        let gate = Gate::default();
        let world = World::with(|server| {
            let server = server.signup(Signup::Email).mail(mail).danger_api_key(API_KEY);
            let server = server.method(gate.clone()).method(Token);
            server.require_pairing(true).rate_limit(None).session_lifetimes(year, year)
        });
        let (world, mut rng) = (world.await, StdRng::seed_from_u64(seed));
        let mut events: Vec<_> = EVENTS.iter().flat_map(|it| vec![it.0; it.1]).collect();
        events.shuffle(&mut rng);
        let (admin, (account, model, ended, refused)) = (world.admin().await, Default::default());
        let mut history =
            Self { seed, rng, world, mailbox, admin, gate, account, model, ended, refused };
        for event in events {
            history.stock().await;
            let step = history.choose(event).await;
            // One check lasts as long as the whole event, and came by no credential of the server's.
            let slow = json!({"method": "gate", "account_id": history.account["id"]});
            let (slow, gate) = (history.world.post("signin", slow), history.gate.clone());
            let refused = gate.overtake(slow, history.play(&step)).await.status == 401;
            assert_eq!(
                refused,
                matches!(event, ServiceEnds | Disable | Enable | Delete),
                "seed {seed}, {step:?}"
            );
        }
        history
    }

    /// Lets time pass, and gives the account more to lose.
    async fn stock(&mut self) {
        let seconds = *[1, 1, 1, 1, 1, RECENT, PROBATION].choose(&mut self.rng).unwrap();
        self.wait(seconds);
        let now = self.model.now;
        self.model.grants.retain(|it| !matches!(it.kind, Login | Link) || now < it.at + 60);
        while self.trusted().len() < 2 {
            let link = self.link().await;
            self.recover(&link).await;
            self.model.grants.retain(|it| !matches!(it.kind, Login | Link));
        }
        let trusted = *self.trusted().choose(&mut self.rng).unwrap();
        self.get(App, trusted).await;
        let (kind, by) = (*[Direct, Relayed].choose(&mut self.rng).unwrap(), self.any_credential());
        let (session, mut key) = (self.get(kind, by).await, Key::new(&self.world.origin));
        add_passkey(&self.world, &session.token, &mut key).await.is("200 registered");
        self.add(Secret::Passkey(Arc::new(key)), Some(&session));
        let link = self.link().await;
        self.model.grants.push(link);
    }

    async fn choose(&mut self, event: Event) -> Move {
        let credential = match (event, self.model.password()) {
            (SetPassword, Some(password)) => password,
            (Reset, _) => self.add_token().await,
            (EnrolAndRequire, _) if self.rng.random() => *self.model.standing().last().unwrap(),
            _ => self.any_credential(),
        };
        for kind in [App, Direct, Relayed, Login] {
            if kind != App || !self.model.on_probation(credential) {
                self.get(kind, credential).await;
            }
        }
        self.wait(self.model.now % 2);
        let actor = match self.rng.random_range(0..4) {
            _ if event == Reset => self.get(Direct, credential).await,
            _ if event == LogOut => self.any_grant(&[Direct, Relayed]),
            0 => self.any_grant(&[Direct, Relayed]),
            1 => self.get(Direct, *self.model.standing().last().unwrap()).await,
            _ => self.get(Direct, self.trusted()[0]).await,
        };
        let target = self.any_grant(if event == RemoveApp { &[App] } else { &[Direct, Relayed] });
        Move { event, actor, credential, target }
    }

    async fn play(&mut self, step: &Move) {
        let (event, allowed) = (step.event, self.model.allows(step));
        let context = format!("seed {}, {step:?}", self.seed);
        let gone = if allowed { self.model.credentials_ended_by(step) } else { Vec::new() };
        let link = if event == Recover { Some(self.link().await) } else { None };
        let (mut key, password) =
            (Key::new(&self.world.origin), format!("password {}", self.rng.random::<u32>()));

        let late = self.get(Login, step.credential).await;
        self.model.grants.pop();
        let device = self.device(step.credential);
        let (status, racers, finalized) = tokio::join!(
            self.send(step, link.as_ref(), &mut key, &password),
            join_all([Direct, App, Login, Relayed].map(|kind| device.get(kind))),
            finalize(&self.world, &late, self.model.now),
        );
        assert_eq!(status, if allowed { 200 } else { 403 }, "{context}");
        if event == Disable {
            let login = self.model.grants.iter().rfind(|it| it.kind == Login).unwrap();
            assert!(!counts(&self.world, &self.account, login).await, "{context}");
            self.admin.enable(ANN).await.unwrap();
        }
        // The server's clock stands still, so what it caches would never grow old.
        let by_command = matches!(event, Disable | Enable | Delete);
        self.world.clock.advance(u64::from(by_command));

        let ends = |grant: &Grant| allowed && self.model.ends(step, grant);
        let shut_out = event == Disable || gone.contains(&step.credential);
        assert!(
            racers[0].is_some() || shut_out || matches!(event, ServiceEnds | Enable),
            "{context}"
        );
        // The others may have begun after the event, and then rightly count.
        let racers = racers.into_iter().flatten().filter(|it| shut_out || !ends(it));
        for grant in self.model.grants.iter().cloned().chain(racers).chain(finalized) {
            let counts = counts(&self.world, &self.account, &grant).await;
            assert_eq!(counts, !ends(&grant), "{grant:?} after {context}");
        }
        let ticked = self.model.grants.iter().rfind(|it| it.kind == Relayed).unwrap();
        let start = self.world.post_as(&ticked.token, "register", json!({"step": "start"})).await;
        assert_eq!(start.status == 200, !ends(ticked) && event != Recover, "{context}");
        for &credential in &gone {
            assert!(self.device(credential).get(Direct).await.is_none(), "{context}");
        }

        let (ended, kept): (Vec<_>, _) = self.model.grants.iter().cloned().partition(ends);
        self.ended.extend(ended.iter().map(|it| (event, it.kind)));
        self.model.grants = kept;
        self.model.now += u64::from(by_command);
        gone.iter().for_each(|&it| self.model.credentials[it].stands = false);
        match event {
            _ if !allowed => self.refused.push(event),
            SetPassword => self.add(Secret::Password(password), Some(&step.actor)),
            Reset => self.add(Secret::Token(password), None),
            Recover => self.add(Secret::Passkey(Arc::new(key)), None),
            Confirm => self.model.credentials[step.credential].probation_until = 0,
            _ => {}
        }
    }

    async fn send(&self, step: &Move, link: Option<&Grant>, key: &mut Key, password: &str) -> u16 {
        let (world, cookie) = (&self.world, &step.actor.token);
        let id = match &self.model.credentials[step.credential].secret {
            Secret::Passkey(key) => key.stored_id(),
            Secret::Token(id) => format!("token:{id}"),
            Secret::Password(_) => format!("password:{}", self.account["id"].as_str().unwrap()),
        };
        let target = TokenHash::of(step.target.token.trim_start_matches("crosslogin="));
        let sign_in = async |more| {
            let request = with(self.device(step.credential).direct().await, more);
            world.post("signin", request).await.status
        };
        let action = match step.event {
            Remove => json!({"action": "remove_credential", "id": id}),
            Confirm => json!({"action": "confirm_credential", "id": id}),
            EndSession => json!({"action": "end_session", "id": target}),
            EndOthers => END_OTHERS(),
            RemoveApp => json!({"action": "remove_app", "id": target}),
            RequirePairing => json!({"action": "require_pairing", "required": true}),
            LogOut => return world.post_as(cookie, "logout", json!({})).await.status,
            Reset => return sign_in(json!({"reset_to": password})).await,
            EnrolAndRequire => return sign_in(json!({"enrol_app": {"require": true}})).await,
            SetPassword => return set_password(world, cookie, password).await.status,
            Recover => {
                return redeem(world, &format!("#code={}", link.unwrap().token), key).await.status;
            }
            ServiceEnds => {
                let request = json!({"account_id": self.account["id"]});
                return private(world, "end-sessions", request).await.status;
            }
            Disable => return self.admin.disable(ANN).await.map(|()| 200).unwrap(),
            Enable => {
                world.execute("UPDATE accounts SET disabled_at = 1").await;
                return self.admin.enable(ANN).await.map(|()| 200).unwrap();
            }
            Delete => return self.admin.delete(ANN).await.map(|()| 200).unwrap(),
        };
        act(world, cookie, action).await.status
    }

    async fn add_token(&mut self) -> usize {
        let (owner, id) =
            (self.get(Direct, self.trusted()[0]).await, self.rng.random::<u32>().to_string());
        let request = json!({"method": "token", "id": id});
        self.world.post_as(&owner.token, "register", request).await.is("200 registered");
        self.add(Secret::Token(id), None);
        self.model.credentials.len() - 1
    }

    fn wait(&mut self, seconds: u64) {
        self.world.clock.advance(seconds);
        self.model.now += seconds;
    }

    fn trusted(&self) -> Vec<usize> {
        self.model.standing().into_iter().filter(|&it| !self.model.on_probation(it)).collect()
    }

    fn any_credential(&mut self) -> usize {
        *self.model.standing().choose(&mut self.rng).unwrap()
    }

    fn any_grant(&mut self, kinds: &[Kind]) -> Grant {
        let grants: Vec<_> =
            self.model.grants.iter().filter(|it| kinds.contains(&it.kind)).collect();
        (*grants.choose(&mut self.rng).unwrap()).clone()
    }

    fn device(&self, credential: usize) -> Device<'_> {
        let app = self.model.grants.iter().rfind(|it| it.kind == App).map(|it| it.token.clone());
        let (secret, now) = (self.model.credentials[credential].secret.clone(), self.model.now);
        Device { world: &self.world, credential, secret, app: app.unwrap_or_default(), now }
    }

    async fn get(&mut self, kind: Kind, credential: usize) -> Grant {
        let grant = self.device(credential).get(kind).await;
        self.model.grants.push(grant.unwrap_or_else(|| panic!("seed {}: no {kind:?}", self.seed)));
        self.model.grants.last().unwrap().clone()
    }

    async fn link(&self) -> Grant {
        let token = code_in(&self.mailbox.link_for(&self.world, ANN).await).to_owned();
        let (finalize_token, credential, app) = Default::default();
        Grant { kind: Link, token, finalize_token, credential, app, at: self.model.now }
    }

    async fn recover(&mut self, link: &Grant) {
        let mut key = Key::new(&self.world.origin);
        let reply = redeem(&self.world, &format!("#code={}", link.token), &mut key).await;
        self.account = reply.is("200 registered")["account"].clone();
        self.add(Secret::Passkey(Arc::new(key)), None);
    }

    fn add(&mut self, secret: Secret, session: Option<&Grant>) {
        let by = session.and_then(|it| it.credential).map(|it| (it, &self.model.credentials[it]));
        let (added_by, probation_until) = match (by, session.map(|it| it.kind)) {
            (Some((by, _)), Some(Relayed)) => (Some(by), self.model.now + PROBATION),
            (Some((_, replaced)), _) if !replaced.stands => {
                (replaced.added_by, replaced.probation_until)
            }
            (Some((by, parent)), _) => (Some(by), parent.probation_until),
            (None, _) => (None, 0),
        };
        self.model.credentials.push(Credential { secret, added_by, probation_until, stands: true });
    }
}
