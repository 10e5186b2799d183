//! The origins on which a login may run.

use std::{fmt, str::FromStr};

use url::{Position, Url};

use crate::SameOriginPath;

/// An `https` origin, or an `http` one on `localhost` or its subdomains.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Origin(Url);

/// Why an address cannot be the origin of a login.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum OriginError {
    /// It does not parse as a web address.
    #[error("it is not a web address such as https://shop.example")]
    NotAWebAddress,
    /// It is plain `http`, away from `localhost`.
    #[error("it must use https; plain http works on localhost alone")]
    Insecure,
    /// It has a `user@` part, which is a classic way to disguise the host.
    #[error("it has a user name or password before the host")]
    Credentials,
}

impl Origin {
    /// The origin of any address.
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

    /// The host and any port, for showing. It stays in punycode, where look-alike letters stand out.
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

/// Takes any address on the origin, as people paste them.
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
