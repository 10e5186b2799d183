//! The OAuth scope, which selects the claims that a client gets (`docs/oidc.md`, "Claims").

use std::fmt;

use serde::{Deserialize, Serialize};

use super::OAuthError;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Scope(Vec<String>);

impl Scope {
    pub(crate) const KNOWN: [&str; 4] = ["openid", "profile", "email", "groups"];
    /// This asks for a lasting grant (OpenID Connect Core, section 11).
    pub(crate) const OFFLINE_ACCESS: &str = "offline_access";

    /// Parses a `scope` parameter. Unknown scopes are ignored, and a request that names no known
    /// scope gets all the known scopes.
    pub(crate) fn asked(text: Option<&str>) -> Self {
        Self::named(text).unwrap_or_else(|| Self(Self::KNOWN.map(str::to_owned).into()))
    }

    pub(crate) fn asks_for_offline_access(text: Option<&str>) -> bool {
        text.unwrap_or_default().split_whitespace().any(|name| name == Self::OFFLINE_ACCESS)
    }

    /// Returns the scope for a token refresh, which may not exceed the grant's scope (RFC 6749,
    /// section 6).
    pub(crate) fn narrowed(&self, text: Option<&str>) -> Result<Self, OAuthError> {
        match Self::named(text) {
            None => Ok(self.clone()),
            Some(asked) if asked.0.iter().all(|name| self.has(name)) => Ok(asked),
            Some(_) => Err(OAuthError::new("invalid_scope", "A refresh cannot add to the scope.")),
        }
    }

    /// Returns the known scopes in `text`, or `None` if there are none.
    fn named(text: Option<&str>) -> Option<Self> {
        let words = Vec::from_iter(text?.split_whitespace());
        let known = Self::KNOWN.into_iter().filter(|name| words.contains(name));
        Some(Self(known.map(str::to_owned).collect())).filter(|scope| !scope.0.is_empty())
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.iter().any(|granted| granted == name)
    }
}

impl fmt::Display for Scope {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.join(" "))
    }
}
