//! The base path itself, which redirects to the account page or the sign-in page.

use std::sync::Arc;

use axum::{Router, extract::State, http::HeaderMap, response::Redirect, routing::get};

use crate::{error::Error, http::overridable, routes::parts::Shared, sessions::Sessions};

pub(super) fn router(sessions: &Arc<Sessions>) -> Router<Shared> {
    let url = &sessions.settings.url;
    let route = overridable(get(enter).with_state(sessions.clone()));
    Router::new().route(url.base(), route.clone()).route(url.path("").as_str(), route)
}

async fn enter(
    State(sessions): State<Arc<Sessions>>,
    headers: HeaderMap,
) -> Result<Redirect, Error> {
    let url = &sessions.settings.url;
    let account = url.path("account");
    let signin = url.path("signin");
    Ok(if sessions.issuer.is_some() {
        Redirect::to(signin.as_str())
    } else if sessions.current(&headers).await?.is_some() {
        Redirect::to(account.as_str())
    } else {
        Redirect::to(&format!("{}?return={}", signin.as_str(), account.as_str()))
    })
}
