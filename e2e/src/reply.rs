//! An HTTP response, with the assertions that scenarios make about it.

use std::ops::Index;

use reqwest::{RequestBuilder, header::HeaderMap};
use serde_json::Value;

use crate::soon;

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: Value,
}

impl Reply {
    pub async fn to(request: RequestBuilder) -> Self {
        let response = soon("a reply", request.send()).await;
        let response = response.unwrap_or_else(|error| panic!("expected a reply, got {error:?}"));
        let status = response.status().as_u16();
        let headers = response.headers().clone();
        let body = serde_json::from_slice(&response.bytes().await.unwrap()).unwrap_or_default();
        Self { status, headers, body }
    }

    /// Returns the HTTP status with the body's `status` or `error`, such as `200 claimed` or
    /// `410 expired`.
    pub fn summary(&self) -> String {
        let word = self["status"].as_str().or(self["error"].as_str());
        format!("{} {}", self.status, word.unwrap_or_default()).trim().into()
    }

    #[track_caller]
    pub fn is(self, summary: &str) -> Self {
        assert!(self.summary() == summary, "expected {summary}, got {} {}", self.status, self.body);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.text("error_description").contains(words), "{}", self.body);
        self
    }

    #[track_caller]
    pub fn text(&self, field: &str) -> String {
        self[field]
            .as_str()
            .unwrap_or_else(|| panic!("expected text in `{field}`, got {}", self.body))
            .into()
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(|value| value.to_str().unwrap())
    }

    /// Returns all the cookies that the response sets, as the value of a `Cookie` header.
    pub fn cookies(&self) -> String {
        let lines = self.headers.get_all("set-cookie").iter();
        Vec::from_iter(lines.filter_map(|line| line.to_str().ok()?.split(';').next())).join("; ")
    }

    /// Returns the first cookie, as `name=value`.
    pub fn cookie(&self) -> &str {
        let line = self.header("set-cookie");
        line.unwrap_or_else(|| panic!("expected Set-Cookie, got {} {}", self.status, self.body))
            .split(';')
            .next()
            .unwrap()
    }
}

impl Index<&str> for Reply {
    type Output = Value;

    fn index(&self, field: &str) -> &Value {
        &self.body[field]
    }
}
