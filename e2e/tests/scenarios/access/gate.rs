//! A login method and a session issuer that a test can pause halfway.

use std::{sync::Arc, time::Duration};

use crosslogin_server::{
    Account, Error, Grant, Method, NewCredential, Progress, Session, SessionIssuer, Step,
    async_trait,
};
use serde_json::{Value, json};
use tokio::sync::Notify;

use crate::harness::{Reply, soon};

/// Pauses a method after its credential check, or an issuer after it has made its session.
#[derive(Clone, Default)]
pub(super) struct Gate(Arc<[Notify; 2]>);

impl Gate {
    async fn pass(&self) {
        self.0[0].notify_one();
        self.0[1].notified().await;
    }

    /// Runs `revocation` while `request` is paused.
    pub(super) async fn overtake(
        &self,
        request: impl Future<Output = Reply> + Send + 'static,
        revocation: impl Future<Output = ()>,
    ) -> Reply {
        let request = tokio::spawn(request);
        soon("the check", self.0[0].notified()).await;
        revocation.await;
        self.0[1].notify_one();
        request.await.unwrap()
    }
}

/// Accepts whoever names a stored credential or an account. The default is the service's own
/// account.
#[async_trait]
impl Method for Gate {
    fn name(&self) -> &str {
        "gate"
    }

    async fn log_in(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let request: Value = step.fields()?;
        let mut own = Account {
            id: request["account_id"].as_str().unwrap_or("17").into(),
            name: "ann".into(),
        };
        if request["step"] == "start" {
            return Ok(Progress::Continue(json!({"state": step.remember(&own)?})));
        }
        let stored = step.credential::<()>(request["id"].as_str().unwrap_or_default()).await?;
        match request["state"].as_str() {
            Some(state) => own = step.recall(state).await?,
            None => self.pass().await,
        }
        Ok(Progress::Authenticated(match (stored, request["reset_to"].as_str()) {
            (None, _) => own.into(),
            (Some(stored), None) => stored.identity,
            (Some(stored), Some(id)) => {
                let mut new = NewCredential::new(id, ());
                new.replaces = true;
                step.update(stored, new).await?
            }
        }))
    }

    async fn sign_up(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let mut credential = NewCredential::new("ann", ());
        credential.replaces = true;
        Ok(Progress::Authenticated(step.enrol(step.applicant().await?, credential).await?))
    }
}

#[async_trait]
impl SessionIssuer for Gate {
    async fn issue(&self, _: &Grant) -> Result<Session, Error> {
        self.pass().await;
        Ok(Session::new("issued", Duration::from_secs(60)))
    }
}
