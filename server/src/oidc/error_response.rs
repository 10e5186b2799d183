//! The HTTP error response to a request that an OAuth client makes directly (RFC 6749, section
//! 5.2).

use axum::{
    Json,
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};

use super::rules::OAuthError;

impl IntoResponse for OAuthError {
    fn into_response(mut self) -> Response {
        let head =
            self.source.take().map_or_else(|| head(self.code), |error| error.into_response());
        (head.into_parts().0, Json(self)).into_response()
    }
}

/// Returns the status and headers that go with an OAuth error code.
fn head(code: &str) -> Response {
    let challenge = HeaderValue::from_static(match code {
        "invalid_client" => r#"Basic realm="clients""#,
        "invalid_token" => r#"Bearer error="invalid_token""#,
        _ => return StatusCode::BAD_REQUEST.into_response(),
    });
    (StatusCode::UNAUTHORIZED, [(header::WWW_AUTHENTICATE, challenge)]).into_response()
}
