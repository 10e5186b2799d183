//! What all nodes must agree on.

use super::{Reader, Store};
use crate::{
    db::{Statement, sql},
    error::Error,
};

/// The name under which a server leaves its public URL.
pub(crate) const PUBLIC_URL: &str = "public_url";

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

    /// The stored value, which is `first` unless some node was earlier.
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
