//! Paths that cannot leave the origin they are resolved against (`docs/protocol.md`,
//! "Origins and paths", C1).

use std::{fmt, str::FromStr};

use url::{Position, Url};

/// A path on the login's origin, such as the claim path, in normal form. It may have a query, but
/// no fragment.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SameOriginPath(String);

/// A return path: where to navigate on the same origin. Unlike a [`SameOriginPath`], it may have a
/// fragment.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Address(String);

/// Why a text is not a path on the origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum PathError {
    /// The text is a relative path or a whole URL, or names another host with `//`.
    #[error("a path must start with a single /")]
    NotRooted,
    /// The text has a control character. URL parsers drop tabs and line ends, which can turn `/`
    /// into `//`.
    #[error("a path cannot hold control characters")]
    ControlCharacter,
    /// The text has a `#`.
    #[error("a path cannot have a fragment (#)")]
    Fragment,
}

impl SameOriginPath {
    /// The path and any query.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for SameOriginPath {
    type Err = PathError;

    fn from_str(text: &str) -> Result<Self, PathError> {
        let Address(path) = text.parse()?;
        if path.contains('#') {
            return Err(PathError::Fragment);
        }
        Ok(Self(path))
    }
}

impl FromStr for Address {
    type Err = PathError;

    fn from_str(text: &str) -> Result<Self, PathError> {
        if text.chars().any(|character| character.is_ascii_control()) {
            return Err(PathError::ControlCharacter);
        }
        if !is_rooted(text) {
            return Err(PathError::NotRooted);
        }
        // The text is appended rather than resolved, so that it cannot replace the host.
        let url = Url::parse(&format!("https://origin.invalid{text}"));
        let url = url.map_err(|_| PathError::NotRooted)?;
        // `/.//host` stays on the origin, but its normal form would not.
        let normal = &url[Position::BeforePath..];
        if !is_rooted(normal) {
            return Err(PathError::NotRooted);
        }
        Ok(Self(normal.to_owned()))
    }
}

/// Whether `text` starts with exactly one slash. Browsers read `\` as `/`.
fn is_rooted(text: &str) -> bool {
    text.strip_prefix('/').is_some_and(|rest| !rest.starts_with(['/', '\\']))
}

impl fmt::Display for SameOriginPath {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

crate::serde_as_text!(SameOriginPath, "a path");
crate::serde_as_text!(Address, "an address");
