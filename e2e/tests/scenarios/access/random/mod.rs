//! Random histories of one account on the real server. Each event races with new logins, and
//! afterwards exactly the access that the model names must have ended.

mod devices;
mod model;

use std::{collections::BTreeSet, sync::Arc, time::Duration};

use crosslogin_protocol::TokenHash;
use crosslogin_server::{Admin, ClientSettings, Mail, Registration, Signup};
use futures_util::future::join_all;
use rand::{
    RngExt, SeedableRng,
    rngs::StdRng,
    seq::{IndexedRandom, SliceRandom},
};
use serde_json::{Value, json};

use self::{
    devices::{ANN, CALLBACK, Device, Token, finalize, is_valid, offline_access},
    model::{
        Access, Credential, Event, Event::*, Kind, Kind::*, Model, Move, PROVISIONAL_PERIOD,
        RECENT, Secret,
    },
};
use super::{API_KEY, END_OTHERS, gate::Gate, private, set_password, with};
use crate::{
    accounts::{act, add_passkey},
    harness::{Key, World},
    mail::{Mailbox, code_in, redeem},
};

const SEEDS: u64 = 6;
const EVERYTHING: &[Kind] =
    &[SameDevice, CrossDevice, Borrowed, LastingGrant, Confirmation, Login, Link, App];
const SESSIONS: &[Kind] = &[SameDevice, CrossDevice, Borrowed];
/// Each event, how often a history has it, and every kind of access that it can end.
const EVENTS: [(Event, usize, &[Kind]); 16] = [
    (Remove, 3, EVERYTHING),
    (SetPassword, 3, EVERYTHING),
    (Reset, 1, EVERYTHING),
    (Confirm, 1, &[]),
    (LogOut, 2, &[SameDevice, CrossDevice, Borrowed, Confirmation]),
    (RemoteLogOut, 1, &[CrossDevice, Borrowed, Confirmation]),
    (EndSession, 3, &[SameDevice, CrossDevice, Borrowed, LastingGrant, Confirmation]),
    (EndOthers, 3, &[SameDevice, CrossDevice, Borrowed, LastingGrant, Confirmation, Login, Link]),
    (RemoveApp, 2, &[CrossDevice, Borrowed, Confirmation, Login, App]),
    (RequirePairing, 1, &[Confirmation, Login]),
    (EnrolAndRequire, 1, &[Confirmation, Login]),
    (Recover, 1, &[Confirmation, Login, Link]),
    (ServiceEnds, 1, EVERYTHING),
    (Disable, 1, EVERYTHING),
    (Enable, 1, EVERYTHING),
    (Delete, 1, EVERYTHING),
];

#[tokio::test(flavor = "multi_thread")]
async fn in_any_history_an_event_ends_what_the_table_says_and_no_weaker_session_wins() {
    let histories = join_all((0..SEEDS).map(History::run)).await;
    // Every cell of the table must have been exercised.
    let ended: BTreeSet<_> = histories.iter().flat_map(|history| history.ended.clone()).collect();
    let all = EVENTS.iter().flat_map(|(event, _, kinds)| kinds.iter().map(|kind| (*event, *kind)));
    assert_eq!(ended, all.collect());
    let refused: BTreeSet<_> =
        histories.iter().flat_map(|history| history.refused.clone()).collect();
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
    /// An OAuth client that may have `offline_access`.
    client: Registration,
    account: Value,
    model: Model,
    ended: Vec<(Event, Kind)>,
    refused: Vec<Event>,
}

impl History {
    async fn run(seed: u64) -> Self {
        let mailbox = Mailbox(tempfile::TempDir::new().unwrap());
        let mail = Mail::Folder(mailbox.0.path().into());
        let year = Duration::from_secs(365 * 86_400);
        let gate = Gate::default();
        let world = World::with(|server| {
            let server = server.signup(Signup::Email).mail(mail).danger_api_key(API_KEY);
            let server =
                server.method(gate.clone()).method(Token).oidc(true).borrowed_lifetimes(year, year);
            server.require_pairing(true).rate_limit(None).session_lifetimes(year, year)
        });
        let world = world.await;
        let mut rng = StdRng::seed_from_u64(seed);
        let mut events: Vec<_> =
            EVENTS.iter().flat_map(|&(event, count, _)| vec![event; count]).collect();
        events.shuffle(&mut rng);
        let admin = world.admin().await;
        let mut client = ClientSettings::named("Sync");
        client.redirect_uris = vec![CALLBACK.into()];
        client.offline_access = true;
        let client = admin.add_client(client).await.unwrap();
        let mut history = Self {
            seed,
            rng,
            world,
            mailbox,
            admin,
            gate,
            client,
            account: Value::Null,
            model: Model::default(),
            ended: Vec::new(),
            refused: Vec::new(),
        };
        for event in events {
            history.add_access().await;
            let step = history.choose(event).await;
            // One login stays in flight for the whole event. It uses none of the server's credentials.
            let slow = json!({"method": "gate", "account_id": history.account["id"]});
            let slow = history.world.post("signin", slow);
            let gate = history.gate.clone();
            let refused = gate.overtake(slow, history.play(&step)).await.status == 401;
            assert_eq!(
                refused,
                matches!(event, ServiceEnds | Disable | Enable | Delete),
                "seed {seed}, {step:?}"
            );
        }
        history
    }

    /// Lets time pass, and gives the account more credentials and more access.
    async fn add_access(&mut self) {
        let seconds = *[1, 1, 1, 1, 1, RECENT, PROVISIONAL_PERIOD].choose(&mut self.rng).unwrap();
        self.wait(seconds);
        let now = self.model.now;
        // The model leaves out what would soon expire, such as a lasting grant's access token.
        self.model.access.retain(|access| {
            !matches!(access.kind, Login | Link | LastingGrant | Confirmation)
                || now < access.at + 60
        });
        while self.full_credentials().len() < 2 {
            let link = self.link().await;
            self.recover(&link).await;
            self.model.access.retain(|access| !matches!(access.kind, Login | Link | Confirmation));
        }
        let full_credential = *self.full_credentials().choose(&mut self.rng).unwrap();
        self.get(App, full_credential).await;
        let kind = *[SameDevice, CrossDevice].choose(&mut self.rng).unwrap();
        let by = self.any_credential();
        let session = self.get(kind, by).await;
        let mut key = Key::new(&self.world.origin);
        add_passkey(&self.world, &session.token, &mut key).await.is("200 registered");
        self.add(Secret::Passkey(Arc::new(key)), Some(&session));
        let link = self.link().await;
        self.model.access.push(link);
    }

    async fn choose(&mut self, event: Event) -> Move {
        let credential = match (event, self.model.password()) {
            (SetPassword, Some(password)) => password,
            (Reset, _) => self.add_token().await,
            (EnrolAndRequire, _) if self.rng.random() => {
                *self.model.active_credentials().last().unwrap()
            }
            _ => self.any_credential(),
        };
        for kind in [App, SameDevice, CrossDevice, Borrowed, Login] {
            if kind != App || !self.model.is_provisional(credential) {
                self.get(kind, credential).await;
            }
        }
        self.wait(self.model.now % 2);
        let actor = match self.rng.random_range(0..4) {
            _ if event == Reset => self.get(SameDevice, credential).await,
            _ if event == LogOut => self.any_access(SESSIONS),
            0 => self.any_access(&[SameDevice, CrossDevice]),
            1 => self.get(SameDevice, *self.model.active_credentials().last().unwrap()).await,
            _ => self.get(SameDevice, self.full_credentials()[0]).await,
        };
        let target = match event {
            RemoveApp => self.any_access(&[App]),
            // A new session has added no passkey. `borrowed::remote_logout` has those that have.
            RemoteLogOut => {
                let kind = *[CrossDevice, Borrowed].choose(&mut self.rng).unwrap();
                self.get(kind, credential).await
            }
            _ => self.any_access(SESSIONS),
        };
        let own = self.get(SameDevice, credential).await;
        for session in [&actor, &target, &own] {
            self.add_what_comes_from(session).await;
        }
        Move { event, actor, credential, target }
    }

    /// Has a session ask for a confirmation and, if the session may, give a lasting grant.
    async fn add_what_comes_from(&mut self, session: &Access) {
        let now = self.model.now;
        if SESSIONS.contains(&session.kind) {
            let asked =
                self.world.post_as(&session.token, "confirm/account", json!({"action": "show"}));
            self.model.access.push(session.makes(Confirmation, asked.await.text("id"), now));
        }
        if session.kind == SameDevice && !self.model.is_provisional(session.credential.unwrap()) {
            let token = offline_access(&self.world, &self.client, session).await;
            self.model.access.push(session.makes(LastingGrant, token, now));
        }
    }

    async fn play(&mut self, step: &Move) {
        let event = step.event;
        let allowed = self.model.allows(step);
        let context = format!("seed {}, {step:?}", self.seed);
        let gone = if allowed { self.model.credentials_ended_by(step) } else { Vec::new() };
        let link = if event == Recover { Some(self.link().await) } else { None };
        let mut key = Key::new(&self.world.origin);
        let password = format!("password {}", self.rng.random::<u32>());

        let late = self.get(Login, step.credential).await;
        self.model.access.pop();
        let device = self.device(step.credential);
        let (status, racers, finalized) = tokio::join!(
            self.send(step, link.as_ref(), &mut key, &password),
            join_all([SameDevice, App, Login, CrossDevice].map(|kind| device.get(kind))),
            finalize(&self.world, &late, self.model.now),
        );
        assert_eq!(status, if allowed { 200 } else { 403 }, "{context}");
        if event == Disable {
            let login = self.model.access.iter().rfind(|access| access.kind == Login).unwrap();
            assert!(!is_valid(&self.world, &self.account, login).await, "{context}");
            self.admin.enable(ANN).await.unwrap();
        }
        // The server's clock stands still, so its caches would never expire.
        let by_command = matches!(event, Disable | Enable | Delete);
        self.world.clock.advance(u64::from(by_command));

        let ends = |access: &Access| allowed && self.model.ends(step, access);
        let shut_out = event == Disable || gone.contains(&step.credential);
        assert!(
            racers[0].is_some() || shut_out || matches!(event, ServiceEnds | Enable),
            "{context}"
        );
        // The other racing logins may have begun after the event, and are then rightly valid.
        let racers = racers.into_iter().flatten().filter(|access| shut_out || !ends(access));
        for access in self.model.access.iter().cloned().chain(racers).chain(finalized) {
            let is_valid = is_valid(&self.world, &self.account, &access).await;
            assert_eq!(is_valid, !ends(&access), "{access:?} after {context}");
        }
        let cross_device =
            self.model.access.iter().rfind(|access| access.kind == CrossDevice).unwrap();
        let start =
            self.world.post_as(&cross_device.token, "register", json!({"step": "start"})).await;
        assert_eq!(start.status == 200, !ends(cross_device) && event != Recover, "{context}");
        for &credential in &gone {
            assert!(self.device(credential).get(SameDevice).await.is_none(), "{context}");
        }

        let (ended, kept): (Vec<_>, _) = self.model.access.iter().cloned().partition(ends);
        self.ended.extend(ended.iter().map(|access| (event, access.kind)));
        self.model.access = kept;
        self.model.now += u64::from(by_command);
        gone.iter().for_each(|&index| self.model.credentials[index].is_active = false);
        match event {
            _ if !allowed => self.refused.push(event),
            SetPassword => self.add(Secret::Password(password), Some(&step.actor)),
            Reset => self.add(Secret::Token(password), None),
            Recover => self.add(Secret::Passkey(Arc::new(key)), None),
            Confirm => self.model.credentials[step.credential].provisional_until = 0,
            _ => {}
        }
    }

    async fn send(&self, step: &Move, link: Option<&Access>, key: &mut Key, password: &str) -> u16 {
        let world = &self.world;
        let cookie = &step.actor.token;
        let id = match &self.model.credentials[step.credential].secret {
            Secret::Passkey(key) => key.stored_id(),
            Secret::Token(id) => format!("token:{id}"),
            Secret::Password(_) => format!("password:{}", self.account["id"].as_str().unwrap()),
        };
        let target = TokenHash::of(step.target.token.trim_start_matches("crosslogin="));
        let sign_in = async |more| {
            let request = with(self.device(step.credential).same_device_request().await, more);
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
            RemoteLogOut => {
                let request =
                    json!({"token": step.target.remote_logout_token, "action": "log_out"});
                return world.post("remote-logout", request).await.status;
            }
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
        let step_up = self.get(SameDevice, self.full_credentials()[0]).await;
        let id = self.rng.random::<u32>().to_string();
        let request = json!({"method": "token", "id": id});
        self.world.post_as(&step_up.token, "register", request).await.is("200 registered");
        self.add(Secret::Token(id), None);
        self.model.credentials.len() - 1
    }

    fn wait(&mut self, seconds: u64) {
        self.world.clock.advance(seconds);
        self.model.now += seconds;
    }

    fn full_credentials(&self) -> Vec<usize> {
        self.model
            .active_credentials()
            .into_iter()
            .filter(|&index| !self.model.is_provisional(index))
            .collect()
    }

    fn any_credential(&mut self) -> usize {
        *self.model.active_credentials().choose(&mut self.rng).unwrap()
    }

    fn any_access(&mut self, kinds: &[Kind]) -> Access {
        let access: Vec<_> =
            self.model.access.iter().filter(|access| kinds.contains(&access.kind)).collect();
        (*access.choose(&mut self.rng).unwrap()).clone()
    }

    fn device(&self, credential: usize) -> Device<'_> {
        let app = self
            .model
            .access
            .iter()
            .rfind(|access| access.kind == App)
            .map(|access| access.token.clone());
        let secret = self.model.credentials[credential].secret.clone();
        let now = self.model.now;
        Device { world: &self.world, credential, secret, app: app.unwrap_or_default(), now }
    }

    async fn get(&mut self, kind: Kind, credential: usize) -> Access {
        let access = self.device(credential).get(kind).await;
        self.model.access.push(access.unwrap_or_else(|| panic!("seed {}: no {kind:?}", self.seed)));
        self.model.access.last().unwrap().clone()
    }

    async fn link(&self) -> Access {
        let token = code_in(&self.mailbox.link_for(&self.world, ANN).await).to_owned();
        Access::new(Link, token, self.model.now)
    }

    async fn recover(&mut self, link: &Access) {
        let mut key = Key::new(&self.world.origin);
        let reply = redeem(&self.world, &format!("#code={}", link.token), &mut key).await;
        self.account = reply.is("200 registered")["account"].clone();
        self.add(Secret::Passkey(Arc::new(key)), None);
    }

    fn add(&mut self, secret: Secret, session: Option<&Access>) {
        let by = session
            .and_then(|session| session.credential)
            .map(|index| (index, &self.model.credentials[index]));
        let (added_by, provisional_until) = match (by, session.map(|session| session.kind)) {
            (Some((by, _)), Some(CrossDevice)) => (Some(by), self.model.now + PROVISIONAL_PERIOD),
            (Some((_, replaced)), _) if !replaced.is_active => {
                (replaced.added_by, replaced.provisional_until)
            }
            (Some((by, parent)), _) => (Some(by), parent.provisional_until),
            (None, _) => (None, 0),
        };
        self.model.credentials.push(Credential {
            secret,
            added_by,
            provisional_until,
            is_active: true,
        });
    }
}
