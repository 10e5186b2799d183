//! Measures the time, CPU and memory that logins take.

use std::time::Instant;

use futures_util::{StreamExt, stream};
use tokio::{io::AsyncWriteExt, net::TcpStream};

use crate::{
    costs::Cost,
    deployment::Deployment,
    load::{AT_ONCE, crowd},
    people::{CROWD, People},
    process::{Server, settle, with_cpu},
    profile::Profile,
    seed,
    table::{Figure, Table},
};

const LOGINS: usize = 200;
const CROWDS: usize = 3;
const WAITING: u32 = 10_000;
const PASSWORD_LOGINS: usize = 2 * AT_ONCE;
const LONE_PASSWORD_LOGINS: usize = 16;

impl Deployment<'_> {
    /// Measures logins on `servers`, which must be freshly started.
    pub(crate) async fn measure_logins(&self, servers: &[Server], table: &mut Table) {
        let people = People::sign_up(servers[0].address, servers[self.nodes - 1].address).await;
        let lone = one_by_one(LOGINS, || people.one_logs_in());
        let (_, cpu) = with_cpu(servers, LOGINS, lone).await;
        table.note_beside((Figure::LoneCpu, self.column), cpu, Cost::Verification.measure());
        self.measure_finalization(&people, servers, table).await;
        for _ in 0..CROWDS {
            let profile = Profile::start(Figure::Cpu, self.column);
            let start = Instant::now();
            let ((), cpu) = with_cpu(servers, CROWD, people.all_log_in()).await;
            table.note(Figure::Logins, self.column, CROWD as f64 / start.elapsed().as_secs_f64());
            drop(profile);
            table.note_beside((Figure::Cpu, self.column), cpu, Cost::Verification.measure());
        }

        let password = people.password().await;
        let together = crowd((0..PASSWORD_LOGINS).map(|_| people.log_in(&password)));
        let (_, cpu) = with_cpu(servers, PASSWORD_LOGINS, together).await;
        table.note_beside((Figure::PasswordCpu, self.column), cpu, Cost::Hash.measure());
        let lone = one_by_one(LONE_PASSWORD_LOGINS, || people.log_in(&password));
        let (_, cpu) = with_cpu(servers, LONE_PASSWORD_LOGINS, lone).await;
        table.note(Figure::LonePasswordCpu, self.column, cpu);
    }

    async fn measure_finalization(&self, people: &People, servers: &[Server], table: &mut Table) {
        let mut note = |figure, value| table.note(figure, self.column, value);
        let before = servers[0].kilobytes();
        let waiting = wait(&servers[0]).await;
        note(Figure::Waiting, (servers[0].kilobytes() - before) / f64::from(WAITING));
        let mut times = one_by_one(LOGINS, || people.one_logs_in()).await;
        times.sort();
        note(Figure::Finalization, times[times.len() * 99 / 100].as_secs_f64() * 1000.0);
        assert!(
            waiting.iter().all(|stream| stream.try_read(&mut [0]).is_err()),
            "a browser was not held"
        );
        drop(waiting);
        settle().await;
    }
}

async fn one_by_one<F: Future>(count: usize, task: impl Fn() -> F) -> Vec<F::Output> {
    stream::iter(0..count).then(|_| task()).collect().await
}

/// Opens the long polls of browsers whose QR code nobody scans.
async fn wait(server: &Server) -> Vec<TcpStream> {
    let mut streams = Vec::new();
    for number in 0..WAITING {
        let mut claim = seed::claim(number);
        claim["wait"] = 25.into();
        let body = claim.to_string();
        let mut stream = TcpStream::connect(server.address).await.unwrap();
        let head =
            "POST /crosslogin/claim HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json";
        stream
            .write_all(format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
            .await
            .unwrap();
        streams.push(stream);
    }
    settle().await;
    streams
}
