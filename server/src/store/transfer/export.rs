//! Writing an export.

use std::io::Write;

use serde_json::{Map, json};
use sqlx::{AssertSqlSafe, Row, any::AnyRow};

use super::{FORMAT_VERSION, TABLES, names};
use crate::{db::sql, error::Error, store::Store};

impl Store {
    /// Writes a consistent snapshot, even while the server runs. Returns the number of rows.
    pub(crate) async fn export(&self, mut output: impl Write) -> Result<u64, Error> {
        let mut snapshot = self.database.snapshot().await?;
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
