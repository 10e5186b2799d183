//! Answering a proxy that asks whether to let a request through.

use std::sync::Arc;

use axum::{
    extract::State,
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use crosslogin_protocol::{Address, ErrorCode, message::Account};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use url::form_urlencoded;

use crate::{authority::Identity, error::Error, public_url::PublicUrl, sessions::Sessions};

/// What is percent-encoded, besides all that is not ASCII. A comma would split a list of groups.
const ESCAPED: &AsciiSet = &CONTROLS.add(b'%').add(b',');
/// Encoded. A longer one would leave the request for the sign-in page no room for its headers.
const LONGEST_RETURN: usize = 24 * 1024;

/// nginx takes nothing but 2xx, 401 and 403 from here, so its own configuration does the redirect.
pub(crate) async fn nginx(
    State(sessions): State<Arc<Sessions>>,
    headers: HeaderMap,
) -> Result<Response, Error> {
    if let Some(passed) = pass(&sessions, &headers, "x-original-method").await? {
        return Ok(passed);
    }
    let location = sign_in_page(&sessions.settings.url, text(&headers, "x-original-url"));
    let page_load =
        is_page_load(&headers, "x-original-method").then_some([("crosslogin-page-load", "1")]);
    Ok(([(header::LOCATION, location)], page_load, Error::of(ErrorCode::NoSession)).into_response())
}

/// Caddy and Traefik pass any other reply than a 2xx on to the client.
pub(crate) async fn forward(
    State(sessions): State<Arc<Sessions>>,
    headers: HeaderMap,
) -> Result<Response, Error> {
    if let Some(passed) = pass(&sessions, &headers, "x-forwarded-method").await? {
        return Ok(passed);
    }
    if !is_page_load(&headers, "x-forwarded-method") {
        return Err(Error::of(ErrorCode::NoSession));
    }
    let location = sign_in_page(&sessions.settings.url, text(&headers, "x-forwarded-uri"));
    Ok((StatusCode::FOUND, [(header::LOCATION, location)]).into_response())
}

async fn pass(
    sessions: &Sessions,
    headers: &HeaderMap,
    method_header: &str,
) -> Result<Option<Response>, Error> {
    if let Some(session) = sessions.current(headers).await? {
        return Ok(Some(allow(&session.grant.identity, session.groups())));
    }
    // A browser sends no cookie with one.
    let is_preflight = text(headers, method_header) == Some("OPTIONS")
        && headers.contains_key(header::ORIGIN)
        && headers.contains_key(header::ACCESS_CONTROL_REQUEST_METHOD);
    let nobody = || allow(&Account { id: String::new(), name: String::new() }.into(), []);
    Ok((is_preflight && sessions.settings.allow_preflight).then(nobody))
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

/// Only the path and query of `original` are kept, so no header can lead off the origin.
fn sign_in_page(url: &PublicUrl, original: Option<&str>) -> String {
    let page = url.origin.url(&url.path("signin"));
    let address = original.and_then(|original| {
        let after_scheme = ["https://", "http://"].iter().find_map(|it| original.strip_prefix(it));
        let path = after_scheme.map_or(Some(original), |rest| rest.find('/').map(|at| &rest[at..]));
        path?.parse::<Address>().ok()
    });
    let encode =
        |it: Address| String::from_iter(form_urlencoded::byte_serialize(it.to_string().as_bytes()));
    match address.map(encode).filter(|it| it.len() <= LONGEST_RETURN) {
        Some(encoded) => format!("{page}?return={encoded}"),
        None => page.into(),
    }
}

/// A script that is redirected gets the sign-in page as if it were the data that it asked for.
fn is_page_load(headers: &HeaderMap, method_header: &str) -> bool {
    let is_for_a_page = match text(headers, "sec-fetch-dest") {
        None | Some("document") => true,
        // As a service worker passes one on.
        Some("empty") => text(headers, "sec-fetch-mode") == Some("navigate"),
        Some(_) => false,
    };
    is_for_a_page
        && matches!(text(headers, method_header), None | Some("GET" | "HEAD"))
        && !headers.contains_key("x-requested-with")
        && text(headers, "accept").is_some_and(|accept| accept.contains("text/html"))
}

fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name).map(HeaderValue::as_bytes).and_then(|bytes| str::from_utf8(bytes).ok())
}
