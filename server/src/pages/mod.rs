//! Serves the server's pages and scripts. Most are rendered only once.

mod authorization;
mod error_page;
mod files;
mod go;
mod qr;
mod reply;
mod script;
mod template;

use axum::{Router, routing::MethodRouter};
use tower_http::compression::CompressionLayer;

use self::reply::{Resource, Translated};
pub(crate) use self::{
    authorization::{ask_to_continue, form_post},
    error_page::{ErrorPage, quotable_url},
    qr::{QrReply, QrRequest, qr, rows as qr_rows},
    reply::keep_opener,
};
use crate::{http::overridable, settings::Settings, text::catalogues::Language};

/// The parts of a catalogue that scripts load.
const WORDS: [&str; 6] = ["login", "account", "admin", "refusals", "logout", "confirmation"];
/// These routes were not in release 0.1.0, so a service may have pages of its own at the same
/// paths.
const NEWER: [&str; 7] =
    ["address", "admin", "another-device", "confirm", "logo", "logout", "remote-logout"];

pub(crate) fn script_route(script: String) -> MethodRouter {
    Resource::script(script).route()
}

pub(crate) fn router<S: Clone + Send + Sync + 'static>(
    settings: &Settings,
    own_sessions: bool,
) -> Router<S> {
    let Settings { url, brand, .. } = settings;
    let mut routes: Vec<(String, MethodRouter)> = Vec::new();

    let login_pages = if settings.adapter { files::ADAPTER_PAGES } else { files::ACCOUNT_PAGES };
    let session_pages = files::SESSION_PAGES.iter().filter(|_| own_sessions);
    let device_page = settings.oidc.then_some(&files::DEVICE);
    let logout_page = (own_sessions || settings.adapter).then_some(&files::REMOTE_LOGOUT);
    let pages = files::PAGES.iter().chain(login_pages).chain(session_pages);
    for (route, (_, page)) in pages.chain(device_page).chain(logout_page) {
        let ipv4_origin = settings.ipv4_origin.as_ref().filter(|_| *route == "login");
        let page = |language| {
            Resource::html(template::page(page, language, settings)).connecting_to(ipv4_origin)
        };
        routes.push((route.to_string(), Translated::new(page).route()));
    }
    routes.push(("client.js".into(), Resource::script(script::client(url.base())).route()));
    routes.extend(brand.logo.iter().map(|logo| ("logo".into(), Resource::logo(logo).route())));

    let mut asset = |name: &str, route| routes.push((format!("assets/{name}"), route));
    let (name, style) = files::STYLE;
    asset(name, Resource::style(script::without_comments(style) + &brand.styles()).route());
    for (name, text) in files::ASSETS {
        let kind = if name.ends_with(".css") { Resource::style } else { Resource::script };
        asset(name, Resource::route_on_demand(move || kind(script::without_comments(text))));
    }
    for part in WORDS {
        let module = |language| Resource::script(script::words(part, language));
        asset(&format!("words/{part}.js"), Translated::new(module).route());
    }

    // Only programs that were written for an earlier release still request the following assets.
    for language in Language::all() {
        let module = Resource::script(script::words("login", language));
        asset(&format!("words/login.{}.js", language.tag()), module.route());
    }
    for (old, new) in files::MOVED {
        let pointer = match new.ends_with(".css") {
            true => Resource::style(format!("@import \"./{new}\";\n")),
            false => Resource::script(format!("export * from \"./{new}\";\n")),
        };
        asset(old, pointer.route());
    }

    let add = |router: Router<S>, (path, route): (String, MethodRouter)| {
        let is_newer = NEWER.contains(&path.as_str());
        router.route(
            url.path(&path).as_str(),
            if is_newer { overridable(route) } else { route.with_state(()) },
        )
    };
    routes.into_iter().fold(go::router(settings), add).route_layer(CompressionLayer::new())
}
