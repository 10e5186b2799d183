//! The error of the JSON API and of the library, and its HTTP response.
//!
//! Two other error types become responses, and each can be made from [`Error`]: `OAuthError` at the
//! OAuth endpoints, and `ErrorPage` where a browser navigates. Both rely on this module to log the
//! cause of a failed request.

mod conversions;
mod reason;

use std::{fmt, time::Duration};

use axum::{
    Json,
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use crosslogin_protocol::{ErrorCode, Refusal};
use serde::Serialize;

pub(crate) use self::reason::Reason;
use crate::text::catalogues::Language;

type Cause = Box<dyn std::error::Error + Send + Sync>;

/// Why a request or an operation failed.
///
/// `?` converts any other error into an `Error`. As a response, such an error is logged and
/// answered with 503 `unavailable`.
#[derive(Debug)]
pub struct Error {
    refusal: Refusal,
    reason: Option<&'static str>,
    application: Option<Box<str>>,
    status: Option<StatusCode>,
    retry_after: Option<Duration>,
    /// The internal cause, which is logged and never sent.
    cause: Option<Cause>,
}

#[derive(Serialize)]
struct Reply {
    #[serde(flatten)]
    refusal: Refusal,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    application: Option<Box<str>>,
}

impl Error {
    /// Creates an error with this error code. The person may be shown `description`.
    pub fn new(code: ErrorCode, description: impl Into<String>) -> Self {
        Self::from_refusal(Refusal::new(code, description))
    }

    /// Creates the error for a malformed request: 400 `invalid_request`.
    pub fn invalid(description: impl Into<String>) -> Self {
        Self::new(ErrorCode::InvalidRequest, description)
    }

    /// Creates the error for a failed authentication: 401 `authentication_failed`.
    pub fn refused(description: impl Into<String>) -> Self {
        Self::new(ErrorCode::AuthenticationFailed, description)
    }

    /// Returns the error code that the response carries.
    pub fn code(&self) -> ErrorCode {
        self.refusal.error
    }

    pub(crate) fn description(&self) -> &str {
        &self.refusal.error_description
    }

    /// Returns whether the same request may succeed later.
    pub(crate) fn is_temporary(&self) -> bool {
        matches!(self.code(), ErrorCode::SlowDown | ErrorCode::Unavailable)
    }

    /// Logs the cause, if the server itself has failed.
    pub(crate) fn log(&self) {
        if let Some(cause) = &self.cause {
            tracing::error!(%cause, "a request failed");
        }
    }

    pub(crate) fn of(code: ErrorCode) -> Self {
        Self::from_refusal(code.into())
    }

    /// A refusal whose description says more than the catalogue's message for `reason`.
    pub(crate) fn detailed(reason: Reason, description: impl Into<String>) -> Self {
        Self { reason: reason.key(), ..Self::new(reason.code(), description) }
    }

    /// A failure of the server itself: 503 `unavailable`. Only the log gets `cause`.
    pub(crate) fn internal(cause: impl Into<Cause>) -> Self {
        Self { cause: Some(cause.into()), ..Self::of(ErrorCode::Unavailable) }
    }

    fn from_refusal(refusal: Refusal) -> Self {
        Self {
            refusal,
            reason: None,
            application: None,
            status: None,
            retry_after: None,
            cause: None,
        }
    }

    fn from_boxed(error: Cause) -> Self {
        error.downcast().map_or_else(Self::internal, |refusal| Self::from_refusal(*refusal))
    }

    /// Returns an error with the same error code, and with `subject` before the description.
    pub(crate) fn about(self, subject: &str) -> Self {
        Self::new(self.code(), format!("{subject} {}", self.refusal.error_description))
    }

    /// Names the application that the refusal concerns, for the page to show.
    pub(crate) fn for_application(mut self, name: &str) -> Self {
        self.application = Some(name.into());
        self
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

#[cfg(not(test))]
impl<E: Into<Cause>> From<E> for Error {
    fn from(error: E) -> Self {
        Self::from_boxed(error.into())
    }
}

/// The released conversion above also takes a string, so `Err("…".into())` would answer 503 where
/// a refusal was meant. The unit tests' build takes only error types, so such code fails to compile
/// in this crate. Use a [`Reason`], [`Error::invalid`] or [`Error::internal`].
#[cfg(test)]
impl<E: std::error::Error + Send + Sync + 'static> From<E> for Error {
    fn from(error: E) -> Self {
        Self::from_boxed(error.into())
    }
}

impl From<Reason> for Error {
    fn from(reason: Reason) -> Self {
        let message = |key| Language::default().words("refusals")[key].as_str();
        match reason.key().and_then(message) {
            Some(message) => Self::detailed(reason, message),
            None => Self::of(reason.code()),
        }
    }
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
        self.log();
        let is_temporary = self.is_temporary();
        let code = self.refusal.error;
        let status = self.status.or(StatusCode::from_u16(code.status()).ok());
        let status = status.unwrap_or(StatusCode::BAD_REQUEST);
        let reply =
            Reply { refusal: self.refusal, reason: self.reason, application: self.application };
        let mut response = (status, Json(reply)).into_response();
        let headers = response.headers_mut();
        if is_temporary {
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

#[cfg(test)]
mod tests {
    use super::*;

    async fn reply(error: Error) -> (u16, String) {
        let (head, body) = error.into_response().into_parts();
        let body = axum::body::to_bytes(body, usize::MAX).await.unwrap();
        (head.status.as_u16(), String::from_utf8(body.into()).unwrap())
    }

    #[tokio::test]
    async fn only_a_reason_puts_a_key_in_the_reply() {
        for (error, status, code, rest) in [
            (
                Reason::NoMail.into(),
                404,
                "not_found",
                r#"This service sends no mail.","reason":"no_mail"#,
            ),
            (
                Error::detailed(Reason::NoMail, "More."),
                404,
                "not_found",
                r#"More.","reason":"no_mail"#,
            ),
            (Reason::from(ErrorCode::NoSession).into(), 401, "no_session", "Nobody is logged in."),
            (Error::invalid("refusals.no_mail"), 400, "invalid_request", "refusals.no_mail"),
            (
                Error::internal("secret"),
                503,
                "unavailable",
                "The service is unavailable at the moment.",
            ),
        ] {
            let body = format!(r#"{{"error":"{code}","error_description":"{rest}"}}"#);
            assert_eq!(reply(error).await, (status, body));
        }
    }
}
