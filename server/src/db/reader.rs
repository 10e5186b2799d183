//! Reading, with the same queries inside a transaction as outside one.

use sqlx::{AnyConnection, Database, FromRow, Postgres, any::AnyRow};

use super::{Statement, pool::Pool};
use crate::error::Error;

type RowHandler<'a> = dyn FnMut(&AnyRow) -> Result<(), Error> + Send + 'a;

pub(crate) enum Reader<'a> {
    Pool(&'a Pool),
    Within(&'a mut AnyConnection),
}

impl Reader<'_> {
    pub(crate) async fn rows<T: for<'r> FromRow<'r, AnyRow> + Send>(
        &mut self,
        statement: Statement,
    ) -> Result<Vec<T>, Error> {
        let mut rows = Vec::new();
        let keep = &mut |row: &AnyRow| Ok(T::from_row(row).map(|value| rows.push(value))?);
        self.each_row(statement, keep).await.map(|()| rows)
    }

    pub(crate) async fn row<T: for<'r> FromRow<'r, AnyRow> + Send>(
        &mut self,
        statement: Statement,
    ) -> Result<Option<T>, Error> {
        Ok(self.rows(statement).await?.pop())
    }

    pub(super) fn is_on_postgres(&self) -> bool {
        match self {
            Self::Pool(pool) => pool.is_of_postgres(),
            Self::Within(connection) => connection.backend_name() == Postgres::NAME,
        }
    }

    /// This function is not generic, so that the binary holds only one copy of it.
    async fn each_row(
        &mut self,
        statement: Statement,
        handle_row: &mut RowHandler<'_>,
    ) -> Result<(), Error> {
        match self {
            Self::Within(connection) => statement.each_row(connection, handle_row).await,
            Self::Pool(pool) => {
                statement.each_row(pool.acquire().await?.connection(), handle_row).await
            }
        }
    }
}
