//! Forward auth: a reverse proxy asks whether to let a request through. See `docs/forward-auth.md`.

use std::sync::Arc;

use axum::{
    extract::State,
    http::{HeaderMap, HeaderName, HeaderValue, StatusCode, header},
    response::{AppendHeaders, IntoResponse, Response},
};
use crosslogin_protocol::{Address, ErrorCode};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use url::form_urlencoded;

use super::proxy_mistake::ProxyMistake;
use crate::{
    authority::SessionRecord,
    error::{Error, Reason},
    hosts::{HostAnswer, HostRequest, Hosts},
    http::{Navigation, header_text},
    settings::PublicUrl,
};

/// The ASCII characters that header values percent-encode. A comma would split a list of groups.
const ESCAPED: &AsciiSet = &CONTROLS.add(b'%').add(b',');
/// The longest return path, once encoded. A longer path would leave the request for the sign-in
/// page no room for its headers.
const LONGEST_RETURN: usize = 24 * 1024;

/// Tells the shipped nginx file to redirect.
const PAGE_LOAD: [(&str, &str); 1] = [("crosslogin-page-load", "1")];

/// The request that the proxy asks about, as the proxy's headers describe it.
struct OriginalRequest<'a> {
    /// The host and port, or `None` if the proxy names no host.
    authority: Option<&'a [u8]>,
    /// The path and query.
    path: Option<&'a str>,
    method: Option<&'a str>,
    /// The authority in the headers that the other forward-auth route reads.
    other_authority: Option<&'a [u8]>,
    /// Why a request that seems to be for the public origin may be for another host.
    lost_host: Option<ProxyMistake>,
    headers: &'a HeaderMap,
}

enum Decision {
    Pass(Response),
    /// There is no session. `location` is where a browser can get one.
    LogIn {
        location: String,
        cookie: Option<String>,
        is_navigation: bool,
    },
    /// The account may not open the path. The value is the URL of the page that says so.
    Forbid(String),
}

/// Answers nginx's `auth_request`. nginx accepts only 2xx, 401 and 403 from that request, so its own
/// configuration makes the redirect.
pub(crate) async fn nginx(
    State(hosts): State<Arc<Hosts>>,
    headers: HeaderMap,
) -> Result<Response, Error> {
    let (authority, path) = split_url(&headers, "x-original-url");
    let request = OriginalRequest {
        authority,
        path,
        method: header_text(&headers, "x-original-method"),
        // Any proxy may send X-Forwarded-Host, but only a forward-auth request has X-Forwarded-Uri.
        other_authority: headers.get("x-forwarded-uri").and(forwarded_host(&headers)),
        lost_host: ProxyMistake::without_host(&headers).filter(|_| authority.is_none()),
        headers: &headers,
    };
    Ok(match decide(&hosts, &request).await? {
        Decision::Pass(passed) => passed,
        Decision::LogIn { location, cookie, is_navigation } => {
            let page_load = is_navigation.then_some(PAGE_LOAD);
            (redirect_headers(location, cookie), page_load, Error::of(ErrorCode::NoSession))
                .into_response()
        }
        Decision::Forbid(page) if request.shows_a_page() => {
            (StatusCode::UNAUTHORIZED, redirect_headers(page, None), PAGE_LOAD).into_response()
        }
        Decision::Forbid(_) => return Err(forbidden()),
    })
}

/// Answers Caddy and Traefik, which pass every reply except a 2xx on to the client.
pub(crate) async fn forward(
    State(hosts): State<Arc<Hosts>>,
    headers: HeaderMap,
) -> Result<Response, Error> {
    let authority = forwarded_host(&headers);
    let request = OriginalRequest {
        authority,
        path: split_url(&headers, "x-forwarded-uri").1,
        method: header_text(&headers, "x-forwarded-method"),
        other_authority: split_url(&headers, "x-original-url").0,
        lost_host: match authority {
            Some(authority) => ProxyMistake::with_forwarded_host(authority, &headers),
            None => ProxyMistake::without_host(&headers),
        },
        headers: &headers,
    };
    match decide(&hosts, &request).await? {
        Decision::Pass(passed) => Ok(passed),
        Decision::LogIn { is_navigation: false, .. } => Err(Error::of(ErrorCode::NoSession)),
        Decision::LogIn { location, cookie, .. } => {
            Ok((StatusCode::FOUND, redirect_headers(location, cookie)).into_response())
        }
        Decision::Forbid(page) if request.shows_a_page() => {
            Ok((StatusCode::FOUND, redirect_headers(page, None)).into_response())
        }
        Decision::Forbid(_) => Err(forbidden()),
    }
}

fn forbidden() -> Error {
    Error::from(Reason::NotAdmitted).with_status(StatusCode::FORBIDDEN)
}

/// Decides about a request, unless the proxy has left in doubt which host's rules apply.
async fn decide(hosts: &Hosts, request: &OriginalRequest<'_>) -> Result<Decision, Error> {
    let host = request.authority.map(host_name);
    let has_two_hosts = request.other_authority.is_some_and(|other| Some(host_name(other)) != host);
    let further_host = host.filter(|host| host != hosts.settings.url.domain());
    if let (None, Some(mistake)) = (&further_host, request.lost_host) {
        Box::pin(mistake.refuse_if_hosts_are_listed(hosts)).await?;
    }
    let decision = decide_at(hosts, further_host, request).await?;
    if has_two_hosts && matches!(decision, Decision::Pass(_)) {
        Box::pin(ProxyMistake::WrongRoute.refuse_if_hosts_are_listed(hosts)).await?;
    }
    Ok(decision)
}

/// Decides about a request for `further_host`, or for the public origin if that is `None`.
async fn decide_at(
    hosts: &Hosts,
    further_host: Option<String>,
    request: &OriginalRequest<'_>,
) -> Result<Decision, Error> {
    let settings = &hosts.settings;
    let headers = request.headers;
    let admit = |session: Arc<SessionRecord>| Decision::Pass(allow(Some(&session)));
    let navigation = Navigation::of(request.method, headers);
    let answer = match &further_host {
        Some(host) => {
            let request = HostRequest { host, address: request.path, navigation, headers };
            // This future is large. Boxing it keeps the checks for the public origin small.
            Box::pin(hosts.answer(&request)).await?
        }
        None => HostAnswer::NoHostsListed,
    };
    let to_page = |location| Decision::LogIn {
        location,
        cookie: None,
        is_navigation: request.shows_a_page(),
    };
    let refusal = match answer {
        HostAnswer::Admit(session) => return Ok(admit(session)),
        HostAnswer::Forbidden(page) => return Ok(Decision::Forbid(page)),
        HostAnswer::Unclear(unclear) => return Err(ProxyMistake::Path(unclear).refusal()),
        HostAnswer::Unlisted(page) => return Ok(to_page(page)),
        HostAnswer::Redirect { location, cookie } => {
            Decision::LogIn { location, cookie, is_navigation: navigation != Navigation::None }
        }
        HostAnswer::NoHostsListed => match hosts.sessions.current_for_service(headers).await? {
            Some(session) => return Ok(admit(session)),
            None if navigation == Navigation::Form => to_page(hosts.form_not_sent(None, headers)),
            None => to_page(sign_in_page(&settings.url, request.path, further_host.is_some())),
        },
    };
    // A browser sends no cookie with a CORS preflight.
    let is_preflight = request.method == Some("OPTIONS")
        && headers.contains_key(header::ORIGIN)
        && headers.contains_key(header::ACCESS_CONTROL_REQUEST_METHOD);
    Ok(match is_preflight && settings.allow_preflight {
        true => Decision::Pass(allow(None)),
        false => refusal,
    })
}

fn redirect_headers(
    location: String,
    cookie: Option<String>,
) -> AppendHeaders<Vec<(HeaderName, String)>> {
    let cookie = cookie.map(|line| (header::SET_COOKIE, line));
    AppendHeaders([(header::LOCATION, location)].into_iter().chain(cookie).collect())
}

/// Builds the 200 reply. Empty headers are sent too, so that the proxy overwrites a forged header.
fn allow(session: Option<&SessionRecord>) -> Response {
    let [id, user, name, email, groups, acr] = session.map_or_else(Default::default, |session| {
        let account = session.account();
        let display_name = session.full_name().display_name;
        [
            encode(&account.id),
            encode(&account.name),
            encode(display_name.as_ref().unwrap_or(&account.name)),
            encode(session.grant.identity.email.as_deref().unwrap_or_default()),
            Vec::from_iter(session.groups().map(|group| encode(group))).join(","),
            session.grant.acr().as_str().to_owned(),
        ]
    });
    [
        ("remote-id", id),
        ("remote-user", user),
        ("remote-name", name),
        ("remote-email", email),
        ("remote-groups", groups),
        ("remote-acr", acr),
    ]
    .into_response()
}

/// Percent-encodes a header value. That includes a space at either end, because HTTP parsers drop
/// such spaces and would take " admin" for "admin".
fn encode(text: &str) -> String {
    let mut text = utf8_percent_encode(text, ESCAPED).to_string();
    if text.ends_with(' ') {
        text.replace_range(text.len() - 1.., "%20");
    }
    text.strip_prefix(' ').map(|rest| format!("%20{rest}")).unwrap_or(text)
}

/// Returns the sign-in page's URL. The return path must parse as a same-origin path, so no header
/// can cause an open redirect.
pub(crate) fn sign_in_page(url: &PublicUrl, path: Option<&str>, is_unlisted: bool) -> String {
    let encode = |path: Address| {
        String::from_iter(form_urlencoded::byte_serialize(path.to_string().as_bytes()))
    };
    let path = path.and_then(|path| path.parse().ok()).map(encode);
    let back =
        path.filter(|path| path.len() <= LONGEST_RETURN).map(|path| format!("return={path}"));
    let query = Vec::from_iter(back.into_iter().chain(is_unlisted.then(|| "unlisted".into())));
    let mut page = url.origin.url(&url.path("signin"));
    page.set_query((!query.is_empty()).then(|| query.join("&")).as_deref());
    page.into()
}

impl OriginalRequest<'_> {
    /// Returns whether the browser would show one of the server's pages, which refuse to be framed.
    fn shows_a_page(&self) -> bool {
        matches!(Navigation::of(self.method, self.headers), Navigation::PageLoad | Navigation::Form)
    }
}

/// Returns the host in lower case and without its port, which proxies often drop.
fn host_name(authority: &[u8]) -> String {
    let authority = String::from_utf8_lossy(authority.trim_ascii());
    let is_port = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let with_port = authority.rsplit_once(':').filter(|(_, port)| is_port(port));
    with_port.map_or(&*authority, |(host, _)| host).to_ascii_lowercase()
}

/// Returns `X-Forwarded-Host`. Several values become a comma, which matches no host: whichever
/// value counted, some proxy would let a client supply that value.
fn forwarded_host(headers: &HeaderMap) -> Option<&[u8]> {
    headers.get_all("x-forwarded-host").iter().map(HeaderValue::as_bytes).reduce(|_, _| b",")
}

/// Splits the URL in a header into its authority, if any, and its path and query. This works on
/// bytes, so that a path that is not UTF-8 cannot hide the host.
fn split_url<'a>(headers: &'a HeaderMap, name: &str) -> (Option<&'a [u8]>, Option<&'a str>) {
    let Some(url) = headers.get(name).map(HeaderValue::as_bytes) else { return (None, None) };
    let schemes = [b"https://".as_slice(), b"http://"];
    let Some(rest) = schemes.iter().find_map(|scheme| url.strip_prefix(*scheme)) else {
        return (None, str::from_utf8(url).ok());
    };
    let end = rest.iter().position(|byte| b"/?".contains(byte)).unwrap_or(rest.len());
    (Some(&rest[..end]), str::from_utf8(&rest[end..]).ok())
}
