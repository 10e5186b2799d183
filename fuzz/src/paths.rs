//! Same-origin paths and return paths, parsed alone and as options of the browser API.

use crosslogin_protocol::{Address, DisplayName, SameOriginPath};
use serde_json::json;

use crate::{node::ask, urls};

const ORIGIN: &str = "https://shop.example";
const OPTIONS: [&str; 7] = ["login", "claim", "approve", "finalize", "success", "failure", "name"];

pub(crate) fn check(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    let path = text.parse::<SameOriginPath>().ok();
    let address = text.parse::<Address>().ok();
    assert_eq!(json!(path), json!(address.as_ref().filter(|_| !text.contains('#'))), "{text:?}");

    let theirs = ask("path", json!(text));
    let ours = json!({"path": path, "address": address});
    let mut accepted = Vec::from_iter(address.iter().map(Address::to_string));
    if ours == theirs {
        check_as_option(&text, path.as_ref(), address.as_ref());
    } else {
        assert!(!urls::parsers_agree_on_path(&text), "{text:?}\n{ours}\n{theirs}");
        accepted.extend(theirs["address"].as_str().map(str::to_owned));
    }
    for normal in accepted {
        urls::assert_stays_on(ORIGIN, &text);
        urls::assert_stays_on(ORIGIN, &normal);
        // Node 20 can leave dot segments behind, as in `/a/.b/../c`.
        let mut segments = normal.split(['?', '#']).next().unwrap().split('/');
        if segments.any(|segment| segment == "." || segment == "..") && ours["address"] != normal {
            continue;
        }
        // A pairing proof covers a path that one side writes and the other reads.
        assert_eq!(json!(normal.parse::<Address>().ok()), normal, "{text:?}");
        assert_eq!(ask("path", json!(normal))["address"], normal, "{text:?}");
    }
}

/// Checks that JavaScript accepts an option exactly when Rust can parse the matching type.
fn check_as_option(text: &str, path: Option<&SameOriginPath>, address: Option<&Address>) {
    let key = OPTIONS[text.len() % OPTIONS.len()];
    let (value, refusal) = match key {
        "name" => (text.parse::<DisplayName>().ok().map(|name| json!(name.as_str())), "TypeError"),
        "success" | "failure" => (address.map(|address| json!(address)), "SecurityError"),
        _ => (path.map(|path| json!(path)), "SecurityError"),
    };
    let expected = value.map_or(json!({"refusal": refusal}), |value| json!({"value": value}));
    assert_eq!(ask("option", json!({"key": key, "text": text})), expected, "{key}: {text:?}");
}
