//! Which handler serves which path.

use axum::{
    Json, Router,
    extract::State,
    middleware,
    routing::{get, post},
};
use crosslogin_protocol::{
    message::Delivery,
    well_known::{self, Paths, WellKnown},
};
use serde_json::json;

use crate::{Crosslogin, accounts, flow, http, pages, sessions};

pub(crate) fn router<S>(crosslogin: &Crosslogin) -> Router<S> {
    let url = &crosslogin.0.settings.url;
    let mut api = Router::new()
        .route("/login", post(flow::login))
        .route("/claim", post(flow::claim))
        .route("/approve", post(flow::approve))
        .route("/finalize", post(flow::finalize))
        .route("/register", post(accounts::register))
        .route("/qr", post(pages::qr))
        .route("/healthz", get(async || Json(json!({"status": "ok"}))));
    if crosslogin.0.issuer.is_none() {
        api =
            api.route("/session", get(sessions::session)).route("/logout", post(sessions::logout));
    }
    Router::new()
        .nest(url.base(), api)
        .route(well_known::PATH, get(well_known_file))
        .nest(url.base(), pages::router(url))
        .method_not_allowed_fallback(http::wrong_method)
        .route_layer(middleware::map_response(http::uncached))
        .with_state(crosslogin.clone())
}

async fn well_known_file(State(Crosslogin(core)): State<Crosslogin>) -> Json<WellKnown> {
    let settings = &core.settings;
    let paths = Paths {
        login: settings.url.path("login"),
        claim: settings.url.path("claim"),
        approve: settings.url.path("approve"),
        finalize: settings.url.path("finalize"),
    };
    let mut deliveries = vec![Delivery::Cookie];
    deliveries.extend(settings.rules.allow_token.then_some(Delivery::Token));
    let mut file = WellKnown::new(settings.name.clone(), paths, &deliveries);
    file.register = Some(settings.url.path("register"));
    file.session = core.issuer.is_none().then(|| settings.url.path("session"));
    Json(file)
}
