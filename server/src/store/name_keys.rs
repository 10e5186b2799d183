//! Backfills the key columns of the `accounts` and `codes` tables for rows from an earlier release.
//! SQL cannot compute the keys, so a migration cannot do this.

use super::{Reader, Store, Transaction};
use crate::{db::sql, error::Error, values::names};

impl Store {
    /// Commits in small batches, so that an interrupted upgrade resumes where it stopped.
    pub(super) async fn backfill_name_keys(&self) -> Result<(), Error> {
        while self.read().has_names_without_keys().await? {
            let mut transaction = self.begin("the keys of names").await?;
            transaction.backfill_some_name_keys().await?;
            transaction.commit().await?;
        }
        Ok(())
    }
}

impl Reader<'_> {
    pub(super) async fn has_names_without_keys(&mut self) -> Result<bool, Error> {
        let statement = "SELECT name FROM accounts WHERE look_key IS NULL
                         UNION ALL SELECT name FROM codes WHERE look_key IS NULL LIMIT 1";
        Ok(self.row::<(String,)>(sql!(statement)).await?.is_some())
    }
}

impl Transaction<'_> {
    pub(super) async fn backfill_some_name_keys(&mut self) -> Result<(), Error> {
        let accounts =
            sql!("SELECT id, name, email FROM accounts WHERE look_key IS NULL LIMIT 1000");
        for (id, name, email) in
            self.read().rows::<(String, String, Option<String>)>(accounts).await?
        {
            if let Some(email) = email.filter(|email| !email.is_ascii()) {
                let statement = "UPDATE accounts SET email_key = $2 WHERE id = $1
                                 AND NOT EXISTS (SELECT 1 FROM accounts WHERE email_key = $2)";
                self.write_unreported(sql!(statement, &id, names::email_key(&email))).await?;
            }
            // Names that had different keys still do, so the update cannot create a duplicate.
            let statement = "UPDATE accounts SET name_key = $2, look_key = $3 WHERE id = $1";
            self.write_unreported(sql!(statement, id, names::key(&name), names::visual_key(&name)))
                .await?;
        }
        let codes = sql!("SELECT code_hash, name FROM codes WHERE look_key IS NULL LIMIT 1000");
        for (hash, name) in self.read().rows::<(String, String)>(codes).await? {
            let statement = "UPDATE codes SET look_key = $2 WHERE code_hash = $1";
            self.write_unreported(sql!(statement, hash, names::visual_key(&name))).await?;
        }
        Ok(())
    }
}
