//! Node's URL parser as a judge. It shares no code with the `url` crate.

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

/// Where the two libraries differ, our code on top of them cannot be expected to agree.
pub(crate) fn parsers_agree(url: &str) -> bool {
    ask("resolve", json!({"address": url}))["href"] == json!(Url::parse(url).ok().map(String::from))
}

/// Whatever does not start as a path is refused before either parser sees it.
pub(crate) fn parsers_agree_on_path(path: &str) -> bool {
    !path.starts_with('/') || parsers_agree(&format!("https://shop.example{path}"))
}

/// The same, for the readers of a form.
pub(crate) fn form_readers_agree(form: &str) -> bool {
    ask("form", json!(form)) == json!(Vec::from_iter(form_urlencoded::parse(form.as_bytes())))
}

/// Without what pasting leaves around it.
pub(crate) fn trim_pasted(text: &str) -> &str {
    text.trim_matches(|edge: char| edge.is_whitespace() || "<>\"\u{200b}\u{feff}".contains(edge))
}

/// By the protocol's rule, and the judge's reading.
pub(crate) fn assert_is_login_origin(origin: &str) {
    let url = resolved("/", origin);
    let is_local = url["hostname"].as_str().unwrap().rsplit('.').next() == Some("localhost");
    assert_eq!(url["origin"], origin);
    assert!(url["protocol"] == "https:" || (url["protocol"] == "http:" && is_local), "{origin}");
}
