//! Reading, with the same queries inside a transaction as outside one.

use sqlx::{AnyConnection, FromRow, any::AnyRow};

use super::{Store, pool::Pool, statement::Statement};
use crate::error::Error;

/// Lets a struct be read from the columns that are named as its fields.
macro_rules! from_columns {
    ($type:ty, $($field:ident),+ $(,)?) => {
        impl sqlx::FromRow<'_, sqlx::any::AnyRow> for $type {
            fn from_row(row: &sqlx::any::AnyRow) -> sqlx::Result<Self> {
                Ok(Self { $($field: sqlx::Row::try_get(row, stringify!($field))?),+ })
            }
        }
    };
}
pub(super) use from_columns;

pub(crate) enum Reader<'a> {
    Pool(&'a Pool),
    Within(&'a mut AnyConnection),
}

impl Store {
    /// What it gives may be out of date at once. To act on it, read it in a transaction.
    pub(crate) fn read(&self) -> Reader<'_> {
        Reader::Pool(&self.pool)
    }
}

impl Reader<'_> {
    pub(super) async fn rows<T: for<'r> FromRow<'r, AnyRow> + Send>(
        &mut self,
        statement: Statement,
    ) -> Result<Vec<T>, Error> {
        let (mut loan, mut rows) = (None, Vec::new());
        let connection = match self {
            Self::Pool(pool) => loan.insert(pool.lend().await?).connection(),
            Self::Within(connection) => connection,
        };
        let keep = |row: &AnyRow| Ok(T::from_row(row).map(|it| rows.push(it))?);
        statement.each_row(connection, keep).await.map(|()| rows)
    }

    pub(super) async fn row<T: for<'r> FromRow<'r, AnyRow> + Send>(
        &mut self,
        statement: Statement,
    ) -> Result<Option<T>, Error> {
        Ok(self.rows(statement).await?.pop())
    }
}
