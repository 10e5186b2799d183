//! The writes that every login makes.
//!
//! SQLite syncs the disk once for each transaction, and runs one at a time. So the writes that
//! arrive during one sync share the next. None is acknowledged before its sync has ended.

use sqlx::{AnyConnection, AnyPool};
use tokio::sync::{mpsc, oneshot};

use super::{Store, statement::Statement};
use crate::{Error, audit::Event};

const LARGEST_GROUP: usize = 64;

/// Written whole or not at all. The first is the condition: if it changes no row, the rest is skipped.
type Write = Vec<Statement>;
type Reply = oneshot::Sender<Result<bool, Error>>;

pub(super) struct GroupCommit(mpsc::Sender<(Write, Reply)>);

impl Store {
    /// Says whether the first statement changed a row. Only then is anything written.
    pub(super) async fn write(
        &self,
        mut write: Write,
        event: Option<&Event>,
    ) -> Result<bool, Error> {
        write.extend(event.map(Event::insert));
        let written = match &self.group_commit {
            Some(group) => group.join(write).await?,
            None => alone(&self.writer, &write).await?,
        };
        if let Some(event) = event.filter(|_| written) {
            self.committed(event);
        }
        Ok(written)
    }
}

impl GroupCommit {
    /// Its task ends when this is dropped.
    pub(super) fn start(writer: AnyPool) -> Self {
        let (sender, mut queue) = mpsc::channel(LARGEST_GROUP);
        tokio::spawn(async move {
            let mut group = Vec::new();
            while queue.recv_many(&mut group, LARGEST_GROUP).await > 0 {
                settle(&writer, std::mem::take(&mut group)).await;
            }
        });
        Self(sender)
    }

    async fn join(&self, write: Write) -> Result<bool, Error> {
        let (reply, outcome) = oneshot::channel();
        self.0.send((write, reply)).await.map_err(|_| "the database's writer has stopped")?;
        outcome.await?
    }
}

async fn settle(writer: &AnyPool, group: Vec<(Write, Reply)>) {
    let (writes, replies): (Vec<_>, Vec<_>) = group.into_iter().unzip();
    let outcomes = if writes.len() > 1 { together(writer, &writes).await.ok() } else { None };
    for (index, reply) in replies.into_iter().enumerate() {
        let outcome = match &outcomes {
            Some(outcomes) => Ok(outcomes[index]),
            // Also when the group has failed, so that one bad write fails no other.
            None => alone(writer, &writes[index]).await,
        };
        let _ = reply.send(outcome);
    }
}

async fn alone(writer: &AnyPool, write: &Write) -> Result<bool, Error> {
    match &write[..] {
        [only] => Ok(only.clone().run(writer).await? > 0),
        _ => Ok(together(writer, std::slice::from_ref(write)).await? == [true]),
    }
}

async fn together(writer: &AnyPool, writes: &[Write]) -> Result<Vec<bool>, Error> {
    let mut transaction = writer.begin().await?;
    let mut outcomes = Vec::new();
    for write in writes {
        outcomes.push(apply(write, &mut transaction).await?);
    }
    transaction.commit().await?;
    Ok(outcomes)
}

async fn apply(write: &Write, connection: &mut AnyConnection) -> Result<bool, Error> {
    for (index, statement) in write.iter().enumerate() {
        if statement.clone().run(&mut *connection).await? == 0 && index == 0 {
            return Ok(false);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::statement::sql;

    /// Joins one group with a write for each list of settings. Gives the outcomes, and what is stored.
    async fn in_one_group(writes: [&[Option<&str>]; 3]) -> ([Option<bool>; 3], Vec<String>) {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::open(&format!("sqlite://{}/db", folder.path().display())).await.unwrap();
        let insert = "INSERT INTO settings (name, value) VALUES ($1, $1) ON CONFLICT DO NOTHING";
        let [first, second, third] = writes
            .map(|names| store.write(names.iter().map(|&it| sql!(insert, it)).collect(), None));
        let outcomes: [_; 3] = tokio::join!(first, second, third).into();
        let stored = sql!("SELECT name FROM settings ORDER BY name").rows(&store.readers).await;
        (outcomes.map(Result::ok), stored.unwrap().into_iter().map(|(name,)| name).collect())
    }

    #[tokio::test]
    async fn a_write_whose_condition_fails_leaves_nothing_in_its_group() {
        let (outcomes, stored) =
            in_one_group([&[Some("a")], &[Some("a"), Some("b")], &[Some("c"), Some("d")]]).await;
        assert_eq!(outcomes, [Some(true), Some(false), Some(true)]);
        assert_eq!(stored, ["a", "c", "d"]);
    }

    #[tokio::test]
    async fn a_bad_write_is_undone_whole_and_fails_no_other() {
        let (outcomes, stored) =
            in_one_group([&[Some("a")], &[Some("b"), None], &[Some("c")]]).await;
        assert_eq!(outcomes, [Some(true), None, Some(true)]);
        assert_eq!(stored, ["a", "c"]);
    }
}
