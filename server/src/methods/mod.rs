//! The seam between the routes and the ways to authenticate: steps in, an account out.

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
    http::{HeaderMap, HeaderName, HeaderValue},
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
    http::{self, Call, Capacity, Limits},
    sessions::SetCookies,
    settings::Settings,
    store::Store,
    system::{System, lock, request_span},
};

/// The methods on offer, and what their steps draw on.
pub(crate) struct Methods {
    pub(crate) settings: Arc<Settings>,
    pub(crate) system: Arc<System>,
    pub(crate) store: Arc<Store>,
    pub(crate) accounts: Arc<Accounts>,
    pub(crate) limits: Arc<Limits>,
    pub(crate) capacity: Arc<Capacity>,
    pub(crate) offered: Vec<Box<dyn Method>>,
    /// The names of those that may find an account without reading a credential of ours.
    pub(crate) services_own: Vec<String>,
    pub(crate) ceremonies: Ceremonies,
    pub(crate) guesses: Guesses,
}

/// The two requests of a method with a challenge.
#[derive(serde::Deserialize)]
#[serde(rename_all = "snake_case")]
enum Stage {
    Start,
    Finish,
}

/// A way for a person to prove whose account they hold.
#[async_trait]
pub trait Method: Send + Sync + 'static {
    /// The `method` of the requests that this takes. It has no colon.
    fn name(&self) -> &str;

    /// Takes one step of a login. Say no with [`Error::refused`].
    async fn log_in(&self, step: &Step<'_>) -> Result<Progress, Error>;

    /// Takes one step of making an account or adding to one, through [`Step::applicant`] and
    /// [`Step::enrol`]. A method whose accounts are the service's own has no need of it.
    async fn sign_up(&self, _: &Step<'_>) -> Result<Progress, Error> {
        Err(Error::invalid("This method has no sign-up."))
    }
}

/// What a [`Method`] makes of a step.
#[derive(Debug)]
#[non_exhaustive]
pub enum Progress {
    /// Send this reply, and expect another step.
    Continue(Value),
    /// This is who it is.
    Authenticated(Identity),
}

/// One request to a [`Method`].
pub struct Step<'a> {
    methods: &'a Methods,
    method: &'a dyn Method,
    route: Route,
    call: Call<'a>,
    reply_headers: Mutex<HeaderMap>,
    /// For a service's own method: the number of the latest revocation when its first step began.
    began: Mutex<Option<i64>>,
}

/// The method's own headers, which also go with a refusal, and the outcome of the step.
type StepResponse<T> = (HeaderMap, Result<(Option<SetCookies>, Json<OrStep<T>>), Error>);

/// Where a step came in. A challenge from one place is no good in another.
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
        let Some(method) = methods.offered.iter().find(|it| it.name() == method) else {
            let names = methods.settings.methods.join(", ");
            return Err(Error::invalid(format!("The method must be one of: {names}.")));
        };
        methods.limits.charge_step(call.peer)?;
        let (method, reply_headers) = (method.as_ref(), Mutex::default());
        Ok(Self { methods, method, route, call, reply_headers, began: Mutex::default() })
    }

    /// Runs the method, and `authenticated` if that was its last step.
    async fn run<T>(
        self,
        authenticated: impl AsyncFnOnce(Identity) -> Result<(Option<SetCookies>, T), Error>,
    ) -> StepResponse<T> {
        let outcome = match self.progress().await {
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
        (self.take_reply_headers(), outcome)
    }

    async fn progress(&self) -> Result<Progress, Error> {
        if self.methods.services_own.iter().any(|it| it == self.method.name()) {
            let revision = self.methods.store.read().revision().await?;
            *lock(&self.began) = Some(revision);
        }
        match self.route {
            Route::Login(_) | Route::Direct => self.method.log_in(self).await,
            Route::Register => self.method.sign_up(self).await,
        }
    }

    /// A check is as old as its first step, however late it reads a credential.
    fn dated(&self, identity: Identity) -> Identity {
        Identity { as_of: identity.as_of.into_iter().chain(*lock(&self.began)).min(), ..identity }
    }

    /// After a write that has checked the identity again, and may itself have been a revocation.
    fn renewed(&self, identity: Identity) -> Identity {
        *lock(&self.began) = identity.as_of;
        identity
    }

    fn take_reply_headers(&self) -> HeaderMap {
        std::mem::take(&mut *lock(&self.reply_headers))
    }

    /// Reads the request's fields. A mismatch is `invalid_request`, with the field's name.
    pub fn fields<T: DeserializeOwned>(&self) -> Result<T, Error> {
        http::fields(self.call.body)
    }

    /// The request's headers.
    pub fn headers(&self) -> &HeaderMap {
        self.call.headers
    }

    /// Adds a header to the reply, be that a success or a refusal.
    pub fn reply_with(&self, name: HeaderName, value: HeaderValue) {
        lock(&self.reply_headers).insert(name, value);
    }

    /// The server's time.
    pub fn now(&self) -> Timestamp {
        self.methods.system.now()
    }
}
