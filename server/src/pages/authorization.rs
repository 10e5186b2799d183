//! The two pages of an authorization request that are rendered for each request.

use axum::{
    http::{HeaderMap, HeaderValue, header},
    response::Response,
};

use super::{
    files::{CONTINUE_PAGE, FORM_POST_PAGE},
    reply::Resource,
    template,
};
use crate::{settings::Settings, text::catalogues::Language};

/// Asks whether to continue to an application.
pub(crate) fn ask_to_continue(
    settings: &Settings,
    request: &HeaderMap,
    [application, account]: [&str; 2],
    [proceed, cancel]: [&str; 2],
) -> Response {
    let language = Language::asked_for(request);
    let say =
        |key| template::say(language, key, &[("application", application), ("account", account)]);
    let texts = [
        ("heading", &*say("authorization.question")),
        ("sentence", &say("authorization.consequence")),
        ("warning", &say("authorization.warning")),
        ("host", settings.url.origin.host()),
        ("proceed", proceed),
        ("cancel", cancel),
    ];
    Resource::html(template::page_with(CONTINUE_PAGE.1, language, settings, &texts))
        .reply_once(language)
}

/// Returns the page that posts `fields` to a client's redirect URI.
pub(crate) fn form_post(
    settings: &Settings,
    request: &HeaderMap,
    application: &str,
    redirect_uri: &str,
    fields: &[(&'static str, &str)],
) -> Response {
    let language = Language::asked_for(request);
    let input = |(name, _): &(&str, &str)| {
        format!(r#"<input type="hidden" name="{name}" value="{{{{{name}}}}}" />"#)
    };
    let markup =
        FORM_POST_PAGE.1.replace("{{fields}}", &String::from_iter(fields.iter().map(input)));
    let heading =
        template::say(language, "authorization.returning", &[("application", application)]);
    let texts = [&[("heading", &*heading), ("action", redirect_uri)], fields].concat();
    let page = Resource::html(template::page_with(&markup, language, settings, &texts));
    let mut response = page.posting_elsewhere().reply_once(language);
    // Under `no-referrer` the form's `Origin` would be `null`, which some clients refuse.
    response
        .headers_mut()
        .insert(header::REFERRER_POLICY, HeaderValue::from_static("strict-origin"));
    response
}
