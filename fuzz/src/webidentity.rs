//! WebIdentity's two headers.

use std::{
    fmt::{Debug, Display},
    str::FromStr,
};

use crosslogin_protocol::webidentity::{Authorization, Challenge, HeaderError};

pub(crate) fn check(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    check_as::<Authorization>(&text);
    check_as::<Challenge>(&text);
}

fn check_as<Header>(text: &str)
where
    Header: FromStr<Err = HeaderError> + Display + Debug + PartialEq,
{
    let Ok(header) = text.parse::<Header>() else { return };
    let written = header.to_string();
    assert_eq!(written.parse().as_ref(), Ok(&header), "{text:?}");
    assert!(text.bytes().all(|byte| (b' '..=b'~').contains(&byte) && byte != b'\\'), "{text:?}");

    // Another parser must find the same values, whether it takes the first or the last occurrence
    // of a name.
    let given = parameters(text);
    for (name, value) in parameters(&written) {
        let found = Vec::from_iter(given.iter().filter(|pair| pair.0 == name).map(|pair| pair.1));
        match (name, &found[..]) {
            ("kid", [number]) => assert_eq!(number.parse::<u64>(), value.parse(), "{text:?}"),
            _ => assert_eq!(found, [value], "{text:?}"),
        }
        let twice = format!(r#"{text} {name}="{value}""#);
        assert_eq!(twice.parse::<Header>(), Err(HeaderError::Syntax), "{twice:?}");
    }
    let extended = format!(r#"{text} {}="x""#, "z".repeat(text.len()));
    assert_eq!(extended.parse(), Ok(header), "an unknown parameter is skipped: {extended:?}");
}

/// Parses by the quotes alone: every second piece is a value, and the word before a value is its
/// name.
fn parameters(header: &str) -> Vec<(&str, &str)> {
    let pieces = Vec::from_iter(header.split('"'));
    let pairs = pieces.chunks_exact(2);
    pairs.map(|pair| (pair[0].rsplit(' ').next().unwrap().trim_end_matches('='), pair[1])).collect()
}
