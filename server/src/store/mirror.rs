//! The logins, known without asking SQLite.
//!
//! A server that has its file to itself wrote every login in it. So it knows that a code has not
//! been scanned, which is the answer to nearly every claim, and how a login under way stands.
//! No session rests on this: a write holds only if the database has the version that was read.

use std::{collections::HashMap, sync::Mutex, time::Duration};

use crosslogin_protocol::{
    SessionId, Timestamp,
    server::{Login, RETENTION},
};

use super::{LoginKey, Store, statement::sql};
use crate::{
    Error,
    system::{SharedRng, lock},
};

/// The setting in which each server leaves its mark, so that two on one file notice each other.
const LAST_SERVER: &str = "last_server";
const CHECK_INTERVAL: Duration = Duration::from_secs(1);

/// `None` unless this is the database's only server.
#[derive(Default)]
pub(super) struct Mirror(Mutex<Option<Known>>);

struct Known {
    logins: HashMap<SessionId, Entry>,
    ids: HashMap<LoginKey, SessionId>,
    mark: String,
    checked_at: Timestamp,
}

struct Entry {
    deadline: Timestamp,
    version: i64,
    /// `None` where only the database knows.
    record: Option<Box<Login>>,
}

pub(super) enum Recalled {
    Absent,
    Record(Box<Login>, i64),
    Unknown,
}

impl Store {
    pub(crate) async fn start_serving(&self, now: Timestamp) -> Result<(), Error> {
        if self.peers.is_some() {
            return Ok(());
        }
        let mark = SharedRng::default().token();
        self.set(LAST_SERVER, &mark).await?;
        let rows: Vec<(String, i64)> =
            sql!("SELECT session_id, deadline FROM logins").rows(&self.readers).await?;
        let logins = rows.iter().filter_map(|(id, deadline)| {
            Some((id.parse().ok()?, Entry::new(Timestamp::from_millis(*deadline))))
        });
        let (logins, ids) = (logins.collect(), HashMap::new());
        *lock(&self.mirror.0) = Some(Known { logins, ids, mark, checked_at: now });
        Ok(())
    }

    pub(super) async fn recall(&self, key: LoginKey, now: Timestamp) -> Result<Recalled, Error> {
        let mark = match &mut *lock(&self.mirror.0) {
            None => return Ok(Recalled::Unknown),
            Some(known) if now < known.checked_at + CHECK_INTERVAL => return Ok(known.recall(key)),
            Some(known) => {
                known.checked_at = now;
                known.mark.clone()
            }
        };
        // Boxed, so that the rare path does not enlarge every held request.
        if Box::pin(self.setting(LAST_SERVER)).await?.as_ref() != Some(&mark) {
            tracing::warn!("another server uses this SQLite file; several nodes need PostgreSQL");
            *lock(&self.mirror.0) = None;
            Box::pin(self.set(LAST_SERVER, &mark)).await?;
        }
        Ok(Recalled::Unknown)
    }
}

impl Entry {
    fn new(deadline: Timestamp) -> Self {
        Self { deadline, version: 0, record: None }
    }
}

impl Known {
    fn recall(&self, key: LoginKey) -> Recalled {
        let entry = match key {
            LoginKey::Session(id) if !self.logins.contains_key(&id) => return Recalled::Absent,
            _ => self.ids.get(&key).and_then(|id| self.logins.get(id)),
        };
        match entry {
            // A token that has been replaced is still in `ids`.
            Some(Entry { record: Some(login), version, .. })
                if LoginKey::all_of(login).any(|it| it == key) =>
            {
                Recalled::Record(login.clone(), *version)
            }
            _ => Recalled::Unknown,
        }
    }
}

impl Mirror {
    /// However the write ends, the database is asked until [`written`](Self::written) is called.
    pub(super) fn writing(&self, login: &Login) {
        let Some(known) = &mut *lock(&self.0) else { return };
        let entry = known.logins.entry(login.session_id()).or_insert(Entry::new(login.deadline()));
        (entry.deadline, entry.record) = (entry.deadline.max(login.deadline()), None);
    }

    pub(super) fn written(&self, login: &Login, version: i64) {
        let Some(known) = &mut *lock(&self.0) else { return };
        let id = login.session_id();
        // Two writers may report in the wrong order.
        let Some(entry) = known.logins.get_mut(&id).filter(|it| it.version <= version) else {
            return;
        };
        entry.version = version;
        // A finalized one can hand its session out again, so it is always read afresh.
        entry.record = (login.state_name() != "finalized").then(|| Box::new(login.clone()));
        for key in LoginKey::all_of(login) {
            match entry.record {
                Some(_) => known.ids.insert(key, id),
                None => known.ids.remove(&key),
            };
        }
    }

    /// For a change to the account, which may have deleted its logins.
    pub(super) fn doubt(&self, account_id: &str) {
        let Some(known) = &mut *lock(&self.0) else { return };
        for entry in known.logins.values_mut() {
            entry.record.take_if(|login| login.account().id == account_id);
        }
    }

    pub(super) fn forget_the_purged(&self, now: Timestamp) {
        let Some(Known { logins, ids, .. }) = &mut *lock(&self.0) else { return };
        logins.retain(|_, entry| now < entry.deadline + RETENTION);
        ids.retain(|_, id| logins.contains_key(id));
    }
}
