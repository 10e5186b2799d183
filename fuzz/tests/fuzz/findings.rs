//! Regression tests of Rust on the inputs that once revealed a bug. The fuzz targets check that
//! JavaScript agrees.

use std::{fs, str::FromStr};

use crosslogin_protocol::{Digits, Link, SameOriginPath, pairing::Pairing};
use crosslogin_server::Admin;

const KEY: &str = "AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8";

fn corpus_input(name: &str) -> String {
    fs::read_to_string(format!("{}/inputs/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn rewritten<Value: FromStr + ToString>(name: &str) -> Option<String> {
    corpus_input(name).parse::<Value>().ok().map(|value| value.to_string())
}

#[test]
fn a_link_keeps_its_whole_path_and_only_sound_proofs() {
    let fields = "v=1&s=Zmh6rfhivXdsj8GLjp-OIAiXFIVu4jOzkCpZHQ1fKSU&a=%2Fapprove";
    for (name, link) in [
        ("empty-query", Some(format!("https://shop.example/login?#{fields}"))),
        ("malformed-proof", Some(format!("https://shop.example/login#{fields}&p={KEY}"))),
        ("pasted", Some(format!("https://shop.example/login#{fields}"))),
        ("question-mark-first", None),
    ] {
        assert_eq!(rewritten::<Link>(&format!("links/{name}")), link, "{name}");
    }
}

#[test]
fn a_pairing_code_has_one_key_and_at_most_an_origin() {
    let code = format!("crosslogin-pair:v=1&k={KEY}");
    for (name, pairing) in [
        ("site-with-a-path", Some(format!("{code}&o=https%3A%2F%2Fshop.example"))),
        ("pasted", Some(code)),
        ("key-twice", None),
        ("question-mark-first", None),
        ("site-with-a-user", None),
    ] {
        assert_eq!(rewritten::<Pairing>(&format!("pairing/{name}")), pairing, "{name}");
    }
}

#[test]
fn a_caret_is_encoded_in_a_path_but_not_in_its_query() {
    assert_eq!(rewritten::<SameOriginPath>("paths/caret").unwrap(), "/a%5Eb?c^d");
}

#[test]
fn any_line_end_between_digits_is_skipped() {
    assert_eq!(Digits::typed(&corpus_input("typed/next-line")).unwrap().to_string(), "42");
}

#[tokio::test]
async fn an_import_names_the_row_that_it_would_change() {
    let folder = tempfile::tempdir().unwrap();
    let admin = Admin::open(&format!("sqlite://{}/db", folder.path().display())).await.unwrap();
    for (name, cause) in [
        ("misspelt-field", "line 2: it has an unknown field, disablel_at"),
        ("no-key", "line 2: id is missing"),
        ("no-row", "line 2: it has no row"),
    ] {
        let error =
            admin.import(corpus_input(&format!("export/{name}")).as_bytes()).await.unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
