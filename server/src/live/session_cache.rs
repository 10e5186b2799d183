//! Sessions that were checked a moment ago, since a page load checks one session many times.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
    time::Duration,
};

use crosslogin_protocol::{Timestamp, TokenHash};

use crate::{authority::SessionRecord, error::Error, system::lock, values::path_rules::PathRules};

/// How long a node may answer from memory. A revocation waits this long before it replies, so
/// that other nodes' copies have expired.
pub(crate) const CACHE_LIFETIME: Duration = Duration::from_millis(900);
const CAPACITY: usize = 8192;

/// The two kinds are separate, so that no host's cookie can pass for a session token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum CacheKey {
    Session(TokenHash),
    /// The hash of the host's name and its cookie.
    HostSession(TokenHash),
}

/// A session, with what else is needed to answer a check of that session.
#[derive(Clone)]
pub(crate) struct CheckedSession {
    pub(crate) session: Arc<SessionRecord>,
    /// For a host session: the host's path rules, if the host has any.
    pub(crate) path_rules: Option<Arc<PathRules>>,
}

impl From<SessionRecord> for CheckedSession {
    fn from(session: SessionRecord) -> Self {
        Self { session: session.into(), path_rules: None }
    }
}

#[derive(Default)]
pub(crate) struct SessionCache(Mutex<Contents>);

#[derive(Default)]
struct Contents {
    sessions: HashMap<CacheKey, (Timestamp, CheckedSession)>,
    invalidations: u64,
}

impl SessionCache {
    /// Returns the cached session, or else what `find` reads from the database. `now` must come
    /// from the monotonic clock.
    pub(crate) async fn get_or_find<F, Found: Into<CheckedSession>>(
        &self,
        key: CacheKey,
        now: Timestamp,
        find: impl FnOnce() -> F,
    ) -> Result<Option<CheckedSession>, Error>
    where
        F: Future<Output = Result<Option<Found>, Error>>,
    {
        let invalidations = match &*lock(&self.0) {
            Contents { sessions, .. }
                if let Some((read_at, session)) = sessions.get(&key)
                    && (*read_at..*read_at + CACHE_LIFETIME).contains(&now) =>
            {
                return Ok(Some(session.clone()));
            }
            Contents { invalidations, .. } => *invalidations,
        };
        let Some(session) = Box::pin(find()).await?.map(Found::into) else { return Ok(None) };
        let mut contents = lock(&self.0);
        if contents.sessions.len() >= CAPACITY {
            contents.sessions.clear();
        }
        // A read that raced an invalidation may be stale, so it is not cached.
        if contents.invalidations == invalidations {
            contents.sessions.insert(key, (now, session.clone()));
        }
        Ok(Some(session))
    }

    /// Returns a count that rises whenever this node learns that some access may have ended.
    pub(crate) fn invalidations(&self) -> u64 {
        lock(&self.0).invalidations
    }

    /// Drops the sessions of each account for whose id `is_changed` returns true.
    pub(super) fn invalidate(&self, is_changed: impl Fn(&str) -> bool) {
        let mut contents = lock(&self.0);
        contents.invalidations += 1;
        contents.sessions.retain(|_, (_, checked)| !is_changed(&checked.session.account().id));
    }
}
