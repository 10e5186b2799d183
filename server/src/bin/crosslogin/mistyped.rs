//! Leads a person who mistypes a verification URL to its page.
//!
//! This is the program's fallback and not the library's, where unknown paths belong to the service.

use axum::{
    http::{HeaderMap, StatusCode, Uri, header},
    response::{IntoResponse, Redirect, Response},
    routing::{MethodRouter, get},
};
use crosslogin_protocol::AddressCode;

/// `page` is the path of the verification URL without a code.
pub(crate) fn fallback(page: String) -> MethodRouter {
    let redirect = async move |uri: Uri, headers: HeaderMap| -> Response {
        let accept = headers.get(header::ACCEPT).and_then(|value| value.to_str().ok());
        let mut segments = uri.path().split('/').filter(|segment| !segment.is_empty());
        let code = segments.clone().next_back().and_then(AddressCode::typed);
        let has_go = segments.any(|segment| segment.eq_ignore_ascii_case("go"));
        if !accept.is_some_and(|accept| accept.contains("text/html")) || !(has_go || code.is_some())
        {
            return StatusCode::NOT_FOUND.into_response();
        }
        let code = code.map(|code| code.to_string()).unwrap_or_default();
        Redirect::temporary(&format!("{page}{code}")).into_response()
    };
    get(redirect).fallback(StatusCode::NOT_FOUND)
}
