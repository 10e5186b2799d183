//! Sessions that were checked a moment ago.
//!
//! A page load asks about one session many times. This node forgets an account's sessions as soon
//! as it changes anything of that account; what another node ends, it learns within a second.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
    time::Duration,
};

use crosslogin_protocol::{Timestamp, TokenHash};

use crate::{sessions::Current, system::lock};

const FRESH: Duration = Duration::from_millis(900);
const CAPACITY: usize = 8192;

#[derive(Default)]
pub(crate) struct SessionCache(Mutex<Contents>);

#[derive(Default)]
struct Contents {
    sessions: HashMap<TokenHash, (Timestamp, Arc<Current>)>,
    changes: u64,
}

/// Taken before reading the database, so that a read that raced a change is not kept.
pub(crate) struct Miss(u64);

impl SessionCache {
    pub(crate) fn get(&self, token: TokenHash, now: Timestamp) -> Result<Arc<Current>, Miss> {
        let contents = lock(&self.0);
        let fresh = contents
            .sessions
            .get(&token)
            .filter(|(at, it)| *at <= now && now < it.ends_at.min(*at + FRESH));
        fresh.map(|(_, session)| session.clone()).ok_or(Miss(contents.changes))
    }

    pub(crate) fn keep(&self, Miss(changes): Miss, session: Arc<Current>, read_at: Timestamp) {
        let mut contents = lock(&self.0);
        if contents.sessions.len() >= CAPACITY {
            contents.sessions.clear();
        }
        if contents.changes == changes {
            contents.sessions.insert(session.token_hash, (read_at, session));
        }
    }

    pub(super) fn forget(&self, account_id: &str, now: Timestamp) {
        let mut contents = lock(&self.0);
        contents.changes += 1;
        contents.sessions.retain(|_, (at, it)| now < *at + FRESH && it.account().id != account_id);
    }
}
