//! Records a CPU profile of the servers' core during one load, if `BENCH_PROFILES` names a folder.

use std::{
    env,
    path::Path,
    process::{Child, Command, Stdio},
    time::Duration,
};

use crate::table::Figure;

const FOLDER: &str = "BENCH_PROFILES";

/// A profiler that records until it is dropped.
pub(crate) struct Profile(Child);

impl Profile {
    pub(crate) fn is_wanted() -> bool {
        env::var_os(FOLDER).is_some()
    }

    pub(crate) fn start(figure: Figure, column: &str) -> Option<Self> {
        let name = format!(
            "{figure:?}-{}",
            column.replace(|character: char| !character.is_ascii_alphanumeric(), "")
        );
        let mut perf = Command::new("perf");
        perf.args([
            "record",
            "--quiet",
            "--no-buildid",
            "--event=cpu-clock",
            "--cpu=0",
            "--output",
        ]);
        perf.arg(Path::new(&env::var_os(FOLDER)?).join(name));
        // `cat` exits when its input is closed.
        let child = perf.arg("cat").stdin(Stdio::piped()).spawn().expect("profiles need perf");
        std::thread::sleep(Duration::from_millis(300));
        Some(Self(child))
    }
}

impl Drop for Profile {
    fn drop(&mut self) {
        let _ = self.0.wait();
    }
}
