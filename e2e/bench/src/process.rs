//! Starting a server on its core, loading it with wrk, and reading what it has used.

use std::{
    ffi::OsStr,
    fs,
    net::{SocketAddr, TcpListener, TcpStream},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    time::Duration,
};

pub(crate) struct Server {
    child: Child,
    pub(crate) address: SocketAddr,
}

pub(crate) fn free_port() -> u16 {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

/// A program that was built beside this one.
pub(crate) fn built(path: &str) -> PathBuf {
    std::env::current_exe().unwrap().with_file_name(path)
}

/// The benchmark itself, and so the load, runs on the other one.
pub(crate) fn on_servers_core(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new("taskset");
    command.args(["-c", "0"]).arg(program);
    command
}

impl Server {
    /// Its log goes to a file, as it would in production.
    pub(crate) fn start(
        program: impl AsRef<OsStr>,
        arguments: &str,
        port: u16,
        folder: &Path,
    ) -> Self {
        let log = fs::File::create(folder.join(format!("{port}.log"))).unwrap();
        let mut command = on_servers_core(program);
        command.args(arguments.split(' '));
        let child = command.stdout(Stdio::null()).stderr(log).spawn().unwrap();
        let server = Self { child, address: ([127, 0, 0, 1], port).into() };
        let ready = (0..500).any(|_| {
            std::thread::sleep(Duration::from_millis(20));
            TcpStream::connect(server.address).is_ok()
        });
        assert!(ready, "{arguments} did not start");
        server
    }

    pub(crate) fn kilobytes(&self) -> f64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.child.id())).unwrap();
        number_after("VmRSS:", &status).unwrap()
    }

    /// Of all its threads, in the kernel too.
    pub(crate) fn cpu_millis(&self) -> f64 {
        let threads = fs::read_dir(format!("/proc/{}/task", self.child.id())).unwrap();
        let times =
            threads.filter_map(|it| fs::read_to_string(it.ok()?.path().join("schedstat")).ok());
        times.map(|it| number_after("", &it).unwrap() / 1e6).sum()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// Requests a second over all `servers`. It fails unless all succeed, or all are `refused`.
pub(crate) fn rate(
    servers: &[Server],
    path: &str,
    lines: &Path,
    content_type: Option<&str>,
    refused: bool,
) -> f64 {
    let start = |server: &Server| {
        let mut wrk = Command::new("wrk");
        wrk.args([
            "-t1",
            "-c32",
            "-d2s",
            "-s",
            "e2e/bench/cycle.lua",
            &format!("http://{}{path}", server.address),
        ]);
        wrk.arg("--").arg(lines).args(content_type).stdout(Stdio::piped()).spawn().unwrap()
    };
    let runs: Vec<Child> = servers.iter().map(start).collect();
    let rates = runs.into_iter().map(|run| {
        let report = String::from_utf8(run.wait_with_output().unwrap().stdout).unwrap();
        assert!(
            report.contains("Non-2xx") == refused && !report.contains("Socket errors"),
            "{report}"
        );
        number_after("Requests/sec:", &report).unwrap()
    });
    rates.sum()
}

fn number_after(label: &str, text: &str) -> Option<f64> {
    text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}
