//! The published test vectors. e2e/browser/vectors.spec.js checks the JavaScript roles against them.

use crosslogin_protocol::{
    Address, AddressCode, ClaimToken, Digits, Link, SameOriginPath, pairing::Pairing,
};
use serde_json::{Value, json};

fn vectors(name: &str) -> Vec<Value> {
    let all: Value = serde_json::from_str(include_str!("../../../docs/test-vectors.json")).unwrap();
    all[name].as_array().filter(|it| !it.is_empty()).unwrap().clone()
}

fn parse<T: std::str::FromStr>(text: &Value) -> Option<T> {
    text.as_str().unwrap().parse().ok()
}

#[test]
fn session_ids_paths_and_digits_are_as_published() {
    for it in vectors("session_ids") {
        let token: ClaimToken = serde_json::from_value(it["claim_token"].clone()).unwrap();
        assert_eq!(json!(token.session_id()), it["session_id"]);
    }
    for it in vectors("paths") {
        assert_eq!(json!(parse::<SameOriginPath>(&it["text"])), it["path"], "{it}");
        assert_eq!(json!(parse::<Address>(&it["text"])), it["address"], "{it}");
    }
    for it in vectors("digits") {
        assert_eq!(json!(Digits::typed(it["typed"].as_str().unwrap()).ok()), it["digits"], "{it}");
    }
}

#[test]
fn links_and_pairing_proofs_are_as_published() {
    for it in vectors("links") {
        let link = parse::<Link>(&it["text"]);
        let fields = link.as_ref().map(|it| json!({
            "origin": it.origin, "login": it.login, "approve": it.approve, "session_id": it.session_id,
            "name": it.name.as_ref().map(|name| name.as_str()),
        }));
        assert_eq!(json!(fields), it["link"], "{it}");
        assert!(it["canonical"] != true || link.unwrap().to_string() == it["text"]);
    }
    for it in vectors("pairings") {
        let (pairing, link) =
            (parse::<Pairing>(&it["code"]).unwrap(), parse::<Link>(&it["link"]).unwrap());
        assert_eq!((json!(pairing), json!(pairing.id())), (it["code"].clone(), it["id"].clone()));
        assert_eq!(json!(pairing.browser_proof(&link)), it["browser_proof"]);
        assert_eq!(json!(pairing.app_proof(&link.origin, link.session_id)), it["app_proof"]);
    }
}

#[test]
fn typed_addresses_are_read_as_published() {
    for it in vectors("address_codes") {
        let code = AddressCode::typed(it["typed"].as_str().unwrap());
        assert_eq!(json!(code.map(|it| it.to_string())), it["code"], "{it}");
    }
}
