//! The page that says why a person is not sent on to an application.

use axum::{
    http::{HeaderMap, StatusCode},
    response::{IntoResponse, Response},
};
use crosslogin_protocol::text::printable;

use super::{files::STOP, reply::Resource, template};
use crate::{settings::Settings, words::Language};

pub(crate) struct Stop {
    pub(crate) status: StatusCode,
    /// The key under `stops` of its heading and sentence.
    pub(crate) cause: &'static str,
    /// For the sentence's blanks.
    pub(crate) names: Vec<(&'static str, String)>,
    /// What the request said, for whoever runs the application.
    pub(crate) quoted: String,
    /// The key under `stops.ways` of a link's words, and where it leads.
    pub(crate) way_on: (&'static str, String),
}

impl Stop {
    pub(crate) fn page(&self, settings: &Settings, request: &HeaderMap) -> Response {
        let language = Language::asked_for(request);
        let names = Vec::from_iter(self.names.iter().map(|(blank, name)| (*blank, name.as_str())));
        let say = |key: String| printable(&language.say(&format!("stops.{key}"), &names));
        let texts = [
            ("cause", self.cause),
            ("host", settings.url.origin.host()),
            ("heading", &say(format!("{}.heading", self.cause))),
            ("sentence", &say(format!("{}.sentence", self.cause))),
            ("quoted", &self.quoted),
            ("way", &say(format!("ways.{}", self.way_on.0))),
            ("address", &self.way_on.1),
        ];
        let page = Resource::html(template::page_with(STOP.1, language, settings, &texts));
        let headers = [("cache-control", "no-store"), ("content-language", language.tag())];
        (self.status, headers, page.reply(&HeaderMap::new())).into_response()
    }
}
