//! URLs that hold a password, which people paste in as it is.

use url::{Position, Url};

const ESCAPE: &str = "its password seems to hold / ? or #, which need percent-encoding: \
                      write them as %2F %3F %23, and % itself as %25";

/// No message repeats any of it: misread, the host or the port would be a part of the password.
pub(crate) fn parse(text: &str) -> Result<Url, String> {
    if is_cut_short(text) {
        return Err(ESCAPE.into());
    }
    Url::parse(text).map_err(|error| format!("it is no URL ({error})"))
}

/// For a URL whose path and parameters never hold an `@`, so that one there ends a password.
pub(crate) fn parse_with_no_later_at(text: &str) -> Result<Url, String> {
    let url = parse(text)?;
    if url[Position::BeforePath..].contains('@') { Err(ESCAPE.into()) } else { Ok(url) }
}

/// Whether what should end at the `@` ends at one of those characters.
fn is_cut_short(text: &str) -> bool {
    let rest = text.split_once("://").map_or("", |(_, rest)| rest);
    let Some((authority, tail)) = rest.find(['/', '?', '#']).map(|at| rest.split_at(at)) else {
        return false;
    };
    let Some((before, after)) = tail.rsplit_once('@') else { return false };
    // An @ is at home in a parameter's value, and at the end of a database's name.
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
