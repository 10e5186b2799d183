//! The error pages that an adapter shows, so that adapters need no messages or templates.

use std::sync::Arc;

use axum::{
    extract::{Path, State},
    http::{HeaderMap, StatusCode},
    response::Response,
};
use crosslogin_protocol::ErrorCode;

use crate::{error::Error, pages::ErrorPage, settings::Settings};

pub(crate) async fn stopped(
    State(settings): State<Arc<Settings>>,
    Path(cause): Path<String>,
    headers: HeaderMap,
) -> Result<Response, Error> {
    let (status, cause) = match cause.as_str() {
        "expired" => (StatusCode::GONE, "not_redeemed"),
        "inactive" => (StatusCode::FORBIDDEN, "inactive"),
        "marked" => (StatusCode::FORBIDDEN, "marked"),
        _ => return Err(Error::of(ErrorCode::NotFound)),
    };
    let page = ErrorPage::new(cause, "site", settings.landing.to_string());
    Ok(ErrorPage { status, ..page }.page(&settings, &headers))
}
