//! Measures the most frequent requests: a waiting browser's claim, and a proxy's forward-auth
//! check.

use crate::{
    deployment::Deployment,
    load::{JSON, Load},
    process::{Server, settle},
    profile::Profile,
    references::References,
    schedule::Schedule,
    table::{Figure, Table},
};

pub(crate) const FORWARD: &str = "/crosslogin/auth/forward";

impl Deployment<'_> {
    pub(crate) fn add_checks<'a>(&self, servers: &'a [Server], schedule: &mut Schedule<'a>) {
        let claims = Load::new("/crosslogin/claim", self.shared("claims"), JSON);
        schedule.add(Figure::Pending, self.column, claims, servers);
        schedule.add(Figure::ScatteredSessions, self.column, self.checks_of("scattered"), servers);
    }

    pub(crate) fn checks_of(&self, people: &str) -> Load {
        Load::new(FORWARD, self.shared(people), "Cookie")
    }

    /// Measures the session checks that cannot run in shifts. Between two shifts, the cache would
    /// expire and the sessions' last uses would be written.
    pub(crate) async fn measure_checks(
        &self,
        servers: &[Server],
        references: &References<'_>,
        table: &mut Table,
    ) {
        let bare = references.rate_of_bare_handler();
        let active = self.checks_of("active").rate(servers);
        table.note_beside((Figure::Sessions, self.column), active, bare);

        let empty = references.rate_of_empty_route();
        // A check counts only if its last use was stored, so the time includes the final write.
        let profile = Profile::start(Figure::ReturningSessions, self.column);
        let run = self.checks_of("returning").run(servers);
        let seconds = run.seconds + settle().await;
        drop(profile);
        let stored = self.database.make_uses_due().await as f64;
        let rate = stored.min(run.requests) / seconds;
        table.note_beside((Figure::ReturningSessions, self.column), rate, empty);
    }
}
