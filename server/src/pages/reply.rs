//! Serves files that never change while the server runs, with their ETag and security headers.

use std::{
    borrow::Cow,
    sync::{Arc, LazyLock},
};

use axum::{
    body::Bytes,
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
    routing::{MethodRouter, get},
};
use base64::{Engine, prelude::BASE64_STANDARD};
use crosslogin_protocol::{Origin, TokenHash};

use crate::{settings::Logo, text::catalogues::Language};

/// The Content Security Policy (CSP) of every page and script.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'; require-trusted-types-for 'script'";
/// The logo's CSP. An SVG file that is opened directly is a document, and could otherwise run
/// scripts on the server's origin (XSS).
const LOGO_POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox";

const OPENER_POLICY: &str = "cross-origin-opener-policy";

pub(super) struct Resource {
    media_type: &'static str,
    policy: Cow<'static, str>,
    tag: String,
    bytes: Bytes,
}

impl Resource {
    pub(super) fn html(text: String) -> Self {
        Self::text("text/html; charset=utf-8", text)
    }

    pub(super) fn style(text: String) -> Self {
        Self::text("text/css; charset=utf-8", text)
    }

    pub(super) fn script(text: String) -> Self {
        Self::text("text/javascript; charset=utf-8", text)
    }

    pub(super) fn logo(Logo { media_type, bytes }: &Logo) -> Self {
        let tag = tag(&BASE64_STANDARD.encode(bytes));
        Self { media_type, policy: LOGO_POLICY.into(), tag, bytes: bytes.clone().into() }
    }

    fn text(media_type: &'static str, mut text: String) -> Self {
        text.shrink_to_fit();
        Self { media_type, policy: POLICY.into(), tag: tag(&text), bytes: text.into() }
    }

    /// Lets the page's script also send requests to `origin`.
    pub(super) fn connecting_to(mut self, origin: Option<&Origin>) -> Self {
        if let Some(origin) = origin {
            let own = "connect-src 'self'";
            self.policy = self.policy.replace(own, &format!("{own} {origin}")).into();
        }
        self
    }

    /// Lets the page send a form to another site. The policy names no origin, because Chromium also
    /// applies `form-action` to wherever that site redirects.
    pub(super) fn posting_elsewhere(mut self) -> Self {
        self.policy = self.policy.replace("form-action 'none'; ", "").into();
        self
    }

    /// Replies with a page that was rendered for one request.
    pub(super) fn reply_once(&self, language: Language) -> Response {
        let headers = [("cache-control", "no-store"), ("content-language", language.tag())];
        (headers, self.reply(&HeaderMap::new())).into_response()
    }

    pub(super) fn route(self) -> MethodRouter {
        Self::route_on_demand(|| self)
    }

    pub(super) fn route_on_demand(make: impl FnOnce() -> Self + Send + 'static) -> MethodRouter {
        let resource = Arc::new(LazyLock::new(make));
        get(async move |request: HeaderMap| resource.reply(&request))
    }

    pub(super) fn reply(&self, request: &HeaderMap) -> Response {
        let headers = [
            ("content-type", self.media_type),
            ("etag", &self.tag),
            ("cache-control", "no-cache"),
            ("content-security-policy", &self.policy),
            ("x-frame-options", "DENY"),
            ("referrer-policy", "no-referrer"),
            // Severs the opening page's reference to the dialog's window.
            (OPENER_POLICY, "same-origin"),
        ];
        match request.get(header::IF_NONE_MATCH) {
            Some(cached) if cached == &self.tag => {
                (StatusCode::NOT_MODIFIED, headers).into_response()
            }
            _ => (headers, self.bytes.clone()).into_response(),
        }
    }
}

/// A file in each language.
pub(super) struct Translated(Vec<(Language, Resource)>);

impl Translated {
    pub(super) fn new(make: impl Fn(Language) -> Resource) -> Self {
        Self(Language::all().map(|language| (language, make(language))).collect())
    }

    pub(super) fn route(self) -> MethodRouter {
        let versions = Arc::new(self);
        get(async move |request: HeaderMap| versions.reply(&request))
    }

    pub(super) fn reply(&self, request: &HeaderMap) -> Response {
        let asked = Language::asked_for(request);
        let (_, resource) = self.0.iter().find(|version| version.0 == asked).unwrap_or(&self.0[0]);
        let headers = [("vary", "accept-language"), ("content-language", asked.tag())];
        (headers, resource.reply(request)).into_response()
    }
}

/// Lets the window that shows `page` keep its reference to the page that opened the window.
pub(crate) fn keep_opener(page: &mut Response) {
    // A value, and not the header's absence, also replaces the policy of a cached copy.
    page.headers_mut().insert(OPENER_POLICY, HeaderValue::from_static("unsafe-none"));
}

/// Returns an ETag. It is weak, because the same tag is sent with and without compression.
fn tag(text: &str) -> String {
    format!("W/\"{}\"", TokenHash::of(text))
}
