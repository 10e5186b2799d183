//! `./just bench`. This process and its load run on core 1, and every server on core 0.

#![allow(clippy::unwrap_used, reason = "a benchmark that cannot run has nothing to report")]
#![allow(clippy::disallowed_methods, reason = "it measures real time")]

mod deployment;
mod pages;
mod process;
mod references;
mod seed;
mod table;

use std::{env, process::Command};

use tempfile::TempDir;

use crate::{deployment::Deployment, table::Table};

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if let [role, port] = &arguments[..]
        && role == "bare"
    {
        return references::serve_bare(port.parse().unwrap()).await;
    }
    let rounds: u32 =
        arguments.first().map_or(3, |it| it.parse().expect("give a number of rounds"));
    rlimit::increase_nofile_limit(16_384).unwrap();
    let (folder, cluster) = (TempDir::new().unwrap(), Cluster(TempDir::new().unwrap()));
    let (folder, postgres) = (folder.path(), cluster.order("start"));
    let file = |name| format!("sqlite://{}", folder.join(name).display());

    eprintln!("Filling the databases…");
    seed::write_requests(folder);
    let mut deployments = Vec::new();
    for (column, database, accounts, nodes) in [
        ("SQLite", file("small.db"), 100_000, 1),
        ("SQLite, 10 times the rows", file("large.db"), 1_000_000, 1),
        ("PostgreSQL", postgres.clone(), 100_000, 1),
        ("PostgreSQL, 2 nodes", postgres, 0, 2),
    ] {
        let deployment = Deployment { column, database, nodes, folder };
        deployment.fill(accounts).await;
        deployments.push(deployment);
    }

    let mut table = Table::default();
    for round in 1..=rounds {
        eprintln!("Round {round} of {rounds}…");
        references::measure(folder, &mut table).await;
        for deployment in &deployments {
            deployment.measure(&mut table).await;
        }
    }
    pages::measure(folder, &mut table).await;
    println!("{table}");
}

struct Cluster(TempDir);

impl Cluster {
    fn order(&self, verb: &str) -> String {
        let output = Command::new("taskset")
            .args(["-c", "0", "scripts/postgres", verb])
            .arg(self.0.path())
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap().trim().into()
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        self.order("stop");
    }
}
