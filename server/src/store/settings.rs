//! The `settings` table: values that all nodes share.

use super::{Reader, Store};
use crate::{
    db::{Statement, sql},
    error::Error,
};

/// The setting in which a server records its public URL.
pub(crate) const PUBLIC_URL: &str = "public_url";
/// The setting in which a server records a private range from which several devices have logged in.
pub(crate) const SUGGESTED_NETWORK: &str = "suggested_network";
/// The setting that exists while the last server on this database ran behind an adapter.
const ADAPTER: &str = "adapter";

impl Reader<'_> {
    pub(crate) async fn setting(&mut self, name: &str) -> Result<Option<String>, Error> {
        let row = self.row(sql!("SELECT value FROM settings WHERE name = $1", name)).await?;
        Ok(row.map(|(value,)| value))
    }
}

impl Store {
    pub(crate) async fn setting(&self, name: &str) -> Result<Option<String>, Error> {
        self.read().setting(name).await
    }

    pub(crate) async fn set(&self, name: &str, value: &str) -> Result<(), Error> {
        self.database.run(set(name, value)).await.map(drop)
    }

    /// Records whether the server runs behind an adapter, for the commands to read.
    pub(crate) async fn note_adapter(&self, behind_adapter: bool) -> Result<(), Error> {
        if self.is_behind_adapter().await? == behind_adapter {
            return Ok(());
        }
        let statement = match behind_adapter {
            true => set(ADAPTER, "true"),
            false => sql!("DELETE FROM settings WHERE name = $1", ADAPTER),
        };
        self.database.run(statement).await.map(drop)
    }

    pub(crate) async fn is_behind_adapter(&self) -> Result<bool, Error> {
        Ok(self.setting(ADAPTER).await?.is_some())
    }

    /// Stores `first` unless the setting has a value, and returns the stored value.
    pub(crate) async fn setting_or(&self, name: &str, first: &str) -> Result<String, Error> {
        let statement = "INSERT INTO settings (name, value) VALUES ($1, $2) ON CONFLICT DO NOTHING";
        self.database.run(sql!(statement, name, first)).await?;
        self.setting(name).await?.ok_or_else(|| Error::internal("a setting has vanished"))
    }
}

pub(super) fn set(name: &str, value: &str) -> Statement {
    let statement = "INSERT INTO settings (name, value) VALUES ($1, $2)
                     ON CONFLICT (name) DO UPDATE SET value = $2";
    sql!(statement, name, value)
}
