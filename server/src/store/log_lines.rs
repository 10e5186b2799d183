//! The `log_lines` table: audit events of a command, which wait for a server to log them.
//!
//! A command's output goes to the operator's terminal, and not to the log that is collected.

use super::{Store, Transaction};
use crate::{
    db::{row, sql},
    error::Error,
    events::LogLine,
    live::Role,
};

row! {
    struct Row {
        queued_at: i64,
        sequence_number: i64,
        line: String,
    }
}

impl Store {
    /// A program with an `Admin` and a log of its own keeps its events, so that none is logged twice.
    pub(super) fn leaves_logging_to_a_server(&self) -> bool {
        self.live.nodes.role() == Role::Command && !LogLine::is_wanted_here()
    }

    /// Logs the lines that wait. Of several nodes, the node that deletes a line logs it.
    pub(crate) async fn log_queued_lines(&self) {
        if let Err(error) = self.try_to_log_queued_lines().await {
            tracing::warn!(%error, "commands' audit events cannot be read, and will be logged later");
        }
    }

    async fn try_to_log_queued_lines(&self) -> Result<(), Error> {
        if self
            .read()
            .row::<(i64,)>(sql!("SELECT queued_at FROM log_lines LIMIT 1"))
            .await?
            .is_none()
        {
            return Ok(());
        }
        let mut transaction = self.database.begin(Some("the log lines")).await?;
        let mut rows = transaction.delete_returning::<Row>("DELETE FROM log_lines", []).await?;
        rows.sort_by_key(|row| (row.queued_at, row.sequence_number));
        transaction.commit(move || rows.iter().for_each(Row::log)).await
    }
}

impl Row {
    fn log(&self) {
        match serde_json::from_str::<LogLine>(&self.line) {
            Ok(line) => line.write_late(self.queued_at),
            Err(error) => {
                tracing::warn!(%error, "a command's audit event is damaged, and is not logged")
            }
        }
    }
}

impl Transaction<'_> {
    pub(super) async fn queue_log_lines(&mut self, lines: Vec<LogLine>) -> Result<(), Error> {
        let statement =
            "INSERT INTO log_lines (queued_at, sequence_number, line) VALUES ($1, $2, $3)";
        let now = self.store.clock.now();
        for (sequence_number, line) in (0_i64..).zip(lines) {
            let line = serde_json::to_string(&line)?;
            self.write_unreported(sql!(statement, now, sequence_number, line)).await?;
        }
        Ok(())
    }
}
