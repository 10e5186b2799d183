//! Connections on loan, none of which can be waited on for ever.

use std::{
    sync::{Arc, Mutex, Weak},
    time::Duration,
};

use sqlx::{Any, AnyConnection, AnyPool, Executor, pool::PoolConnection};
use tokio::{
    sync::{OwnedSemaphorePermit, Semaphore},
    time::Instant,
};

use super::lookups::Batches;
use crate::{
    deadline::{pause, within},
    error::Error,
    system::lock,
};

pub(super) const DATABASE: &str = "the database";
/// For a statement, and then for each of its rows.
const ANSWER: Duration = Duration::from_secs(8);
/// For each step of taking a connection back.
const RETURN: Duration = Duration::from_secs(2);
/// Fewer than a pool has, so that writes which wait for locks leave the others to reads.
const WRITERS: usize = 6;
/// How long a connection may go from hand to hand, and then again lie spare, before the pool tests it.
const PASSED_ON: Duration = Duration::from_millis(40);

#[derive(Clone)]
pub(crate) struct Pool {
    connections: AnyPool,
    writers: Arc<Semaphore>,
    hand_over: Arc<Mutex<HandOver>>,
    pub(super) batches: Arc<Batches>,
}

#[derive(Default)]
struct HandOver {
    /// Held by a task, which lets go of it in time.
    spare: Weak<Mutex<Option<Loan>>>,
    /// Each request that waits for the pool holds a copy. It would not learn of a spare.
    queue: Arc<()>,
}

/// Goes back to the pool when it is dropped, or is closed if it does not answer.
pub(super) struct Loan {
    connection: Option<PoolConnection<Any>>,
    since: Instant,
    writer: Option<OwnedSemaphorePermit>,
    /// Whether there may be a transaction to undo first.
    pub(super) in_transaction: bool,
}

pub(super) async fn in_time<T>(answer: impl Future<Output = sqlx::Result<T>>) -> Result<T, Error> {
    Ok(within(ANSWER, DATABASE, answer).await??)
}

impl Pool {
    pub(super) fn new(connections: AnyPool) -> Self {
        let writers = Arc::new(Semaphore::new(WRITERS));
        Self { connections, writers, hand_over: Arc::default(), batches: Arc::default() }
    }

    pub(super) async fn lend(&self) -> Result<Loan, Error> {
        let _in_queue = match &*lock(&self.hand_over) {
            it if let Some(loan) = it.spare.upgrade().and_then(|it| lock(&it).take()) => {
                return Ok(loan);
            }
            it => it.queue.clone(),
        };
        let connection = Some(self.connections.acquire().await?);
        Ok(Loan { connection, since: Instant::now(), writer: None, in_transaction: false })
    }

    /// For a connection that has just answered a read in full. The pool would test it with a round
    /// trip, and then lend the one that has been idle longest, whose cache is the coldest.
    pub(super) fn pass_on(&self, loan: Loan) {
        let mut hand_over = lock(&self.hand_over);
        if loan.since.elapsed() > PASSED_ON || Arc::strong_count(&hand_over.queue) > 1 {
            return;
        }
        if let Some(spare) = hand_over.spare.upgrade() {
            *lock(&spare) = Some(loan);
            return;
        }
        let spare = Arc::new(Mutex::new(Some(loan)));
        hand_over.spare = Arc::downgrade(&spare);
        tokio::spawn(async move {
            pause(PASSED_ON).await;
            drop(spare);
        });
    }

    pub(super) async fn lend_to_write(&self) -> Result<Loan, Error> {
        let writer = within(ANSWER, DATABASE, self.writers.clone().acquire_owned()).await??;
        let mut loan = self.lend().await?;
        loan.writer = Some(writer);
        Ok(loan)
    }

    pub(super) fn is_of_postgres(&self) -> bool {
        self.connections.connect_options().database_url.scheme() != "sqlite"
    }

    pub(super) async fn close(&self) {
        self.connections.close().await;
    }

    pub(super) fn is_closed(&self) -> bool {
        self.connections.is_closed()
    }
}

impl Loan {
    pub(super) fn connection(&mut self) -> &mut AnyConnection {
        self.connection.as_mut().expect("it is given back only on drop")
    }

    pub(super) async fn commit(mut self) -> Result<(), Error> {
        in_time(self.connection().execute("COMMIT")).await?;
        self.in_transaction = false;
        Ok(())
    }
}

/// Left to itself, sqlx would wait without end for a silent connection, and never refill its place.
impl Drop for Loan {
    fn drop(&mut self) {
        let Some(mut connection) = self.connection.take() else { return };
        let (writer, in_transaction) = (self.writer.take(), self.in_transaction);
        tokio::spawn(async move {
            if in_transaction && !is_undone(&mut connection).await {
                drop(connection.detach());
            } else {
                let _ = within(RETURN, DATABASE, connection.return_to_pool()).await;
            }
            drop(writer);
        });
    }
}

async fn is_undone(connection: &mut AnyConnection) -> bool {
    matches!(within(RETURN, DATABASE, connection.execute("ROLLBACK")).await, Ok(Ok(_)))
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::*;
    use crate::store::Store;

    /// Passes on a loan that began then, and says whether the next to ask gets that very one.
    async fn is_lent_next(pool: &Pool, since: Instant) -> bool {
        let mut loan = pool.lend().await.unwrap();
        loan.since = since;
        pool.pass_on(loan);
        pool.lend().await.unwrap().since == since
    }

    #[tokio::test]
    async fn a_connection_goes_from_hand_to_hand_only_for_a_moment() {
        let (_folder, store) = Store::temporary().await;
        assert!(is_lent_next(&store.pool, Instant::now() + ANSWER).await);
        assert!(!is_lent_next(&store.pool, Instant::now() - 2 * PASSED_ON).await);
    }

    #[tokio::test]
    async fn a_request_that_waits_for_a_connection_comes_before_a_later_one() {
        let (_folder, store) = Store::temporary().await;
        let (pool, mut loans) = (&store.pool, Vec::new());
        for _ in 0..pool.connections.options().get_max_connections() {
            loans.push(pool.lend().await.unwrap());
        }
        let mut waiting = Box::pin(pool.lend());
        assert!((&mut waiting).now_or_never().is_none());
        let mut answered = loans.pop().unwrap();
        answered.since += ANSWER;
        pool.pass_on(answered);
        assert!(pool.lend().now_or_never().is_none());
        waiting.await.unwrap();
    }

    #[tokio::test]
    async fn a_spare_connection_does_not_keep_the_pool_from_closing() {
        let (_folder, store) = Store::temporary().await;
        store.pool.pass_on(store.pool.lend().await.unwrap());
        within(ANSWER, DATABASE, store.pool.close()).await.unwrap();
        assert!(store.pool.lend().await.is_err());
    }
}
