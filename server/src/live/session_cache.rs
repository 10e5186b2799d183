//! Sessions that were checked a moment ago, since a page load asks about one session many times.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
    time::Duration,
};

use crosslogin_protocol::{Timestamp, TokenHash};

use super::Store;
use crate::{authority::SessionRecord, error::Error, system::lock};

/// How long a node may answer from memory. A revocation waits as long for other processes.
pub(crate) const CACHE_LIFETIME: Duration = Duration::from_millis(900);
const CAPACITY: usize = 8192;

/// Apart, so that no text makes a host's cookie pass for a session's.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum CacheKey {
    Session(TokenHash),
    /// Of the host's name and its cookie.
    HostSession(TokenHash),
}

#[derive(Default)]
pub(super) struct SessionCache(Mutex<Contents>);

#[derive(Default)]
struct Contents {
    sessions: HashMap<CacheKey, (Timestamp, Arc<SessionRecord>)>,
    changes: u64,
}

impl Store {
    /// The session as it was a moment ago, or else what `find` makes of the database.
    /// `now` is by the steady clock.
    pub(crate) async fn cached_session<F>(
        &self,
        token: CacheKey,
        now: Timestamp,
        find: impl FnOnce() -> F,
    ) -> Result<Option<Arc<SessionRecord>>, Error>
    where
        F: Future<Output = Result<Option<SessionRecord>, Error>>,
    {
        let cache = &self.listeners.sessions.0;
        let changes = match &*lock(cache) {
            Contents { sessions, .. }
                if let Some((at, session)) = sessions.get(&token)
                    && (*at..*at + CACHE_LIFETIME).contains(&now) =>
            {
                return Ok(Some(session.clone()));
            }
            Contents { changes, .. } => *changes,
        };
        let Some(session) = Box::pin(find()).await?.map(Arc::new) else { return Ok(None) };
        let mut contents = lock(cache);
        if contents.sessions.len() >= CAPACITY {
            contents.sessions.clear();
        }
        // A read that raced a change is not kept.
        if contents.changes == changes {
            contents.sessions.insert(token, (now, session.clone()));
        }
        Ok(Some(session))
    }

    /// Rises whenever this node hears that access may have ended.
    pub(crate) fn revocations_heard(&self) -> u64 {
        lock(&self.listeners.sessions.0).changes
    }
}

impl SessionCache {
    pub(super) fn forget(&self, of_account: impl Fn(&str) -> bool) {
        let mut contents = lock(&self.0);
        contents.changes += 1;
        contents.sessions.retain(|_, (_, session)| !of_account(&session.account().id));
    }
}
