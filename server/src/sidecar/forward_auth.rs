//! Answering a proxy that asks whether to let a request through.

use std::sync::Arc;

use axum::{
    extract::State,
    http::{HeaderMap, HeaderName, HeaderValue, StatusCode, header},
    response::{AppendHeaders, IntoResponse, Response},
};
use crosslogin_protocol::{Address, ErrorCode, message::Account};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use url::form_urlencoded;

use super::proxy_mistake::ProxyMistake;
use crate::{
    authority::{Identity, SessionRecord},
    error::Error,
    hosts::{Answer, Hosts, Visit},
    public_url::PublicUrl,
};

/// What is percent-encoded, besides all that is not ASCII. A comma would split a list of groups.
const ESCAPED: &AsciiSet = &CONTROLS.add(b'%').add(b',');
/// Encoded. A longer one would leave the request for the sign-in page no room for its headers.
const LONGEST_RETURN: usize = 24 * 1024;

/// The request that a proxy holds, as its headers describe it.
struct Held<'a> {
    /// `None` if the proxy does not say.
    authority: Option<&'a [u8]>,
    address: Option<&'a str>,
    method: Option<&'a str>,
    /// The authority in the headers that the other forward-auth route reads.
    other_authority: Option<&'a [u8]>,
    /// Why a request that seems to be for the public origin may be for another host.
    lost_host: Option<ProxyMistake>,
    headers: &'a HeaderMap,
}

enum Verdict {
    Pass(Response),
    /// Where a page load is sent, and a cookie to set on the way.
    Refer(String, Option<String>),
}

/// nginx takes nothing but 2xx, 401 and 403 from here, so its own configuration does the redirect.
pub(crate) async fn nginx(
    State(hosts): State<Arc<Hosts>>,
    headers: HeaderMap,
) -> Result<Response, Error> {
    let (authority, address) = split(&headers, "x-original-url");
    let held = Held {
        authority,
        address,
        method: text(&headers, "x-original-method"),
        // Any proxy may send X-Forwarded-Host, but only a forward-auth request has X-Forwarded-Uri.
        other_authority: headers.get("x-forwarded-uri").and(forwarded_host(&headers)),
        lost_host: authority.map_or_else(|| ProxyMistake::without_host(&headers), |_| None),
        headers: &headers,
    };
    Ok(match judge(&hosts, &held).await? {
        Verdict::Pass(passed) => passed,
        Verdict::Refer(location, cookie) => {
            let page_load = held.is_page_load().then_some([("crosslogin-page-load", "1")]);
            (referral(location, cookie), page_load, Error::of(ErrorCode::NoSession)).into_response()
        }
    })
}

/// Caddy and Traefik pass any other reply than a 2xx on to the client.
pub(crate) async fn forward(
    State(hosts): State<Arc<Hosts>>,
    headers: HeaderMap,
) -> Result<Response, Error> {
    let authority = forwarded_host(&headers);
    let held = Held {
        authority,
        address: split(&headers, "x-forwarded-uri").1,
        method: text(&headers, "x-forwarded-method"),
        other_authority: split(&headers, "x-original-url").0,
        lost_host: match authority {
            Some(authority) => ProxyMistake::with_forwarded_host(authority, &headers),
            None => ProxyMistake::without_host(&headers),
        },
        headers: &headers,
    };
    match judge(&hosts, &held).await? {
        Verdict::Pass(passed) => Ok(passed),
        Verdict::Refer(..) if !held.is_page_load() => Err(Error::of(ErrorCode::NoSession)),
        Verdict::Refer(location, cookie) => {
            Ok((StatusCode::FOUND, referral(location, cookie)).into_response())
        }
    }
}

/// Decides about a request, unless the proxy has left in doubt which host's rules apply.
async fn judge(hosts: &Hosts, held: &Held<'_>) -> Result<Verdict, Error> {
    let host = held.authority.map(host_name);
    let has_two_hosts = held.other_authority.is_some_and(|other| Some(host_name(other)) != host);
    let other = host.filter(|host| host != hosts.settings.url.domain());
    if let (None, Some(mistake)) = (&other, held.lost_host) {
        Box::pin(mistake.refuse_if_hosts_are_listed(hosts)).await?;
    }
    let verdict = judge_at(hosts, other, held).await?;
    if has_two_hosts && matches!(verdict, Verdict::Pass(_)) {
        Box::pin(ProxyMistake::WrongRoute.refuse_if_hosts_are_listed(hosts)).await?;
    }
    Ok(verdict)
}

async fn judge_at(hosts: &Hosts, other: Option<String>, held: &Held<'_>) -> Result<Verdict, Error> {
    let (settings, headers) = (&hosts.settings, held.headers);
    let admit = |it: Arc<SessionRecord>| Verdict::Pass(allow(&it.grant.identity, it.groups()));
    let answer = match &other {
        Some(host) => {
            let (address, is_page_load) = (held.address.unwrap_or("/"), held.is_page_load());
            // Boxed, so that the one host's checks do not carry room for it.
            Box::pin(hosts.answer(&Visit { host, address, is_page_load, headers })).await?
        }
        None => Answer::Alone,
    };
    let (location, cookie) = match answer {
        Answer::Admit(session) => return Ok(admit(session)),
        Answer::Unlisted(page) => return Ok(Verdict::Refer(page, None)),
        Answer::Refer { location, cookie } => (location, cookie),
        Answer::Alone => match hosts.sessions.current(headers).await? {
            Some(session) => return Ok(admit(session)),
            None => (sign_in_page(&settings.url, held.address, other.is_some()), None),
        },
    };
    // A browser sends no cookie with one.
    let is_preflight = held.method == Some("OPTIONS")
        && headers.contains_key(header::ORIGIN)
        && headers.contains_key(header::ACCESS_CONTROL_REQUEST_METHOD);
    Ok(match is_preflight && settings.allow_preflight {
        true => {
            Verdict::Pass(allow(&Account { id: String::new(), name: String::new() }.into(), []))
        }
        false => Verdict::Refer(location, cookie),
    })
}

fn referral(location: String, cookie: Option<String>) -> AppendHeaders<Vec<(HeaderName, String)>> {
    let cookie = cookie.map(|it| (header::SET_COOKIE, it));
    AppendHeaders([(header::LOCATION, location)].into_iter().chain(cookie).collect())
}

/// Every header is sent, even empty, so that the proxy overwrites one that a client made up.
fn allow<'a>(identity: &Identity, groups: impl IntoIterator<Item = &'a String>) -> Response {
    let name = &identity.account.name;
    let groups: Vec<String> = groups.into_iter().map(|group| encode(group)).collect();
    [
        ("remote-id", encode(&identity.account.id)),
        ("remote-user", encode(name)),
        ("remote-name", encode(identity.display_name.as_ref().unwrap_or(name))),
        ("remote-email", encode(identity.email.as_deref().unwrap_or_default())),
        ("remote-groups", groups.join(",")),
    ]
    .into_response()
}

/// Whoever reads a header drops the spaces around a value, and would take " admin" for "admin".
fn encode(text: &str) -> String {
    let mut text = utf8_percent_encode(text, ESCAPED).to_string();
    if text.ends_with(' ') {
        text.replace_range(text.len() - 1.., "%20");
    }
    text.strip_prefix(' ').map(|rest| format!("%20{rest}")).unwrap_or(text)
}

/// `address` is only a path and a query, so no header can lead off the origin.
pub(crate) fn sign_in_page(url: &PublicUrl, address: Option<&str>, is_unlisted: bool) -> String {
    let encode =
        |it: Address| String::from_iter(form_urlencoded::byte_serialize(it.to_string().as_bytes()));
    let address = address.and_then(|it| it.parse().ok()).map(encode);
    let back = address.filter(|it| it.len() <= LONGEST_RETURN).map(|it| format!("return={it}"));
    let query = Vec::from_iter(back.into_iter().chain(is_unlisted.then(|| "unlisted".into())));
    let mut page = url.origin.url(&url.path("signin"));
    page.set_query((!query.is_empty()).then(|| query.join("&")).as_deref());
    page.into()
}

impl Held<'_> {
    fn is_page_load(&self) -> bool {
        is_page_load(self.method, self.headers)
    }
}

/// Returns whether a request is a browser's navigation, which may be redirected to the sign-in page.
/// A script that is redirected would get that page as if it were the data that it asked for.
pub(crate) fn is_page_load(method: Option<&str>, headers: &HeaderMap) -> bool {
    let is_for_a_page = match text(headers, "sec-fetch-dest") {
        None | Some("document") => true,
        // As a service worker passes one on.
        Some("empty") => text(headers, "sec-fetch-mode") == Some("navigate"),
        Some(_) => false,
    };
    is_for_a_page
        && matches!(method, None | Some("GET" | "HEAD"))
        && !headers.contains_key("x-requested-with")
        && text(headers, "accept").is_some_and(|accept| accept.contains("text/html"))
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

/// A URL's authority, if it has one, and the rest. In bytes, so that no odd path can hide the host.
fn split<'a>(headers: &'a HeaderMap, name: &str) -> (Option<&'a [u8]>, Option<&'a str>) {
    let Some(url) = headers.get(name).map(HeaderValue::as_bytes) else { return (None, None) };
    let schemes = [b"https://".as_slice(), b"http://"];
    let Some(rest) = schemes.iter().find_map(|it| url.strip_prefix(*it)) else {
        return (None, str::from_utf8(url).ok());
    };
    let end = rest.iter().position(|it| b"/?".contains(it)).unwrap_or(rest.len());
    (Some(&rest[..end]), str::from_utf8(&rest[end..]).ok())
}

fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name).map(HeaderValue::as_bytes).and_then(|bytes| str::from_utf8(bytes).ok())
}
