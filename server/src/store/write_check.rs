//! Finding out whether the database takes writes, by making one.

use std::time::Duration;

use tokio::{sync::Mutex, time::Instant};

use super::{Store, settings::set};
use crate::{
    db::{DATABASE, sql},
    error::Error,
    system::{SharedRng, deadline::within},
};

/// Anybody may ask, so all who do within this time share one write.
const SPACING: Duration = Duration::from_millis(200);
/// Less than `crosslogin healthcheck` waits.
const DEADLINE: Duration = Duration::from_secs(4);

#[derive(Default)]
pub(super) struct WriteCheck(Mutex<Latest>);

#[derive(Default)]
struct Latest {
    began: Option<Instant>,
    /// `None` if its caller hung up.
    outcome: Option<Result<(), String>>,
}

impl Store {
    /// The answer is never older than the question.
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
        // A row of its own, so that it waits for no other check.
        let name = SharedRng::default().token();
        let mut transaction = self.begin_unlocked().await?;
        transaction.write_unreported(set(&name, "a write check")).await?;
        transaction.write_unreported(sql!("DELETE FROM settings WHERE name = $1", &name)).await?;
        transaction.commit().await?;
        // A full disk can have room for that one row, and for no other.
        self.write_last_uses().await
    }
}
