//! Emptying the outbox. Every node runs this, and a lease keeps two from sending the same mail.

use std::{sync::Arc, time::Duration};

use crosslogin_protocol::Timestamp;

use super::{Letter, Mailer, transport::Undelivered};
use crate::{Core, Error, store::Queued};

/// How often to look for mail that another node left behind.
const IDLE: Duration = Duration::from_secs(10);
/// A mail whose node died while sending it is tried again after this.
const LEASE: Duration = Duration::from_secs(60);
const MAX_DELAY: Duration = Duration::from_secs(60);
const GIVE_UP: Duration = Duration::from_secs(3 * 24 * 3600);

/// Runs until the service is dropped.
pub(crate) fn keep_sending(core: &Arc<Core>) {
    let Some(queued) = core.mailer.as_ref().map(|_| core.store.listeners.mail.clone()) else {
        return;
    };
    let (clock, core) = (core.clock.clone(), Arc::downgrade(core));
    tokio::spawn(async move {
        while let Some(core) = core.upgrade() {
            let idle = clock.now() + IDLE;
            let next = send_due(&core).await.unwrap_or_else(|error| {
                tracing::warn!(%error, "the outbox cannot be read");
                None
            });
            drop(core);
            tokio::select! {
                () = queued.notified() => {}
                () = clock.sleep_until(next.map_or(idle, |due| due.min(idle))) => {}
            }
        }
    });
}

/// Gives the time at which the next mail is due, if any waits.
async fn send_due(core: &Core) -> Result<Option<Timestamp>, Error> {
    while let (Some(mailer), Some(mail)) = (&core.mailer, core.store.next_mail().await?) {
        let (now, due) = (core.clock.now(), Timestamp::from_millis(mail.due_at));
        if now < due {
            return Ok(Some(due));
        }
        if core.store.lease_mail(&mail, now + LEASE).await? {
            let failure = attempt(core, mailer, &mail).await.err();
            let in_time = now < Timestamp::from_millis(mail.created_at) + GIVE_UP;
            let again = in_time && failure.as_ref().is_some_and(|it| !it.for_good);
            let delay = Duration::from_secs(1 << mail.attempts.min(6)).min(MAX_DELAY);
            core.store.settle_mail(&mail, again.then(|| core.clock.now() + delay)).await?;
            let outcome = if failure.is_some() { "failed" } else { "done" };
            metrics::counter!("crosslogin_mail_total", "outcome" => outcome).increment(1);
            if let Some(Undelivered { reason, .. }) = failure {
                tracing::warn!(reason, again, "a mail was not sent");
            }
        }
    }
    Ok(None)
}

async fn attempt(core: &Core, mailer: &Mailer, mail: &Queued) -> Result<(), Undelivered> {
    let written = async {
        serde_json::from_str::<Letter>(&mail.letter)?.write(core, mailer, &mail.address).await
    };
    let passing = |error: Error| Undelivered { reason: error.to_string(), for_good: false };
    let Some(message) = written.await.map_err(passing)? else { return Ok(()) };
    mailer.transport.send(message, &format!("{}-{}", mail.created_at, &mail.id[..8])).await
}
