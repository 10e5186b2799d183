//! What can go wrong at the provider. The person gets a general message, and the log gets the cause.

use std::{error::Error as StdError, fmt, iter::successors, time::Duration};

use crosslogin_protocol::text::printable;

use crate::error::{Error, Reason};

/// For all the requests of one step together. A page gives up on its own request after 10 seconds.
const DEADLINE: Duration = Duration::from_secs(8);
/// In characters. A cause may quote the provider.
const LONGEST_CAUSE: usize = 500;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Fault {
    /// The provider is down, slow or overloaded, so a later login may work.
    Unavailable(String),
    /// The provider's answer is malformed, or fails a check.
    Invalid(String),
}

/// A request that got no usable response. The library passes it on as the source of its own errors.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct RequestError(pub(super) Fault);

impl Fault {
    /// `subject` names what the library was asked for, such as "the token".
    pub(super) fn of(subject: &str, error: &(dyn StdError + 'static)) -> Self {
        let chain = || successors(Some(error), |&error| error.source());
        if let Some(RequestError(fault)) = chain().find_map(|error| error.downcast_ref()) {
            return fault.clone();
        }
        let mut causes = Vec::from_iter(chain().map(ToString::to_string));
        causes.dedup();
        Self::Invalid(format!("{subject}: {}", causes.join(": ")))
    }

    /// Removes secrets that the provider may have quoted from a request.
    pub(super) fn without(mut self, secrets: &[&str]) -> Self {
        let (Self::Unavailable(cause) | Self::Invalid(cause)) = &mut self;
        for secret in secrets.iter().filter(|secret| !secret.is_empty()) {
            *cause = cause.replace(secret, "…");
        }
        self
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Unavailable(cause) | Self::Invalid(cause)) = self;
        formatter.write_str(&printable(&String::from_iter(cause.chars().take(LONGEST_CAUSE))))
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        tracing::warn!(cause = %fault, "a login through the upstream provider failed");
        match fault {
            Fault::Unavailable(_) => Reason::UpstreamUnavailable.into(),
            Fault::Invalid(_) => Reason::UpstreamInvalid.into(),
        }
    }
}

pub(crate) async fn within_deadline<T>(
    requests: impl Future<Output = Result<T, Fault>>,
) -> Result<T, Fault> {
    let late = || format!("the provider did not answer within {} s", DEADLINE.as_secs());
    let outcome = tokio::time::timeout(DEADLINE, requests).await;
    outcome.unwrap_or_else(|_| Err(Fault::Unavailable(late())))
}
