//! Sends concurrent requests: with wrk where a request can be repeated, and otherwise from this
//! process.

use std::{
    path::PathBuf,
    process::{Child, Command, Stdio},
    time::{Duration, Instant},
};

use futures_util::{StreamExt, stream};

use crate::process::Server;

pub(crate) const AT_ONCE: usize = 32;
pub(crate) const JSON: &str = "application/json";
pub(crate) const FORM: &str = "application/x-www-form-urlencoded";

#[derive(Clone)]
pub(crate) struct Load {
    path: &'static str,
    lines: PathBuf,
    /// The header in which each line of the request file is sent, or the content type if the line
    /// is the body.
    place: &'static str,
    host: &'static str,
    refused: bool,
    seconds: u64,
    /// The timing of the shifts, as arguments for `cycle.lua`.
    shifts: Option<[u128; 4]>,
}

/// A running load, with one wrk process for each server.
pub(crate) struct Running {
    wrks: Vec<Child>,
    refused: bool,
}

/// The results of a load, over all servers together.
#[derive(Default)]
pub(crate) struct Run {
    pub(crate) requests: f64,
    pub(crate) seconds: f64,
    pub(crate) p99_millis: f64,
    pub(crate) slowest_millis: f64,
}

impl Load {
    pub(crate) fn new(path: &'static str, lines: PathBuf, place: &'static str) -> Self {
        Self { path, lines, place, host: "", refused: false, seconds: 2, shifts: None }
    }

    pub(crate) fn for_host(self, host: &'static str) -> Self {
        Self { host, ..self }
    }

    /// Expects error responses, since `authorization_pending` has status 400 (RFC 8628, section
    /// 3.5).
    pub(crate) fn refused(self) -> Self {
        Self { refused: true, ..self }
    }

    pub(crate) fn lasting(self, seconds: u64) -> Self {
        Self { seconds, ..self }
    }

    /// Makes the load send only during its shifts. `first` is the Unix time of the first shift.
    pub(crate) fn in_shifts(
        &self,
        count: u32,
        first: Duration,
        length: Duration,
        every: Duration,
    ) -> Self {
        let shifts = Some([first.as_micros(), length.as_micros(), every.as_micros(), count.into()]);
        Self { shifts, seconds: (every * count).as_secs() + 1, ..self.clone() }
    }

    pub(crate) fn rate(&self, servers: &[Server]) -> f64 {
        let Run { requests, seconds, .. } = self.run(servers);
        requests / seconds
    }

    pub(crate) fn run(&self, servers: &[Server]) -> Run {
        self.start(servers).finish()
    }

    pub(crate) fn start(&self, servers: &[Server]) -> Running {
        let start = |(part, server): (usize, &Server)| {
            let mut wrk = Command::new("wrk");
            wrk.args(["-t1", &format!("-c{AT_ONCE}"), &format!("-d{}s", self.seconds)]);
            wrk.args(["--timeout=30s", "-s", "e2e/bench/cycle.lua"]);
            wrk.arg(format!("http://{}{}", server.address, self.path));
            wrk.arg("--").arg(&self.lines).arg(self.place);
            wrk.args([part, servers.len()].map(|number| number.to_string())).arg(self.host);
            wrk.args(self.shifts.iter().flatten().map(u128::to_string));
            wrk.stdout(Stdio::piped()).spawn().unwrap()
        };
        Running { wrks: servers.iter().enumerate().map(start).collect(), refused: self.refused }
    }
}

impl Running {
    /// Waits for the results. Panics unless every request had the expected outcome.
    pub(crate) fn finish(self) -> Run {
        let mut all = Run::default();
        for wrk in self.wrks {
            let report = String::from_utf8(wrk.wait_with_output().unwrap().stdout).unwrap();
            let numbers =
                report.lines().last().unwrap().split('\t').map(|field| field.parse().unwrap());
            let [requests, refused, broken, micros, p99, slowest]: [f64; 6] =
                Vec::from_iter(numbers).try_into().unwrap();
            assert!(
                broken == 0.0 && refused == if self.refused { requests } else { 0.0 },
                "{report}"
            );
            all.requests += requests;
            all.seconds = all.seconds.max(micros / 1e6);
            all.p99_millis = all.p99_millis.max(p99 / 1e3);
            all.slowest_millis = all.slowest_millis.max(slowest / 1e3);
        }
        all
    }
}

/// Runs the tasks concurrently. Returns their results, and how many finished in a second.
pub(crate) async fn crowd<T>(tasks: impl IntoIterator<Item: Future<Output = T>>) -> (Vec<T>, f64) {
    let start = Instant::now();
    let results: Vec<T> = stream::iter(tasks).buffer_unordered(AT_ONCE).collect().await;
    let rate = results.len() as f64 / start.elapsed().as_secs_f64();
    (results, rate)
}
