//! The mail worker, which sends the emails in the outbox. Every node runs a worker, and a lease
//! stops two nodes from sending the same email.

use std::{collections::HashMap, sync::Arc, time::Duration};

use crosslogin_protocol::Timestamp;
use lettre::message::Mailbox;

use super::{
    Sender,
    delivery_error::{DeliveryError, FailureKind},
    messages,
};
use crate::{
    error::Error,
    settings::Settings,
    store::{QueuedMail, Store},
    system::{System, deadline::within},
    values::names,
};

/// How often to look for emails that another node has left in the outbox.
const IDLE: Duration = Duration::from_secs(10);
/// A lease lasts this long plus the SMTP timeouts. If a node dies, its email is retried after that.
const LEASE: Duration = Duration::from_secs(20);
const COMPOSE_TIMEOUT: Duration = Duration::from_secs(12);
const MAX_DELAY: Duration = Duration::from_secs(60);
const GIVE_UP: Duration = Duration::from_secs(3 * 24 * 3600);
/// The seconds between attempts for an email that may have been delivered. The last value repeats.
const UNANSWERED_DELAYS: [u64; 4] = [1, 300, 3600, 24 * 3600];

pub(crate) struct MailWorker {
    pub(crate) settings: Arc<Settings>,
    pub(crate) system: Arc<System>,
    pub(crate) store: Arc<Store>,
    pub(crate) sender: Sender,
    #[cfg(feature = "joint-credential")]
    pub(crate) seeds: Option<crate::crypto::master_secret::Seeds>,
}

/// The failures that this node has counted, from which the retry delays follow.
#[derive(Default)]
struct Backoff {
    /// The number of consecutive failures of the mail server itself.
    server_failures: i64,
    /// The number of unanswered transmissions, by the email's id.
    unanswered: HashMap<String, usize>,
}

impl Backoff {
    /// Counts an attempt, and returns the delay before the next attempt.
    fn delay_after(&mut self, mail: &QueuedMail, kind: Option<FailureKind>) -> Duration {
        let doubling = |times: i64| Duration::from_secs(1 << times.clamp(0, 6)).min(MAX_DELAY);
        let earlier = std::mem::take(&mut self.server_failures);
        match kind {
            Some(FailureKind::Server) => {
                self.server_failures = earlier + 1;
                doubling(earlier)
            }
            Some(FailureKind::Unanswered) => {
                let copies = self.unanswered.entry(mail.id.clone()).or_default();
                *copies = UNANSWERED_DELAYS.len().min(*copies + 1);
                Duration::from_secs(UNANSWERED_DELAYS[*copies - 1])
            }
            _ => doubling(mail.attempts),
        }
    }
}

impl MailWorker {
    /// Starts a task that sends emails until the mail worker is dropped or its store is closed.
    pub(crate) fn keep_sending(self: &Arc<Self>) {
        let clock = self.system.monotonic.clone();
        let queued = self.store.live.mail_queued.clone();
        let mail_worker = Arc::downgrade(self);
        tokio::spawn(async move {
            let mut backoff = Backoff::default();
            while let Some(mail_worker) =
                mail_worker.upgrade().filter(|worker| !worker.store.is_closed())
            {
                let idle = clock.now() + IDLE;
                let next = mail_worker.send_due(&mut backoff).await.unwrap_or_else(|error| {
                    tracing::warn!(%error, "the outbox cannot be worked on");
                    None
                });
                drop(mail_worker);
                tokio::select! {
                    () = queued.notified() => {}
                    () = clock.sleep_until(next.unwrap_or(idle)) => {}
                }
            }
        });
    }

    /// Sends the emails that are due. If any email remains, returns when to look again, by the
    /// monotonic clock.
    async fn send_due(&self, backoff: &mut Backoff) -> Result<Option<Timestamp>, Error> {
        loop {
            let monotonic = self.system.monotonic.now();
            let now = self.system.now();
            let backlog = self.store.backlog().await?;
            metrics::gauge!("crosslogin_mail_queued").set(backlog.count as f64);
            metrics::gauge!("crosslogin_mail_oldest_seconds").set(backlog.age(now).as_secs_f64());
            if backlog.count == 0 {
                backoff.unanswered.clear();
            }
            let Some(mail) = self.store.next_mail(now).await? else {
                return Ok(backlog.next_due.map(|due| monotonic + now.until(due).min(IDLE)));
            };
            if !self.store.lease_mail(&mail, now + LEASE + self.sender.longest_wait()).await? {
                continue;
            }
            let failure = self.attempt(&mail).await.err();
            let kind = failure.as_ref().map(|failure| failure.kind);
            let delay = backoff.delay_after(&mail, kind);
            // If the mail server itself failed, the other emails would fail in the same way.
            let pause_until =
                (kind == Some(FailureKind::Server)).then(|| self.system.monotonic.now() + delay);
            self.record_outcome(&mail, failure, delay).await?;
            if pause_until.is_some() {
                return Ok(pause_until);
            }
        }
    }

    /// Makes one delivery attempt. The connection is opened first, so that no link is created while
    /// no email can be sent.
    async fn attempt(&self, mail: &QueuedMail) -> Result<(), DeliveryError> {
        let to = names::with_ascii_domain(&mail.address).parse::<Mailbox>();
        let to = to.map_err(|error| DeliveryError::new(FailureKind::Permanent, error))?.email;
        let mut channel = self.sender.open(&to).await?;
        let written = messages::write(self, mail);
        let name = format!("{}-{}", mail.created_at, mail.id.get(..8).unwrap_or_default());
        let outcome =
            match within(COMPOSE_TIMEOUT, "the database or the token", written).await.flatten() {
                Ok(Some(message)) => channel.send(&message, &name).await,
                Ok(None) => Ok(()),
                Err(error) => Err(DeliveryError::new(FailureKind::Transient, error)),
            };
        channel.close().await;
        outcome
    }

    /// Removes a delivered or abandoned email from the outbox, or schedules its next attempt.
    async fn record_outcome(
        &self,
        mail: &QueuedMail,
        failure: Option<DeliveryError>,
        delay: Duration,
    ) -> Result<(), Error> {
        let outcome = if failure.is_some() { "failed" } else { "done" };
        metrics::counter!("crosslogin_mail_total", "outcome" => outcome).increment(1);
        let Some(DeliveryError { reason, kind }) = failure else {
            return self.store.remove_mail(mail).await;
        };
        let now = self.system.now();
        let again = kind != FailureKind::Permanent
            && now < Timestamp::from_millis(mail.created_at) + GIVE_UP;
        let recorded = if again {
            let attempts = mail.attempts + i64::from(kind != FailureKind::Server);
            self.store.postpone_mail(mail, attempts, now + delay).await
        } else {
            metrics::counter!("crosslogin_mail_given_up_total").increment(1);
            self.store.remove_mail(mail).await
        };
        let fate = if again { "will be tried again" } else { "is given up" };
        tracing::warn!(reason, again, "a mail was not sent, and {fate}");
        recorded
    }
}
