//! The page that says why a person is not sent on to an application.

use axum::{
    http::{HeaderMap, StatusCode},
    response::{IntoResponse, Response},
};
use crosslogin_protocol::text::printable;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::{files::STOP, reply::Resource, template};
use crate::{
    error::Error, settings::Settings, text::catalogues::Language, values::redirect::with_query,
};

/// Of a stranger's text on our page.
const LONGEST_QUOTE: usize = 300;
const NOT_IN_AN_ADDRESS: &AsciiSet = &CONTROLS.add(b' ');

pub(crate) struct ErrorPage {
    pub(crate) status: StatusCode,
    /// The key under `stops` of its heading and sentence.
    pub(crate) cause: &'static str,
    /// For the sentence's blanks.
    pub(crate) names: Vec<(&'static str, String)>,
    /// What the request said, for whoever runs the application.
    pub(crate) quoted: String,
    /// The key under `stops.ways` of a link's words, and its URL.
    pub(crate) link: Option<(&'static str, String)>,
}

impl ErrorPage {
    pub(crate) fn new(cause: &'static str, way: &'static str, address: String) -> Self {
        Self { link: Some((way, address)), ..Self::without_link(cause) }
    }

    /// For code that leaves the link to the handler that shows the page.
    pub(crate) fn without_link(cause: &'static str) -> Self {
        let status = StatusCode::BAD_REQUEST;
        Self { status, cause, names: Vec::new(), quoted: String::new(), link: None }
    }

    /// Another account can go on at `retry`.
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

    /// Its link is empty, and so leads to the same address again.
    pub(crate) fn unavailable(error: Error) -> Self {
        let status = error.into_response().status();
        Self { status, ..Self::new("unavailable", "again", String::new()) }
    }

    pub(crate) fn page(&self, settings: &Settings, request: &HeaderMap) -> Response {
        let language = Language::asked_for(request);
        let names = Vec::from_iter(self.names.iter().map(|(blank, name)| (*blank, name.as_str())));
        let say = |key: String| printable(&language.say(&format!("stops.{key}"), &names));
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
        let page = Resource::html(template::page_with(STOP.1, language, settings, &texts));
        let headers = [("cache-control", "no-store"), ("content-language", language.tag())];
        (self.status, headers, page.reply(&HeaderMap::new())).into_response()
    }
}

/// Without spaces, so that it cannot pass for a sentence of ours.
pub(crate) fn as_an_address(text: &str) -> String {
    let encoded = utf8_percent_encode(text, NOT_IN_AN_ADDRESS);
    encoded.flat_map(str::chars).take(LONGEST_QUOTE).collect()
}
