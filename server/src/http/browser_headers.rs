//! The headers of a browser's request, as an adapter reports them to the private API.

use std::collections::HashMap;

use axum::http::{HeaderMap, HeaderName, HeaderValue};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(from = "HashMap<String, String>")]
pub(crate) struct BrowserHeaders(pub(crate) HeaderMap);

impl From<HashMap<String, String>> for BrowserHeaders {
    /// Leaves out a header that HTTP could not have carried. `from_bytes` also takes text outside
    /// ASCII, which another of the site's cookies may hold.
    fn from(headers: HashMap<String, String>) -> Self {
        let parse = |(name, value): (String, String)| {
            Some((
                HeaderName::try_from(name).ok()?,
                HeaderValue::from_bytes(value.as_bytes()).ok()?,
            ))
        };
        Self(headers.into_iter().filter_map(parse).collect())
    }
}
