//! One way to write a query, whichever database runs it.

use crosslogin_protocol::{SessionId, Timestamp, TokenHash};
use futures_util::TryStreamExt;
use sqlx::{Any, AnyConnection, AssertSqlSafe, SqlSafeStr, SqlStr, any::AnyRow, query::Query};

use super::pool::in_time;
use crate::error::Error;

/// The most values that go into one `IN` list.
pub(crate) const MOST_VALUES: usize = 500;

/// A statement and the values of its `$1`, `$2`, and so on.
macro_rules! sql {
    ($text:expr $(, $value:expr)* $(,)?) => {
        $crate::db::Statement::new($text, vec![$($value.into()),*])
    };
}
pub(crate) use sql;

#[derive(Clone)]
pub(crate) struct Statement {
    text: SqlStr,
    values: Vec<Cell>,
}

/// A bound value. PostgreSQL needs a value's type even when the value is NULL.
#[derive(Clone)]
pub(crate) enum Cell {
    Text(Option<String>),
    Number(Option<i64>),
}

impl Statement {
    pub(crate) fn new(text: impl SqlSafeStr, values: Vec<Cell>) -> Self {
        Self { text: text.into_sql_str(), values }
    }

    /// Builds `start IN (values)`. `values` must not be empty.
    pub(crate) fn in_list(start: &str, values: &[impl ToString]) -> Self {
        let text = format!("{start} IN ({})", placeholders(values.len()));
        Self::new(
            AssertSqlSafe(text),
            values.iter().map(|value| value.to_string().into()).collect(),
        )
    }

    /// Runs the statement, and returns the number of rows changed.
    pub(super) async fn run(self, connection: &mut AnyConnection) -> Result<u64, Error> {
        Ok(in_time(self.query().execute(connection)).await?.rows_affected())
    }

    /// Calls `handle_row` for each row. It reads to the end, because SQLite releases its snapshot
    /// only then.
    pub(crate) async fn each_row(
        self,
        connection: &mut AnyConnection,
        mut handle_row: impl FnMut(&AnyRow) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut rows = self.query().fetch(connection);
        while let Some(row) = in_time(rows.try_next()).await? {
            handle_row(&row)?;
        }
        Ok(())
    }

    pub(super) fn query(self) -> Query<'static, Any, sqlx::any::AnyArguments> {
        self.values.into_iter().fold(sqlx::query(self.text), |query, value| match value {
            Cell::Text(text) => query.bind(text),
            Cell::Number(number) => query.bind(number),
        })
    }
}

/// Returns `$1, $2`, and so on, up to `count`.
pub(crate) fn placeholders(count: usize) -> String {
    (1..=count).map(|place| format!("${place}")).collect::<Vec<_>>().join(", ")
}

macro_rules! cells {
    ($($type:ty => $variant:ident($convert:expr);)*) => {$(
        impl From<$type> for Cell {
            fn from(value: $type) -> Self {
                Some(value).into()
            }
        }

        impl From<Option<$type>> for Cell {
            fn from(value: Option<$type>) -> Self {
                Self::$variant(value.map($convert))
            }
        }
    )*};
}

cells! {
    String => Text(|text| text);
    &String => Text(String::clone);
    &str => Text(str::to_owned);
    SessionId => Text(|id| id.to_string());
    TokenHash => Text(|hash| hash.to_string());
    i64 => Number(|number| number);
    bool => Number(i64::from);
    Timestamp => Number(Timestamp::millis);
}
