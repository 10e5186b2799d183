//! `./just bench`. This process and its load run on core 1, and every server on core 0.

#![allow(clippy::unwrap_used, reason = "a benchmark that cannot run has nothing to report")]
#![allow(clippy::disallowed_methods, reason = "it measures real time")]

mod deployment;
mod logins;
mod pages;
mod process;
mod references;
mod seed;
mod table;

use std::env;

use tempfile::TempDir;

use crate::{deployment::Deployment, references::References, table::Table};

const TURNS: usize = 3;

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let rounds: u32 = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["bare", port] => return references::serve_bare(port.parse().unwrap()).await,
        ["verify"] => return println!("{}", references::verification_millis()),
        [rounds] => rounds.parse().expect("give a number of rounds"),
        _ => panic!("give a number of rounds"),
    };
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
        let references = References::start(folder, &mut table).await;
        let mut running = Vec::new();
        for deployment in &deployments {
            running.push((deployment, deployment.measure_logins(&mut table).await));
            references::measure_verification(&mut table);
        }
        // Short runs, turn about, so that a busy host slows all of them alike.
        for _ in 0..TURNS {
            references.measure_rates(&mut table);
            for (deployment, servers) in &running {
                deployment.measure_rates(servers, &mut table);
            }
        }
    }
    pages::measure(folder, &mut table).await;
    println!("{table}");
}

struct Cluster(TempDir);

impl Cluster {
    fn order(&self, verb: &str) -> String {
        let output =
            process::on_servers_core("scripts/postgres").arg(verb).arg(self.0.path()).output();
        String::from_utf8(output.unwrap().stdout).unwrap().trim().into()
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        self.order("stop");
    }
}
