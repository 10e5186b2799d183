//! Rows that are read into structs with named fields.
//!
//! The database encodes such a row as a JSON array. A batched read can then return many rows as
//! one value, and a field can have any type that serde reads.

use serde::de::DeserializeOwned;
use sqlx::AssertSqlSafe;

use super::{Cell, Reader, Statement};
use crate::error::Error;

/// Declare a row with [`row!`], so that its columns cannot get out of step with its fields.
pub(crate) trait Row: DeserializeOwned {
    /// The SQL expression for each field, in the order of the fields.
    const COLUMNS: &'static [&'static str];
}

/// Declares a struct that implements [`Row`]. A field is read from the column of the same name,
/// unless `= "SQL expression"` follows its type.
macro_rules! row {
    (
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident {$(
            $(#[$field_attribute:meta])*
            $field_visibility:vis $field:ident: $type:ty $(= $expression:literal)?,
        )*}
    ) => {
        #[derive(serde::Deserialize)]
        $(#[$attribute])*
        $visibility struct $name {
            $($(#[$field_attribute])* $field_visibility $field: $type,)*
        }

        impl $crate::db::Row for $name {
            const COLUMNS: &'static [&'static str] =
                &[$($crate::db::row!(@column $field $($expression)?)),*];
        }
    };
    (@column $field:ident) => { stringify!($field) };
    (@column $field:ident $expression:literal) => { $expression };
}
pub(crate) use row;

impl Reader<'_> {
    /// Runs a `SELECT` of the row's columns. `rest` is the statement from `FROM` on.
    pub(crate) async fn select<R: Row>(
        &mut self,
        rest: &str,
        values: impl Into<Vec<Cell>>,
    ) -> Result<Vec<R>, Error> {
        let text = format!("SELECT {} {rest}", json_array(self, R::COLUMNS));
        decode_all(self.rows(Statement::new(AssertSqlSafe(text), values.into())).await?)
    }

    /// Like [`select`](Self::select), for a query that finds at most one row.
    pub(crate) async fn select_one<R: Row>(
        &mut self,
        rest: &str,
        values: impl Into<Vec<Cell>>,
    ) -> Result<Option<R>, Error> {
        Ok(self.select(rest, values).await?.pop())
    }
}

pub(super) fn returning<R: Row>(reader: &Reader<'_>, write: &str, values: Vec<Cell>) -> Statement {
    let text = format!("{write} RETURNING {}", json_array(reader, R::COLUMNS));
    Statement::new(AssertSqlSafe(text), values)
}

/// Returns the SQL expression that encodes these columns.
pub(super) fn json_array(reader: &Reader<'_>, columns: &[&str]) -> String {
    let function = if reader.is_on_postgres() { "json_build_array" } else { "json_array" };
    format!("CAST({function}({}) AS TEXT)", columns.join(", "))
}

pub(super) fn decode<R: Row>(json: &str) -> Result<R, Error> {
    Ok(serde_json::from_str(json)?)
}

pub(super) fn decode_all<R: Row>(rows: Vec<(String,)>) -> Result<Vec<R>, Error> {
    rows.iter().map(|(json,)| decode(json)).collect()
}
