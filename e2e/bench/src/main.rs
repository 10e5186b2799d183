//! `./just bench`. This process and its load run on core 1, and every server on core 0.

#![allow(clippy::unwrap_used, reason = "a benchmark that cannot run has nothing to report")]
#![allow(clippy::disallowed_methods, reason = "it measures real time")]

mod admin;
mod bounds;
mod checks;
mod costs;
mod deployment;
mod hosts;
mod load;
mod logins;
mod logouts;
mod memory;
mod pages;
mod people;
mod process;
mod profile;
mod provider;
mod purge;
mod references;
mod schedule;
mod seed;
mod table;

use std::{env, path::Path};

use tempfile::TempDir;

use crate::{
    bounds::Bounds,
    deployment::Deployment,
    provider::Trial,
    references::References,
    schedule::Schedule,
    table::{LARGE, OURS, POSTGRES, TWO_NODES, Table},
};

const TURNS: usize = 3;
const PARTS: [&str; 6] = ["sqlite", "large", "postgres", "nodes", "logouts", "purge"];

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match &Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["bare", port] => references::serve_bare(port.parse().unwrap()).await,
        ["cost", name] => costs::print(name),
        [rounds, parts @ ..]
            if let Ok(rounds) = rounds.parse()
                && parts.iter().all(|part| PARTS.contains(part)) =>
        {
            run(rounds, |part| parts.is_empty() || parts.contains(&part)).await;
        }
        _ => panic!("give a number of rounds, and then any of: {}", PARTS.join(" ")),
    }
}

async fn run(rounds: u32, wanted: impl Fn(&str) -> bool) {
    rlimit::increase_nofile_limit(16_384).unwrap();
    let folder = TempDir::new().unwrap();
    let cluster = Cluster(TempDir::new().unwrap());
    let folder = folder.path();
    let postgres = cluster.order("start");

    eprintln!("Filling the databases…");
    seed::write_requests(folder);
    let mut deployments = Vec::new();
    for (part, column, accounts) in [("sqlite", OURS, 100_000), ("large", LARGE, 1_000_000)] {
        if wanted(part) {
            let url = format!("sqlite://{}", folder.join(part).display());
            deployments.push(Deployment::fill(column, url, accounts, folder).await);
        }
    }
    if wanted("postgres") || wanted("nodes") {
        let one = Deployment::fill(POSTGRES, postgres, 100_000, folder).await;
        let two = wanted("nodes").then(|| one.on_two_nodes(TWO_NODES));
        deployments.extend([wanted("postgres").then_some(one), two].into_iter().flatten());
    }

    let mut table = Table::default();
    for number in 1..=rounds {
        eprintln!("Round {number} of {rounds}…");
        round(&deployments, folder, &mut table).await;
    }
    for deployment in deployments.iter().filter(|_| wanted("logouts")) {
        deployment.measure_logouts(&mut table).await;
    }
    for deployment in
        deployments.iter().filter(|deployment| deployment.nodes == 1 && wanted("purge"))
    {
        eprintln!("The purge on {}…", deployment.column);
        deployment.measure_purge(&mut table).await;
    }
    pages::measure(folder, &mut table).await;
    print!("{}\n{table}", Bounds(&table));
}

/// Runs one round of measurements, with new server processes.
async fn round(deployments: &[Deployment<'_>], folder: &Path, table: &mut Table) {
    let mut running = Vec::new();
    for deployment in deployments {
        if deployment.nodes == 1 {
            deployment.measure_idle_memory(table).await;
        }
        let servers = deployment.start();
        deployment.measure_logins(&servers, table).await;
        deployment.measure_hosts(&servers, table).await;
        deployment.measure_search(&servers, table).await;
        running.push(servers);
    }
    // The device grants start only now, since device codes last ten minutes.
    let references = References::start(folder, table).await;
    let mut trials = vec![references.trial()];
    for (deployment, servers) in deployments.iter().zip(&running) {
        let application = deployment.application(servers);
        let column = deployment.column;
        let polls = deployment.own("polls");
        let bearers = deployment.own("bearers");
        let trial = Trial { application, servers, column, polls, bearers };
        trial.start_devices().await;
        trials.push(trial);
    }
    for _ in 0..TURNS {
        let mut schedule = Schedule::default();
        for trial in &trials {
            trial.measure(table).await;
            trial.add_to(&mut schedule);
        }
        references.add_bare_handler(&mut schedule);
        for (deployment, servers) in deployments.iter().zip(&running) {
            deployment.measure_checks(servers, &references, table).await;
            deployment.add_checks(servers, &mut schedule);
        }
        schedule.measure(table).await;
    }
    for trial in trials {
        trial.assert_devices_wait().await;
    }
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
