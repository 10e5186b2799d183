//! The page at the guard's addresses. It is the same for every one of them, real or not.

use std::sync::Arc;

use axum::{Router, http::HeaderMap, routing::get};

use super::{
    files::GO,
    reply::{Resource, Translated},
    template,
};
use crate::settings::Settings;

/// The page's script opens the address at once only if it has this.
const TYPED: &str = " data-typed";

pub(super) fn router<S: Clone + Send + Sync + 'static>(settings: &Settings) -> Router<S> {
    let version = |markup: &str| {
        Translated::new(|language| Resource::html(template::page(markup, language, settings)))
    };
    let versions = Arc::new((version(GO.1), version(&GO.1.replace(TYPED, ""))));
    let page = get(async move |request: HeaderMap| {
        let (typed, linked) = &*versions;
        let version = if is_typed(&request) { typed } else { linked };
        ([("cache-control", "no-store")], version.reply(&request))
    });
    // Without its code it has the page too, which then says that the address is not whole.
    let folders = ["go", "GO", "Go", "gO"].map(|it| format!("{}/{it}/", settings.url.base()));
    let routes = folders.iter().flat_map(|it| [it.clone(), format!("{it}{{*code}}")]);
    routes.fold(Router::new(), |router, path| router.route(&path, page.clone()))
}

/// Another site could send the browser to address after address of its own, and guess the digits.
fn is_typed(request: &HeaderMap) -> bool {
    request.get("sec-fetch-site").is_some_and(|it| it == "none")
        // A page can have any address prefetched, and that request says `none` as well.
        && !request.contains_key("sec-purpose")
}
