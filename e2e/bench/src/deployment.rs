//! Measuring our server on one database.

use std::{
    path::Path,
    time::{Duration, Instant},
};

use tokio::{io::AsyncWriteExt, net::TcpStream, time::sleep};

use crate::{
    logins::{CROWD, People},
    process::{Server, built, free_port, rate},
    seed,
    table::{Figure, Table},
};

const LOGINS: u32 = 200;
const WAITING: u32 = 10_000;

pub(crate) struct Deployment<'a> {
    pub(crate) column: &'static str,
    pub(crate) database: String,
    pub(crate) nodes: usize,
    pub(crate) folder: &'a Path,
}

impl Deployment<'_> {
    pub(crate) async fn fill(&self, accounts: usize) {
        if accounts > 0 {
            // For the tables.
            drop(self.start());
            seed::fill(&self.database, accounts).await;
        }
    }

    /// Starts afresh, and leaves its servers running.
    pub(crate) async fn measure_logins(&self, table: &mut Table) -> Vec<Server> {
        let servers = self.start();
        let mut note = |figure, value| table.note(figure, self.column, value);
        let people = People::sign_up(servers[0].address, servers[self.nodes - 1].address).await;
        people.one_logs_in().await;
        note(Figure::Idle, servers[0].kilobytes() / 1000.0);

        let cpu = || servers.iter().map(Server::cpu_millis).sum::<f64>();
        let before = cpu();
        for _ in 0..LOGINS {
            people.one_logs_in().await;
        }
        note(Figure::LoneCpu, (cpu() - before) / f64::from(LOGINS));

        let before = servers[0].kilobytes();
        let waiting = wait(&servers[0]).await;
        note(Figure::Waiting, (servers[0].kilobytes() - before) / f64::from(WAITING));
        let mut times = Vec::new();
        for _ in 0..LOGINS {
            times.push(people.one_logs_in().await);
        }
        times.sort();
        note(Figure::HandOver, times[times.len() * 99 / 100].as_secs_f64() * 1000.0);
        assert!(waiting.iter().all(|it| it.try_read(&mut [0]).is_err()), "a browser was not held");
        drop(waiting);
        settle(&servers[0]).await;

        let (before, start) = (cpu(), Instant::now());
        people.all_log_in().await;
        note(Figure::Cpu, (cpu() - before) / CROWD as f64);
        note(Figure::Logins, CROWD as f64 / start.elapsed().as_secs_f64());
        servers
    }

    pub(crate) fn measure_rates(&self, servers: &[Server], table: &mut Table) {
        let mut note = |figure, value| table.note(figure, self.column, value);
        let load = |path, lines, body| rate(servers, path, &self.folder.join(lines), body, false);
        note(Figure::Pending, load("/crosslogin/claim", "claims", Some("application/json")));
        note(Figure::Sessions, load("/crosslogin/auth/forward", "active", None));
        note(Figure::ScatteredSessions, load("/crosslogin/auth/forward", "scattered", None));
    }

    /// As shipped, except that the rate limit is too high to be met.
    fn start(&self) -> Vec<Server> {
        let flags = format!(
            "--public-url http://localhost --signup open --rate-limit 1000000 --database {}",
            self.database
        );
        let start = |port| {
            Server::start(
                built("crosslogin"),
                &format!("serve {flags} --listen 127.0.0.1:{port}"),
                port,
                self.folder,
            )
        };
        (0..self.nodes).map(|_| start(free_port())).collect()
    }
}

/// Browsers that show a code which nobody scans.
async fn wait(server: &Server) -> Vec<TcpStream> {
    let mut streams = Vec::new();
    for number in 0..WAITING {
        let mut claim = seed::claim(number);
        claim["wait"] = 25.into();
        let (body, mut stream) =
            (claim.to_string(), TcpStream::connect(server.address).await.unwrap());
        let head =
            "POST /crosslogin/claim HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json";
        stream
            .write_all(format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
            .await
            .unwrap();
        streams.push(stream);
    }
    settle(server).await;
    streams
}

async fn settle(server: &Server) {
    for _ in 0..100 {
        let before = server.cpu_millis();
        sleep(Duration::from_millis(100)).await;
        if server.cpu_millis() - before < 2.0 {
            return;
        }
    }
}
