//! What applications call a person, beside the account's name.

use serde::{Deserialize, Serialize};

/// A person's name as people write it. Unlike the account's name, it identifies nobody, and need
/// not be unique. Start from `default()`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FullName {
    /// The claim `name`, and the header `Remote-Name`. The default is the account's name.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub display_name: Option<String>,
    /// The claim `given_name`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub given_name: Option<String>,
    /// The claim `family_name`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub family_name: Option<String>,
}

impl FullName {
    /// Takes each part that this name lacks from `fallback`.
    pub(crate) fn or(self, fallback: Self) -> Self {
        Self {
            display_name: self.display_name.or(fallback.display_name),
            given_name: self.given_name.or(fallback.given_name),
            family_name: self.family_name.or(fallback.family_name),
        }
    }

    /// Returns the parts that are set, in the order of the fields.
    pub(crate) fn parts(&self) -> Vec<&str> {
        let parts = [&self.display_name, &self.given_name, &self.family_name];
        parts.into_iter().flatten().map(String::as_str).collect()
    }
}
