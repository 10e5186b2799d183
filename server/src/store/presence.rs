//! Which logins exist, known without asking SQLite.
//!
//! Nearly all claims are for logins that nobody has scanned yet. A server that has its file to
//! itself made every login in it, so it can answer those from memory.

use std::{collections::HashMap, sync::Mutex, time::Duration};

use crosslogin_protocol::{SessionId, Timestamp, server::RETENTION};

use super::{Store, statement::sql};
use crate::{
    Error,
    system::{SharedRng, lock},
};

/// The setting in which each server leaves its mark, so that two on one file notice each other.
const LAST_SERVER: &str = "last_server";
const CHECK_INTERVAL: Duration = Duration::from_secs(1);

/// `None` unless this is the database's only server.
#[derive(Default)]
pub(super) struct Presence(Mutex<Option<Known>>);

struct Known {
    deadlines: HashMap<SessionId, Timestamp>,
    mark: String,
    checked_at: Timestamp,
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
        let deadlines = rows
            .iter()
            .filter_map(|(id, at)| Some((id.parse().ok()?, Timestamp::from_millis(*at))));
        *lock(&self.presence.0) =
            Some(Known { deadlines: deadlines.collect(), mark, checked_at: now });
        Ok(())
    }

    pub(super) async fn surely_lacks(&self, id: SessionId, now: Timestamp) -> Result<bool, Error> {
        let mark = match &mut *lock(&self.presence.0) {
            None => return Ok(false),
            Some(known) if now < known.checked_at + CHECK_INTERVAL => {
                return Ok(!known.deadlines.contains_key(&id));
            }
            Some(known) => {
                known.checked_at = now;
                known.mark.clone()
            }
        };
        // Boxed, so that the rare path does not enlarge every held request.
        if Box::pin(self.setting(LAST_SERVER)).await?.as_ref() != Some(&mark) {
            tracing::warn!("another server uses this SQLite file; several nodes need PostgreSQL");
            *lock(&self.presence.0) = None;
            Box::pin(self.set(LAST_SERVER, &mark)).await?;
        }
        Ok(false)
    }
}

impl Presence {
    /// Before the record is written, so that it is never in the database and not here.
    pub(super) fn note(&self, id: SessionId, deadline: Timestamp) {
        if let Some(known) = &mut *lock(&self.0) {
            let kept = known.deadlines.entry(id).or_insert(deadline);
            *kept = deadline.max(*kept);
        }
    }

    pub(super) fn forget_the_purged(&self, now: Timestamp) {
        if let Some(known) = &mut *lock(&self.0) {
            known.deadlines.retain(|_, deadline| now < *deadline + RETENTION);
        }
    }
}
