//! Registered applications.

use crosslogin_protocol::Timestamp;

use super::{
    Notice, Reader, Transaction,
    lookups::Lookup,
    settings::{PUBLIC_URL, set},
    statement::sql,
};
use crate::{authority::ClientRecord, error::Error, names, public_url::PublicUrl, reason::Reason};

const HAS_LISTED_HOSTS: &str = "has_listed_hosts";

type Row = (String, Option<String>, String);

const CLIENTS: Lookup =
    Lookup { columns: "id, secret_hash, settings", tables: "clients", key: "id" };

impl Reader<'_> {
    /// `id` may be any stranger's text.
    pub(crate) async fn client(&mut self, id: &str) -> Result<Option<ClientRecord>, Error> {
        self.look_up(CLIENTS, id).await?.map(record).transpose()
    }

    /// `name` may be any stranger's text.
    pub(crate) async fn client_called(
        &mut self,
        name: &str,
    ) -> Result<Option<ClientRecord>, Error> {
        let Ok(name) = names::normal(name) else { return Ok(None) };
        let row =
            self.select(CLIENTS, "WHERE look_key = $1", [names::look(&name).into()]).await?.pop();
        row.map(record).transpose()
    }

    /// `host` may be any stranger's text.
    pub(crate) async fn client_at(&mut self, host: &str) -> Result<Option<ClientRecord>, Error> {
        let by_host =
            Lookup { tables: "hosts JOIN clients ON id = client_id", key: "name", ..CLIENTS };
        self.look_up(by_host, host).await?.map(record).transpose()
    }

    /// It stays so, or removing the last host would open it to every account.
    pub(crate) async fn has_listed_hosts(&mut self) -> Result<bool, Error> {
        Ok(self.setting(HAS_LISTED_HOSTS).await?.is_some())
    }

    pub(crate) async fn clients(&mut self) -> Result<Vec<ClientRecord>, Error> {
        self.select(CLIENTS, "ORDER BY look_key", []).await?.into_iter().map(record).collect()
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
            return Err(Error::detailed(Reason::ClientNameTaken, description));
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
        self.run(save).await?;
        self.unlist_hosts(id).await?;
        let own =
            self.read().setting(PUBLIC_URL).await?.and_then(|it| it.parse::<PublicUrl>().ok());
        for (host, _) in settings.hosts() {
            if own.as_ref().is_some_and(|it| it.domain() == host) {
                let why = "whose service admits every account. Give the application another";
                let description = format!("{host} is the server's own host, {why}.");
                return Err(Error::detailed(Reason::OwnHost, description));
            }
            if let Some(other) = self.read().client_at(&host).await? {
                let (name, why) = (other.settings.name, "All ports of a host share its cookies");
                let description = format!("{host} is listed for {name} already. {why}.");
                return Err(Error::detailed(Reason::HostTaken, description));
            }
            self.run(sql!("INSERT INTO hosts (name, client_id) VALUES ($1, $2)", host, id)).await?;
            self.run(set(HAS_LISTED_HOSTS, "1")).await?;
            self.outdate(Notice::Hosts);
        }
        Ok(())
    }

    pub(crate) async fn delete_client(&mut self, id: &str) -> Result<(), Error> {
        self.unlist_hosts(id).await?;
        self.run(sql!("DELETE FROM clients WHERE id = $1", id)).await.map(drop)
    }

    async fn unlist_hosts(&mut self, client_id: &str) -> Result<(), Error> {
        if self.run(sql!("DELETE FROM hosts WHERE client_id = $1", client_id)).await? > 0 {
            self.outdate(Notice::Hosts);
        }
        Ok(())
    }
}

fn record((id, secret, settings): Row) -> Result<ClientRecord, Error> {
    let secret = secret.map(super::hash).transpose()?;
    Ok(ClientRecord { id, secret, settings: serde_json::from_str(&settings)? })
}
