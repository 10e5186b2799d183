//! `element.js`, which defines `<cross-login>` with this server's settings.

use axum::Router;
use serde_json::json;

use crate::{http::overridable, pages, routes::parts::Shared, sessions::Sessions};

pub(super) fn router(sessions: &Sessions) -> Router<Shared> {
    let settings = &sessions.settings;
    let paths = settings.paths();
    let site = json!({
        "origin": settings.url.origin.to_string(),
        "name": settings.name,
        "paths": {
            "login": paths.login, "claim": paths.claim,
            "approve": paths.approve, "finalize": paths.finalize,
        },
        "returnCookie": settings.adapter.then(|| sessions.cookie.return_path().name().to_owned()),
    });
    let script = format!(
        "import \"./client.js\";\nimport {{ define }} from \"./assets/client/element.js\";\ndefine({site});\n"
    );
    let path = settings.url.path("element.js");
    Router::new().route(path.as_str(), overridable(pages::script_route(script)))
}
