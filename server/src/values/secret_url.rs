//! Parsing of URLs that contain a password, which people often paste in without percent-encoding.

use url::{Position, Url};

const ESCAPE: &str = "its password seems to hold / ? or #, which need percent-encoding: \
                      write them as %2F %3F %23, and % itself as %25";

/// Parses a URL. No error quotes any part of the URL, because in a misread URL the host or the port
/// would be a part of the password.
pub(crate) fn parse(text: &str) -> Result<Url, String> {
    if is_cut_short(text) {
        return Err(ESCAPE.into());
    }
    Url::parse(text).map_err(|error| format!("it is no URL ({error})"))
}

/// Parses a URL whose path and query never contain an `@`. An `@` there must be the end of a
/// password that was not percent-encoded.
pub(crate) fn parse_with_no_later_at(text: &str) -> Result<Url, String> {
    let url = parse(text)?;
    if url[Position::BeforePath..].contains('@') { Err(ESCAPE.into()) } else { Ok(url) }
}

/// Returns whether a `/`, `?` or `#` in the password seems to end the URL's authority before its
/// `@`.
fn is_cut_short(text: &str) -> bool {
    let rest = text.split_once("://").map_or("", |(_, rest)| rest);
    let Some((authority, tail)) = rest.find(['/', '?', '#']).map(|at| rest.split_at(at)) else {
        return false;
    };
    let Some((before, after)) = tail.rsplit_once('@') else { return false };
    // An `@` is legitimate in a query parameter's value, and in a database's name at the end of the
    // URL.
    let in_value = before.split_once('?').is_some_and(|(_, query)| query.contains('='));
    let in_name =
        authority.contains('@') && !tail.contains(['?', '#']) && !after.contains(['/', ':']);
    authority.contains(':') && (Url::parse(text).is_err() || !(in_value || in_name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_password_that_ends_the_host_is_named_and_other_urls_are_left_alone() {
        for password in ["pa/ss", "12/ss", "12?ss", "12#ss", "/pass", "p@s/s", "p@s#s", "a?b=c"] {
            let error = parse(&format!("postgres://ann:{password}@db/shop")).unwrap_err();
            assert!(error.contains("percent-encoding"), "{password}: {error}");
        }
        for url in [
            "postgres://ann:pa%2Fss@db/shop",
            "postgres://ann:p@ss@db/shop",
            "postgres://db:5432/shop?user=ann@example.org",
            "postgres://ann:pass@db/shop@home",
            "smtp://ann@example.org:pass@mail.example:587/shop.example",
        ] {
            assert!(parse(url).is_ok(), "{url}");
        }
    }
}
