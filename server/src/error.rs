//! Errors on their way out: the one place where they become HTTP.

use std::{fmt, time::Duration};

use axum::{
    Json,
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use crosslogin_protocol::{ErrorCode, Refusal};

type Cause = Box<dyn std::error::Error + Send + Sync>;

/// Why a request was not served.
///
/// `?` turns any other error into one that is logged, and answered with 503 `unavailable`.
#[derive(Debug)]
pub struct Error {
    refusal: Refusal,
    status: Option<StatusCode>,
    retry_after: Option<Duration>,
    /// For the log alone.
    cause: Option<Cause>,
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

    pub(crate) fn of(code: ErrorCode) -> Self {
        Refusal::from(code).into()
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
        let (refusal, cause) = match error.into().downcast::<Refusal>() {
            Ok(refusal) => (*refusal, None),
            Err(cause) => (ErrorCode::Unavailable.into(), Some(cause)),
        };
        Self { refusal, status: None, retry_after: None, cause }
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
        if let Some(cause) = &self.cause {
            tracing::error!(%cause, "a request failed");
        }
        let code = self.refusal.error;
        let status = self.status.or(StatusCode::from_u16(code.status()).ok());
        let status = status.unwrap_or(StatusCode::BAD_REQUEST);
        let mut response = (status, Json(self.refusal)).into_response();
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
