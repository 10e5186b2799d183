//! Validation and comparison of redirect URIs, which are compared as strings (`docs/oidc.md`,
//! "Clients").

use url::{Host, Url, form_urlencoded};

const LONGEST: usize = 2000;
const LOOPBACK: [&str; 3] = ["http://127.0.0.1", "http://[::1]", "http://localhost"];
/// A browser would run or display a URI with one of these schemes itself, which could allow XSS.
const UNSAFE_SCHEMES: [&str; 6] = ["about", "blob", "data", "file", "javascript", "vbscript"];

/// Checks that a client may register this redirect URI. The error says why not.
pub(crate) fn check(uri: &str, public: bool) -> Result<(), &'static str> {
    let url = Url::parse(uri)
        .map_err(|_| "it is no whole address, as https://app.example/callback is")?;
    let scheme = url.scheme();
    let is_web = matches!(url.scheme(), "http" | "https");
    let is_local = without_port(uri).is_some()
        || url.domain().is_some_and(|domain| domain.ends_with(".localhost"));
    Err(if uri.len() > LONGEST {
        "it has over 2,000 characters"
    } else if !uri.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\') {
        "write it in ASCII, without spaces or backslashes, as the application sends it"
    } else if uri.contains('*') {
        "there are no wildcards; give each address in full"
    } else if uri.contains(",http") {
        "it looks like a list; give each address by itself"
    } else if url.fragment().is_some() {
        "it has a fragment; leave out everything from #"
    } else if !url.username().is_empty() || url.password().is_some() {
        "it has a user name in it"
    } else if UNSAFE_SCHEMES.contains(&scheme) {
        "its scheme leads to no application"
    } else if !uri[scheme.len()..].starts_with(if is_web { "://" } else { ":/" }) {
        "it needs a scheme, such as https://"
    } else if public && scheme == "http" && !is_local {
        "a public client needs https, except on localhost"
    } else {
        return Ok(());
    })
}

/// Checks that a client may register this back-channel logout URI (Back-Channel Logout, section 2.2).
pub(crate) fn check_backchannel(uri: &str, public: bool) -> Result<(), &'static str> {
    match is_web(uri) {
        true => check(uri, public),
        false => Err("the server posts to it, so it must start with https:// or http://"),
    }
}

pub(crate) fn is_web(uri: &str) -> bool {
    Url::parse(uri).is_ok_and(|url| matches!(url.scheme(), "http" | "https"))
}

/// Returns whether a response to this redirect URI would cross a network in the clear.
pub(crate) fn is_unencrypted(uri: &str) -> bool {
    Url::parse(uri).is_ok_and(|url| url.scheme() == "http" && !is_loopback(&url))
}

/// Returns whether any program on the person's device could receive a response to this redirect URI
/// (RFC 8252, section 8.6).
pub(crate) fn is_claimable(uri: &str) -> bool {
    Url::parse(uri).is_ok_and(|url| match url.scheme() {
        "https" => false,
        "http" => is_loopback(&url),
        _ => true,
    })
}

pub(crate) fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost" || name.ends_with(".localhost"),
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

/// Returns whether the requested redirect URI is registered. The match is exact, except for the
/// port of a loopback URI, because a native app listens on whichever port is free (RFC 8252,
/// section 7.3).
pub(crate) fn is_registered(requested: &str, registered: &[String]) -> bool {
    let local = without_port(requested);
    registered
        .iter()
        .any(|entry| entry == requested || (local.is_some() && without_port(entry) == local))
}

/// Returns `uri` with the parameters appended to any query that it already has.
pub(crate) fn with_query<'a>(
    uri: &str,
    pairs: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> String {
    // Spaces are sent as `%20`, because some clients do not decode a plus sign as a space.
    let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish();
    match query.replace('+', "%20") {
        query if query.is_empty() => uri.to_owned(),
        query => format!("{uri}{}{query}", if uri.contains('?') { '&' } else { '?' }),
    }
}

/// Returns the text before and after the port, if `uri` is a loopback URI.
fn without_port(uri: &str) -> Option<(&str, &str)> {
    let (host, rest) =
        LOOPBACK.into_iter().find_map(|prefix| Some((prefix, uri.strip_prefix(prefix)?)))?;
    let (port, path) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
    let is_port = |digits: &str| {
        digits.len() <= 5 && !digits.starts_with('+') && digits.parse::<u16>().is_ok()
    };
    (port.is_empty() || port.strip_prefix(':').is_some_and(is_port)).then_some((host, path))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_port_of_a_loopback_redirect_uri_may_differ() {
        let registered = ["http://localhost:8000/cb", "http://[::1]", "https://app.example/cb"];
        let is_allowed = |requested| is_registered(requested, &registered.map(String::from));
        for requested in ["http://localhost/cb", "http://localhost:65535/cb", "http://[::1]:1"] {
            assert!(is_allowed(requested), "{requested}");
        }
        for requested in [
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
            assert!(!is_allowed(requested), "{requested}");
        }
    }
}
