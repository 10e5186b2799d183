//! The page at a verification URL. It is the same for every verification code, valid or not
//! (docs/protocol.md, "The verification URL").

use std::{collections::BTreeSet, sync::Arc};

use axum::{Router, http::HeaderMap, routing::get};

use super::{
    files::VERIFICATION_PAGE,
    reply::{Resource, Translated},
    template,
};
use crate::{http::overridable, settings::Settings};

/// With this attribute, the page's script submits the verification code without waiting for a
/// click.
const TYPED: &str = " data-typed";

pub(super) fn router<S: Clone + Send + Sync + 'static>(settings: &Settings) -> Router<S> {
    // Where "Start again" leads if the page that asked for the login is not known.
    let start = match settings.adapter || settings.login_path != settings.url.path("login") {
        true => settings.landing.to_string(),
        false => settings.url.path("signin").to_string(),
    };
    let version = |markup: &str| {
        let page = |language| template::page_with(markup, language, settings, &[("start", &start)]);
        Translated::new(|language| Resource::html(page(language)))
    };
    let versions =
        Arc::new((version(VERIFICATION_PAGE.1), version(&VERIFICATION_PAGE.1.replace(TYPED, ""))));
    let page = get(async move |request: HeaderMap| {
        let (typed, linked) = &*versions;
        let version = if is_typed(&request) { typed } else { linked };
        ([("cache-control", "no-store")], version.reply(&request))
    });
    // A phone's or a TV's keyboard may capitalise any part.
    let mut bases = Vec::from(spellings(settings.url.base()));
    bases.extend(settings.short_url.then(String::new));
    let folders =
        bases.iter().flat_map(|base| ["go", "GO", "Go", "gO"].map(|go| format!("{base}/{go}")));
    // A URL with no verification code gets the page too, which then has a field for the code.
    BTreeSet::from_iter(folders).into_iter().fold(Router::new(), |router, folder| {
        router
            .route(&folder, overridable(page.clone()))
            .route(&format!("{folder}/"), page.clone().with_state(()))
            .route(&format!("{folder}/{{*code}}"), page.clone().with_state(()))
    })
}

/// Returns `base` as it is, in capitals, and with only its first letter a capital.
fn spellings(base: &str) -> [String; 3] {
    let (head, tail) = base.split_at("/a".len());
    [base.to_owned(), base.to_ascii_uppercase(), head.to_ascii_uppercase() + tail]
}

/// Returns whether the person navigated here directly. Another site could otherwise send the
/// browser to the verification URLs of the attacker's own logins, one after another, and guess the
/// digits.
fn is_typed(request: &HeaderMap) -> bool {
    request.get("sec-fetch-site").is_some_and(|site| site == "none")
        // A page can have any URL prefetched, and a prefetch also has `Sec-Fetch-Site: none`.
        && !request.contains_key("sec-purpose")
}
