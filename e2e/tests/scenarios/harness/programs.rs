//! The real programs, as processes.

use std::{
    net::{SocketAddr, TcpListener, TcpStream},
    path::{Path, PathBuf},
    process::Stdio,
    sync::{Arc, Mutex},
    time::Duration,
};

use serde_json::Value;
use tempfile::TempDir;
use tokio::{
    io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader},
    process::{Child, ChildStdout, Command},
    task::JoinHandle,
};

use super::{ROOT, Service, clock::DEADLINE_DIVISOR, sets, soon};

pub(crate) struct Program {
    child: Child,
    output: BufReader<ChildStdout>,
    /// Standard error, which is read continuously so that a long log cannot block the program.
    errors: (Arc<Mutex<String>>, JoinHandle<()>),
}

impl Program {
    /// `line` is split at spaces. It may start with variables, as in a shell, and with a wrapper.
    pub(crate) fn start(folder: &Path, line: &str) -> Self {
        let mut words = line.split(' ').filter(|word| !word.is_empty()).peekable();
        let variables: Vec<_> =
            std::iter::from_fn(|| words.next_if(|word| word.contains('='))).collect();
        let tests = std::env::current_exe().unwrap();
        let built = tests.ancestors().nth(2).unwrap();
        let mut command = Command::new(built.join(words.next().unwrap()));
        command.env(
            "PATH",
            format!("{}:{}:/usr/sbin", built.display(), std::env::var("PATH").unwrap()),
        );
        command.env_remove(DEADLINE_DIVISOR);
        command.args(words).envs(variables.iter().filter_map(|variable| variable.split_once('=')));
        command.current_dir(folder).kill_on_drop(true);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().expect("`./just test` builds the programs first");

        let log = Arc::<Mutex<String>>::default();
        let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
        let writing = log.clone();
        let reader = tokio::spawn(async move {
            while let Ok(Some(line)) = lines.next_line().await {
                *writing.lock().unwrap() += &format!("{line}\n");
            }
        });
        Self { output: BufReader::new(child.stdout.take().unwrap()), child, errors: (log, reader) }
    }

    pub(crate) fn id(&self) -> u32 {
        self.child.id().unwrap()
    }

    /// Returns the process's anonymous memory, which leaves out the mapped executable.
    pub(crate) fn kilobytes(&self) -> u64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.id())).unwrap();
        status.split("RssAnon:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap()
    }

    pub(crate) async fn event(&mut self) -> Value {
        let mut line = String::new();
        soon("a line", self.output.read_line(&mut line)).await.unwrap();
        serde_json::from_str(&line).unwrap_or_else(|_| panic!("{line}{}", self.log()))
    }

    pub(crate) async fn line_with(&mut self, words: &str) -> String {
        let mut line = String::new();
        while !line.contains(words) {
            line.clear();
            let length = soon(words, self.output.read_line(&mut line)).await.unwrap();
            assert!(length > 0, "no line has {words}: {}", self.log());
        }
        line.trim().into()
    }

    pub(crate) async fn field(&mut self, name: &str) -> String {
        let event = self.event().await;
        event[name].as_str().unwrap_or_else(|| panic!("no {name} in {event}")).to_owned()
    }

    pub(crate) async fn types(&mut self, line: &str) {
        self.child.stdin.as_mut().unwrap().write_all(format!("{line}\n").as_bytes()).await.unwrap();
    }

    pub(crate) fn log(&self) -> String {
        self.errors.0.lock().unwrap().clone()
    }

    pub(crate) async fn logs(&self, words: &str) {
        until(words, async || self.errors.1.is_finished() || self.log().contains(words)).await;
        assert!(self.log().contains(words), "{}", self.log());
    }

    /// Closes standard input, checks the exit status, and returns the unread output and the log.
    pub(crate) async fn exits(mut self, status: i32) -> String {
        drop(self.child.stdin.take());
        let mut text = String::new();
        soon("output", self.output.read_to_string(&mut text)).await.unwrap();
        (&mut self.errors.1).await.unwrap();
        text += &self.log();
        assert_eq!(self.child.wait().await.unwrap().code(), Some(status), "{text}");
        assert!(!text.contains("panicked"), "{text}");
        text
    }

    pub(crate) async fn signal(&self, name: &str) {
        let order = format!("kill -{name} {}", self.id());
        assert!(Command::new("sh").args(["-c", &order]).status().await.unwrap().success());
    }

    /// Sends SIGKILL.
    pub(crate) async fn kill(&mut self) {
        self.child.kill().await.unwrap();
    }
}

/// A running `crosslogin serve`.
pub(crate) struct Node {
    pub(crate) service: Service,
    pub(crate) address: SocketAddr,
    pub(crate) program: Program,
    launch: (PathBuf, String),
}

impl Node {
    pub(crate) async fn start(folder: &Path, flags: &str) -> Self {
        Self::with_variables(folder, "", flags).await
    }

    pub(crate) async fn with_variables(folder: &Path, variables: &str, flags: &str) -> Self {
        let port = free_port();
        Self::launch(folder, variables, &format!("http://localhost:{port}"), port, flags).await
    }

    /// Starts another node behind the same public URL.
    pub(crate) async fn twin(&self, flags: &str) -> Self {
        Self::launch(&self.launch.0, "", &self.service.origin.to_string(), free_port(), flags).await
    }

    async fn launch(folder: &Path, variables: &str, url: &str, port: u16, flags: &str) -> Self {
        let line = format!(
            "{variables} crosslogin serve --public-url {url} --listen 127.0.0.1:{port} {flags}"
        );
        let program = Program::start(folder, &line);
        program.logs("listening").await;
        let address = ([127, 0, 0, 1], port).into();
        Self {
            address,
            service: Service::new(url, address),
            program,
            launch: (folder.into(), line),
        }
    }

    /// Sends SIGTERM, as a service manager does, and returns the node's log.
    pub(crate) async fn stop(self) -> String {
        self.program.signal("TERM").await;
        self.program.exits(0).await
    }

    pub(crate) async fn crash_and_restart(&mut self) {
        self.program.kill().await;
        self.program = Program::start(&self.launch.0, &self.launch.1);
        self.program.logs("listening").await;
    }
}

/// A PostgreSQL that one test has to itself, and may stop.
pub(crate) struct Postgres {
    pub(crate) url: String,
    pub(crate) folder: TempDir,
}

impl Postgres {
    pub(crate) fn new() -> Self {
        sets::assert_outside_the_quick_check();
        let mut postgres = Self { url: String::new(), folder: TempDir::new().unwrap() };
        postgres.url = postgres.order("start");
        assert!(postgres.url.starts_with("postgres://"), "`./just test` installs PostgreSQL");
        postgres
    }

    pub(crate) fn port(&self) -> u16 {
        reqwest::Url::parse(&self.url).unwrap().port().unwrap()
    }

    /// Runs `scripts/postgres` with `start` or `stop`, and returns its output.
    pub(crate) fn order(&self, verb: &str) -> String {
        let mut script = std::process::Command::new(Path::new(ROOT).join("scripts/postgres"));
        let output = script.arg(verb).arg(self.folder.path()).output().unwrap();
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        self.order("stop");
    }
}

/// Returns a port for a program to listen on. The port is left in TIME_WAIT, so that for a minute
/// the kernel gives it to no other test, while a listener with `SO_REUSEADDR` can still take it.
pub(crate) fn free_port() -> u16 {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let _client = TcpStream::connect(address).unwrap();
    drop(listener.accept().unwrap());
    address.port()
}

/// Waits for a line on the metrics page at this port.
pub(crate) async fn until_metric(port: u16, line: &str) {
    let service = Service::new("http://localhost", ([127, 0, 0, 1], port).into());
    until(line, async || {
        let reply = service.request(reqwest::Method::GET, "/metrics").send().await.unwrap();
        reply.text().await.unwrap().lines().any(|metric| metric == line)
    })
    .await;
}

pub(crate) async fn until_holding(metrics: u16, count: usize) {
    until_metric(metrics, &format!("crosslogin_held_requests {count}")).await;
}

/// Polls until `done` returns true, for work that another process or task does.
#[expect(clippy::disallowed_methods, reason = "other processes run on the real clock")]
pub(crate) async fn until(what: &str, mut done: impl AsyncFnMut() -> bool) {
    soon(what, async {
        while !done().await {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
    })
    .await;
}
