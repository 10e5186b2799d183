//! Posts the queued logout tokens to applications (OpenID Connect Back-Channel Logout, section 2.5).
//!
//! Every node runs this worker, and a lease stops two nodes from sending the same logout. Each
//! application has its own share of the requests in flight, so a silent application delays no other.

use std::{collections::HashMap, sync::Arc, time::Duration};

use crosslogin_protocol::Timestamp;
use reqwest::header::CONTENT_TYPE;
use tokio::task::{Id, JoinSet};
use url::Url;

use super::{Provider, rules};
use crate::{error::Error, http::outgoing, store::BackchannelLogout, system::deadline::scaled};

/// For one application on one node.
const MOST_IN_FLIGHT: usize = 16;
const TIMEOUT: Duration = Duration::from_secs(15);
/// If a node dies, its logouts are tried again after this time.
const LEASE: Duration = Duration::from_secs(20);
/// How often to look for logouts that another node has left.
const IDLE: Duration = Duration::from_secs(10);
const LONGEST_DELAY: Duration = Duration::from_secs(600);
const GIVE_UP: Duration = Duration::from_secs(3 * 24 * 3600);

/// One node's requests in flight.
#[derive(Default)]
struct Deliveries {
    tasks: JoinSet<()>,
    /// The id of the application that each task posts to.
    recipients: HashMap<Id, String>,
    /// An HTTP client for each origin, because loading the trusted certificates is slow.
    http_clients: HashMap<url::Origin, reqwest::Client>,
}

impl Provider {
    /// Starts a task that delivers logouts until the provider is dropped or its store is closed.
    pub(crate) fn keep_delivering_logouts(self: &Arc<Self>) {
        let clock = self.system.monotonic.clone();
        let queued = self.store.live.logouts_queued.clone();
        let provider = Arc::downgrade(self);
        tokio::spawn(async move {
            let mut deliveries = Deliveries::default();
            while let Some(provider) =
                provider.upgrade().filter(|provider| !provider.store.is_closed())
            {
                let started = clock.now();
                let wait = provider.start_due(&mut deliveries).await.unwrap_or_else(|error| {
                    tracing::warn!(%error, "the queued back-channel logouts cannot be read");
                    IDLE
                });
                drop(provider);
                tokio::select! {
                    () = queued.notified() => {}
                    () = clock.sleep_until(started + wait) => {}
                    Some(done) = deliveries.tasks.join_next_with_id() => {
                        deliveries.recipients.remove(&done.map_or_else(|error| error.id(), |(id, ())| id));
                    }
                }
            }
        });
    }

    /// Starts a request for each due logout whose application has room. Returns when to look again.
    async fn start_due(self: &Arc<Self>, deliveries: &mut Deliveries) -> Result<Duration, Error> {
        let now = self.system.now();
        for client_id in self.store.clients_with_due_logouts(now).await? {
            let in_flight = deliveries.recipients.values().filter(|id| **id == client_id).count();
            let room = MOST_IN_FLIGHT.saturating_sub(in_flight);
            for logout in self.store.lease_logouts(&client_id, room, now, now + LEASE).await? {
                let http = deliveries.http_client_for(&logout.uri);
                let task = deliveries.tasks.spawn(self.clone().deliver(logout, http));
                deliveries.recipients.insert(task.id(), client_id.clone());
            }
        }
        let next_due = self.store.next_logout_due_after(now).await?;
        Ok(next_due.map_or(IDLE, |due| now.until(due).min(IDLE)))
    }

    async fn deliver(
        self: Arc<Self>,
        logout: BackchannelLogout,
        http: Result<reqwest::Client, String>,
    ) {
        let posted = async { self.post(&logout, &http?).await };
        let (outcome, recorded) = match posted.await {
            Ok(()) => ("done", self.store.remove_logout(&logout).await),
            Err(failure) => {
                let next_attempt = next_attempt(&logout, self.system.now());
                let again = next_attempt.is_some();
                let client = &logout.application;
                // A dead application would otherwise fill the log.
                if logout.attempts == 1 || !again {
                    tracing::warn!(
                        client,
                        failure,
                        again,
                        "a back-channel logout was not delivered"
                    );
                }
                let recorded = self.store.postpone_logout(&logout, &failure, next_attempt).await;
                (if again { "failed" } else { "given_up" }, recorded)
            }
        };
        metrics::counter!("crosslogin_backchannel_logouts_total", "outcome" => outcome)
            .increment(1);
        if let Err(error) = recorded {
            tracing::warn!(%error, "the outcome of a back-channel logout cannot be stored");
        }
    }

    /// The error says why the application has not taken the logout. It never quotes the response,
    /// which an administrator could otherwise use to read an internal service.
    async fn post(&self, logout: &BackchannelLogout, http: &reqwest::Client) -> Result<(), String> {
        let signed = async {
            let key = self.keys.signer(&self.store, self.system.now()).await?;
            let jti = self.system.rng.token();
            key.sign_logout(&rules::logout_token(&self.issuer(), logout, jti, self.system.now()))
        };
        let token = signed.await.map_err(|error| format!("the token cannot be signed: {error}"))?;
        // A JWT needs no percent-encoding.
        let request = http
            .post(&logout.uri)
            .timeout(scaled(TIMEOUT))
            .header(CONTENT_TYPE, "application/x-www-form-urlencoded")
            .body(format!("logout_token={token}"));
        match request.send().await {
            Ok(response) if response.status().is_success() => Ok(()),
            Ok(response) if response.status().is_redirection() => {
                Err(format!("HTTP {}, and a redirect is not followed", response.status().as_u16()))
            }
            Ok(response) => Err(format!("HTTP {}", response.status().as_u16())),
            Err(error) if error.is_timeout() => Err("no answer in time".into()),
            Err(error) => {
                Err(outgoing::root_cause(&error).unwrap_or_else(|| "the request failed".into()))
            }
        }
    }
}

impl Deliveries {
    fn http_client_for(&mut self, uri: &str) -> Result<reqwest::Client, String> {
        let url = Url::parse(uri).map_err(|error| error.to_string())?;
        if let Some(http) = self.http_clients.get(&url.origin()) {
            return Ok(http.clone());
        }
        let http = outgoing::client_at(&url).user_agent(outgoing::USER_AGENT).build();
        let http =
            http.map_err(|error| outgoing::root_cause(&error).unwrap_or(error.to_string()))?;
        Ok(self.http_clients.entry(url.origin()).or_insert(http).clone())
    }
}

/// Returns when to try a failed logout again, or `None` to give up. The delay doubles from a second.
fn next_attempt(logout: &BackchannelLogout, now: Timestamp) -> Option<Timestamp> {
    let delay = Duration::from_secs(1 << (logout.attempts - 1).clamp(0, 10)).min(LONGEST_DELAY);
    (now < logout.created_at + GIVE_UP).then(|| now + delay)
}
