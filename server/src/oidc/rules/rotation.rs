//! Which key signs, and which are published.

use std::time::Duration;

use crosslogin_protocol::Timestamp;

/// How long a client may keep the published keys.
pub(crate) const KEYS_CACHED: Duration = Duration::from_secs(60);
/// A new key is published for this long before it signs: longer than the above, and than
/// clients wait between two fetches.
pub(crate) const KEY_NOTICE: Duration = Duration::from_secs(120);
/// An old one stays for this long after: well past its last token's end.
const KEY_OVERLAP: Duration = Duration::from_secs(3600);

/// Each key's id and the moment from which it signs, oldest first.
pub(crate) struct Schedule(pub(crate) Vec<(String, Timestamp)>);

impl Schedule {
    pub(crate) fn signer(&self, now: Timestamp) -> Option<&str> {
        let (id, _) = self.0.iter().rfind(|(_, from)| *from <= now).or(self.0.first())?;
        Some(id)
    }

    /// The newest first.
    pub(crate) fn published(&self, now: Timestamp) -> impl Iterator<Item = &str> {
        let oldest = self.0.iter().rposition(|(_, from)| *from + KEY_OVERLAP <= now);
        self.0[oldest.unwrap_or(0)..].iter().rev().map(|(id, _)| id.as_str())
    }

    /// A hint may be signed by one that is published no more.
    pub(crate) fn has(&self, id: &str) -> bool {
        self.0.iter().any(|it| it.0 == id)
    }
}
