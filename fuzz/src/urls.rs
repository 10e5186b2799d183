//! Node's URL parser as a test oracle. It shares no code with the `url` crate.

use serde_json::{Value, json};
use url::{Url, form_urlencoded};

use crate::node::ask;

/// The parts of the URL at which a browser arrives from the page `base`, or null.
pub(crate) fn resolved(address: &str, base: &str) -> Value {
    ask("resolve", json!({"address": address, "base": base}))
}

pub(crate) fn assert_stays_on(origin: &str, address: &str) {
    let destination = resolved(address, &format!("{origin}/deep/page"));
    assert_eq!(destination["origin"], origin, "{address:?} leaves its origin");
}

/// Whether the two URL libraries agree. Where they differ, the code on top of them cannot be
/// expected to agree.
pub(crate) fn parsers_agree(url: &str) -> bool {
    ask("resolve", json!({"address": url}))["href"] == json!(Url::parse(url).ok().map(String::from))
}

/// Whether the libraries agree on a path. Text without a leading slash is refused before either
/// parser sees it.
pub(crate) fn parsers_agree_on_path(path: &str) -> bool {
    !path.starts_with('/') || parsers_agree(&format!("https://shop.example{path}"))
}

/// Whether the two parsers of form encoding agree.
pub(crate) fn form_readers_agree(form: &str) -> bool {
    ask("form", json!(form)) == json!(Vec::from_iter(form_urlencoded::parse(form.as_bytes())))
}

/// Removes the characters that pasting leaves around a text.
pub(crate) fn trim_pasted(text: &str) -> &str {
    text.trim_matches(|edge: char| edge.is_whitespace() || "<>\"\u{200b}\u{feff}".contains(edge))
}

/// Asserts that a login may run on `origin`, as Node parses it (`docs/protocol.md`,
/// "Origins and paths").
pub(crate) fn assert_is_login_origin(origin: &str) {
    let url = resolved("/", origin);
    let is_local = url["hostname"].as_str().unwrap().rsplit('.').next() == Some("localhost");
    assert_eq!(url["origin"], origin);
    assert!(url["protocol"] == "https:" || (url["protocol"] == "http:" && is_local), "{origin}");
}
