//! The requests that come most often: a browser that waits, and a proxy that asks.

use crate::{
    deployment::Deployment,
    load::{JSON, Load},
    process::{Server, settle},
    profile::Profile,
    table::{Figure, Table},
};

pub(crate) const FORWARD: &str = "/crosslogin/auth/forward";

impl Deployment<'_> {
    pub(crate) async fn measure_checks(&self, servers: &[Server], table: &mut Table) {
        for (figure, path, lines, place) in [
            (Figure::Pending, "/crosslogin/claim", "claims", JSON),
            (Figure::Sessions, FORWARD, "active", "Cookie"),
            (Figure::ScatteredSessions, FORWARD, "scattered", "Cookie"),
        ] {
            let _profile = Profile::start(figure, self.column);
            table.note(
                figure,
                self.column,
                Load::new(path, &self.shared(lines), place).rate(servers),
            );
        }
        // Only a check whose use was then stored counts, and so does the time for the last of those.
        let profile = Profile::start(Figure::ReturningSessions, self.column);
        let run = Load::new(FORWARD, &self.shared("returning"), "Cookie").run(servers);
        let seconds = run.seconds + settle().await;
        drop(profile);
        let stored = self.database.make_uses_due().await as f64;
        table.note(Figure::ReturningSessions, self.column, stored.min(run.requests) / seconds);
    }
}
