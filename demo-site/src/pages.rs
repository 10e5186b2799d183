//! The site's Leptos pages, or a waiting page while they are being compiled.

use std::path::{Path, PathBuf};

use axum::{
    Router,
    http::{StatusCode, header},
    response::Html,
    routing::get,
};
use tower_http::services::ServeDir;

const SHELL: &str = include_str!("../static/index.html");
const STYLE: &str = include_str!("../static/site.css");
const COMING: &str = include_str!("../static/coming.html");
const COMING_SCRIPT: &str = include_str!("../static/coming.js");

/// Whether the pages are built. The build writes `start.js` last.
pub(crate) fn are_built(folder: &Path) -> bool {
    folder.join("start.js").exists()
}

pub(crate) fn router(folder: PathBuf) -> Router {
    let page = |status| {
        let folder = folder.clone();
        async move || match are_built(&folder) {
            true => (status, Html(SHELL)),
            false => (StatusCode::SERVICE_UNAVAILABLE, Html(COMING)),
        }
    };
    let paths = ["/", "/login", "/mailbox", "/notes", "/welcome"].into_iter();
    paths
        .fold(Router::new(), |router, path| router.route(path, get(page(StatusCode::OK))))
        .route("/site.css", get(([(header::CONTENT_TYPE, "text/css")], STYLE)))
        .route("/coming.js", get(([(header::CONTENT_TYPE, "text/javascript")], COMING_SCRIPT)))
        .nest_service("/spa", ServeDir::new(&folder))
        .fallback(page(StatusCode::NOT_FOUND))
}
