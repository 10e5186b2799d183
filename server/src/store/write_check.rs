//! Checks that the database accepts writes, by inserting and deleting a row of the `settings`
//! table.

use std::time::Duration;

use tokio::{sync::Mutex, time::Instant};

use super::{Store, settings::set};
use crate::{
    db::{DATABASE, sql},
    error::Error,
    system::{SharedRng, deadline::within},
};

/// The least time between test writes. Anybody can request a check, so waiting requests share one
/// write.
const SPACING: Duration = Duration::from_millis(200);
/// This is shorter than the timeout of `crosslogin healthcheck`.
const DEADLINE: Duration = Duration::from_secs(4);

#[derive(Default)]
pub(super) struct WriteCheck(Mutex<Latest>);

#[derive(Default)]
struct Latest {
    began: Option<Instant>,
    /// `None` if the check was cancelled.
    outcome: Option<Result<(), String>>,
}

impl Store {
    /// Returns the outcome of a test write that began no earlier than this call.
    pub(crate) async fn check_writes(&self) -> Result<(), Error> {
        let asked = Instant::now();
        let shared = async {
            let mut latest = self.write_check.0.lock().await;
            if let Some(outcome) = latest.outcome.clone().filter(|_| latest.began > Some(asked)) {
                return outcome;
            }
            tokio::time::sleep_until(latest.began.map_or(asked, |began| began + SPACING)).await;
            *latest = Latest { began: Some(Instant::now()), outcome: None };
            let outcome = self.write_test_row().await.map_err(|error| error.to_string());
            latest.outcome.insert(outcome).clone()
        };
        within(DEADLINE, DATABASE, shared).await?.map_err(Error::internal)
    }

    async fn write_test_row(&self) -> Result<(), Error> {
        // Each check uses its own row, so that it does not wait for another node's check.
        let name = SharedRng::default().token();
        let mut transaction = self.begin_unlocked().await?;
        transaction.write_unreported(set(&name, "a write check")).await?;
        transaction.write_unreported(sql!("DELETE FROM settings WHERE name = $1", &name)).await?;
        transaction.commit().await?;
        // A nearly full disk may have room for that row, and still reject a real write.
        self.write_last_uses().await
    }
}
