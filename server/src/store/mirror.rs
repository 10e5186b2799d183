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
    doubts: u64,
}

/// Taken before a write, so that a login that was deleted straight after it is not kept.
pub(super) struct Writing(u64);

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
        *lock(&self.mirror.0) = Some(Known { logins, ids, mark, checked_at: now, doubts: 0 });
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
    pub(super) fn writing(&self, login: &Login) -> Writing {
        let Some(known) = &mut *lock(&self.0) else { return Writing(0) };
        let entry = known.logins.entry(login.session_id()).or_insert(Entry::new(login.deadline()));
        (entry.deadline, entry.record) = (entry.deadline.max(login.deadline()), None);
        Writing(known.doubts)
    }

    pub(super) fn written(&self, Writing(doubts): Writing, login: &Login, version: i64) {
        let Some(known) = &mut *lock(&self.0) else { return };
        let id = login.session_id();
        // Two writers may report in the wrong order.
        let Some(entry) = known.logins.get_mut(&id).filter(|it| it.version <= version) else {
            return;
        };
        entry.version = version;
        // A finalized one can hand its session out again, so it is always read afresh.
        let keep = login.state_name() != "finalized" && known.doubts == doubts;
        entry.record = keep.then(|| Box::new(login.clone()));
        for key in LoginKey::all_of(login) {
            match entry.record {
                Some(_) => known.ids.insert(key, id),
                None => known.ids.remove(&key),
            };
        }
    }

    /// For logins that are about to be deleted, unless the transaction fails.
    pub(super) fn doubt(&self, account_id: &str) {
        let Some(known) = &mut *lock(&self.0) else { return };
        known.doubts += 1;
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

#[cfg(test)]
mod tests {
    use std::pin::pin;

    use crosslogin_protocol::{
        ClaimToken,
        message::Account,
        server::{self, Arrival, Rules},
    };
    use futures_util::FutureExt;

    use super::*;
    use crate::{
        audit::Event,
        store::{Change, Draft},
    };

    #[tokio::test]
    async fn a_login_that_is_deleted_before_its_writer_reports_stays_deleted() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::open(&format!("sqlite://{}/db", folder.path().display())).await.unwrap();
        let (now, rng) = (Timestamp::from_millis(0), &mut &SharedRng::default());
        store.start_serving(now).await.unwrap();
        let id = ClaimToken::random(rng).session_id();
        let app = Arrival::new(Account { id: "ann".into(), name: "Ann".into() });
        let mut draft = Draft::default();
        server::authenticate(&mut draft.login, id, &app, &Rules::default(), now, rng).unwrap();

        let mut saving = pin!(store.save_login(&draft));
        assert!(saving.as_mut().now_or_never().is_none());
        // Writes are made in order, so the login is stored once this one is.
        store.record(&Event::new("marker", "ann", "", now)).await.unwrap();
        let disabled = Event::new("disabled", "ann", "", now);
        store.change_account(Change::Disable, &disabled).await.unwrap();
        assert!(saving.await.unwrap());

        assert_eq!(store.login(LoginKey::Session(id), now).await.unwrap().login, None);
    }
}
