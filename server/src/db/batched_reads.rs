//! Batches concurrent reads by key into one statement, because a statement costs far more than its
//! rows.
//!
//! Nothing is cached. A read joins only a statement that has not been sent yet, so it sees
//! everything that was committed before the read began.

use std::{
    collections::{HashMap, HashSet},
    sync::{Arc, Mutex},
};

use sqlx::AssertSqlSafe;
use tokio::sync::watch;

use super::{
    Reader, Row,
    pool::Pool,
    row::{decode, json_array},
    sql,
};
use crate::{error::Error, system::lock};

const MOST_KEYS: usize = 256;
const MOST_YIELDS: usize = 4;
const LONGEST_KEY: usize = 255;

/// The query `FROM tables WHERE key = …`, which must find at most one row.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Lookup {
    pub(crate) tables: &'static str,
    pub(crate) key: &'static str,
}

/// The batches that have not been sent yet.
#[derive(Default)]
pub(super) struct Batches(Mutex<Vec<Arc<Batch>>>);

struct Batch {
    lookup: Lookup,
    columns: &'static [&'static str],
    keys: Mutex<HashSet<String>>,
    answer: watch::Receiver<Option<Answer>>,
}

/// Rows as JSON arrays, by key. The error is a string, because each reader needs a copy.
type Answer = Result<HashMap<String, String>, String>;

impl Reader<'_> {
    /// Finds the row with this key, which may be untrusted input.
    pub(crate) async fn look_up<R: Row>(
        &mut self,
        lookup: Lookup,
        key: &str,
    ) -> Result<Option<R>, Error> {
        // A key that the database might reject is read alone, so that it cannot fail a whole batch.
        let is_plain = key.len() <= LONGEST_KEY && key.bytes().all(|byte| byte.is_ascii_graphic());
        match self {
            Self::Pool(pool) if is_plain => {
                let mut answer = join(pool, lookup, R::COLUMNS, key);
                let answer = answer.wait_for(Option::is_some).await?;
                let rows = answer.as_ref().expect("it was waited for").as_ref();
                rows.map_err(|cause| Error::internal(cause.as_str()))?
                    .get(key)
                    .map(|row| decode(row))
                    .transpose()
            }
            // PostgreSQL fails on a NUL.
            _ if key.contains('\0') => Ok(None),
            // The future is boxed, so that it does not enlarge the future of a batched read.
            _ => {
                let rest = format!("FROM {} WHERE {} = $1", lookup.tables, lookup.key);
                Box::pin(self.select_one(&rest, [key.into()])).await
            }
        }
    }
}

fn join(
    pool: &Pool,
    lookup: Lookup,
    columns: &'static [&'static str],
    key: &str,
) -> watch::Receiver<Option<Answer>> {
    let mut open = lock(&pool.batches.0);
    // A batch whose task ended with its runtime will never be sent.
    open.retain(|batch| batch.answer.has_changed().is_ok());
    if let Some(batch) =
        open.iter().rfind(|batch| batch.lookup == lookup && batch.columns == columns)
        && let mut keys = lock(&batch.keys)
        && keys.len() < MOST_KEYS
    {
        keys.insert(key.into());
        return batch.answer.clone();
    }
    let (reply, answer) = watch::channel(None);
    let keys = Mutex::new([key.into()].into());
    let pool = pool.clone();
    let batch = Arc::new(Batch { lookup, columns, keys, answer: answer.clone() });
    open.push(batch.clone());
    // The batch has its own task, so that a cancelled read does not cancel the others.
    tokio::spawn(async move {
        gather(&reply).await;
        reply.send_replace(Some(read(&pool, &batch).await.map_err(|error| error.to_string())));
    });
    answer
}

/// Yields to other tasks while that adds readers to the batch. There is no timer, so a lone read is
/// not delayed.
async fn gather(reply: &watch::Sender<Option<Answer>>) {
    for _ in 0..MOST_YIELDS {
        let readers = reply.receiver_count();
        tokio::task::yield_now().await;
        if reply.receiver_count() <= readers {
            break;
        }
    }
}

async fn read(pool: &Pool, batch: &Arc<Batch>) -> Result<HashMap<String, String>, Error> {
    let pooled = pool.acquire().await;
    lock(&pool.batches.0).retain(|open| !Arc::ptr_eq(open, batch));
    let mut pooled = pooled?;
    let keys = std::mem::take(&mut *lock(&batch.keys));
    batch.lookup.many(Reader::Within(pooled.connection()), batch.columns, &keys).await
}

impl Lookup {
    /// Reads the rows for all keys. The keys are bound as one JSON array, so that every batch size
    /// uses the same prepared statement. The rows return as one string with a line for each,
    /// because sqlx copies each value several times.
    async fn many(
        self,
        mut reader: Reader<'_>,
        columns: &[&str],
        keys: &HashSet<String>,
    ) -> Result<HashMap<String, String>, Error> {
        let Self { tables, key } = self;
        let row = json_array(&reader, columns);
        let text = AssertSqlSafe(match reader.is_on_postgres() {
            // `OFFSET 0` keeps the query plan of a single key. With a list, the planner might scan
            // the table.
            true => format!(
                "SELECT string_agg(wanted || ' ' || found, '\n')
                 FROM json_array_elements_text(CAST($1 AS json)) AS list (wanted),
                 LATERAL (SELECT {row} FROM {tables} WHERE {key} = wanted OFFSET 0) AS one (found)"
            ),
            false => format!(
                "SELECT group_concat({key} || ' ' || {row}, '\n') FROM {tables}
                 WHERE {key} IN (SELECT value FROM json_each($1))"
            ),
        });
        let statement = sql!(text, serde_json::to_string(keys)?);
        let lines: Option<(Option<String>,)> = reader.row(statement).await?;
        let lines = lines.and_then(|(lines,)| lines).unwrap_or_default();
        let rows = lines.split('\n').filter_map(|line| line.split_once(' '));
        Ok(rows.map(|(key, row)| (key.into(), row.into())).collect())
    }
}

#[cfg(test)]
mod tests {
    use futures_util::{FutureExt, future::join_all};

    use super::*;
    use crate::db::{Database, row};

    const SETTINGS: Lookup = Lookup { tables: "settings", key: "name" };

    row! {
        struct Setting {
            value: String,
        }
    }

    async fn value(database: &Database, name: &str) -> Option<String> {
        database.read().look_up::<Setting>(SETTINGS, name).await.unwrap().map(|row| row.value)
    }

    async fn set(database: &Database, name: &str, value: &str) {
        let statement = "INSERT INTO settings VALUES ($1, $2) ON CONFLICT DO UPDATE SET value = $2";
        database.run(sql!(statement, name, value)).await.unwrap();
    }

    #[tokio::test]
    async fn each_of_many_reads_gets_its_own_row_whatever_is_in_the_keys_and_values() {
        let (_folder, database) = Database::temporary().await;
        let odd = ["", "a b", "a\nb", "\"'\\", "[1]", "1", "é\u{2028}", &"x".repeat(300)];
        let stored = Vec::from_iter(
            odd.map(String::from).into_iter().chain((0..300).map(|number| format!("key{number}"))),
        );
        join_all(
            stored
                .iter()
                .map(async |name| set(&database, name, &format!("{name}\nkey7 [null]")).await),
        )
        .await;

        let asked =
            Vec::from_iter(stored.iter().flat_map(|name| [name, "absent", "a", "a\0", name]));
        for (name, found) in
            asked.iter().zip(join_all(asked.iter().map(|name| value(&database, name))).await)
        {
            let expected =
                stored.iter().find(|key| key == name).map(|key| format!("{key}\nkey7 [null]"));
            assert_eq!(found, expected, "{name:?}");
        }
        assert!(lock(&database.pool.batches.0).is_empty());
    }

    #[tokio::test]
    async fn reads_that_arrive_together_share_a_statement_even_if_the_first_hangs_up() {
        let (_folder, database) = Database::temporary().await;
        set(&database, "b", "found").await;
        assert!(value(&database, "a").now_or_never().is_none());
        let mut second = Box::pin(value(&database, "b"));
        assert!((&mut second).now_or_never().is_none());
        assert_eq!(lock(&database.pool.batches.0).len(), 1);
        assert_eq!(second.await.unwrap(), "found");
    }

    #[tokio::test]
    async fn a_batch_waits_while_readers_come_but_not_for_ever() {
        let (reply, first) = watch::channel(None);
        for (coming, expected) in [(0, 1), (2, 3), (usize::MAX, MOST_YIELDS)] {
            let mut gathering = Box::pin(gather(&reply));
            let mut readers = Vec::new();
            let mut yields = 0;
            while (&mut gathering).now_or_never().is_none() {
                readers.extend((yields < coming).then(|| first.clone()));
                yields += 1;
            }
            assert_eq!(yields, expected);
        }
    }

    #[tokio::test]
    async fn a_runtime_that_ends_takes_no_later_read_along() {
        let (_folder, database) = Database::temporary().await;
        set(&database, "a", "found").await;
        let other = tokio::runtime::Builder::new_current_thread().build().unwrap();
        let entered = other.enter();
        assert!(value(&database, "a").now_or_never().is_none());
        drop(entered);
        other.shutdown_background();
        assert_eq!(value(&database, "a").await.unwrap(), "found");
    }

    #[tokio::test]
    async fn a_read_joins_no_statement_that_began_before_it() {
        let (_folder, database) = Database::temporary().await;
        set(&database, "a", "old").await;
        row! {
            struct Slow {
                value: String,
                _count: i64 = "(WITH RECURSIVE up (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 1e6)
                                SELECT MAX(n) FROM up)",
            }
        }
        let read =
            async || database.read().look_up::<Slow>(SETTINGS, "a").await.unwrap().unwrap().value;
        let (_, later) = tokio::join!(read(), async {
            set(&database, "a", "new").await;
            read().await
        });
        assert_eq!(later, "new");
    }
}
