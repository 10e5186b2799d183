//! The one place where the errors of a client's own calls become HTTP.

use axum::{
    Json,
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use crosslogin_protocol::ErrorCode;

use super::rules::OAuthError;
use crate::error::Error;

pub(crate) enum Failure {
    Standard(OAuthError),
    /// It keeps its status and its `Retry-After`, and gets a code that OAuth knows.
    Ours(Box<Error>),
}

impl From<OAuthError> for Failure {
    fn from(fault: OAuthError) -> Self {
        Self::Standard(fault)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Ours(error.into())
    }
}

impl Failure {
    /// The status and headers, and what to say. A cause of our own is logged here.
    pub(super) fn into_parts(self) -> (Response, OAuthError) {
        match self {
            Self::Standard(fault) => (head(fault.code), fault),
            Self::Ours(error) => {
                let code = match error.code() {
                    ErrorCode::Unavailable | ErrorCode::SlowDown => "temporarily_unavailable",
                    _ => "invalid_request",
                };
                let fault = OAuthError::new(code, error.description());
                (error.into_response(), fault)
            }
        }
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let (head, fault) = self.into_parts();
        (head.into_parts().0, Json(fault)).into_response()
    }
}

fn head(code: &str) -> Response {
    let challenge = HeaderValue::from_static(match code {
        "invalid_client" => r#"Basic realm="clients""#,
        "invalid_token" => r#"Bearer error="invalid_token""#,
        _ => return StatusCode::BAD_REQUEST.into_response(),
    });
    (StatusCode::UNAUTHORIZED, [(header::WWW_AUTHENTICATE, challenge)]).into_response()
}
