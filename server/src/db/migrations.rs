//! The files of `server/migrations`, built into the program.

use sqlx::{
    SqlSafeStr,
    migrate::{Migration, MigrationType, Migrator},
};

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
];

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
