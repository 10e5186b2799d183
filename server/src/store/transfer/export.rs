//! Writing an export.

use std::io::Write;

use serde_json::{Map, json};
use sqlx::{AssertSqlSafe, Executor, Row, any::AnyRow};

use super::{FORMAT_VERSION, TABLES, names};
use crate::{
    error::Error,
    store::{Store, pool::in_time, statement::sql},
};

impl Store {
    /// One snapshot, even while the server runs. Gives the number of rows.
    pub(crate) async fn export(&self, mut output: impl Write) -> Result<u64, Error> {
        let begin = if self.peers.share_postgres() {
            // Whoever reads the export sets its pace.
            "BEGIN ISOLATION LEVEL REPEATABLE READ; SET LOCAL statement_timeout = 0"
        } else {
            "BEGIN"
        };
        let mut snapshot = self.pool.acquire().await?;
        snapshot.in_transaction = true;
        in_time(snapshot.connection().execute(begin)).await?;
        writeln!(output, "{}", json!({"crosslogin_export": FORMAT_VERSION}))?;
        let mut count = 0;
        for (table, columns) in TABLES {
            let select = AssertSqlSafe(format!("SELECT {} FROM {table}", names(columns)));
            let write = |row: &AnyRow| {
                let mut object = Map::new();
                for (index, column) in columns.iter().enumerate() {
                    let value = match column.starts_with('#') {
                        true => json!(row.try_get::<Option<i64>, _>(index)?),
                        false => json!(row.try_get::<Option<String>, _>(index)?),
                    };
                    object.insert(column.replace('#', ""), value);
                }
                writeln!(output, "{}", json!({"table": table, "row": object}))?;
                count += 1;
                Ok(())
            };
            sql!(select).each_row(snapshot.connection(), write).await?;
        }
        writeln!(output, "{}", json!({"rows": count}))?;
        output.flush()?;
        Ok(count)
    }
}
