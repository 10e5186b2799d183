//! The `clients` and `hosts` tables: registered applications.

use crosslogin_protocol::{Timestamp, TokenHash};

use super::{Reader, Transaction, settings::set};
use crate::{
    authority::ClientRecord,
    db::{Lookup, row, sql},
    error::Error,
    events::Change,
    values::names,
};

const HAS_LISTED_HOSTS: &str = "has_listed_hosts";

row! {
    struct Row {
        id: String,
        secret_hash: Option<TokenHash>,
        settings: String,
        managed: Option<i64>,
    }
}

impl Reader<'_> {
    /// `id` may be untrusted input.
    pub(crate) async fn client(&mut self, id: &str) -> Result<Option<ClientRecord>, Error> {
        self.look_up(Lookup { tables: "clients", key: "id" }, id)
            .await?
            .map(Row::record)
            .transpose()
    }

    /// `name` may be untrusted input.
    pub(crate) async fn client_by_name(
        &mut self,
        name: &str,
    ) -> Result<Option<ClientRecord>, Error> {
        let Ok(name) = names::normal(name) else { return Ok(None) };
        let row =
            self.select_one("FROM clients WHERE look_key = $1", [names::visual_key(&name).into()]);
        row.await?.map(Row::record).transpose()
    }

    /// `host` may be untrusted input.
    pub(crate) async fn client_at(&mut self, host: &str) -> Result<Option<ClientRecord>, Error> {
        let lookup = Lookup { tables: "hosts JOIN clients ON id = client_id", key: "name" };
        self.look_up(lookup, host).await?.map(Row::record).transpose()
    }

    /// Once true, this stays true. Otherwise removing the last host would open it to every account.
    pub(crate) async fn has_listed_hosts(&mut self) -> Result<bool, Error> {
        Ok(self.setting(HAS_LISTED_HOSTS).await?.is_some())
    }

    pub(crate) async fn clients(&mut self) -> Result<Vec<ClientRecord>, Error> {
        let rows = self.select("FROM clients ORDER BY look_key", []).await?;
        rows.into_iter().map(Row::record).collect()
    }
}

impl Transaction<'_> {
    /// Inserts the client, or updates it. The caller has checked that its name and hosts are free.
    pub(crate) async fn save_client(
        &mut self,
        client: &ClientRecord,
        now: Timestamp,
    ) -> Result<(), Error> {
        let ClientRecord { id, settings, managed, secret } = client;
        let before = self.read().client(id).await?.map(Box::new);
        let save = sql!(
            "INSERT INTO clients (id, look_key, secret_hash, settings, created_at, managed)
             VALUES ($1, $2, $3, $4, $5, $6)
             ON CONFLICT (id) DO UPDATE SET look_key = $2, secret_hash = $3, settings = $4, managed = $6",
            id,
            names::visual_key(&settings.name),
            *secret,
            serde_json::to_string(settings)?,
            now,
            *managed,
        );
        self.write(save, Change::ClientSaved { before, after: client.clone().into() }).await?;
        self.write_unreported(sql!("DELETE FROM hosts WHERE client_id = $1", id)).await?;
        for (host, _) in settings.hosts() {
            let insert = sql!("INSERT INTO hosts (name, client_id) VALUES ($1, $2)", host, id);
            self.write_unreported(insert).await?;
            self.write_unreported(set(HAS_LISTED_HOSTS, "1")).await?;
        }
        Ok(())
    }

    /// Frees the client's name and hosts for another client. The caller must save the client again
    /// in this transaction.
    pub(crate) async fn release_client(&mut self, id: &str) -> Result<(), Error> {
        self.write_unreported(sql!("DELETE FROM hosts WHERE client_id = $1", id)).await?;
        // No name's key has a tab.
        let unnamed = sql!("UPDATE clients SET look_key = $2 WHERE id = $1", id, format!("\t{id}"));
        self.write_unreported(unnamed).await.map(drop)
    }

    /// Deletes what a removed client has left, which would work again for a new client with its id.
    pub(crate) async fn clear_client_id(&mut self, id: &str) -> Result<(), Error> {
        self.write_unreported(sql!("DELETE FROM device_requests WHERE client_id = $1", id)).await?;
        self.end_grants_of_removed_client(id).await
    }

    /// The foreign key deletes the client's hosts. Its grants are left to the purge, since deleting
    /// them here would lock the rows of many accounts.
    pub(crate) async fn delete_client(&mut self, client: ClientRecord) -> Result<(), Error> {
        let delete = sql!("DELETE FROM clients WHERE id = $1", &client.id);
        self.write(delete, Change::ClientRemoved(client.into())).await.map(drop)
    }
}

impl Row {
    fn record(self) -> Result<ClientRecord, Error> {
        let settings = serde_json::from_str(&self.settings)?;
        Ok(ClientRecord {
            id: self.id,
            secret: self.secret_hash,
            managed: self.managed == Some(1),
            settings,
        })
    }
}
