//! The origins on which a login may run (`docs/protocol.md`, "Origins and paths").

use std::{fmt, str::FromStr};

use url::{Position, Url};

use crate::SameOriginPath;

/// An `https` origin, or an `http` one on `localhost` or its subdomains.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Origin(Url);

/// Why a URL cannot be the origin of a login.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum OriginError {
    /// The text is not an `http` or `https` URL.
    #[error("it is not a web address such as https://shop.example")]
    NotAWebAddress,
    /// The URL is plain `http`, and its host is not `localhost` or a subdomain of it.
    #[error("it must use https; plain http works on localhost alone")]
    Insecure,
    /// The URL has a `user@` part, which is a classic way to disguise the host.
    #[error("it has a user name or password before the host")]
    Credentials,
}

impl Origin {
    /// Returns the origin of `url`, if a login may run there.
    pub fn of(url: &Url) -> Result<Self, OriginError> {
        if !matches!(url.scheme(), "http" | "https") {
            return Err(OriginError::NotAWebAddress);
        }
        if !url.username().is_empty() || url.password().is_some() {
            return Err(OriginError::Credentials);
        }
        let origin = Self(url.join("/").map_err(|_| OriginError::NotAWebAddress)?);
        if origin.is_https() || origin.is_localhost() {
            Ok(origin)
        } else {
            Err(OriginError::Insecure)
        }
    }

    /// The host and any port, for display. The host stays in punycode, where look-alike letters
    /// stand out.
    pub fn host(&self) -> &str {
        &self.0[Position::BeforeHost..Position::AfterPort]
    }

    /// The host's name, unless it is an IP address.
    pub fn domain(&self) -> Option<&str> {
        self.0.domain()
    }

    /// Whether the scheme is `https`.
    pub fn is_https(&self) -> bool {
        self.0.scheme() == "https"
    }

    /// Whether the host is `localhost` or one of its subdomains.
    pub fn is_localhost(&self) -> bool {
        self.domain().is_some_and(|domain| domain == "localhost" || domain.ends_with(".localhost"))
    }

    /// The URL of `path` on this origin.
    pub fn url(&self, path: &SameOriginPath) -> Url {
        self.0.join(path.as_str()).expect("the path was parsed against an origin before")
    }

    /// The URL of this origin's root.
    pub fn as_url(&self) -> &Url {
        &self.0
    }
}

/// Accepts any URL on the origin, since people paste whole URLs.
impl FromStr for Origin {
    type Err = OriginError;

    fn from_str(text: &str) -> Result<Self, OriginError> {
        Self::of(&Url::parse(text).map_err(|_| OriginError::NotAWebAddress)?)
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0[..Position::AfterPort])
    }
}

crate::serde_as_text!(Origin, "an origin");
