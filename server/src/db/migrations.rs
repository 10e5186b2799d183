//! The files of `server/migrations`, built into the program.

use sqlx::{
    SqlSafeStr,
    migrate::{Migration, MigrationType, Migrator},
};

use super::{Reader, sql};
use crate::error::Error;

macro_rules! files {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!("../../migrations/", $name, ".sql")))),*]
    };
}

const FILES: &[(&str, &str)] = files![
    "0001_first_tables",
    "0002_look_alike_names",
    "0003_what_access_came_from",
    "0004_address_proofs",
    "0005_the_guard",
    "0006_groups",
    "0007_clients",
    "0008_the_provider",
    "0009_hosts",
    "0010_administrators",
    "0011_replaced_cookies",
    "0012_audit_fields",
    "0013_upstream_sessions",
    "0014_enrolled_browsers",
    "0015_borrowed_sessions",
    "0016_remote_logouts",
    "0017_backchannel_logouts",
    "0018_lasting_grants",
    "0019_confirmations",
    "0020_names_and_given_email",
    "0021_what_a_file_manages",
];

impl Reader<'_> {
    /// Returns the number of the latest migration that was applied, if any was.
    pub(crate) async fn version(&mut self) -> Result<Option<i64>, Error> {
        if !self.has_table("_sqlx_migrations").await? {
            return Ok(None);
        }
        let row = self.row(sql!("SELECT MAX(version) FROM _sqlx_migrations")).await?;
        Ok(row.and_then(|(version,): (Option<i64>,)| version))
    }

    pub(crate) async fn has_table(&mut self, name: &str) -> Result<bool, Error> {
        let count = match self.is_on_postgres() {
            true => "SELECT COUNT(to_regclass($1))",
            false => "SELECT COUNT(*) FROM sqlite_schema WHERE name = $1",
        };
        Ok(self.row(sql!(count, name)).await? == Some((1_i64,)))
    }
}

pub(crate) fn latest_version() -> i64 {
    migrations().iter().map(|migration| migration.version).max().unwrap_or_default()
}

pub(super) fn migrations() -> Migrator {
    let migrations = FILES.iter().map(|&(name, text)| {
        let (number, words) = name.split_once('_').expect("a name has words after its number");
        let version = number.parse().expect("a name starts with a number");
        let description = words.replace('_', " ").into();
        Migration::new(version, description, MigrationType::Simple, text.into_sql_str(), false)
    });
    Migrator::with_migrations(migrations.collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn the_list_is_what_sqlx_reads_from_the_folder() {
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("migrations");
        let listed = [migrations(), Migrator::new(folder).await.unwrap()].map(|all| {
            Vec::from_iter(all.iter().map(|migration| {
                (migration.version, migration.description.clone(), migration.checksum.clone())
            }))
        });
        assert_eq!(listed[0], listed[1]);
    }
}
