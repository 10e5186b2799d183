//! Errors on their way out: the one place where they become HTTP.
//!
//! A refusal that a person can meet on the server's pages has a key for its description, such as
//! `refusals.probation`. Here that becomes the English sentence, and a `reason` by which a page
//! finds the sentence in its own language.

use std::{fmt, time::Duration};

use axum::{
    Json,
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use crosslogin_protocol::{ErrorCode, Refusal};
use serde::Serialize;

use crate::words::Language;

type Cause = Box<dyn std::error::Error + Send + Sync>;

/// Why a request was not served.
///
/// `?` turns any other error into one that is logged, and answered with 503 `unavailable`.
#[derive(Debug)]
pub struct Error {
    refusal: Refusal,
    reason: Option<&'static str>,
    status: Option<StatusCode>,
    retry_after: Option<Duration>,
    /// For the log alone.
    cause: Option<Cause>,
}

#[derive(Serialize)]
struct Reply {
    #[serde(flatten)]
    refusal: Refusal,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'static str>,
}

impl Error {
    /// A refusal. The person may be shown `description`.
    pub fn new(code: ErrorCode, description: impl Into<String>) -> Self {
        Refusal::new(code, description).into()
    }

    /// The request is malformed: 400 `invalid_request`.
    pub fn invalid(description: impl Into<String>) -> Self {
        Self::new(ErrorCode::InvalidRequest, description)
    }

    /// A method says no: 401 `authentication_failed`.
    pub fn refused(description: impl Into<String>) -> Self {
        Self::new(ErrorCode::AuthenticationFailed, description)
    }

    /// What the reply will say.
    pub fn code(&self) -> ErrorCode {
        self.refusal.error
    }

    pub(crate) fn description(&self) -> &str {
        &self.refusal.error_description
    }

    pub(crate) fn of(code: ErrorCode) -> Self {
        Refusal::from(code).into()
    }

    /// For a description that says more than the catalogue's sentence.
    pub(crate) fn with_reason(mut self, key: &str) -> Self {
        self.reason = look_up(key).map(|(reason, _)| reason);
        self
    }

    /// Puts a sentence before the description.
    pub(crate) fn about(self, subject: &str) -> Self {
        Self::new(self.code(), format!("{subject} {}", self.refusal.error_description))
    }

    pub(crate) fn with_status(mut self, status: StatusCode) -> Self {
        self.status = Some(status);
        self
    }

    pub(crate) fn retry_after(mut self, delay: Duration) -> Self {
        self.retry_after = Some(delay);
        self
    }
}

impl<E: Into<Cause>> From<E> for Error {
    fn from(error: E) -> Self {
        let (mut refusal, cause) = match error.into().downcast::<Refusal>() {
            Ok(refusal) => (*refusal, None),
            Err(cause) => (ErrorCode::Unavailable.into(), Some(cause)),
        };
        let reason = look_up(&refusal.error_description).map(|(reason, sentence)| {
            refusal.error_description = sentence.into();
            reason
        });
        Self { refusal, reason, status: None, retry_after: None, cause }
    }
}

/// The reason and the English sentence, if this is a key of the catalogues.
fn look_up(key: &str) -> Option<(&'static str, &'static str)> {
    let name = key.strip_prefix("refusals.")?;
    let (reason, sentence) =
        Language::default().words("refusals").as_object()?.get_key_value(name)?;
    Some((reason, sentence.as_str()?))
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.cause {
            Some(cause) => cause.fmt(formatter),
            None => self.refusal.fmt(formatter),
        }
    }
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        if let Some(cause) = &self.cause {
            tracing::error!(%cause, "a request failed");
        }
        let code = self.refusal.error;
        let status = self.status.or(StatusCode::from_u16(code.status()).ok());
        let status = status.unwrap_or(StatusCode::BAD_REQUEST);
        let reply = Reply { refusal: self.refusal, reason: self.reason };
        let mut response = (status, Json(reply)).into_response();
        let headers = response.headers_mut();
        if matches!(code, ErrorCode::SlowDown | ErrorCode::Unavailable) {
            let seconds = self.retry_after.unwrap_or_default().as_millis().div_ceil(1000);
            let seconds = u64::try_from(seconds).unwrap_or(u64::MAX).max(1);
            headers.insert(header::RETRY_AFTER, seconds.into());
        }
        if code == ErrorCode::NoSession {
            headers.insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        response
    }
}
