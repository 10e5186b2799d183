//! The interface between the routes and the authentication methods. A method takes one or more
//! requests, called steps, and yields an identity.

mod ceremony;
mod credentials;
mod guesses;
pub(crate) mod handlers;
mod hashing;
#[cfg(feature = "joint-credential")]
pub(crate) mod joint;
pub(crate) mod passkey;
pub(crate) mod password;
pub(crate) mod replies;
pub(crate) mod webidentity;

use std::sync::{Arc, Mutex};

use async_trait::async_trait;
use axum::{
    Json,
    http::{HeaderMap, HeaderName, HeaderValue, header::SET_COOKIE},
};
use crosslogin_protocol::{ErrorCode, SessionId, Timestamp};
use serde::de::DeserializeOwned;
use serde_json::Value;

pub use self::credentials::{Credential, NewCredential};
use self::replies::OrStep;
pub(crate) use self::{ceremony::Ceremonies, guesses::Guesses};
use crate::{
    accounts::Accounts,
    authority::Identity,
    error::Error,
    events,
    http::{self, Call, Capacity, Limits, Peer},
    sessions::SetCookies,
    settings::Settings,
    store::Store,
    system::{System, lock, request_span},
};

/// The enabled methods, and the services that their steps use.
pub(crate) struct Methods {
    pub(crate) settings: Arc<Settings>,
    pub(crate) system: Arc<System>,
    pub(crate) store: Arc<Store>,
    pub(crate) accounts: Arc<Accounts>,
    pub(crate) limits: Arc<Limits>,
    pub(crate) capacity: Arc<Capacity>,
    pub(crate) offered: Vec<Box<dyn Method>>,
    /// The names of the methods that the service has added. Such a method may authenticate an
    /// account without reading a stored credential.
    pub(crate) custom_methods: Vec<String>,
    pub(crate) ceremonies: Ceremonies,
    pub(crate) guesses: Guesses,
}

/// The two steps of a challenge-response method.
#[derive(serde::Deserialize)]
#[serde(rename_all = "snake_case")]
enum Phase {
    Start,
    Finish,
}

/// An authentication method: a way for a person to prove which account they hold.
#[async_trait]
pub trait Method: Send + Sync + 'static {
    /// Returns the `method` field of the requests that this method handles. It must have no colon.
    fn name(&self) -> &str;

    /// Handles one step of a login. Return [`Error::refused`] if authentication fails.
    async fn log_in(&self, step: &Step<'_>) -> Result<Progress, Error>;

    /// Handles one step of creating an account or adding a credential, by means of
    /// [`Step::applicant`] and [`Step::enrol`]. A method for accounts that the service stores
    /// itself need not implement this.
    async fn sign_up(&self, _: &Step<'_>) -> Result<Progress, Error> {
        Err(Error::invalid("This method has no sign-up."))
    }
}

/// The outcome of one step of a [`Method`].
#[derive(Debug)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "the variants are released, so neither can be boxed")]
pub enum Progress {
    /// Send this reply, and expect another step.
    Continue(Value),
    /// The person has authenticated as this identity.
    Authenticated(Identity),
}

/// One request to a [`Method`].
pub struct Step<'a> {
    methods: &'a Methods,
    method: &'a dyn Method,
    route: Route,
    call: Call<'a>,
    reply_headers: Mutex<HeaderMap>,
    /// For a method that the service has added: the number of the latest revocation at the start of
    /// the method's first step.
    first_revision: Mutex<Option<i64>>,
}

/// The method's response headers, which are also sent with an error, and the step's outcome.
type StepResponse<T> = (HeaderMap, Result<(Option<SetCookies>, Json<OrStep<T>>), Error>);

/// The route that received a step. A challenge is valid only on the route that issued it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Route {
    Login(SessionId),
    Direct,
    Register,
}

impl<'a> Step<'a> {
    pub(crate) fn new(
        methods: &'a Methods,
        route: Route,
        method: &str,
        call: Call<'a>,
    ) -> Result<Self, Error> {
        let Some(method) = methods.offered.iter().find(|offered| offered.name() == method) else {
            let names = methods.settings.methods.join(", ");
            return Err(Error::invalid(format!("The method must be one of: {names}.")));
        };
        methods.limits.charge_step(call.peer)?;
        let method = method.as_ref();
        let reply_headers = Mutex::default();
        Ok(Self { methods, method, route, call, reply_headers, first_revision: Mutex::default() })
    }

    /// Runs one step of the method, and calls `authenticated` if that was the last step.
    async fn run<T>(
        self,
        authenticated: impl AsyncFnOnce(Identity) -> Result<(Option<SetCookies>, T), Error>,
    ) -> StepResponse<T> {
        let mut outcome = match self.progress().await {
            Ok(Progress::Continue(reply)) => Ok((None, Json(OrStep::Step(reply)))),
            Ok(Progress::Authenticated(mut identity)) => {
                identity.method = self.method.name().to_owned();
                let outcome = authenticated(self.dated(identity)).await;
                outcome.map(|(cookies, reply)| (cookies, Json(OrStep::Own(reply))))
            }
            Err(error) => {
                if error.code() == ErrorCode::AuthenticationFailed {
                    request_span::outside(|| {
                        events::authentication_failed(self.method.name(), self.call.peer.address);
                    });
                }
                Err(error)
            }
        };
        let mut headers = self.take_reply_headers();
        // axum lets these headers replace those of the outcome, which has the session's cookies.
        if let Ok((Some(cookies), _)) = &mut outcome
            && let Some(cookie) = headers.remove(SET_COOKIE)
        {
            cookies.0.push((SET_COOKIE, String::from_utf8_lossy(cookie.as_bytes()).into()));
        }
        (headers, outcome)
    }

    async fn progress(&self) -> Result<Progress, Error> {
        if self.methods.custom_methods.iter().any(|name| name == self.method.name()) {
            let revision = self.methods.store.read().revision().await?;
            *lock(&self.first_revision) = Some(revision);
        }
        match self.route {
            Route::Login(_) | Route::Direct => self.method.log_in(self).await,
            Route::Register => self.method.sign_up(self).await,
        }
    }

    /// Dates the identity from the method's first step, however late the method read a credential.
    /// A revocation since that step then applies to the identity.
    fn dated(&self, identity: Identity) -> Identity {
        Identity {
            as_of: identity.as_of.into_iter().chain(*lock(&self.first_revision)).min(),
            ..identity
        }
    }

    /// Moves that date forward after a write that has checked the identity again. The write may
    /// itself have been a revocation, which must not apply to this identity.
    fn renewed(&self, identity: Identity) -> Identity {
        *lock(&self.first_revision) = identity.as_of;
        identity
    }

    pub(crate) fn route(&self) -> Route {
        self.route
    }

    pub(crate) fn peer(&self) -> &Peer {
        self.call.peer
    }

    fn take_reply_headers(&self) -> HeaderMap {
        std::mem::take(&mut *lock(&self.reply_headers))
    }

    /// Deserialises the request's JSON body. A missing or malformed field gives `invalid_request`,
    /// with the field's name.
    pub fn fields<T: DeserializeOwned>(&self) -> Result<T, Error> {
        http::fields(self.call.body)
    }

    /// Returns the request's headers.
    pub fn headers(&self) -> &HeaderMap {
        self.call.headers
    }

    /// Adds a header to the response, whether the step succeeds or fails.
    pub fn reply_with(&self, name: HeaderName, value: HeaderValue) {
        lock(&self.reply_headers).insert(name, value);
    }

    /// Returns the current time by the server's clock.
    pub fn now(&self) -> Timestamp {
        self.methods.system.now()
    }
}
