//! Measures OpenID Connect, with the same calls to Crosslogin and to the peer.

use std::{fs, path::PathBuf};

use e2e::{Reply, Service};
use reqwest::{Method, Url};

use crate::{
    costs::Cost,
    load::{FORM, Load, crowd},
    process::{Server, with_cpu},
    profile::Profile,
    schedule::Schedule,
    seed::{ACTIVE, cookie},
    table::{Figure, Table},
};

pub(crate) const CALLBACK: &str = "https://app.example/callback";
/// The PKCE example from RFC 7636, appendix B.
const VERIFIER: &str = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
const PKCE: &str =
    "code_challenge=E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM&code_challenge_method=S256";
const NETWORKS: u8 = 3;
/// The number of device grants that one source network may start in an hour.
const DEVICES_EACH: usize = 100;

#[derive(Clone, Default)]
pub(crate) struct Clients {
    pub(crate) app: String,
    pub(crate) secret: String,
    pub(crate) tv: String,
}

pub(crate) struct Application {
    /// The server that browsers use. The peer has none, since it comes without login pages.
    front: Option<Service>,
    back: Service,
    clients: Clients,
    token: &'static str,
    userinfo: &'static str,
    device: &'static str,
}

/// An application, its provider, and the files for its requests.
pub(crate) struct Trial<'a> {
    pub(crate) application: Application,
    pub(crate) servers: &'a [Server],
    pub(crate) column: &'static str,
    pub(crate) polls: PathBuf,
    pub(crate) bearers: PathBuf,
}

impl<'a> Trial<'a> {
    pub(crate) async fn start_devices(&self) {
        let Application { back, clients: Clients { tv, .. }, device, .. } = &self.application;
        let grant =
            format!("client_id={tv}&grant_type=urn:ietf:params:oauth:grant-type:device_code");
        let mut polls = Vec::new();
        for network in (1..=NETWORKS).map(|octet| back.from([127, 0, 0, octet], false)) {
            for _ in 0..DEVICES_EACH {
                let started = post(&network, device, format!("client_id={tv}")).await;
                polls.push(format!("{grant}&device_code={}", started.text("device_code")));
            }
        }
        fs::write(&self.polls, polls.join("\n")).unwrap();
    }

    pub(crate) async fn measure(&self, table: &mut Table) {
        let Self { application, servers, column, .. } = self;
        let (codes, rate) = crowd((0..ACTIVE).map(|person| application.code(person))).await;
        if application.front.is_some() {
            table.note(Figure::Codes, column, rate);
        }
        let profile = Profile::start(Figure::Exchanges, column);
        let exchanges = crowd(codes.iter().map(|code| application.exchange(code)));
        let ((tokens, rate), cpu) = with_cpu(servers, codes.len(), exchanges).await;
        drop(profile);
        table.note(Figure::Exchanges, column, rate);
        table.note_beside((Figure::ExchangeCpu, column), cpu, Cost::Signature.measure());
        let (tokens, rate) = crowd(tokens.iter().map(|issued| application.refresh(issued))).await;
        table.note(Figure::Refreshes, column, rate);

        let bearers =
            tokens.iter().map(|issued| format!("Bearer {}\n", issued.text("access_token")));
        fs::write(&self.bearers, String::from_iter(bearers)).unwrap();
    }

    /// Schedules the wrk loads, which use the tokens of the last [`measure`](Self::measure).
    pub(crate) fn add_to(&self, schedule: &mut Schedule<'a>) {
        let Application { userinfo, token, .. } = self.application;
        let userinfo = Load::new(userinfo, self.bearers.clone(), "Authorization");
        schedule.add(Figure::Userinfo, self.column, userinfo, self.servers);
        let polls = Load::new(token, self.polls.clone(), FORM).refused();
        schedule.add(Figure::Polls, self.column, polls, self.servers);
    }

    pub(crate) async fn assert_devices_wait(&self) {
        let application = &self.application;
        // wrk cannot tell one error from another, so check the first device, which is the first to
        // expire.
        let first = fs::read_to_string(&self.polls).unwrap().lines().next().unwrap().into();
        post(&application.back, application.token, first).await.is("400 authorization_pending");
    }
}

impl Application {
    pub(crate) fn of_ours(front: Service, back: Service, clients: Clients) -> Self {
        let token = "/crosslogin/oidc/token";
        let userinfo = "/crosslogin/oidc/userinfo";
        let device = "/crosslogin/oidc/device";
        Self { front: Some(front), back, clients, token, userinfo, device }
    }

    pub(crate) fn of_peer(back: Service) -> Self {
        let clients = Clients { app: "app".into(), secret: "secret".into(), tv: "tv".into() };
        Self {
            front: None,
            back,
            clients,
            token: "/token",
            userinfo: "/me",
            device: "/device/auth",
        }
    }

    pub(crate) async fn code(&self, person: usize) -> String {
        match &self.front {
            Some(front) => self.code_for(front, &cookie(person)).await,
            None => self.back.get(&format!("/code?person={person}&{PKCE}")).await.text("code"),
        }
    }

    pub(crate) async fn code_for(&self, front: &Service, session: &str) -> String {
        let request = format!(
            "oidc/authorize?client_id={}&redirect_uri={CALLBACK}&response_type=code&scope=openid+profile+email&{PKCE}",
            self.clients.app
        );
        let reply = front.with_session(Method::GET, &request, session).await;
        let callback = Url::parse(reply.header("location").unwrap()).unwrap();
        callback.query_pairs().find(|pair| pair.0 == "code").unwrap().1.into()
    }

    pub(crate) async fn exchange(&self, code: &str) -> Reply {
        self.tokens(format!(
            "authorization_code&code={code}&redirect_uri={CALLBACK}&code_verifier={VERIFIER}"
        ))
        .await
    }

    async fn refresh(&self, tokens: &Reply) -> Reply {
        self.tokens(format!("refresh_token&refresh_token={}", tokens.text("refresh_token"))).await
    }

    async fn tokens(&self, grant: String) -> Reply {
        let Clients { app, secret, .. } = &self.clients;
        let body = format!("client_id={app}&client_secret={secret}&grant_type={grant}");
        let reply = post(&self.back, self.token, body).await.is("200");
        assert!(reply["id_token"].is_string(), "{}", reply.body);
        reply
    }
}

async fn post(service: &Service, path: &str, body: String) -> Reply {
    Reply::to(service.request(Method::POST, path).header("content-type", FORM).body(body)).await
}
