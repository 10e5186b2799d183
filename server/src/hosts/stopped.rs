//! The pages that say why a proxy did not let a request through. They are on the public origin,
//! because nginx passes on no body from a forward auth response.

use std::sync::Arc;

use axum::{
    extract::{RawQuery, State},
    http::{HeaderMap, StatusCode},
    response::Response,
};
use url::{Position, Url};

use super::{Host, Hosts, decode_return_path, encode_return_path, field};
use crate::{
    http::header_text,
    pages::{ErrorPage, quotable_url},
    settings::Settings,
    values::redirect::with_query,
};

/// A cause other than a failed sign-on.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    PathRule,
    FormNotSent,
}

impl Stop {
    fn key(self) -> &'static str {
        match self {
            Self::PathRule => "path_not_admitted",
            Self::FormNotSent => "form_not_sent",
        }
    }

    /// Returns the page's URL. Its link leads to `return_path` on `host`, or on the public origin.
    pub(super) fn url(self, settings: &Settings, host: Option<&str>, return_path: &str) -> String {
        let page = settings.url.origin.url(&settings.url.path("host/stopped"));
        let return_path = encode_return_path(return_path);
        let query = [("cause", self.key()), ("return", &return_path)];
        with_query(page.as_str(), host.map(|host| ("host", host)).into_iter().chain(query))
    }
}

/// Shows why a host did not get a session, or did not get a request.
pub(crate) async fn stopped(
    State(hosts): State<Arc<Hosts>>,
    RawQuery(query): RawQuery,
    headers: HeaderMap,
) -> Response {
    let query = query.unwrap_or_default();
    let error_page = hosts
        .listed(&field(&query, "host"))
        .await
        .map(|host| hosts.error_page(host.as_ref(), &query));
    error_page.unwrap_or_else(ErrorPage::unavailable).page(&hosts.settings, &headers)
}

impl Hosts {
    /// Returns the URL of the page for a form that was sent without a session. The page leads back to
    /// the form's own page, since a login cannot send the form again.
    pub(crate) fn form_not_sent(&self, host: Option<&str>, request: &HeaderMap) -> String {
        let is_here =
            |url: &Url| url.host_str() == Some(host.unwrap_or(self.settings.url.domain()));
        let referrer = header_text(request, "referer").and_then(|text| Url::parse(text).ok());
        let referrer = referrer.filter(is_here);
        let return_path = referrer.as_ref().map_or("/", |url| &url[Position::BeforePath..]);
        Stop::FormNotSent.url(&self.settings, host, return_path)
    }

    /// Returns the error page for `host`, or for a host that is not registered.
    pub(super) fn error_page(&self, host: Option<&Host>, query: &str) -> ErrorPage {
        let [cause, name, return_path] = ["cause", "host", "return"].map(|name| field(query, name));
        let stop = [Stop::PathRule, Stop::FormNotSent].into_iter().find(|stop| stop.key() == cause);
        let (application, back) = match (host, stop) {
            (Some(host), _) => (host.client.settings.name.clone(), host.return_url(&return_path)),
            (None, Some(Stop::FormNotSent)) if name.is_empty() => {
                let sign_in = self.settings.url.path("signin");
                let back = [("return", &*decode_return_path(&return_path))];
                (self.settings.name.clone(), with_query(sign_in.as_str(), back))
            }
            (None, _) => {
                let account = self.settings.url.path("account").to_string();
                return ErrorPage {
                    status: StatusCode::FORBIDDEN,
                    quoted: quotable_url(&name),
                    ..ErrorPage::new("unlisted", "account", account)
                };
            }
        };
        let (status, cause, way) = match stop {
            None => (StatusCode::BAD_REQUEST, "not_handed_over", "again"),
            Some(stop @ Stop::PathRule) => (StatusCode::FORBIDDEN, stop.key(), "again"),
            Some(stop @ Stop::FormNotSent) => (StatusCode::FORBIDDEN, stop.key(), "log_in"),
        };
        ErrorPage {
            status,
            names: vec![("application", application)],
            ..ErrorPage::new(cause, way, back)
        }
    }
}
