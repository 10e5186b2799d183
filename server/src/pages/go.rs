//! The page at a verification URL. It is the same for every verification code, valid or not
//! (docs/protocol.md, "The verification URL").

use std::sync::Arc;

use axum::{Router, http::HeaderMap, routing::get};

use super::{
    files::VERIFICATION_PAGE,
    reply::{Resource, Translated},
    template,
};
use crate::settings::Settings;

/// With this attribute, the page's script submits the verification code without waiting for a
/// click.
const TYPED: &str = " data-typed";

pub(super) fn router<S: Clone + Send + Sync + 'static>(settings: &Settings) -> Router<S> {
    let version = |markup: &str| {
        Translated::new(|language| Resource::html(template::page(markup, language, settings)))
    };
    let versions =
        Arc::new((version(VERIFICATION_PAGE.1), version(&VERIFICATION_PAGE.1.replace(TYPED, ""))));
    let page = get(async move |request: HeaderMap| {
        let (typed, linked) = &*versions;
        let version = if is_typed(&request) { typed } else { linked };
        ([("cache-control", "no-store")], version.reply(&request))
    });
    // A URL with no verification code gets the page too, which then says that the URL is
    // incomplete.
    let folders =
        ["go", "GO", "Go", "gO"].map(|spelling| format!("{}/{spelling}/", settings.url.base()));
    let routes = folders.iter().flat_map(|folder| [folder.clone(), format!("{folder}{{*code}}")]);
    routes.fold(Router::new(), |router, path| router.route(&path, page.clone()))
}

/// Returns whether the person navigated here directly. Another site could otherwise send the
/// browser to the verification URLs of the attacker's own logins, one after another, and guess the
/// digits.
fn is_typed(request: &HeaderMap) -> bool {
    request.get("sec-fetch-site").is_some_and(|site| site == "none")
        // A page can have any URL prefetched, and a prefetch also has `Sec-Fetch-Site: none`.
        && !request.contains_key("sec-purpose")
}
