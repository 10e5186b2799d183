//! How a session was let in (`docs/devices.md`, "How a session was let in").

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

/// How a session was let in. Applications get this value as OpenID Connect's `acr` claim, and in
/// forward auth's `Remote-Acr` header.
///
/// A login with a provisional credential has no better value than the login that added the
/// credential.
// The variants are in order, from the hardest to relay to the easiest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Acr {
    /// The person authenticated in the browser that has the session.
    SameDevice,
    /// The browser is paired with the app.
    Paired,
    /// The browser was enrolled, by a passkey login there or from the account page.
    Enrolled,
    /// The account remembers the browser from a login that may have been relayed or phished.
    Remembered,
    /// The browser opened the verification URL.
    VerificationUrl,
    /// The browser or device was on the phone's network.
    SameNetwork,
    /// Nothing showed that the browser or device was in front of the person.
    Unchecked,
}

impl Acr {
    pub(crate) const ALL: [Self; 7] = [
        Self::SameDevice,
        Self::Paired,
        Self::Enrolled,
        Self::Remembered,
        Self::VerificationUrl,
        Self::SameNetwork,
        Self::Unchecked,
    ];

    /// Returns the value as applications see it, such as `same_device`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::SameDevice => "same_device",
            Self::Paired => "paired",
            Self::Enrolled => "enrolled",
            Self::Remembered => "remembered",
            Self::VerificationUrl => "verification_url",
            Self::SameNetwork => "same_network",
            Self::Unchecked => "unchecked",
        }
    }

    /// Returns whichever value is easier to get through a relay.
    pub(crate) fn weaker(self, other: Self) -> Self {
        if other as u8 > self as u8 { other } else { self }
    }

    /// Returns the values with a space between them, as in `acr_values`.
    pub(crate) fn join(values: &[Self]) -> String {
        Vec::from_iter(values.iter().map(|acr| acr.as_str())).join(" ")
    }
}

impl fmt::Display for Acr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

impl FromStr for Acr {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|acr| acr.as_str() == text);
        found.ok_or_else(|| format!("give one of: {}", Self::join(&Self::ALL)))
    }
}
