//! What logins take: time, CPU and memory.

use std::time::Instant;

use tokio::{io::AsyncWriteExt, net::TcpStream};

use crate::{
    deployment::Deployment,
    load::{AT_ONCE, crowd},
    people::{CROWD, People},
    process::{Server, cpu_millis, settle},
    profile::Profile,
    seed,
    table::{Figure, Table},
};

const LOGINS: u32 = 200;
const WAITING: u32 = 10_000;
const PASSWORD_LOGINS: usize = 2 * AT_ONCE;
const LONE_PASSWORD_LOGINS: u32 = 16;

impl Deployment<'_> {
    /// The servers must be new.
    pub(crate) async fn measure_logins(&self, servers: &[Server], table: &mut Table) {
        let mut note = |figure, value| table.note(figure, self.column, value);
        let people = People::sign_up(servers[0].address, servers[self.nodes - 1].address).await;
        let before = cpu_millis(servers);
        for _ in 0..LOGINS {
            people.one_logs_in().await;
        }
        note(Figure::LoneCpu, (cpu_millis(servers) - before) / f64::from(LOGINS));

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
        settle().await;

        let profile = Profile::start(Figure::Cpu, self.column);
        let (before, start) = (cpu_millis(servers), Instant::now());
        people.all_log_in().await;
        note(Figure::Cpu, (cpu_millis(servers) - before) / CROWD as f64);
        note(Figure::Logins, CROWD as f64 / start.elapsed().as_secs_f64());
        drop(profile);

        let (password, before) = (people.password().await, cpu_millis(servers));
        crowd((0..PASSWORD_LOGINS).map(|_| people.log_in(&password))).await;
        note(Figure::PasswordCpu, (cpu_millis(servers) - before) / PASSWORD_LOGINS as f64);
        let before = cpu_millis(servers);
        for _ in 0..LONE_PASSWORD_LOGINS {
            people.log_in(&password).await;
        }
        note(
            Figure::LonePasswordCpu,
            (cpu_millis(servers) - before) / f64::from(LONE_PASSWORD_LOGINS),
        );
    }

    /// With everything on, and each of the larger parts used once.
    pub(crate) async fn measure_idle_memory(&self, table: &mut Table) {
        let servers = self.start_with_everything();
        let people = People::sign_up(servers[0].address, servers[self.nodes - 1].address).await;
        people.one_logs_in().await;
        people.log_in(&people.password().await).await;
        let application = self.application(&servers);
        application.exchange(&application.code(0).await).await;
        settle().await;
        table.note(Figure::Idle, self.column, servers[0].kilobytes() / 1000.0);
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
    settle().await;
    streams
}
