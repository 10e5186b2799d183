//! The published test vectors. e2e/browser/vectors.spec.js checks the JavaScript roles against them.

use crosslogin_protocol::{
    Address, AddressCode, ClaimToken, Digits, Link, SameOriginPath, pairing::Pairing,
};
use serde_json::{Value, json};

fn vectors(name: &str) -> Vec<Value> {
    let all: Value = serde_json::from_str(include_str!("../../../docs/test-vectors.json")).unwrap();
    all[name].as_array().filter(|list| !list.is_empty()).unwrap().clone()
}

fn parse<T: std::str::FromStr>(text: &Value) -> Option<T> {
    text.as_str().unwrap().parse().ok()
}

#[test]
fn session_ids_paths_and_digits_are_as_published() {
    for vector in vectors("session_ids") {
        let token: ClaimToken = serde_json::from_value(vector["claim_token"].clone()).unwrap();
        assert_eq!(json!(token.session_id()), vector["session_id"]);
    }
    for vector in vectors("paths") {
        assert_eq!(json!(parse::<SameOriginPath>(&vector["text"])), vector["path"], "{vector}");
        assert_eq!(json!(parse::<Address>(&vector["text"])), vector["address"], "{vector}");
    }
    for vector in vectors("digits") {
        assert_eq!(
            json!(Digits::typed(vector["typed"].as_str().unwrap()).ok()),
            vector["digits"],
            "{vector}"
        );
    }
}

#[test]
fn login_links_and_pairing_proofs_are_as_published() {
    for vector in vectors("links") {
        let link = parse::<Link>(&vector["text"]);
        let fields = link.as_ref().map(|link| json!({
            "origin": link.origin, "login": link.login, "approve": link.approve, "session_id": link.session_id,
            "name": link.name.as_ref().map(|name| name.as_str()),
        }));
        assert_eq!(json!(fields), vector["link"], "{vector}");
        assert!(vector["canonical"] != true || link.unwrap().to_string() == vector["text"]);
    }
    for vector in vectors("pairings") {
        let pairing = parse::<Pairing>(&vector["code"]).unwrap();
        let link = parse::<Link>(&vector["link"]).unwrap();
        assert_eq!(
            (json!(pairing), json!(pairing.id())),
            (vector["code"].clone(), vector["id"].clone())
        );
        assert_eq!(json!(pairing.browser_proof(&link)), vector["browser_proof"]);
        assert_eq!(json!(pairing.app_proof(&link.origin, link.session_id)), vector["app_proof"]);
    }
}

#[test]
fn typed_verification_codes_are_read_as_published() {
    for vector in vectors("address_codes") {
        let code = AddressCode::typed(vector["typed"].as_str().unwrap());
        assert_eq!(json!(code.map(|code| code.to_string())), vector["code"], "{vector}");
    }
}
