//! What the browser and app roles share: requests, the meaning of responses, and retries
//! (`docs/protocol.md`, "Errors", C3).

use std::time::Duration;

use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use crate::{ErrorCode, Refusal, SameOriginPath, Timestamp, message::Delivery, text::printable};

/// How long a party retries a request that is not part of a running login.
pub const PATIENCE: Duration = Duration::from_secs(20);

const RETRY_DELAY: Duration = Duration::from_secs(1);

/// A `POST` request that a role asks its driver to send. It holds tokens, so it has no `Debug`.
#[derive(Clone)]
#[non_exhaustive]
pub struct Call {
    /// The request's path on the login's origin.
    pub path: SameOriginPath,
    /// The JSON to send.
    pub body: Value,
    /// The earliest time at which to send the request.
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

/// The outcome of a request. It holds tokens, so it has no `Debug`.
#[derive(Clone)]
pub enum Answer {
    /// An HTTP reply, with no redirect followed.
    Reply {
        /// The status code.
        status: u16,
        /// The `Retry-After` header.
        retry_after: Option<Duration>,
        /// The body.
        body: Vec<u8>,
    },
    /// No reply came, for this reason. The request may still have arrived.
    Lost(String),
}

impl Answer {
    /// Parses a successful answer to a `POST`, or classifies any other answer as a [`Fault`].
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

/// A failed request, classified by whether a retry can help.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    /// The same request may yet succeed.
    Transient {
        /// The failure to report if no retry succeeds.
        failure: Failure,
        /// How long to wait before the retry.
        delay: Duration,
    },
    /// Repeating the request will not help.
    Final(Failure),
}

impl Fault {
    /// Returns the time of the retry, or the failure if the fault is final or the retry would come
    /// after `deadline`.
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
    /// The server sent an error reply.
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// Nobody scanned the QR code in time.
    #[error("The login expired: nobody scanned the code within five minutes.")]
    NotScanned,
    /// Every attempt failed until the deadline.
    #[error("The service cannot be reached ({}).", printable(.0))]
    Unreachable(String),
    /// A redirect could lead off the origin that the person saw, so none is followed.
    #[error("The service answered with a redirect, which a login never follows.")]
    Redirected,
    /// The reply is not one of the protocol's.
    #[error("The service does not answer as a Crosslogin server should ({}).", printable(.0))]
    Unreadable(String),
    /// The well-known file lists a different path for this step.
    #[error("The service does not list {1} as its {0} path.")]
    UnlistedPath(&'static str, SameOriginPath),
    /// The app is paired, and the login link has no pairing proof from any of its browsers.
    #[error(
        "This code does not come from a paired browser. It may be an attacker's, so nothing was signed."
    )]
    UnpairedBrowser,
    /// The browser is paired, and the claim has no pairing proof from any of its apps.
    #[error(
        "An app that is not paired with this browser answered the code, so the login was stopped."
    )]
    UnpairedApp,
    /// The well-known file does not offer this delivery.
    #[error("The service does not offer to deliver a {}.", .0.as_str())]
    UnlistedDelivery(Delivery),
}

impl Failure {
    /// The error code, for programs. It is the server's `error` if the server sent one.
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

/// When a role's next call is due, and when the role stops retrying.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Schedule {
    pub(crate) next: Timestamp,
    pub(crate) deadline: Timestamp,
}

impl Schedule {
    pub(crate) fn new(now: Timestamp, seconds: u64) -> Self {
        Self { next: now, deadline: now + Duration::from_secs(seconds) }
    }

    /// Schedules the next poll after a reply with no change. The interval runs from when the last
    /// call was due, so a long poll is repeated at once, while a server that answers immediately is
    /// polled at the interval.
    pub(crate) fn schedule_next_poll(&mut self, interval: u64, now: Timestamp) {
        self.next = now.max(self.next + Duration::from_secs(interval.clamp(1, 60)));
    }

    pub(crate) fn retry(&mut self, fault: Fault, now: Timestamp) -> Result<(), Failure> {
        self.next = fault.retry_at(now, self.deadline)?;
        Ok(())
    }
}
