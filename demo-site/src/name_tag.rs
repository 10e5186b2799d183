//! A second application, which knows nothing of Crosslogin and logs in by OpenID Connect.

use axum::{Json, Router, http::header, response::Html, routing::get};
use crosslogin_server::{Admin, ClientSettings, Error};

const NAME: &str = "Name Tag";
const PAGE: Html<&str> = Html(include_str!("../name-tag/index.html"));
const SCRIPT: &str = include_str!("../name-tag/main.js");

/// Does what `crosslogin clients add` does, and gives the page its `client_id`.
pub(crate) async fn router(admin: &Admin, origin: &str) -> Result<Router, Error> {
    let mut settings = ClientSettings::named(NAME);
    let page = format!("{origin}/name-tag");
    settings.redirect_uris = vec![page.clone()];
    settings.logout_uris = vec![page];
    settings.public = true;
    let client = if admin.clients().await?.iter().any(|client| client.settings.name == NAME) {
        // The demo's origin may have changed since the client was registered.
        let renew = |stored: &mut ClientSettings| {
            *stored = settings;
            Ok(())
        };
        admin.change_client(NAME, renew).await?
    } else {
        admin.add_client(settings).await?.client
    };
    Ok(Router::new()
        .route("/name-tag", get(PAGE))
        .route("/name-tag/main.js", get(([(header::CONTENT_TYPE, "text/javascript")], SCRIPT)))
        .route("/name-tag/client-id", get(Json(client.id))))
}
