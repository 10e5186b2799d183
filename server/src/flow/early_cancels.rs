//! Logins that were cancelled before they had a record.
//!
//! People scan, then close the dialog, then confirm on the phone, which should say so at once.
//! Anyone can cancel a login of their own making, so these stay out of the database, and only the
//! latest are kept. An app whose login is forgotten here waits until it expires.

use std::{collections::HashSet, sync::Mutex};

use crosslogin_protocol::SessionId;

use crate::system::lock;

const GENERATION_SIZE: usize = 2048;

/// Two generations: when the newer is full, it replaces the older.
#[derive(Default)]
pub(crate) struct EarlyCancels(Mutex<[HashSet<SessionId>; 2]>);

impl EarlyCancels {
    pub(super) fn insert(&self, session_id: SessionId) {
        let [newer, older] = &mut *lock(&self.0);
        if newer.len() == GENERATION_SIZE {
            *older = std::mem::take(newer);
        }
        newer.insert(session_id);
    }

    pub(super) fn contains(&self, session_id: SessionId) -> bool {
        lock(&self.0).iter().any(|it| it.contains(&session_id))
    }
}

#[cfg(test)]
mod tests {
    use crosslogin_protocol::ClaimToken;
    use rand::{SeedableRng, rngs::StdRng};

    use super::*;

    #[test]
    fn only_the_latest_cancels_are_kept() {
        let (cancels, mut rng) = (EarlyCancels::default(), StdRng::seed_from_u64(1));
        let ids: Vec<_> =
            (0..=2 * GENERATION_SIZE).map(|_| ClaimToken::random(&mut rng).session_id()).collect();
        ids.iter().for_each(|&id| cancels.insert(id));
        let (old, recent) = ids.split_at(GENERATION_SIZE);
        assert!(old.iter().all(|&id| !cancels.contains(id)));
        assert!(recent.iter().all(|&id| cancels.contains(id)));
    }
}
