//! Many requests at once: by wrk where they can be repeated, and else from this process.

use std::{
    path::Path,
    process::{Child, Command, Stdio},
    time::Instant,
};

use futures_util::{StreamExt, stream};

use crate::process::Server;

pub(crate) const AT_ONCE: usize = 32;
pub(crate) const JSON: &str = "application/json";
pub(crate) const FORM: &str = "application/x-www-form-urlencoded";

#[derive(Clone, Copy)]
pub(crate) struct Load<'a> {
    path: &'a str,
    lines: &'a Path,
    /// The header that takes each line, or the type of a body that does.
    place: &'a str,
    host: Option<&'a str>,
    refused: bool,
    seconds: u32,
}

/// Of all servers together.
#[derive(Default)]
pub(crate) struct Run {
    pub(crate) requests: f64,
    pub(crate) seconds: f64,
    pub(crate) p99_millis: f64,
    pub(crate) slowest_millis: f64,
}

impl<'a> Load<'a> {
    pub(crate) fn new(path: &'a str, lines: &'a Path, place: &'a str) -> Self {
        Self { path, lines, place, host: None, refused: false, seconds: 2 }
    }

    pub(crate) fn for_host(self, host: &'a str) -> Self {
        Self { host: Some(host), ..self }
    }

    /// OAuth tells a device to wait with status 400.
    pub(crate) fn refused(self) -> Self {
        Self { refused: true, ..self }
    }

    pub(crate) fn lasting(self, seconds: u32) -> Self {
        Self { seconds, ..self }
    }

    pub(crate) fn rate(self, servers: &[Server]) -> f64 {
        let Run { requests, seconds, .. } = self.run(servers);
        requests / seconds
    }

    /// It fails unless every request has the outcome that was expected.
    pub(crate) fn run(self, servers: &[Server]) -> Run {
        let runs = Vec::from_iter((0..servers.len()).map(|part| self.start(servers, part)));
        let mut all = Run::default();
        for run in runs {
            let report = String::from_utf8(run.wait_with_output().unwrap().stdout).unwrap();
            let numbers = report.lines().last().unwrap().split('\t').map(|it| it.parse().unwrap());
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

    fn start(self, servers: &[Server], part: usize) -> Child {
        let mut wrk = Command::new("wrk");
        wrk.args([
            "-t1",
            &format!("-c{AT_ONCE}"),
            &format!("-d{}s", self.seconds),
            "--timeout=30s",
            "-s",
            "e2e/bench/cycle.lua",
        ]);
        wrk.arg(format!("http://{}{}", servers[part].address, self.path));
        wrk.arg("--").arg(self.lines).arg(self.place);
        wrk.args([part, servers.len()].map(|it| it.to_string())).args(self.host);
        wrk.stdout(Stdio::piped()).spawn().unwrap()
    }
}

/// The results, and how many came in a second.
pub(crate) async fn crowd<T>(tasks: impl IntoIterator<Item: Future<Output = T>>) -> (Vec<T>, f64) {
    let start = Instant::now();
    let results: Vec<T> = stream::iter(tasks).buffer_unordered(AT_ONCE).collect().await;
    let rate = results.len() as f64 / start.elapsed().as_secs_f64();
    (results, rate)
}
