//! Brings a phone back to the vouch view, even if the service's login page ignores `next`.

use axum::{
    extract::Request,
    http::{Method, Uri, header},
    response::{IntoResponseParts, Redirect},
};
use crosslogin_protocol::SessionId;

const COOKIE: &str = "crosslogin-resume";
const ATTRIBUTES: &str = "Path=/; HttpOnly; SameSite=Lax";
/// In seconds, as long as the server's scan cookie lasts.
const LIFETIME: u32 = 15 * 60;

pub(crate) fn set_cookie(vouch_view: &Uri) -> impl IntoResponseParts {
    let login = vouch_view.query().and_then(|query| login_after("login=", query));
    let cookie = |login| format!("{COOKIE}={login}; {ATTRIBUTES}; Max-Age={LIFETIME}");
    login.map(|login| [(header::SET_COOKIE, cookie(login))])
}

pub(crate) fn clear_cookie() -> impl IntoResponseParts {
    [(header::SET_COOKIE, format!("{COOKIE}=; {ATTRIBUTES}; Max-Age=0"))]
}

/// Answers the first page that a phone loads after its login.
pub(crate) fn redirect_to_vouch(request: &Request, cookies: &str) -> Option<Redirect> {
    let accept = request.headers().get(header::ACCEPT)?.to_str().ok()?;
    let prefix = format!("{COOKIE}=");
    let login = cookies.split(';').find_map(|pair| login_after(&prefix, pair.trim()))?.to_string();
    // A page whose URL still has the return path, such as a second factor's, must be shown.
    let has_return_path = request.uri().to_string().contains(&login);
    (request.method() == Method::GET && accept.contains("text/html") && !has_return_path)
        .then(|| Redirect::to(&format!("/crosslogin/vouch?login={login}")))
}

fn login_after(prefix: &str, text: &str) -> Option<SessionId> {
    text.strip_prefix(prefix)?.parse().ok()
}
