//! Registered applications.

use crosslogin_protocol::{ErrorCode, Timestamp};

use super::{Reader, Store, Transaction, statement::sql};
use crate::{authority::ClientRecord, error::Error, names};

type Row = (String, Option<String>, String);

macro_rules! select {
    ($rest:literal) => {
        concat!("SELECT id, secret_hash, settings FROM clients ", $rest)
    };
}

impl Store {
    /// One lock serves them all, since only operators write here.
    pub(crate) async fn begin_on_clients(&self) -> Result<Transaction<'_>, Error> {
        let mut transaction = self.begin_unlocked().await?;
        transaction.lock("the clients").await.map(|()| transaction)
    }
}

impl Reader<'_> {
    /// `id` may be any stranger's text.
    pub(crate) async fn client(&mut self, id: &str) -> Result<Option<ClientRecord>, Error> {
        // PostgreSQL fails on a NUL.
        if id.contains('\0') {
            return Ok(None);
        }
        self.row(sql!(select!("WHERE id = $1"), id)).await?.map(record).transpose()
    }

    /// `name` may be any stranger's text.
    pub(crate) async fn client_called(
        &mut self,
        name: &str,
    ) -> Result<Option<ClientRecord>, Error> {
        let Ok(name) = names::normal(name) else { return Ok(None) };
        let row = self.row(sql!(select!("WHERE look_key = $1"), names::look(&name))).await?;
        row.map(record).transpose()
    }

    pub(crate) async fn clients(&mut self) -> Result<Vec<ClientRecord>, Error> {
        self.rows(sql!(select!("ORDER BY look_key"))).await?.into_iter().map(record).collect()
    }
}

impl Transaction<'_> {
    /// Adds it, or changes it.
    pub(crate) async fn save_client(
        &mut self,
        client: &ClientRecord,
        now: Timestamp,
    ) -> Result<(), Error> {
        let ClientRecord { id, settings, secret } = client;
        if let Some(other) = self.read().client_called(&settings.name).await?
            && other.id != *id
        {
            let description = format!("A client is called {} already.", other.settings.name);
            return Err(Error::new(ErrorCode::NameTaken, description));
        }
        let save = sql!(
            "INSERT INTO clients (id, look_key, secret_hash, settings, created_at)
             VALUES ($1, $2, $3, $4, $5)
             ON CONFLICT (id) DO UPDATE SET look_key = $2, secret_hash = $3, settings = $4",
            id,
            names::look(&settings.name),
            *secret,
            serde_json::to_string(settings)?,
            now,
        );
        self.run(save).await.map(drop)
    }

    pub(crate) async fn delete_client(&mut self, id: &str) -> Result<(), Error> {
        self.run(sql!("DELETE FROM clients WHERE id = $1", id)).await.map(drop)
    }
}

fn record((id, secret, settings): Row) -> Result<ClientRecord, Error> {
    let secret = secret.map(super::hash).transpose()?;
    Ok(ClientRecord { id, secret, settings: serde_json::from_str(&settings)? })
}
