//! The error page, which tells a person why they are not redirected to an application.

use axum::{
    http::{HeaderMap, StatusCode},
    response::{IntoResponse, Response},
};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::{files::ERROR_PAGE, reply::Resource, template};
use crate::{
    error::Error, settings::Settings, text::catalogues::Language, values::redirect::with_query,
};

/// The most characters of untrusted input that the page quotes.
const LONGEST_QUOTE: usize = 300;
const NOT_IN_A_URL: &AsciiSet = &CONTROLS.add(b' ');

pub(crate) struct ErrorPage {
    pub(crate) status: StatusCode,
    /// The key, under `stops` in the catalogues, of the page's heading and sentence.
    pub(crate) cause: &'static str,
    /// The values for the placeholders in those messages.
    pub(crate) names: Vec<(&'static str, String)>,
    /// The offending value from the request, for the application's operator.
    pub(crate) quoted: String,
    /// The key of a link's label under `stops.ways`, and the link's URL.
    pub(crate) link: Option<(&'static str, String)>,
}

impl ErrorPage {
    pub(crate) fn new(cause: &'static str, way: &'static str, address: String) -> Self {
        Self { link: Some((way, address)), ..Self::without_link(cause) }
    }

    /// Creates an error page whose link is added later, by the handler that shows the page.
    pub(crate) fn without_link(cause: &'static str) -> Self {
        let status = StatusCode::BAD_REQUEST;
        Self { status, cause, names: Vec::new(), quoted: String::new(), link: None }
    }

    /// Creates the page for an account that may not use the application. Its link logs out and
    /// returns to `retry`, so that the person can use another account.
    pub(crate) fn not_admitted(
        application: String,
        account: String,
        retry: &str,
        settings: &Settings,
    ) -> Self {
        let logout = with_query(settings.url.path("logout").as_str(), [("return", retry)]);
        Self {
            status: StatusCode::FORBIDDEN,
            names: vec![("application", application), ("account", account)],
            ..Self::new("not_admitted", "switch", logout)
        }
    }

    /// Creates the page for a failed request. Its link has an empty URL, and so reloads the page.
    pub(crate) fn unavailable(error: Error) -> Self {
        let status = error.into_response().status();
        Self { status, ..Self::new("unavailable", "again", String::new()) }
    }

    pub(crate) fn page(&self, settings: &Settings, request: &HeaderMap) -> Response {
        let language = Language::asked_for(request);
        let names = Vec::from_iter(
            self.names.iter().map(|(placeholder, name)| (*placeholder, name.as_str())),
        );
        let say = |key: String| template::say(language, &format!("stops.{key}"), &names);
        let (label, url) = self.link.as_ref().map_or(("again", ""), |(label, url)| (label, url));
        let texts = [
            ("cause", self.cause),
            ("host", settings.url.origin.host()),
            ("heading", &say(format!("{}.heading", self.cause))),
            ("sentence", &say(format!("{}.sentence", self.cause))),
            ("quoted", &self.quoted),
            ("way", &say(format!("ways.{label}"))),
            ("address", url),
        ];
        let page = Resource::html(template::page_with(ERROR_PAGE.1, language, settings, &texts));
        (self.status, page.reply_once(language)).into_response()
    }
}

/// Prepares an untrusted URL for quoting. Spaces are percent-encoded, so that the text cannot pass
/// for a message from the server.
pub(crate) fn quotable_url(text: &str) -> String {
    let encoded = utf8_percent_encode(text, NOT_IN_A_URL);
    encoded.flat_map(str::chars).take(LONGEST_QUOTE).collect()
}
