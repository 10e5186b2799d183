//! Group commit for SQLite's single writer.
//!
//! SQLite runs one write transaction at a time, and syncs the disk for each. The server's
//! transactions that arrive during one sync therefore run in sequence within the next SQLite
//! transaction, separated by savepoints. None is acknowledged before its group is synced.

use sqlx::{Any, AnyConnection, AnyPool, pool::PoolConnection};
use tokio::sync::{mpsc, oneshot};

use super::statement::sql;
use crate::error::Error;

const LARGEST_GROUP: usize = 64;
const STOPPED: &str = "the database's writer has stopped";

type Connection = PoolConnection<Any>;
type Return = (Connection, Option<Finished>);
type Request = oneshot::Sender<Result<WriteSlot, Error>>;

pub(super) struct GroupCommit {
    requests: mpsc::Sender<Request>,
    writer: AnyPool,
}

/// Exclusive use of the write connection. Dropping the slot without a commit rolls back its writes.
pub(super) struct WriteSlot {
    borrowed: Option<(Connection, oneshot::Sender<Return>)>,
    finished: Option<Finished>,
}

/// A finished transaction that waits for its group to be synced.
struct Finished {
    once_durable: Box<dyn FnOnce() + Send>,
    reply: oneshot::Sender<Result<(), Error>>,
}

impl GroupCommit {
    /// Spawns the writer task, which ends when the returned handle is dropped.
    pub(super) fn start(writer: AnyPool) -> Self {
        let (requests, mut queue) = mpsc::channel(LARGEST_GROUP);
        let handle = Self { requests, writer: writer.clone() };
        tokio::spawn(async move {
            while let Some(first) = queue.recv().await {
                let more = std::iter::from_fn(|| queue.try_recv().ok());
                run_group(&writer, std::iter::once(first).chain(more).take(LARGEST_GROUP)).await;
            }
        });
        handle
    }

    /// Lets the group that is under way finish, and refuses all later ones.
    pub(super) async fn close(&self) {
        self.writer.close().await;
    }

    pub(super) async fn write_slot(&self) -> Result<WriteSlot, Error> {
        let (request, slot) = oneshot::channel();
        self.requests.send(request).await.map_err(|_| Error::internal(STOPPED))?;
        slot.await.map_err(|_| Error::internal("the turn before this one broke the transaction"))?
    }
}

impl WriteSlot {
    pub(super) fn connection(&mut self) -> &mut AnyConnection {
        &mut self.borrowed.as_mut().expect("it is given back only on drop").0
    }

    /// Waits until the writes are durable. The writer task calls `once_durable` in commit order.
    pub(super) async fn commit(
        mut self,
        once_durable: impl FnOnce() + Send + 'static,
    ) -> Result<(), Error> {
        let (reply, outcome) = oneshot::channel();
        self.finished = Some(Finished { once_durable: Box::new(once_durable), reply });
        drop(self);
        outcome.await.map_err(|_| Error::internal(STOPPED))?
    }
}

impl Drop for WriteSlot {
    fn drop(&mut self) {
        if let Some((connection, writer)) = self.borrowed.take() {
            let _ = writer.send((connection, self.finished.take()));
        }
    }
}

async fn run_group(writer: &AnyPool, requests: impl Iterator<Item = Request>) {
    let connection = match begin(writer).await {
        Ok(connection) => connection,
        // The whole group fails. Otherwise each request would wait as long again for a lock that
        // another process holds.
        Err(error) => {
            return requests
                .for_each(|request| drop(request.send(Err(Error::internal(error.to_string())))));
        }
    };
    let mut group = Vec::new();
    let outcome = run_transactions(connection, requests, &mut group).await;
    for Finished { once_durable, reply } in group {
        let outcome = outcome.as_ref().map(|()| once_durable());
        let _ = reply.send(outcome.map_err(|error| Error::internal(error.to_string())));
    }
}

/// Takes the write lock at once, so that no other process can write between a read and a write.
async fn begin(writer: &AnyPool) -> Result<Connection, Error> {
    let mut connection = writer.acquire().await?;
    execute(&mut connection, "BEGIN IMMEDIATE").await.map(|()| connection)
}

async fn run_transactions(
    mut connection: Connection,
    requests: impl Iterator<Item = Request>,
    group: &mut Vec<Finished>,
) -> Result<(), Error> {
    for request in requests {
        // The savepoints need no RELEASE, because the commit releases them all.
        if !group.is_empty() {
            execute(&mut connection, "SAVEPOINT turn").await?;
        }
        let (back, returned) = oneshot::channel();
        let _ = request.send(Ok(WriteSlot { borrowed: Some((connection, back)), finished: None }));
        let finished;
        (connection, finished) = returned.await?;
        match finished {
            Some(finished) => group.push(finished),
            None if group.is_empty() => return execute(&mut connection, "ROLLBACK").await,
            None => execute(&mut connection, "ROLLBACK TO turn").await?,
        }
    }
    execute(&mut connection, "COMMIT").await
}

/// Runs a transaction control statement. After a failure, a transaction may or may not be open, so
/// the connection is replaced. There is no timeout: a new connection would use the same disk, and
/// an abandoned commit could still take effect.
async fn execute(connection: &mut Connection, text: &'static str) -> Result<(), Error> {
    let outcome = sql!(text).query().execute(&mut **connection).await;
    Ok(outcome.map(drop).inspect_err(|_| connection.close_on_drop())?)
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::*;
    use crate::db::Database;

    /// Runs three transactions in one group. Each inserts its names, and commits unless that fails.
    async fn in_one_group(transactions: [&[Option<&str>]; 3]) -> ([bool; 3], Vec<String>) {
        let (_folder, database) = Database::temporary().await;
        let [first, second, third] = transactions.map(async |names| {
            let mut transaction = database.begin(None).await?;
            for &name in names {
                transaction.run(sql!("INSERT INTO settings VALUES ($1, $1)", name)).await?;
            }
            transaction.commit(|| ()).await
        });
        let outcomes: [_; 3] = tokio::join!(first, second, third).into();
        let stored = database.read().rows(sql!("SELECT name FROM settings ORDER BY name")).await;
        (
            outcomes.map(|outcome| outcome.is_ok()),
            stored.unwrap().into_iter().map(|(name,)| name).collect(),
        )
    }

    #[tokio::test]
    async fn a_failed_transaction_is_rolled_back_and_fails_no_other() {
        let good = ["a", "b"].map(|name| [Some(name)]);
        let bad = [Some("x"), None];
        for place in 0..3 {
            let mut transactions = vec![&good[0][..], &good[1]];
            transactions.insert(place, &bad);
            let (outcomes, stored) = in_one_group(transactions.try_into().unwrap()).await;
            assert_eq!(
                (outcomes, stored),
                ([0, 1, 2].map(|index| index != place), vec!["a".into(), "b".into()])
            );
        }
    }

    #[tokio::test]
    async fn a_caller_that_hangs_up_holds_up_nobody_and_its_commit_is_still_heard() {
        let (_folder, database) = Database::temporary().await;
        assert!(database.begin(None).now_or_never().is_none());
        let transaction = database.begin(None).await.unwrap();
        let (durable, mut heard) = oneshot::channel();
        assert!(transaction.commit(|| durable.send(()).unwrap()).now_or_never().is_none());
        database.run(sql!("INSERT INTO settings VALUES ('later', '')")).await.unwrap();
        assert!(heard.try_recv().is_ok());
    }
}
