//! Which claims a client has asked for.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Fault;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Scope(Vec<String>);

impl Scope {
    pub(crate) const KNOWN: [&str; 4] = ["openid", "profile", "email", "groups"];

    /// Unknown ones are dropped. A client that names none at all gets every one.
    pub(crate) fn asked(text: Option<&str>) -> Self {
        let words = Vec::from_iter(text.unwrap_or_default().split_whitespace());
        let wanted = Self::KNOWN.into_iter().filter(|it| words.is_empty() || words.contains(it));
        Self(wanted.map(str::to_owned).collect())
    }

    /// What a refresh asks for, which is no more than this.
    pub(crate) fn narrowed(&self, text: Option<&str>) -> Result<Self, Fault> {
        match text.filter(|it| !it.trim().is_empty()).map(|it| Self::asked(Some(it))) {
            None => Ok(self.clone()),
            Some(asked) if asked.0.iter().all(|it| self.has(it)) => Ok(asked),
            Some(_) => Err(Fault::new("invalid_scope", "A refresh cannot add to the scope.")),
        }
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
