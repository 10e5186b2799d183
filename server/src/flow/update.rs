//! Applying a rule to a stored login: once and atomically, or again until there is news.

use std::time::Duration;

use crosslogin_protocol::{Refusal, Timestamp, message::MAX_WAIT};

use crate::{
    Crosslogin, Error,
    audit::Event,
    store::{Draft, LoginKey},
};

/// What a rule gave, and the deadline of the record that it left, if it left one.
pub(super) struct Updated<T> {
    pub(super) value: T,
    pub(super) deadline: Option<Timestamp>,
}

/// One try of a request that may be held.
pub(super) struct Turn<T> {
    pub(super) is_news: bool,
    pub(super) updated: Updated<T>,
}

impl Crosslogin {
    /// Reads the record, applies `rule`, and saves any change, even if the rule refused.
    /// If another request saved first, it starts over from what that one wrote.
    pub(super) async fn update<T>(
        &self,
        key: LoginKey,
        mut rule: impl FnMut(&mut Draft, Timestamp) -> Result<T, Refusal>,
    ) -> Result<Updated<T>, Error> {
        loop {
            let mut draft = self.0.store.login(key, self.0.clock.now()).await?;
            let now = self.0.clock.now();
            let outcome = rule(&mut draft, now);
            let deadline = draft.login.as_ref().map(|login| login.deadline());
            if let Some(login) = &draft.login
                && let Some(kind) = alarm(login.state_name())
            {
                draft.event = Some(Event::new(kind, &login.account().id, "", now));
            }
            if !draft.is_changed() || Box::pin(self.save_and_wake(draft)).await? {
                let value = outcome?;
                return Ok(Updated { value, deadline });
            }
        }
    }

    /// Repeats `turn` whenever the login changes, until there is news or `wait` seconds are over.
    pub(super) async fn hold<T, F: Future<Output = Result<Turn<T>, Error>>>(
        &self,
        key: LoginKey,
        wait: Option<u64>,
        turn: impl Fn() -> F,
    ) -> Result<T, Error> {
        let (clock, waiters) = (&self.0.clock, &self.0.waiters);
        let Some(wait @ 1..) = wait else {
            return Ok(turn().await?.updated.value);
        };
        let give_up = clock.now() + Duration::from_secs(wait.min(MAX_WAIT));
        // Before the first read, so that no change can fall between reading and waiting.
        let Some(mut changes) = waiters.watch(key) else {
            return Ok(turn().await?.updated.value);
        };
        loop {
            let Turn { is_news, updated } = turn().await?;
            if is_news || clock.now() >= give_up || waiters.are_released() {
                return Ok(updated.value);
            }
            // Nothing is written when a login expires, so nothing would wake us for that.
            let until = updated.deadline.map_or(give_up, |it| it.min(give_up));
            tokio::select! {
                () = changes.next() => {}
                () = clock.sleep_until(until) => {}
            }
        }
    }

    /// In a task of its own, so that a caller who hangs up cannot leave the others unwoken.
    async fn save_and_wake(&self, draft: Draft) -> Result<bool, Error> {
        let core = self.0.clone();
        let saving = tokio::spawn(async move {
            let saved = core.store.save_login(&draft).await?;
            if saved {
                draft.keys().for_each(|key| core.waiters.wake(key));
            }
            Ok(saved)
        });
        saving.await?
    }
}

/// The endings that an account's owner should hear of.
fn alarm(state: &str) -> Option<&'static str> {
    match state {
        "contested" => Some("login_contested"),
        "denied" => Some("login_denied"),
        "locked" => Some("login_locked"),
        _ => None,
    }
}
