//! HTTP to one origin, by the protocol's rules: no redirects, no stored cookies.

use std::{
    error::Error,
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr},
    sync::Arc,
    time::Duration,
};

use crosslogin_protocol::{
    Clock, Origin, SameOriginPath,
    exchange::{Answer, Call, Failure, Fault, PATIENCE},
    well_known::{self, WellKnown},
};
use reqwest::{
    Client, RequestBuilder,
    header::{self, HeaderMap},
    redirect,
};
use serde::de::DeserializeOwned;
use serde_json::Value;

/// The request timeout, in addition to the `wait` of a long poll.
const TIMEOUT: Duration = Duration::from_secs(10);
const MAX_REPLY: usize = 1024 * 1024;

/// A simulator's HTTP client for one service.
pub struct Site {
    origin: Origin,
    client: Client,
    clock: Arc<dyn Clock>,
}

/// An [`Answer`], with the headers that the protocol's rules do not read.
pub struct Reply {
    /// The part to pass to the browser or app role.
    pub answer: Answer,
    headers: HeaderMap,
}

impl Reply {
    /// The first value of a header.
    pub fn header(&self, name: &'static str) -> Option<&str> {
        self.headers(name).next()
    }

    /// All values of a header.
    pub fn headers(&self, name: &'static str) -> impl Iterator<Item = &str> {
        self.headers.get_all(name).into_iter().filter_map(|value| value.to_str().ok())
    }
}

impl Site {
    /// Builds the client. This fails only if the system's certificates cannot be loaded.
    pub fn new(origin: Origin, user_agent: &str, clock: Arc<dyn Clock>) -> Result<Self, Failure> {
        let mut client =
            Client::builder().user_agent(user_agent).redirect(redirect::Policy::none());
        if let Some(domain) = origin.domain().filter(|_| origin.is_localhost()) {
            // Plain http is allowed on these names only because it never leaves the machine.
            let loopback: [IpAddr; 2] = [Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into()];
            let loopback = loopback.map(|address| SocketAddr::new(address, 0));
            client = client.no_proxy().resolve_to_addrs(domain, &loopback);
        }
        if !origin.is_https() {
            client = client.tls_certs_only([]);
        }
        let client = (client.build()).map_err(|error| Failure::Unreachable(root_cause(&error)))?;
        Ok(Self { origin, client, clock })
    }

    /// Fetches the well-known file, if the origin has one.
    pub async fn discover(&self, retrying: impl FnMut()) -> Result<Option<WellKnown>, Failure> {
        let url = format!("{}{}", self.origin, well_known::PATH);
        let attempt = || async {
            let reply = complete(self.client.get(&url).timeout(TIMEOUT)).await;
            WellKnown::read(&reply.answer)
        };
        self.patiently(attempt, retrying).await
    }

    /// Makes a role's call once it is due.
    pub async fn perform(&self, call: &Call) -> Reply {
        self.perform_with(call, &[]).await
    }

    /// [`perform`](Self::perform), with further headers.
    pub async fn perform_with(&self, call: &Call, headers: &[(&str, String)]) -> Reply {
        if call.not_before > self.clock.now() {
            self.clock.sleep_until(call.not_before).await;
        }
        self.send(&call.path, Some(&call.body), headers).await
    }

    /// Makes one request, and reads its reply.
    pub async fn ask<T: DeserializeOwned>(
        &self,
        path: &SameOriginPath,
        body: &Value,
    ) -> Result<T, Fault> {
        self.send(path, Some(body), &[]).await.answer.read()
    }

    /// Retries `attempt` after transient faults, for at most [`PATIENCE`] (`docs/protocol.md`, C3).
    pub async fn patiently<T, F: Future<Output = Result<T, Fault>>>(
        &self,
        mut attempt: impl FnMut() -> F,
        mut retrying: impl FnMut(),
    ) -> Result<T, Failure> {
        let deadline = self.clock.now() + PATIENCE;
        loop {
            let moment = match attempt().await {
                Ok(value) => return Ok(value),
                Err(fault) => fault.retry_at(self.clock.now(), deadline)?,
            };
            retrying();
            self.clock.sleep_until(moment).await;
        }
    }

    /// Sends a `POST` of `body`, or a `GET` if there is no body.
    pub async fn send(
        &self,
        path: &SameOriginPath,
        body: Option<&Value>,
        headers: &[(&str, String)],
    ) -> Reply {
        let url = self.origin.url(path);
        let request = match body {
            Some(body) => self
                .client
                .post(url)
                .header(header::CONTENT_TYPE, "application/json")
                .body(body.to_string()),
            None => self.client.get(url),
        };
        let long_poll =
            Duration::from_secs(body.and_then(|body| body["wait"].as_u64()).unwrap_or(0));
        let request =
            headers.iter().fold(request, |request, (name, value)| request.header(*name, value));
        complete(request.timeout(long_poll + TIMEOUT)).await
    }
}

async fn complete(request: RequestBuilder) -> Reply {
    receive(request).await.unwrap_or_else(|error| Reply {
        answer: Answer::Lost(root_cause(error.as_ref())),
        headers: HeaderMap::new(),
    })
}

async fn receive(request: RequestBuilder) -> Result<Reply, Box<dyn Error + Send + Sync>> {
    let mut response = request.send().await?;
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await? {
        body.extend(chunk);
        if body.len() > MAX_REPLY {
            return Err("its reply is larger than 1 MiB".into());
        }
    }
    let retry_after = response
        .headers()
        .get(header::RETRY_AFTER)
        .and_then(|value| value.to_str().ok()?.parse().ok());
    Ok(Reply {
        headers: response.headers().clone(),
        answer: Answer::Reply {
            status: response.status().as_u16(),
            retry_after: retry_after.map(Duration::from_secs),
            body,
        },
    })
}

/// Returns the message of the innermost error, which names the cause, such as "connection refused".
fn root_cause(mut error: &dyn Error) -> String {
    while let Some(source) = error.source() {
        error = source;
    }
    error.to_string()
}
