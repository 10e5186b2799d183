//! What browser and app have in common: calls, what answers mean, and when to try again.

use std::time::Duration;

use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use crate::{ErrorCode, Refusal, SameOriginPath, Timestamp, message::Delivery, text::printable};

/// How long a party keeps trying a request that belongs to no running login.
pub const PATIENCE: Duration = Duration::from_secs(20);

const RETRY_DELAY: Duration = Duration::from_secs(1);

/// A `POST` that a role wants made. It holds tokens, so it has no `Debug`.
#[derive(Clone)]
#[non_exhaustive]
pub struct Call {
    /// Where to, on the login's origin.
    pub path: SameOriginPath,
    /// The JSON to send.
    pub body: Value,
    /// The moment to wait for first.
    pub not_before: Timestamp,
}

impl Call {
    pub(crate) fn new(path: &SameOriginPath, body: impl Serialize, not_before: Timestamp) -> Self {
        Self {
            path: path.clone(),
            body: serde_json::to_value(body).expect("messages are plain JSON"),
            not_before,
        }
    }
}

/// What came of a request. It holds tokens, so it has no `Debug`.
#[derive(Clone)]
pub enum Answer {
    /// An HTTP reply, with no redirect followed.
    Reply {
        /// Its status code.
        status: u16,
        /// Its `Retry-After` header.
        retry_after: Option<Duration>,
        /// Its body.
        body: Vec<u8>,
    },
    /// No reply came, for this reason. The request may still have arrived.
    Lost(String),
}

impl Answer {
    /// Reads the answer to a `POST`.
    pub fn read<Reply: DeserializeOwned>(&self) -> Result<Reply, Fault> {
        let Self::Reply { status, body, .. } = self else {
            return Err(self.transient());
        };
        let failure = match status {
            200 => match serde_json::from_slice(body) {
                Ok(reply) => return Ok(reply),
                Err(error) => Failure::Unreadable(error.to_string()),
            },
            429 | 500.. => return Err(self.transient()),
            300..=399 => Failure::Redirected,
            _ => match serde_json::from_slice(body) {
                Ok(refusal) => Failure::Refused(refusal),
                Err(_) => Failure::Unreadable(format!("HTTP status {status}")),
            },
        };
        Err(Fault::Final(failure))
    }

    pub(crate) fn transient(&self) -> Fault {
        let (failure, retry_after) = match self {
            Self::Lost(cause) => (Failure::Unreachable(cause.clone()), None),
            Self::Reply { status, retry_after, body } => match serde_json::from_slice(body) {
                Ok(refusal) => (Failure::Refused(refusal), *retry_after),
                Err(_) => (Failure::Unreachable(format!("HTTP status {status}")), *retry_after),
            },
        };
        Fault::Transient { failure, delay: retry_after.unwrap_or_default().max(RETRY_DELAY) }
    }
}

/// An answer that is not the reply that was hoped for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    /// The same request may yet succeed.
    Transient {
        /// What to report if it never does.
        failure: Failure,
        /// How long to wait first.
        delay: Duration,
    },
    /// Repeating the request will not help.
    Final(Failure),
}

impl Fault {
    /// When to repeat the request, or the failure to report if that is useless or too late.
    pub fn retry_at(self, now: Timestamp, deadline: Timestamp) -> Result<Timestamp, Failure> {
        match self {
            Self::Transient { delay, .. } if now + delay <= deadline => Ok(now + delay),
            Self::Transient { failure, .. } | Self::Final(failure) => Err(failure),
        }
    }
}

/// Why a browser or an app gave up. Its `Display` is safe to show.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The server said no.
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// Nobody scanned the code in time.
    #[error("The login expired: nobody scanned the code within five minutes.")]
    NotScanned,
    /// Every try failed until time was up.
    #[error("The service cannot be reached ({}).", printable(.0))]
    Unreachable(String),
    /// A redirect could lead off the origin that the person saw, so none is followed.
    #[error("The service answered with a redirect, which a login never follows.")]
    Redirected,
    /// The reply is not one of the protocol's.
    #[error("The service does not answer as a Crosslogin server should ({}).", printable(.0))]
    Unreadable(String),
    /// The well-known file names another path for this role.
    #[error("The service does not list {1} as its {0} path.")]
    UnlistedPath(&'static str, SameOriginPath),
    /// The app is paired, and none of its browsers vouches for the link.
    #[error(
        "This code does not come from a paired browser. It may be an attacker's, so nothing was signed."
    )]
    UnpairedBrowser,
    /// The browser is paired, and none of its apps vouches for the login.
    #[error(
        "An app that is not paired with this browser answered the code, so the login was stopped."
    )]
    UnpairedApp,
    /// The well-known file does not offer this delivery.
    #[error("The service does not offer to deliver a {}.", .0.as_str())]
    UnlistedDelivery(Delivery),
}

impl Failure {
    /// A word for programs: the server's `error` where there is one.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Refused(refusal) => refusal.error.as_str(),
            Self::NotScanned => ErrorCode::Expired.as_str(),
            Self::Unreachable(_) => ErrorCode::Unavailable.as_str(),
            Self::UnpairedBrowser => "unpaired_browser",
            Self::UnpairedApp => "unpaired_app",
            Self::Redirected => "redirected",
            Self::Unreadable(_) => "invalid_reply",
            Self::UnlistedPath(..) => "unlisted_path",
            Self::UnlistedDelivery(_) => ErrorCode::DeliveryRefused.as_str(),
        }
    }

    /// Whether the server has ended the login for both devices.
    pub fn ended_login(&self) -> bool {
        matches!(self, Self::Refused(refusal) if refusal.error.ends_login())
    }
}

impl From<ErrorCode> for Failure {
    fn from(error: ErrorCode) -> Self {
        Self::Refused(error.into())
    }
}

/// When a role's next call is due, and when it stops trying.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Schedule {
    pub(crate) next: Timestamp,
    pub(crate) deadline: Timestamp,
}

impl Schedule {
    pub(crate) fn new(now: Timestamp, seconds: u64) -> Self {
        Self { next: now, deadline: now + Duration::from_secs(seconds) }
    }

    /// After "nothing new". The interval runs from when the call was due, so a held call is
    /// repeated at once, and a server that does not hold calls is polled.
    pub(crate) fn schedule_next_poll(&mut self, interval: u64, now: Timestamp) {
        self.next = now.max(self.next + Duration::from_secs(interval.clamp(1, 60)));
    }

    pub(crate) fn retry(&mut self, fault: Fault, now: Timestamp) -> Result<(), Failure> {
        self.next = fault.retry_at(now, self.deadline)?;
        Ok(())
    }
}
