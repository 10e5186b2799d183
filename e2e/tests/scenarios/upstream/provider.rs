//! A mock OpenID Connect provider, which a test can make misbehave in one way at a time.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard},
};

use axum::{
    Json, Router,
    extract::State,
    http::{HeaderMap, StatusCode, Uri},
    response::{IntoResponse, Redirect, Response},
};
use base64::{Engine, prelude::*};
use crosslogin_protocol::Clock;
use e2e::{fresh_bytes, merged};
use p256::ecdsa::{Signature, SigningKey, signature::Signer};
use reqwest::Url;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tokio::{net::TcpListener, sync::oneshot};

use crate::harness::TestClock;

pub(super) const CLIENT_ID: &str = "kiosks";
pub(super) const SECRET: &str = "s3cret-of-the-kiosks";
pub(super) const DISCOVERY: &str = "/.well-known/openid-configuration";

type Fields = HashMap<String, String>;
/// Gets the honest reply's body.
type Answer = Box<dyn Fn(Value) -> Response + Send>;
/// Gets the honest claims, and returns the ID token.
type Forge = Box<dyn Fn(&Key, Value) -> String + Send>;

#[derive(Clone)]
pub(super) struct Provider {
    pub(super) issuer: String,
    clock: TestClock,
    state: Arc<Mutex<Behaviour>>,
}

#[derive(Default)]
pub(super) struct Behaviour {
    /// The first key signs, and all are published.
    pub(super) keys: Vec<Key>,
    pub(super) answers: HashMap<&'static str, Answer>,
    pub(super) forge: Option<Forge>,
    /// Claims that only the UserInfo endpoint gives.
    pub(super) user_info: Option<Value>,
    pub(super) redirect_uri: String,
    /// Takes the client secret only in the body, and otherwise only in the header.
    pub(super) refuses_basic: bool,
    /// The path of each request so far.
    pub(super) requests: Vec<String>,
    /// The authorization request and the person of each unused code.
    codes: HashMap<String, (Fields, Value)>,
    hold: Option<(&'static str, oneshot::Sender<oneshot::Sender<()>>)>,
}

#[derive(Clone)]
pub(super) struct Key {
    pub(super) id: String,
    private: SigningKey,
}

impl Key {
    pub(super) fn new(id: &str) -> Self {
        Self { id: id.into(), private: SigningKey::from_slice(&fresh_bytes()).unwrap() }
    }

    pub(super) fn sign(&self, claims: &Value) -> String {
        self.sign_with(json!({}), claims)
    }

    pub(super) fn sign_with(&self, header: Value, claims: &Value) -> String {
        let input = signing_input(&merged(json!({"alg": "ES256", "kid": self.id}), header), claims);
        let signature: Signature = self.private.sign(input.as_bytes());
        format!("{input}.{}", BASE64_URL_SAFE_NO_PAD.encode(signature.to_bytes()))
    }

    fn public(&self) -> Value {
        let point = self.private.verifying_key().to_sec1_bytes();
        let [x, y] = [&point[1..33], &point[33..]].map(|half| BASE64_URL_SAFE_NO_PAD.encode(half));
        json!({"kty": "EC", "crv": "P-256", "kid": self.id, "x": x, "y": y})
    }
}

pub(super) fn signing_input(header: &Value, claims: &Value) -> String {
    [header, claims].map(|part| BASE64_URL_SAFE_NO_PAD.encode(part.to_string())).join(".")
}

/// Overwrites fields of `claims`, and removes those that `changes` sets to null.
pub(super) fn changed(claims: Value, changes: &Value) -> Value {
    let mut claims = merged(claims, changes.clone());
    claims.as_object_mut().unwrap().retain(|_, value| !value.is_null());
    claims
}

impl Provider {
    pub(super) async fn start(clock: TestClock) -> Self {
        Self::on_port(0, clock).await
    }

    pub(super) async fn on_port(port: u16, clock: TestClock) -> Self {
        let listener = TcpListener::bind(("127.0.0.1", port)).await.unwrap();
        let issuer = format!("http://id.localhost:{}", listener.local_addr().unwrap().port());
        let behaviour = Behaviour { keys: vec![Key::new("first")], ..Behaviour::default() };
        let provider = Self { issuer, clock, state: Arc::new(Mutex::new(behaviour)) };
        let app = Router::new().fallback(serve).with_state(provider.clone());
        tokio::spawn(axum::serve(listener, app).into_future());
        provider
    }

    pub(super) fn set(&self) -> MutexGuard<'_, Behaviour> {
        self.state.lock().unwrap()
    }

    pub(super) fn answer<R: IntoResponse>(
        &self,
        path: &'static str,
        answer: impl Fn(Value) -> R + Send + 'static,
    ) {
        self.set().answers.insert(path, Box::new(move |honest| answer(honest).into_response()));
    }

    /// Changes fields of the JSON at `path`.
    pub(super) fn change(&self, path: &'static str, changes: Value) {
        self.answer(path, move |honest| Json(changed(honest, &changes)));
    }

    pub(super) fn behave(&self) {
        let mut behaviour = self.set();
        behaviour.answers.clear();
        behaviour.forge = None;
    }

    /// Holds back the reply to the next request for `path`. The future ends when that request has
    /// arrived, and the reply is sent when its output is dropped.
    pub(super) fn hold(
        &self,
        path: &'static str,
    ) -> impl Future<Output = oneshot::Sender<()>> + use<> {
        let (arrived, arrival) = oneshot::channel();
        self.set().hold = Some((path, arrived));
        async { e2e::soon("a request", arrival).await.unwrap() }
    }

    pub(super) fn count(&self, path: &str) -> usize {
        self.set().requests.iter().filter(|asked| *asked == path).count()
    }

    pub(super) fn now(&self) -> i64 {
        self.clock.now().millis() / 1000
    }

    /// Logs `person` in for the authorization request at `url`, and returns the redirect's query.
    pub(super) fn authorize(&self, url: &str, person: &Value) -> String {
        let request = fields(Url::parse(url).unwrap().query().unwrap());
        assert!(url.starts_with(&format!("{}/authorize?", self.issuer)), "{url}");
        assert_eq!(
            (&*request["client_id"], &*request["code_challenge_method"]),
            (CLIENT_ID, "S256")
        );
        let code = format!("code-{}", BASE64_URL_SAFE_NO_PAD.encode(fresh_bytes()));
        let query = format!("code={code}&state={}&iss={}", request["state"], self.issuer);
        self.set().codes.insert(code, (request, person.clone()));
        query
    }

    /// Returns the claims of a valid logout token, with `changes`.
    pub(super) fn logout_claims(&self, changes: Value) -> Value {
        let claims = json!({
            "iss": self.issuer, "aud": CLIENT_ID, "iat": self.now(), "exp": self.now() + 120,
            "jti": BASE64_URL_SAFE_NO_PAD.encode(fresh_bytes()),
            "events": {"http://schemas.openid.net/event/backchannel-logout": {}},
        });
        changed(claims, &changes)
    }

    pub(super) fn logout_token(&self, changes: Value) -> String {
        let claims = self.logout_claims(changes);
        self.set().keys[0].sign_with(json!({"typ": "logout+jwt"}), &claims)
    }

    fn tokens(&self, headers: &HeaderMap, form: &Fields) -> Result<Value, &'static str> {
        let basic = format!("Basic {}", BASE64_STANDARD.encode(format!("{CLIENT_ID}:{SECRET}")));
        let mut behaviour = self.set();
        let is_client = match behaviour.refuses_basic {
            true => form.get("client_secret").is_some_and(|given| given == SECRET),
            false => headers.get("authorization").is_some_and(|given| *given == basic),
        };
        if !is_client {
            return Err("invalid_client");
        }
        let (request, person) = behaviour.codes.remove(&form["code"]).ok_or("invalid_grant")?;
        let challenge = BASE64_URL_SAFE_NO_PAD.encode(Sha256::digest(&form["code_verifier"]));
        if request["code_challenge"] != challenge || request["redirect_uri"] != form["redirect_uri"]
        {
            return Err("invalid_grant");
        }
        let claims = json!({
            "iss": self.issuer, "aud": CLIENT_ID, "iat": self.now(), "exp": self.now() + 60,
            "auth_time": self.now(), "nonce": request["nonce"],
        });
        let claims = changed(claims, &person);
        let id_token = match &behaviour.forge {
            Some(forge) => forge(&behaviour.keys[0], claims),
            None => behaviour.keys[0].sign(&claims),
        };
        let access_token = format!("access-{}", person["sub"].as_str().unwrap_or_default());
        Ok(json!({"token_type": "Bearer", "access_token": access_token, "id_token": id_token}))
    }

    fn honest(
        &self,
        path: &str,
        headers: &HeaderMap,
        form: &Fields,
    ) -> Result<Value, &'static str> {
        let at = |path: &str| format!("{}{path}", self.issuer);
        Ok(match path {
            DISCOVERY => json!({
                "issuer": self.issuer, "authorization_endpoint": at("/authorize"), "jwks_uri": at("/keys"),
                "token_endpoint": at("/token"), "userinfo_endpoint": at("/userinfo"),
                "response_types_supported": ["code"], "subject_types_supported": ["public"],
                "id_token_signing_alg_values_supported": ["ES256", "HS256", "none"],
                "authorization_response_iss_parameter_supported": true, "backchannel_logout_supported": true,
            }),
            "/keys" => json!({"keys": Vec::from_iter(self.set().keys.iter().map(Key::public))}),
            "/token" => self.tokens(headers, form)?,
            "/userinfo" => {
                let subject =
                    headers["authorization"].to_str().unwrap().strip_prefix("Bearer access-");
                merged(json!({"sub": subject}), self.set().user_info.clone().unwrap_or(json!({})))
            }
            _ => return Err("invalid_request"),
        })
    }
}

async fn serve(
    State(provider): State<Provider>,
    uri: Uri,
    headers: HeaderMap,
    body: String,
) -> Response {
    let path = uri.path();
    provider.set().requests.push(path.into());
    let honest = provider.honest(path, &headers, &fields(&body));
    let hold = provider.set().hold.take_if(|(held, _)| *held == path);
    if let Some((_, arrived)) = hold {
        let (release, released) = oneshot::channel();
        let _ = arrived.send(release);
        let _ = released.await;
    }
    let behaviour = provider.set();
    let query = fields(uri.query().unwrap_or_default());
    match (behaviour.answers.get(path), honest) {
        (Some(answer), honest) => answer(honest.unwrap_or_default()),
        (None, Ok(reply)) => Json(reply).into_response(),
        _ if query.get("redirect_uri") == Some(&behaviour.redirect_uri) => {
            Redirect::to(&format!("{}?error=login_required", behaviour.redirect_uri))
                .into_response()
        }
        (None, Err(error)) => {
            (StatusCode::BAD_REQUEST, Json(json!({"error": error}))).into_response()
        }
    }
}

pub(super) fn fields(encoded: &str) -> Fields {
    Url::parse(&format!("http://localhost/?{encoded}"))
        .unwrap()
        .query_pairs()
        .into_owned()
        .collect()
}
