use crosslogin_protocol::{
    ApproveToken, ClaimToken, Digits,
    exchange::{Answer, Fault},
    server::Network,
    text::printable,
    well_known::WellKnown,
};
use serde_json::json;

#[test]
fn a_session_id_is_the_sha_256_of_the_claim_tokens_bytes() {
    let zeros: ClaimToken = serde_json::from_value(json!("A".repeat(43))).unwrap();
    assert_eq!(zeros.session_id().to_string(), "Zmh6rfhivXdsj8GLjp-OIAiXFIVu4jOzkCpZHQ1fKSU");
}

#[test]
fn secrets_redact_themselves() {
    let claim: ClaimToken = serde_json::from_value(json!("A".repeat(43))).unwrap();
    let shown =
        format!("{:?}", (claim, ApproveToken::from("AAAA".to_owned()), Digits::typed("42")));
    assert!(!shown.contains("AAAA") && !shown.contains("42"), "{shown}");
}

#[test]
fn two_digits_of_any_script_are_read_and_nothing_else() {
    for typed in ["42", "٤٢", "۴۲", "४२", "４２", "𝟜𝟚", " 4 2 \r\n", "\u{200f}4\u{a0}2"]
    {
        assert_eq!(Digits::typed(typed).unwrap().to_string(), "42", "{typed}");
    }
    for typed in ["", "7", "042", "4x", "-1", "4.2", "⁴²", "Ⅳ2"] {
        assert!(Digits::typed(typed).is_err(), "{typed}");
    }
}

#[test]
fn printable_text_keeps_joiners_and_loses_controls() {
    assert_eq!(printable("a\u{1b}\u{85}\u{2028}\u{202e}\u{2066}b"), "a�����b");
    assert_eq!(printable("می\u{200c}خواهم 👩\u{200d}💻"), "می\u{200c}خواهم 👩\u{200d}💻");
}

#[test]
fn a_network_is_one_ipv4_address_or_one_ipv6_prefix() {
    let network = |text: &str| Network::from(text.parse::<std::net::IpAddr>().unwrap());
    assert_eq!(network("192.0.2.1"), network("::ffff:192.0.2.1"));
    assert_ne!(network("192.0.2.1"), network("192.0.2.2"));
    assert_eq!(network("2001:db8::1"), network("2001:db8::ffff:2"));
    assert_ne!(network("2001:db8::1"), network("2001:db8:0:1::1"));
}

#[test]
fn only_a_plain_no_means_that_there_is_no_well_known_file() {
    let read = |status, body: &str| {
        WellKnown::read(&Answer::Reply { status, retry_after: None, body: body.into() })
    };
    for status in [200, 301, 307, 401, 403, 404, 410] {
        assert_eq!(read(status, "<html>"), Ok(None), "{status}");
    }
    for status in [204, 400, 429, 500, 503] {
        assert!(matches!(read(status, ""), Err(Fault::Transient { .. })), "{status}");
    }
    for body in ["null", "{}", r#"{"version": 2}"#, "\u{feff}{\"version\": 1}"] {
        assert!(matches!(read(200, body), Err(Fault::Final(_))), "{body}");
    }
}
