use std::path::Path;

use crosslogin_protocol::{Address, PathError, SameOriginPath};
use proptest::prelude::*;
use serde_json::Value;
use url::Url;

/// Returns whether `text` is accepted, and asserts that neither accepted text nor its normal form
/// leaves the origin.
fn check(text: &str) -> bool {
    let Ok(address) = text.parse::<Address>() else {
        assert!(text.parse::<SameOriginPath>().is_err(), "{text:?}");
        return false;
    };
    let page = Url::parse("https://shop.example/deep/page").unwrap();
    for form in [text, &address.to_string()] {
        assert_eq!(page.join(form).unwrap().origin(), page.origin(), "{text:?}");
    }
    assert_eq!(address.to_string().parse(), Ok(address), "{text:?}");
    true
}

#[test]
fn the_known_ways_off_an_origin_are_refused() {
    let tricks = [
        "",
        "login",
        "https://evil.example",
        "//evil.example",
        r"/\evil.example",
        "/\t/evil.example",
        " /a",
        "/.//evil.example",
        "/a/%2e%2E//evil.example",
        "javascript:1",
    ];
    for text in tricks {
        assert!(!check(text), "{text:?}");
    }
}

#[test]
fn only_a_return_path_may_have_a_fragment() {
    assert_eq!("/a/../b?c#d".parse::<Address>().unwrap().to_string(), "/b?c#d");
    assert_eq!("/b#".parse::<SameOriginPath>(), Err(PathError::Fragment));
}

proptest! {
    #![proptest_config(crate::seeded(4096))]

    #[test]
    fn whatever_is_accepted_stays_on_the_origin(text in r"/?(/|\\|\.|%2e|%2F|@|:|#|\?|\t| |a|é){0,8}") {
        check(&text);
    }
}

#[test]
#[ignore = "skipped unless CROSSLOGIN_TEST_DATA names a folder with urltestdata.json"]
fn no_web_platform_test_url_leaves_the_origin() {
    let folder = std::env::var_os("CROSSLOGIN_TEST_DATA").unwrap();
    let cases = std::fs::read(Path::new(&folder).join("urltestdata.json")).unwrap();
    let cases: Vec<Value> = serde_json::from_slice(&cases).unwrap();
    let inputs = cases.iter().filter_map(|case| case["input"].as_str());
    let accepted = inputs
        .flat_map(|input| [check(input), check(&format!("/{input}"))])
        .filter(|&is_accepted| is_accepted);
    assert!(accepted.count() > 0);
}
