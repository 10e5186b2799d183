//! Runs loads in short alternating shifts, so that changes in the machine's speed affect all loads
//! alike.

use std::time::{Duration, SystemTime};

use crate::{
    load::{AT_ONCE, Load},
    process::{Server, settle},
    profile::Profile,
    table::{Figure, Table},
};

const SHIFTS: u32 = 15;
const LENGTH: Duration = Duration::from_millis(100);
/// The pause for responses that are still due at the end of a shift. Those responses do not count.
const BREAK: Duration = Duration::from_millis(25);
/// The time that one wrk process needs to read its request file.
const PREPARING: Duration = Duration::from_millis(400);

#[derive(Default)]
pub(crate) struct Schedule<'a>(Vec<(Figure, &'static str, Load, &'a [Server])>);

impl<'a> Schedule<'a> {
    pub(crate) fn add(
        &mut self,
        figure: Figure,
        column: &'static str,
        load: Load,
        servers: &'a [Server],
    ) {
        self.0.push((figure, column, load, servers));
    }

    pub(crate) async fn measure(self, table: &mut Table) {
        if Profile::is_wanted() {
            self.one_by_one(table)
        } else {
            self.in_shifts(table)
        }
        // During this wait, the benchmark's HTTP clients also notice which connections were closed.
        settle().await;
    }

    /// Runs the loads one after another, because a CPU profile must cover a single load.
    fn one_by_one(self, table: &mut Table) {
        for (figure, column, load, servers) in self.0 {
            let _profile = Profile::start(figure, column);
            table.note(figure, column, load.rate(servers));
        }
    }

    fn in_shifts(self, table: &mut Table) {
        let loads = self.0.len() as u32;
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap();
        let first = now + PREPARING * loads;
        let every = (LENGTH + BREAK) * loads;
        let runs = Vec::from_iter(self.0.iter().zip(0..).map(|((.., load, servers), place)| {
            load.in_shifts(SHIFTS, first + (LENGTH + BREAK) * place, LENGTH, every).start(servers)
        }));
        for ((figure, column, _, servers), run) in self.0.into_iter().zip(runs) {
            let late = (AT_ONCE * servers.len()) as f64 * f64::from(SHIFTS - 1);
            let requests = run.finish().requests - late;
            table.note(figure, column, requests / (LENGTH * SHIFTS).as_secs_f64());
        }
    }
}
