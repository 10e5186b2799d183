//! Session checks while a million rows are purged.

use std::time::{Duration, Instant};

use tokio::time::sleep;

use crate::{
    checks::FORWARD,
    deployment::Deployment,
    load::Load,
    process::settle,
    profile::Profile,
    table::{Figure, Table},
};

const ROWS: i64 = 1_000_000;
/// They end before the server's first purge, half a minute after its start.
const RUNS: usize = 9;

impl Deployment<'_> {
    /// It leaves rows to purge, so it comes last.
    pub(crate) async fn measure_purge(&self, table: &mut Table) {
        self.database.add_expired(ROWS).await;
        settle().await;
        let (servers, lines) = (self.start(), self.shared("scattered"));
        let runs = |figure, table: &mut Table| {
            let _profile = Profile::start(figure, self.column);
            for _ in 0..RUNS {
                table.note(
                    figure,
                    self.column,
                    Load::new(FORWARD, &lines, "Cookie").run(&servers).p99_millis,
                );
            }
        };
        runs(Figure::UsualLatency, table);
        assert_eq!(self.database.expired().await, ROWS, "the purge began too early");
        let mut before = ROWS;
        while before == ROWS {
            sleep(Duration::from_secs(1)).await;
            before = self.database.expired().await;
        }
        let start = Instant::now();
        runs(Figure::PurgeLatency, table);
        let (seconds, left) = (start.elapsed().as_secs_f64(), self.database.expired().await);
        assert!(left > 0, "the purge ended before the runs did");
        table.note(Figure::Purged, self.column, (before - left) as f64 / seconds);
    }
}
