//! Which claims a client has asked for.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::OAuthError;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Scope(Vec<String>);

impl Scope {
    pub(crate) const KNOWN: [&str; 4] = ["openid", "profile", "email", "groups"];

    /// A client that names none that is known gets every one.
    pub(crate) fn asked(text: Option<&str>) -> Self {
        Self::named(text).unwrap_or_else(|| Self(Self::KNOWN.map(str::to_owned).into()))
    }

    /// What a refresh asks for, which is no more than this.
    pub(crate) fn narrowed(&self, text: Option<&str>) -> Result<Self, OAuthError> {
        match Self::named(text) {
            None => Ok(self.clone()),
            Some(asked) if asked.0.iter().all(|it| self.has(it)) => Ok(asked),
            Some(_) => Err(OAuthError::new("invalid_scope", "A refresh cannot add to the scope.")),
        }
    }

    fn named(text: Option<&str>) -> Option<Self> {
        let words = Vec::from_iter(text?.split_whitespace());
        let known = Self::KNOWN.into_iter().filter(|it| words.contains(it));
        Some(Self(known.map(str::to_owned).collect())).filter(|it| !it.0.is_empty())
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.iter().any(|it| it == name)
    }
}

impl fmt::Display for Scope {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.join(" "))
    }
}
