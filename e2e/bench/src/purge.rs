//! Measures session checks while a million rows are purged.

use std::time::{Duration, Instant};

use tokio::time::sleep;

use crate::{
    deployment::Deployment,
    process::settle,
    profile::Profile,
    table::{Figure, Table},
};

const ROWS: i64 = 1_000_000;
/// The length of the only run. A median of several runs could hide a stall.
const SECONDS: u64 = 12;

impl Deployment<'_> {
    /// Measures checks during a purge. This must run last, because it leaves rows to purge.
    pub(crate) async fn measure_purge(&self, table: &mut Table) {
        self.database.add_expired(ROWS).await;
        settle().await;
        let mut note = |figure, value| table.note(figure, self.column, value);
        let load = self.checks_of("returning").lasting(SECONDS);
        // A server first purges half a minute after its start.
        note(Figure::UsualLatency, load.run(&self.start()).p99_millis);
        self.database.make_uses_due().await;
        assert_eq!(self.database.expired().await, ROWS, "the purge began too early");

        let servers = self.start();
        let mut before = ROWS;
        while before == ROWS {
            sleep(Duration::from_secs(1)).await;
            before = self.database.expired().await;
        }
        let start = Instant::now();
        let profile = Profile::start(Figure::PurgeLatency, self.column);
        let run = load.run(&servers);
        let seconds = start.elapsed().as_secs_f64();
        let left = self.database.expired().await;
        drop(profile);
        assert!(left > 0, "the purge ended before the run did");
        note(Figure::PurgeLatency, run.p99_millis);
        note(Figure::PurgeStall, run.slowest_millis);
        note(Figure::Purged, (before - left) as f64 / seconds);
    }
}
