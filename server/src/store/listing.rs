//! A page of a list that can be searched.

use crosslogin_protocol::text::printable;

use crate::values::names;

/// Longer than any name, and short enough for SQLite's patterns.
const LONGEST_SEARCH: usize = 300;

/// Which part of a list to give. Start from [`first`](Self::first).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listing {
    /// Text that an entry must have, in any case. Empty for all.
    pub search: String,
    /// How many to skip.
    pub offset: u32,
    /// How many to give at most.
    pub limit: u32,
}

impl Listing {
    /// The first `limit` entries.
    pub fn first(limit: u32) -> Self {
        Self { search: String::new(), offset: 0, limit }
    }

    /// For `LIKE … ESCAPE '!'` on a name's look.
    pub(super) fn pattern(&self) -> String {
        // An address's look may have a second line, which a part of it does not share.
        containing(names::look(&self.text()).lines().next().unwrap_or_default())
    }

    /// For text that is stored as it came. The database's own `LOWER` must then fold both sides.
    pub(super) fn as_typed(&self) -> String {
        containing(&self.text())
    }

    fn text(&self) -> String {
        printable(self.search.trim()).chars().take(LONGEST_SEARCH).collect()
    }

    pub(super) fn window(&self) -> (i64, i64) {
        (self.limit.into(), self.offset.into())
    }
}

fn containing(text: &str) -> String {
    format!("%{}%", text.replace('!', "!!").replace('%', "!%").replace('_', "!_"))
}
