//! Measuring our server on one database.

use std::{
    path::Path,
    time::{Duration, Instant},
};

use e2e::{Key, Service};
use serde_json::json;
use tokio::{io::AsyncWriteExt, net::TcpStream, time::sleep};

use crate::{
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

    pub(crate) async fn measure(&self, table: &mut Table) {
        let servers = self.start();
        let mut note = |figure, value| table.note(figure, self.column, value);
        let service =
            |server: Option<&Server>| Service::new("http://localhost", server.unwrap().address);
        // With two nodes, the browser uses one and the app the other.
        let (browser, app) = (service(servers.first()), service(servers.last()));
        let key = app.key(&format!("{:x?}", &e2e::fresh_bytes()[..8])).await;
        hand_over(&browser, &app, &key).await;
        note(Figure::Idle, servers[0].kilobytes() / 1000.0);

        let cpu = || servers.iter().map(Server::cpu_millis).sum::<f64>();
        let before = cpu();
        for _ in 0..LOGINS {
            hand_over(&browser, &app, &key).await;
        }
        note(Figure::Cpu, (cpu() - before) / f64::from(LOGINS));

        let before = servers[0].kilobytes();
        let waiting = wait(&servers[0]).await;
        note(Figure::Waiting, (servers[0].kilobytes() - before) / f64::from(WAITING));
        let mut times = Vec::new();
        for _ in 0..LOGINS {
            times.push(hand_over(&browser, &app, &key).await);
        }
        times.sort();
        note(Figure::HandOver, times[times.len() * 99 / 100].as_secs_f64() * 1000.0);
        assert!(waiting.iter().all(|it| it.try_read(&mut [0]).is_err()), "a browser was not held");
        drop(waiting);
        settle(&servers[0]).await;

        let load = |path, lines, body| rate(&servers, path, &self.folder.join(lines), body, false);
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

/// A whole login, with the requests that our own devices make. Gives the time from sending the
/// approval to the browser having its session.
async fn hand_over(browser: &Service, app: &Service, key: &Key) -> Duration {
    let mut login = browser.raw_login();
    let claim = tokio::spawn(login.claim_with(json!({"wait": 25})));
    let mut phone = login.at(app);
    app.post("login", json!({"session_id": login.session_id})).await.is("200 methods");
    phone.authenticate(key).await.is("200 authenticated");
    let claimed = claim.await.unwrap().is("200 claimed");
    login.finalize_token = claimed.text("finalize_token");

    let finalize = tokio::spawn(login.finalize_with(json!({"wait": 25})));
    phone.status().await.is("200 claimed");
    sleep(Duration::from_millis(2)).await;
    let sent = Instant::now();
    let approval = tokio::spawn(phone.approve(&claimed.text("digits")));
    finalize.await.unwrap().is("200 finalized");
    let elapsed = sent.elapsed();
    approval.await.unwrap().is("200 approved");
    elapsed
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
