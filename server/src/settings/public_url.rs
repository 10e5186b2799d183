//! The server's public URL, which determines the routes' paths, the cookies and the passkeys' RP
//! ID.

use std::str::FromStr;

use crosslogin_protocol::{AddressCode, Origin, SameOriginPath};
use url::Url;

const DEFAULT_BASE: &str = "/crosslogin";

#[derive(Clone, Debug)]
pub(crate) struct PublicUrl {
    pub(crate) origin: Origin,
    /// The base path, which starts with a slash and does not end with a slash.
    base: String,
}

impl PublicUrl {
    /// Returns the path of one of the server's routes.
    pub(crate) fn path(&self, route: &str) -> SameOriginPath {
        let path = format!("{}/{route}", self.base);
        path.parse().expect("the base was checked at start-up")
    }

    /// Returns an enrolment link or an invitation. Its secret is in the fragment, which reaches no
    /// server's log.
    pub(crate) fn enrol_link(&self, code: &str) -> String {
        format!("{}#code={code}", self.origin.url(&self.path("enrol")))
    }

    pub(crate) fn email_verification_link(&self, code: &str) -> String {
        format!("{}#code={code}", self.origin.url(&self.path("address")))
    }

    /// Returns the path of the verification URL, which a person types for relay protection.
    pub(crate) fn verification_path(&self, code: AddressCode, is_short: bool) -> SameOriginPath {
        match is_short {
            true => format!("/go/{code}").parse().expect("a code has only letters and digits"),
            false => self.path(&format!("go/{code}")),
        }
    }

    pub(crate) fn base(&self) -> &str {
        &self.base
    }

    pub(crate) fn has_default_base(&self) -> bool {
        self.base == DEFAULT_BASE
    }

    pub(crate) fn domain(&self) -> &str {
        self.origin.domain().expect("checked at start-up")
    }
}

impl FromStr for PublicUrl {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let url = Url::parse(text)
            .map_err(|_| "it is not a web address such as https://shop.example".to_owned())?;
        if url.has_host() && url.domain().is_none() {
            return Err("it is an IP address, and passkeys are bound to a host name; \
                 use a domain name, or localhost for trials"
                .into());
        }
        let origin = Origin::of(&url).map_err(|error| error.to_string())?;
        if url.query().is_some() || url.fragment().is_some() {
            return Err("it has a query or a fragment; leave out everything from ? or #".into());
        }
        let base = match url.path().trim_end_matches('/') {
            "" => DEFAULT_BASE,
            path => path,
        };
        // The base path is inserted into routes and scripts without escaping.
        let plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte);
        if !base.bytes().all(plain) || base.contains("//") {
            return Err("its path may hold only letters, digits, - . _ ~ and single slashes".into());
        }
        Ok(Self { origin, base: base.to_owned() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn login_url(text: &str) -> Result<String, String> {
        let url: PublicUrl = text.parse()?;
        Ok(url.origin.url(&url.path("login")).into())
    }

    #[test]
    fn a_public_url_is_normalised() {
        for (given, login) in [
            ("http://localhost:8080", "http://localhost:8080/crosslogin/login"),
            ("https://Example.org:443/auth/", "https://example.org/auth/login"),
            ("https://bücher.example/", "https://xn--bcher-kva.example/crosslogin/login"),
        ] {
            assert_eq!(login_url(given).unwrap(), login);
        }
    }

    #[test]
    fn an_unusable_public_url_is_explained() {
        for (given, cause) in [
            ("https://192.0.2.1", "IP address"),
            ("http://127.0.0.1:8080", "IP address"),
            ("https://[::1]", "IP address"),
            ("http://shop.example", "https"),
            ("shop.example", "not a web address"),
            ("localhost:8080", "not a web address"),
            ("https://a:b@shop.example", "user name"),
            ("https://shop.example/?a", "query"),
            ("https://shop.example/:id", "only letters"),
            ("https://shop.example//auth", "single slashes"),
        ] {
            let error = login_url(given).unwrap_err();
            assert!(error.contains(cause), "{given}: {error}");
        }
    }
}
