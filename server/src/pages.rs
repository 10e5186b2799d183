//! The server's own pages and scripts, embedded in the program.

use std::sync::Arc;

use axum::{
    Json, Router,
    body::Bytes,
    extract::State,
    http::{HeaderMap, StatusCode, header},
    response::{IntoResponse, Response},
    routing::{MethodRouter, get},
};
use crosslogin_protocol::{Link, TokenHash};
use qrcode::{EcLevel, QrCode};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_http::compression::CompressionLayer;

use crate::{error::Error, http::Body, public_url::PublicUrl, settings::Settings};

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
    require-trusted-types-for 'script'";

macro_rules! web {
    ($file:literal) => {
        ($file, include_str!(concat!("../web/", $file)))
    };
}

const PAGES: &[(&str, (&str, &str))] = &[
    ("account", web!("account.html")),
    ("dialog", web!("dialog.html")),
    ("enrol", web!("enrol.html")),
    ("login", web!("phone.html")),
    ("offer", web!("offer.html")),
    ("pair", web!("pair.html")),
    ("signin", web!("signin.html")),
];

const ASSETS: &[(&str, &str)] = &[
    web!("account.js"),
    web!("app-role.js"),
    web!("blocked.js"),
    web!("browser-role.js"),
    web!("catalogue.js"),
    web!("dialog.js"),
    web!("dom.js"),
    web!("enrol.js"),
    web!("exchange.js"),
    web!("frame.js"),
    web!("hosted-dialog.js"),
    web!("link.js"),
    web!("list.js"),
    web!("offer.js"),
    web!("options.js"),
    web!("page.js"),
    web!("pages.css"),
    web!("pair.js"),
    web!("pairing.js"),
    web!("phone-approval.js"),
    web!("phone-confirm.js"),
    web!("phone-page.js"),
    web!("phone-pairings.js"),
    web!("phone.js"),
    web!("qr.js"),
    web!("signin.js"),
    web!("style.css"),
    web!("values.js"),
    web!("webauthn.js"),
];

pub(crate) fn router<S: Clone + Send + Sync + 'static>(
    url: &PublicUrl,
    own_sessions: bool,
) -> Router<S> {
    let client = file("client.js", client_script(url.base()));
    let mut router = Router::new().route(url.path("client.js").as_str(), client);
    // Without sessions of our own, nobody is known to be logged in.
    for (route, (name, text)) in PAGES.iter().filter(|it| it.0 != "account" || own_sessions) {
        router = router.route(url.path(route).as_str(), file(name, *text));
    }
    for (name, text) in ASSETS {
        router = router.route(url.path(&format!("assets/{name}")).as_str(), file(name, *text));
    }
    router.route_layer(CompressionLayer::new())
}

/// One plain script made of its modules: it must work from any `<script>` tag, and cannot await
/// an import before it opens its window.
fn client_script(base: &str) -> String {
    let modules = [web!("values.js"), web!("options.js"), web!("api.js"), web!("client.js")];
    let lines = modules.iter().flat_map(|(_, text)| text.lines());
    let code: Vec<&str> = lines
        .filter(|line| !line.starts_with("import "))
        .map(|line| line.strip_prefix("export ").unwrap_or(line))
        .collect();
    let code = code.join("\n");
    format!("(() => {{\n\"use strict\";\n{code}\ninstall(\"{base}\");\n}})();\n")
}

fn file<S: Clone + Send + Sync + 'static>(
    name: &str,
    text: impl AsRef<str> + Into<Bytes>,
) -> MethodRouter<S> {
    let content_type = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        _ => "text/javascript; charset=utf-8",
    };
    // Weak, because the same tag goes out with and without compression.
    let tag = format!("W/\"{}\"", TokenHash::of(text.as_ref()));
    let bytes = text.into();
    get(async move |request: HeaderMap| -> Response {
        let headers = [
            ("content-type", content_type),
            ("etag", &tag),
            ("cache-control", "no-cache"),
            ("content-security-policy", POLICY),
            ("x-frame-options", "DENY"),
            ("referrer-policy", "no-referrer"),
            // Cuts the handle that the opening page has on the dialog's window.
            ("cross-origin-opener-policy", "same-origin"),
        ];
        match request.get(header::IF_NONE_MATCH) {
            Some(known) if known == &tag => (StatusCode::NOT_MODIFIED, headers).into_response(),
            _ => (headers, bytes).into_response(),
        }
    })
}

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct QrRequest {
    link: String,
}

/// Encodes a link for the hosted dialog, which then needs no QR library of its own.
pub(crate) async fn qr(
    State(settings): State<Arc<Settings>>,
    Body(request): Body<QrRequest>,
) -> Result<Json<Value>, Error> {
    let link = request.link.parse::<Link>();
    let link = link.map_err(|error| Error::invalid(format!("The link is refused: {error}.")))?;
    if link.origin != settings.url.origin {
        return Err(Error::invalid("The link is for another origin."));
    }
    let code = QrCode::with_error_correction_level(&request.link, EcLevel::M)
        .map_err(|_| Error::invalid("The link is too long for a QR code."))?;
    let text = code.to_debug_str('1', '0');
    let rows: Vec<&str> = text.lines().collect();
    Ok(Json(json!({"status": "encoded", "rows": rows})))
}
