//! The seam between the login flow and the ways to authenticate: steps in, an account out.

mod ceremony;
pub(crate) mod passkey;

use async_trait::async_trait;
use crosslogin_protocol::{SessionId, message::Account};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use crate::{Core, Error, http};

/// A way for the app to prove whose account it holds.
#[async_trait]
pub trait Method: Send + Sync + 'static {
    /// The `method` of the requests that this takes.
    fn name(&self) -> &str;

    /// Takes one request to the login path. Say no with
    /// [`ErrorCode::AuthenticationFailed`](crate::ErrorCode::AuthenticationFailed).
    async fn step(&self, step: Step<'_>) -> Result<Progress, Error>;
}

/// What a [`Method`] makes of a step.
#[derive(Debug)]
#[non_exhaustive]
pub enum Progress {
    /// Send the app this reply, and expect another step.
    Continue(Value),
    /// The app holds this account. Ids must be unique across all methods of a service.
    Authenticated(Account),
}

/// One request to the login path.
pub struct Step<'a> {
    core: &'a Core,
    method: &'a str,
    session_id: SessionId,
    body: &'a Value,
}

impl<'a> Step<'a> {
    pub(crate) fn new(core: &'a Core, method: &'a str, id: SessionId, body: &'a Value) -> Self {
        Self { core, method, session_id: id, body }
    }

    /// The login that this step belongs to.
    pub fn session_id(&self) -> SessionId {
        self.session_id
    }

    /// Reads the request's fields. A mismatch is `invalid_request`, with the field's name.
    pub fn fields<T: DeserializeOwned>(&self) -> Result<T, Error> {
        http::fields(self.body)
    }

    /// Keeps `data` on the server for five minutes, and gives the `state` to send to the app.
    pub async fn remember(&self, data: &(impl Serialize + Sync)) -> Result<String, Error> {
        self.core.open_ceremony(&self.purpose(), data).await
    }

    /// Gives back what was remembered: once, and only to the same method and session id.
    pub async fn recall<T: DeserializeOwned>(&self, state: &str) -> Result<T, Error> {
        self.core.close_ceremony(&self.purpose(), state).await
    }

    fn purpose(&self) -> String {
        format!("login {} {}", self.session_id, self.method)
    }
}
