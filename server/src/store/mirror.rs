//! The logins, known without asking SQLite.
//!
//! A server that has its file to itself wrote every login in it. So it knows that a code has not
//! been scanned, which is the answer to nearly every claim, and how a login under way stands.
//! No session rests on this: a write holds only if the database has the version that was read.

use std::{collections::HashMap, sync::Mutex};

use crosslogin_protocol::{
    SessionId, Timestamp,
    server::{Login, RETENTION},
};

use super::{LoginKey, Store, statement::sql};
use crate::{error::Error, system::lock};

/// `None` unless this is the database's only server.
#[derive(Default)]
pub(super) struct Mirror(Mutex<Option<Known>>);

struct Known {
    logins: HashMap<SessionId, Entry>,
    ids: HashMap<LoginKey, SessionId>,
}

struct Entry {
    deadline: Timestamp,
    /// With its version. `None` where only the database knows.
    record: Option<(Box<Login>, i64)>,
}

pub(super) enum Recalled {
    Absent,
    Record(Box<Login>, i64),
    Unknown,
}

impl Store {
    pub(super) async fn fill_mirror(&self) -> Result<(), Error> {
        let rows: Vec<(String, i64)> =
            self.read().rows(sql!("SELECT session_id, deadline FROM logins")).await?;
        let logins = rows.iter().filter_map(|(id, deadline)| {
            Some((
                id.parse().ok()?,
                Entry { deadline: Timestamp::from_millis(*deadline), record: None },
            ))
        });
        *lock(&self.listeners.mirror.0) =
            Some(Known { logins: logins.collect(), ids: HashMap::new() });
        Ok(())
    }
}

impl Mirror {
    pub(super) fn is_on(&self) -> bool {
        lock(&self.0).is_some()
    }

    pub(super) fn turn_off(&self) {
        *lock(&self.0) = None;
    }

    pub(super) fn recall(&self, key: LoginKey) -> Recalled {
        let Some(Known { logins, ids }) = &*lock(&self.0) else { return Recalled::Unknown };
        let entry = match key {
            LoginKey::Session(id) if !logins.contains_key(&id) => return Recalled::Absent,
            _ => ids.get(&key).and_then(|id| logins.get(id)),
        };
        match entry.and_then(|it| it.record.as_ref()) {
            // A token that has been replaced is still in `ids`.
            Some((login, version)) if LoginKey::all_of(login).any(|it| it == key) => {
                Recalled::Record(login.clone(), *version)
            }
            _ => Recalled::Unknown,
        }
    }

    /// The writer reports in the order in which it wrote.
    pub(super) fn keep(&self, login: Login, version: i64) {
        let Some(Known { logins, ids }) = &mut *lock(&self.0) else { return };
        // A finalized one can hand its session out again, so it is always read afresh.
        let (id, kept) = (login.session_id(), login.state_name() != "finalized");
        for key in LoginKey::all_of(&login) {
            if kept {
                ids.insert(key, id)
            } else {
                ids.remove(&key)
            };
        }
        let deadline = login.deadline();
        logins.insert(id, Entry { deadline, record: kept.then(|| (Box::new(login), version)) });
    }

    /// For a login that somebody else turns out to have written.
    pub(super) fn doubt(&self, login: &Login) {
        let Some(Known { logins, .. }) = &mut *lock(&self.0) else { return };
        let unknown = Entry { deadline: login.deadline(), record: None };
        logins.entry(login.session_id()).or_insert(unknown).record = None;
    }

    pub(super) fn doubt_all(&self) {
        let Some(Known { logins, .. }) = &mut *lock(&self.0) else { return };
        logins.values_mut().for_each(|entry| entry.record = None);
    }

    pub(super) fn forget_the_purged(&self, now: Timestamp) {
        let Some(Known { logins, ids }) = &mut *lock(&self.0) else { return };
        logins.retain(|_, entry| now < entry.deadline + RETENTION);
        ids.retain(|_, id| logins.contains_key(id));
    }
}
