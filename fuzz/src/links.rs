//! The login link, as an app gets it from a camera or a paste.

use crosslogin_protocol::Link;
use serde_json::{Value, json};
use url::{Url, form_urlencoded};

use crate::{node::ask, urls};

pub(crate) fn check(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    let link = text.parse::<Link>().ok();
    let ours = json!(link.as_ref().map(described));
    let theirs = ask("link", json!(text));
    if ours != theirs {
        assert!(!libraries_agree(urls::trim_pasted(&text)), "{text:?}\n{ours}\n{theirs}");
        // The two URL libraries may disagree on an origin only for an internationalised domain
        // name.
        if text.is_ascii() && !ours.is_null() && !theirs.is_null() {
            assert_eq!(ours["origin"], theirs["origin"], "{text:?}");
        }
    }
    let Some(link) = link else { return };
    let written = link.to_string();
    let origin = link.origin.to_string();
    assert_eq!(written.parse().as_ref(), Ok(&link), "{text:?}");
    if origin.contains("xn--") && !urls::parsers_agree(&origin) {
        return;
    }
    assert_eq!(ask("link", json!(written)), ours, "{written}");
    urls::assert_is_login_origin(&origin);
    urls::assert_stays_on(&origin, link.login.as_str());
    urls::assert_stays_on(&origin, link.approve.as_str());
}

fn libraries_agree(link: &str) -> bool {
    let url = Url::parse(link).ok();
    let fragment = url.as_ref().and_then(Url::fragment).unwrap_or_default();
    let mut paths = form_urlencoded::parse(fragment.as_bytes()).filter(|(key, _)| key == "a");
    urls::parsers_agree(link) && paths.all(|(_, path)| urls::parsers_agree_on_path(&path))
}

fn described(link: &Link) -> Value {
    json!({
        "origin": link.origin, "login": link.login, "approve": link.approve,
        "sessionId": link.session_id, "name": link.name.as_ref().map(|name| name.as_str()),
        "proofs": link.proofs, "written": link.to_string(),
    })
}
