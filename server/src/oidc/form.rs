//! Extracts a request's parameters: from the body of a `POST`, and otherwise from the query.

use std::sync::Arc;

use axum::{
    extract::{FromRef, FromRequest, Request},
    http::Method,
};

use super::rules::{OAuthError, Parameters};
use crate::{
    error::Error,
    http::{Capacity, body},
    settings::Settings,
};

const FORM: &str = "application/x-www-form-urlencoded";

/// The parameters of an OAuth request. This extractor makes no CSRF check, so the request may come
/// from any site.
pub(crate) struct Form {
    pub(crate) parameters: Parameters,
    pub(super) posted: bool,
}

impl<S: Send + Sync> FromRequest<S> for Form
where
    Arc<Settings>: FromRef<S>,
    Arc<Capacity>: FromRef<S>,
{
    type Rejection = OAuthError;

    async fn from_request(request: Request, state: &S) -> Result<Self, OAuthError> {
        if request.method() != Method::POST {
            let query = request.uri().query().unwrap_or_default();
            return Ok(Self { parameters: Parameters::parse(query.as_bytes()), posted: false });
        }
        let is_form = body::has_type(request.headers(), FORM);
        let bytes = body::read(request, state).await?;
        if !is_form && !bytes.is_empty() {
            return Err(Error::invalid(format!("Send Content-Type: {FORM}.")).into());
        }
        Ok(Self { parameters: Parameters::parse(&bytes), posted: true })
    }
}
