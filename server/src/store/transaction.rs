//! Writing to the tables.
//!
//! A transaction on an account holds that account's lock, so what it reads of the account stays
//! true until it ends. A write that matters to a cache or to the audit log reports a [`Change`].
//! From those changes, the commit derives the audit events, the back-channel logouts, and the notices
//! that invalidate every node's caches and wake its long polls. None of that happens unless the commit succeeds.

use super::{Reader, Store};
use crate::{
    db::{self, LockKind, Statement},
    error::Error,
    events::{Actor, AuditEvent, Change, LogLine, Subject},
    live::Notice,
};

/// Dropping a transaction rolls it back. While it is open, read through it and not through the store.
#[must_use]
pub(crate) struct Transaction<'a> {
    pub(super) store: &'a Store,
    pub(super) database: db::Transaction,
    pub(super) changes: Vec<Change>,
    /// `None` if the account acts for itself.
    pub(super) actor: Option<Actor>,
}

impl Store {
    /// Begins a transaction that holds the account's lock.
    pub(crate) async fn begin(&self, account_id: &str) -> Result<Transaction<'_>, Error> {
        Ok(self.wrap(self.database.begin(Some(account_id)).await?))
    }

    /// Begins a transaction for rows that belong to no account.
    pub(crate) async fn begin_unlocked(&self) -> Result<Transaction<'_>, Error> {
        Ok(self.wrap(self.database.begin(None).await?))
    }

    /// Begins a transaction for the purge or for sessions' last uses. If another transaction has
    /// locked one of its rows, its statement changes nothing, and is tried again later.
    pub(super) async fn begin_low_priority(&self) -> Result<Transaction<'_>, Error> {
        Ok(self.wrap(self.database.begin_low_priority().await?))
    }

    /// Stores an audit event in a transaction of its own, such as for a refused login.
    pub(crate) async fn record(&self, subject: Subject, event: AuditEvent) -> Result<(), Error> {
        let mut transaction = self.begin(&subject.id).await?;
        transaction.record(subject, event);
        transaction.commit().await
    }

    fn wrap(&self, database: db::Transaction) -> Transaction<'_> {
        Transaction { store: self, database, changes: Vec::new(), actor: None }
    }
}

impl Transaction<'_> {
    pub(crate) fn read(&mut self) -> Reader<'_> {
        self.database.read()
    }

    /// Names the operator or administrator in all of this transaction's audit events.
    pub(crate) fn set_actor(&mut self, actor: Actor) {
        self.actor = Some(actor);
    }

    /// Adds an audit event that the commit cannot derive from another [`Change`].
    pub(crate) fn record(&mut self, subject: impl Into<Subject>, event: AuditEvent) {
        self.report(Change::Audited(subject.into(), event));
    }

    /// Runs the statement. If it changed a row, reports `change` and returns `true`.
    pub(super) async fn write(
        &mut self,
        statement: Statement,
        change: Change,
    ) -> Result<bool, Error> {
        let is_changed = self.database.run(statement).await? > 0;
        if is_changed {
            self.report(change);
        }
        Ok(is_changed)
    }

    /// Runs a statement whose effect no node keeps in memory, or which is part of a larger change
    /// that is reported. Returns the number of changed rows.
    pub(super) async fn write_unreported(&mut self, statement: Statement) -> Result<u64, Error> {
        self.database.run(statement).await
    }

    /// Deletes the rows with these keys, and reports no change.
    pub(super) async fn delete_unreported(
        &mut self,
        table: &str,
        key_column: &str,
        keys: &[impl ToString + Sync],
    ) -> Result<(), Error> {
        let start = format!("DELETE FROM {table} WHERE {key_column}");
        for chunk in keys.chunks(db::MOST_VALUES) {
            self.write_unreported(Statement::in_list(&start, chunk)).await?;
        }
        Ok(())
    }

    pub(super) fn report(&mut self, change: Change) {
        self.changes.push(change);
    }

    /// Takes a further lock. The account's lock always comes first.
    pub(super) async fn lock(&mut self, name: &str) -> Result<(), Error> {
        self.database.lock(name, LockKind::Further).await
    }

    /// Takes the lock of a further account, before any other further lock. Two transactions that both
    /// did so could deadlock, so they must share their first lock.
    pub(crate) async fn lock_account(&mut self, account_id: &str) -> Result<(), Error> {
        self.database.lock(account_id, LockKind::First).await
    }

    /// Returns once the changes are durable, and no node answers from a cache that lacks them.
    pub(crate) async fn commit(mut self) -> Result<(), Error> {
        // Boxed, because few transactions get far into this large future.
        Box::pin(self.queue_logouts_owed()).await?;
        let mut notices = Notice::all_for(&self.changes);
        let mut log_lines = self.insert_audit_events().await?;
        if !log_lines.is_empty() && self.store.leaves_logging_to_a_server() {
            self.queue_log_lines(std::mem::take(&mut log_lines)).await?;
            notices.push(Notice::LogLinesQueued);
        }
        self.notify_other_nodes(&notices).await?;

        let Self { store, database, changes, .. } = self;
        let caches_expired = store.live.nodes.wait_for_caches(&changes);
        let live = store.live.clone();
        let once_durable = move || {
            live.apply(&changes);
            log_lines.iter().for_each(LogLine::write);
            changes.iter().for_each(Change::trace);
        };
        database.commit(once_durable).await?;
        caches_expired.await;
        Ok(())
    }
}
