//! Pagination and search for lists.

use crosslogin_protocol::text::printable;

use crate::values::names;

/// This is longer than any name, and within SQLite's limit for `LIKE` patterns.
const LONGEST_SEARCH: usize = 300;

/// Which part of a list to return. Start from [`first`](Self::first).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listing {
    /// Text that an entry must contain, ignoring case. An empty string matches every entry.
    pub search: String,
    /// How many entries to skip.
    pub offset: u32,
    /// The most entries to return.
    pub limit: u32,
}

impl Listing {
    /// Selects the first `limit` entries.
    pub fn first(limit: u32) -> Self {
        Self { search: String::new(), offset: 0, limit }
    }

    /// Returns a pattern for `LIKE … ESCAPE '!'` on a `look_key` column.
    pub(super) fn pattern(&self) -> String {
        // An email address's look key may have a second line, which would not match for a partial
        // address.
        containing(names::visual_key(&self.text()).lines().next().unwrap_or_default())
    }

    /// Returns a pattern for text that is stored without normalisation. To ignore case, the query
    /// must apply `LOWER` to both sides.
    pub(super) fn as_typed(&self) -> String {
        containing(&self.text())
    }

    pub(super) fn text(&self) -> String {
        printable(self.search.trim()).chars().take(LONGEST_SEARCH).collect()
    }

    pub(super) fn window(&self) -> (i64, i64) {
        (self.limit.into(), self.offset.into())
    }
}

fn containing(text: &str) -> String {
    format!("%{}%", text.replace('!', "!!").replace('%', "!%").replace('_', "!_"))
}
