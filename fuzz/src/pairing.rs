//! Pairing codes, and the pairing proofs derived from them.

use crosslogin_protocol::{Link, Origin, pairing::Pairing};
use serde_json::{Value, json};
use url::form_urlencoded;

use crate::{node::ask, urls};

const LINK: &str =
    "https://shop.example/login#v=1&s=Zmh6rfhivXdsj8GLjp-OIAiXFIVu4jOzkCpZHQ1fKSU&a=%2Fapprove";

pub(crate) fn check(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    let pairing = text.parse::<Pairing>().ok();
    let theirs = ask("pairing", json!({"code": text, "link": LINK}));
    let ours = json!(pairing.as_ref().map(described));
    assert!(ours == theirs || !libraries_agree(&text), "{text:?}\n{ours}\n{theirs}");

    let Some(pairing) = pairing else { return };
    assert_eq!(pairing.to_string().parse().as_ref(), Ok(&pairing), "{text:?}");
    assert!(text.parse::<Link>().is_err(), "{text:?} is a link too");
    let Some(site) = pairing.site().map(Origin::to_string) else { return };
    assert_eq!(ours["proofs"] != json!([]), site == "https://shop.example", "{text:?}");
    if !site.contains("xn--") || urls::parsers_agree(&site) {
        urls::assert_is_login_origin(&site);
    }
}

fn described(pairing: &Pairing) -> Value {
    let link: Link = LINK.parse().unwrap();
    let proofs = pairing.browser_proof(&link).zip(pairing.app_proof(&link.origin, link.session_id));
    json!({"written": pairing, "id": pairing.id(), "proofs": Vec::from_iter(proofs)})
}

fn libraries_agree(code: &str) -> bool {
    let (_, form) = urls::trim_pasted(code).split_once(':').unwrap_or_default();
    let mut sites = form_urlencoded::parse(form.as_bytes()).filter(|(key, _)| key == "o");
    urls::form_readers_agree(form) && sites.all(|(_, site)| urls::parsers_agree(&site))
}
