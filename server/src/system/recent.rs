//! A bounded set of recent values, for data that unauthenticated requests cause, and that must
//! therefore stay out of the database.

use std::{collections::HashSet, hash::Hash, sync::Mutex};

use crate::system::lock;

const GENERATION_SIZE: usize = 2048;

/// The set has two generations. When the newer generation is full, it replaces the older.
pub(crate) struct Recent<T>(Mutex<[HashSet<T>; 2]>);

impl<T> Default for Recent<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: Eq + Hash> Recent<T> {
    /// Adds the value. Returns `false` if the set had it already.
    pub(crate) fn insert(&self, value: T) -> bool {
        let [newer, older] = &mut *lock(&self.0);
        if newer.len() == GENERATION_SIZE {
            *older = std::mem::take(newer);
        }
        !older.contains(&value) && newer.insert(value)
    }

    pub(crate) fn contains(&self, value: &T) -> bool {
        lock(&self.0).iter().any(|generation| generation.contains(value))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_latest_are_kept() {
        let recent = Recent::default();
        assert!((0..=2 * GENERATION_SIZE).all(|number| recent.insert(number)));
        assert!((0..GENERATION_SIZE).all(|number| !recent.contains(&number)));
        assert!((GENERATION_SIZE..=2 * GENERATION_SIZE).all(|number| !recent.insert(number)));
    }
}
