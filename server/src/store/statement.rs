//! One way to write a query, whichever database runs it.

use crosslogin_protocol::{SessionId, Timestamp, TokenHash};
use sqlx::{Any, AssertSqlSafe, Executor, SqlSafeStr, SqlStr, query::Query};

use crate::error::Error;

/// A statement and the values of its `$1`, `$2`, and so on.
macro_rules! sql {
    ($text:expr $(, $value:expr)* $(,)?) => {
        $crate::store::statement::Statement::new($text, vec![$($value.into()),*])
    };
}
pub(super) use sql;

#[derive(Clone)]
pub(super) struct Statement {
    text: SqlStr,
    values: Vec<Cell>,
}

/// PostgreSQL wants to know a value's type even when it is NULL.
#[derive(Clone)]
pub(super) enum Cell {
    Text(Option<String>),
    Number(Option<i64>),
}

impl Statement {
    pub(super) fn new(text: impl SqlSafeStr, values: Vec<Cell>) -> Self {
        Self { text: text.into_sql_str(), values }
    }

    /// `start`, then `IN` and the values, of which there must be at least one.
    pub(super) fn among(start: &str, values: &[String]) -> Self {
        let text = format!("{start} IN ({})", places(values.len()));
        Self::new(AssertSqlSafe(text), values.iter().map(Cell::from).collect())
    }

    /// Gives the number of rows that it changed.
    pub(super) async fn run(self, on: impl Executor<'_, Database = Any>) -> Result<u64, Error> {
        Ok(self.query().execute(on).await?.rows_affected())
    }

    pub(super) fn query(self) -> Query<'static, Any, sqlx::any::AnyArguments> {
        self.values.into_iter().fold(sqlx::query(self.text), |query, value| match value {
            Cell::Text(text) => query.bind(text),
            Cell::Number(number) => query.bind(number),
        })
    }
}

/// `$1, $2`, and so on.
pub(super) fn places(count: usize) -> String {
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
