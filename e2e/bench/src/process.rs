//! Starts a server on the servers' core, and reads its use of CPU and memory.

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

/// Returns the path of a program that was built beside the benchmark.
pub(crate) fn built(path: &str) -> PathBuf {
    std::env::current_exe().unwrap().with_file_name(path)
}

/// Returns a command pinned to the servers' core. The benchmark and its load run on the other core.
pub(crate) fn on_servers_core(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new("taskset");
    command.args(["-c", "0"]).arg(program);
    command
}

impl Server {
    /// Starts a server. Its log goes to a file, as it would in production.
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
        // The kernel counts in KiB.
        number_after("VmRSS:", &status).unwrap() * 1.024
    }

    /// Returns the CPU time of all the process's threads, past and present, including kernel time.
    fn cpu_millis(&self) -> f64 {
        let stat = fs::read_to_string(format!("/proc/{}/stat", self.child.id())).unwrap();
        stat.split(' ').skip(13).take(2).map(millis).sum()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// Returns the result of the work, and the servers' milliseconds of CPU for each of its `count`
/// parts.
pub(crate) async fn with_cpu<T>(
    servers: &[Server],
    count: usize,
    work: impl Future<Output = T>,
) -> (T, f64) {
    let so_far = || servers.iter().map(Server::cpu_millis).sum::<f64>();
    let before = so_far();
    let result = work.await;
    (result, (so_far() - before) / count as f64)
}

/// Waits until the servers' core is idle. Returns the seconds of work that were left.
pub(crate) async fn settle() -> f64 {
    /// The columns of `/proc/stat` for idle time and for low-priority (nice) processes.
    const SPARE: [usize; 2] = [1, 3];
    let busy = || -> f64 {
        let stat = fs::read_to_string("/proc/stat").unwrap();
        let times = stat.lines().find_map(|line| line.strip_prefix("cpu0 ")).unwrap().split(' ');
        times
            .take(7)
            .enumerate()
            .filter(|column| !SPARE.contains(&column.0))
            .map(|column| millis(column.1))
            .sum()
    };
    let start = busy();
    for _ in 0..50 {
        let before = busy();
        // This is longer than the time for which the server batches the sessions' last uses.
        tokio::time::sleep(Duration::from_millis(300)).await;
        if busy() - before <= 20.0 {
            break;
        }
    }
    (busy() - start) / 1000.0
}

fn millis(ticks: &str) -> f64 {
    ticks.parse::<f64>().unwrap() * 10.0
}

fn number_after(label: &str, text: &str) -> Option<f64> {
    text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}
