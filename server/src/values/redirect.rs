//! The addresses at which a client is sent its people back. They are compared as text.

use url::{Url, form_urlencoded};

const LONGEST: usize = 2000;
const LOOPBACK: [&str; 3] = ["http://127.0.0.1", "http://[::1]", "http://localhost"];
/// A browser would run or show these itself.
const UNSAFE_SCHEMES: [&str; 6] = ["about", "blob", "data", "file", "javascript", "vbscript"];

/// Whether a client may register it, or else why not.
pub(crate) fn check(address: &str, public: bool) -> Result<(), &'static str> {
    let url = Url::parse(address)
        .map_err(|_| "it is no whole address, as https://app.example/callback is")?;
    let (scheme, is_web) = (url.scheme(), matches!(url.scheme(), "http" | "https"));
    let is_local = without_port(address).is_some()
        || url.domain().is_some_and(|it| it.ends_with(".localhost"));
    Err(if address.len() > LONGEST {
        "it has over 2,000 characters"
    } else if !address.bytes().all(|it| it.is_ascii_graphic() && it != b'\\') {
        "write it in ASCII, without spaces or backslashes, as the application sends it"
    } else if address.contains('*') {
        "there are no wildcards; give each address in full"
    } else if address.contains(",http") {
        "it looks like a list; give each address by itself"
    } else if url.fragment().is_some() {
        "it has a fragment; leave out everything from #"
    } else if !url.username().is_empty() || url.password().is_some() {
        "it has a user name in it"
    } else if UNSAFE_SCHEMES.contains(&scheme) {
        "its scheme leads to no application"
    } else if !address[scheme.len()..].starts_with(if is_web { "://" } else { ":/" }) {
        "it needs a scheme, such as https://"
    } else if public && scheme == "http" && !is_local {
        "a public client needs https, except on localhost"
    } else {
        return Ok(());
    })
}

/// A program on the person's own machine listens on whichever port is free.
pub(crate) fn is_among(asked: &str, registered: &[String]) -> bool {
    let local = without_port(asked);
    registered.iter().any(|it| it == asked || (local.is_some() && without_port(it) == local))
}

/// The address as it is, with these parameters after any that it has.
pub(crate) fn with_query<'a>(
    address: &str,
    pairs: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> String {
    // Some clients read a plus sign as one.
    let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish();
    match query.replace('+', "%20") {
        query if query.is_empty() => address.to_owned(),
        query => format!("{address}{}{query}", if address.contains('?') { '&' } else { '?' }),
    }
}

/// What stands before and after the port, if the address is on loopback.
fn without_port(address: &str) -> Option<(&str, &str)> {
    let (host, rest) = LOOPBACK.into_iter().find_map(|it| Some((it, address.strip_prefix(it)?)))?;
    let (port, path) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
    let is_port = |it: &str| it.len() <= 5 && !it.starts_with('+') && it.parse::<u16>().is_ok();
    (port.is_empty() || port.strip_prefix(':').is_some_and(is_port)).then_some((host, path))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_port_of_a_loopback_address_may_differ() {
        let registered = ["http://localhost:8000/cb", "http://[::1]", "https://app.example/cb"];
        let is_allowed = |asked| is_among(asked, &registered.map(String::from));
        for asked in ["http://localhost/cb", "http://localhost:65535/cb", "http://[::1]:1"] {
            assert!(is_allowed(asked), "{asked}");
        }
        for asked in [
            "http://localhost:80@evil.example/cb",
            "http://localhost:80\\@evil.example/cb",
            "http://localhost.evil.example/cb",
            "http://localhost:80.evil.example/cb",
            "http://localhost:65536/cb",
            "http://localhost:000080/cb",
            "http://localhost:+80/cb",
            "http://localhost:1/cb/",
            "http://127.0.0.1:8000/cb",
            "http://[::1]:1#",
            "https://localhost:8000/cb",
            "https://app.example:443/cb",
            "https://APP.example/cb",
        ] {
            assert!(!is_allowed(asked), "{asked}");
        }
    }
}
