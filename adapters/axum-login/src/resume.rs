//! Brings a phone back to the vouch view, where the service's login page drops its `next` parameter.

use axum::{
    extract::Request,
    http::{Method, Uri, header},
    response::{IntoResponseParts, Redirect},
};
use crosslogin_protocol::SessionId;

use crate::private_api::browser_headers;

const COOKIE: &str = "crosslogin-resume";
const ATTRIBUTES: &str = "Path=/; HttpOnly; SameSite=Lax";
/// In seconds, as long as the server's scan cookie lasts.
const LIFETIME: u32 = 15 * 60;

pub(crate) fn remember(vouch_view: &Uri) -> impl IntoResponseParts {
    let login = vouch_view.query().and_then(|query| login_after("login=", query));
    let cookie = |login| format!("{COOKIE}={login}; {ATTRIBUTES}; Max-Age={LIFETIME}");
    login.map(|login| [(header::SET_COOKIE, cookie(login))])
}

pub(crate) fn forget() -> impl IntoResponseParts {
    [(header::SET_COOKIE, format!("{COOKIE}=; {ATTRIBUTES}; Max-Age=0"))]
}

/// Answers the first page that a phone loads after its login.
pub(crate) fn redirect_to_vouch(request: &Request) -> Option<Redirect> {
    let accept = request.headers().get(header::ACCEPT)?.to_str().ok()?;
    let cookies = browser_headers(request.headers()).remove("cookie")?;
    let prefix = format!("{COOKIE}=");
    let login = cookies.split(';').find_map(|pair| login_after(&prefix, pair.trim()))?.to_string();
    // A URL that names the login is still on its way there, as through a second factor.
    let is_on_its_way = request.uri().to_string().contains(&login);
    (request.method() == Method::GET && accept.contains("text/html") && !is_on_its_way)
        .then(|| Redirect::to(&format!("/crosslogin/vouch?login={login}")))
}

fn login_after(prefix: &str, text: &str) -> Option<SessionId> {
    text.strip_prefix(prefix)?.parse().ok()
}
