//! Reading, with the same queries inside a transaction as outside one.

use sqlx::{AnyConnection, AnyPool, FromRow, any::AnyRow};

use super::{Store, statement::Statement};
use crate::error::Error;

pub(crate) enum Reader<'a> {
    Pool(&'a AnyPool),
    Within(&'a mut AnyConnection),
}

impl Store {
    /// What it gives may be out of date at once. To act on it, read it in a transaction.
    pub(crate) fn read(&self) -> Reader<'_> {
        Reader::Pool(&self.pool)
    }
}

impl Reader<'_> {
    pub(super) async fn rows<T: for<'r> FromRow<'r, AnyRow>>(
        &mut self,
        statement: Statement,
    ) -> Result<Vec<T>, Error> {
        let rows = match self {
            Self::Pool(pool) => statement.query().fetch_all(*pool).await?,
            Self::Within(connection) => statement.query().fetch_all(&mut **connection).await?,
        };
        Ok(rows.iter().map(T::from_row).collect::<Result<_, _>>()?)
    }

    /// Runs to the end all the same, since SQLite lets go of its snapshot only then.
    pub(super) async fn row<T: for<'r> FromRow<'r, AnyRow>>(
        &mut self,
        statement: Statement,
    ) -> Result<Option<T>, Error> {
        Ok(self.rows(statement).await?.pop())
    }
}
