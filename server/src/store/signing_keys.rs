//! The `signing_keys` table: the keys that sign ID tokens.

use crosslogin_protocol::Timestamp;

use super::{Reader, Store, Transaction};
use crate::{db::sql, error::Error};

impl Store {
    pub(crate) async fn begin_on_signing_keys(&self) -> Result<Transaction<'_>, Error> {
        let mut transaction = self.begin_unlocked().await?;
        transaction.lock("the signing keys").await.map(|()| transaction)
    }
}

impl Reader<'_> {
    /// Returns each key's id and the time from which it signs, oldest first.
    pub(crate) async fn signing_keys(&mut self) -> Result<Vec<(String, Timestamp)>, Error> {
        let statement = sql!("SELECT id, signs_from FROM signing_keys ORDER BY signs_from, id");
        let rows: Vec<(String, i64)> = self.rows(statement).await?;
        Ok(rows.into_iter().map(|(id, from)| (id, Timestamp::from_millis(from))).collect())
    }

    pub(crate) async fn private_key(&mut self, id: &str) -> Result<Option<String>, Error> {
        let row = self.row(sql!("SELECT private FROM signing_keys WHERE id = $1", id)).await?;
        Ok(row.map(|(private,)| private))
    }
}

impl Transaction<'_> {
    pub(crate) async fn insert_signing_key(
        &mut self,
        id: &str,
        private: &str,
        signs_from: Timestamp,
    ) -> Result<(), Error> {
        let statement = "INSERT INTO signing_keys (id, private, signs_from) VALUES ($1, $2, $3)";
        self.write_unreported(sql!(statement, id, private, signs_from)).await.map(drop)
    }

    pub(crate) async fn delete_signing_keys(&mut self) -> Result<(), Error> {
        self.write_unreported(sql!("DELETE FROM signing_keys")).await.map(drop)
    }
}
