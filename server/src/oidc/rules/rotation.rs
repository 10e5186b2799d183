//! Rotation of signing keys (OpenID Connect Core, section 10.1.1): which key signs, and which keys
//! are in the JWK Set.

use std::time::Duration;

use crosslogin_protocol::Timestamp;

/// How long a client may cache the JWK Set.
pub(crate) const JWKS_MAX_AGE: Duration = Duration::from_secs(60);
/// How long a new key is published before it signs. This is longer than [`JWKS_MAX_AGE`], and longer
/// than clients wait between two fetches of the JWK Set.
pub(crate) const KEY_LEAD_TIME: Duration = Duration::from_secs(120);
/// How long an old key stays published after it stops signing. Its last ID token expires well
/// before then.
const KEY_OVERLAP: Duration = Duration::from_secs(3600);

/// Each key's id and the moment from which it signs, oldest first.
pub(crate) struct Schedule(pub(crate) Vec<(String, Timestamp)>);

impl Schedule {
    /// Returns the id of the key that signs at `now`.
    pub(crate) fn signer(&self, now: Timestamp) -> Option<&str> {
        let (id, _) = self.0.iter().rfind(|(_, from)| *from <= now).or(self.0.first())?;
        Some(id)
    }

    /// Returns the ids of the keys in the JWK Set, newest first.
    pub(crate) fn published(&self, now: Timestamp) -> impl Iterator<Item = &str> {
        let oldest = self.0.iter().rposition(|(_, from)| *from + KEY_OVERLAP <= now);
        self.0[oldest.unwrap_or(0)..].iter().rev().map(|(id, _)| id.as_str())
    }

    /// Returns whether the key is stored. An `id_token_hint` may be signed with a key that is no
    /// longer published.
    pub(crate) fn has(&self, id: &str) -> bool {
        self.0.iter().any(|(stored, _)| stored == id)
    }
}
