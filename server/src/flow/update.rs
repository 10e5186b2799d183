//! Applying a rule to a stored login: once and atomically, or again until there is news.

use std::{future::ready, time::Duration};

use crosslogin_protocol::{Refusal, Timestamp, TokenHash, message::MAX_WAIT, server::Login};

use super::Logins;
use crate::{
    authority::SessionRecord,
    error::Error,
    events::{AuditEvent, LoginKey, Subject},
    http::Peer,
    store::{BrowserToRemember, LoginDraft, Transaction},
};

/// A login for a rule to change, and what is to be written with it.
pub(super) struct LoginUpdate {
    pub(super) draft: LoginDraft,
    pub(super) new_session: Option<SessionRecord>,
    pub(super) new_browser: Option<BrowserToRemember>,
    /// The known-browser cookie that a claim relies on.
    pub(super) vouched_by: Option<TokenHash>,
    /// The one that the new session's request came with.
    pub(super) known: Option<TokenHash>,
    /// An audit event beside those that follow from the record itself.
    pub(super) event: Option<(Subject, AuditEvent)>,
}

/// What a rule gave, and the deadline of the record that it left, if it left one.
pub(super) struct Updated<T> {
    pub(super) value: T,
    pub(super) deadline: Option<Timestamp>,
}

/// One try of a request that may be held.
pub(super) struct PollAttempt<T> {
    pub(super) is_news: bool,
    pub(super) updated: Updated<T>,
}

impl Logins {
    /// Reads the record, applies `rule`, and saves any change, even if the rule refused.
    /// If another request saved first, it starts over from what that one wrote.
    pub(super) async fn update<T>(
        &self,
        key: LoginKey,
        mut rule: impl FnMut(&mut LoginUpdate, Timestamp) -> Result<T, Refusal>,
    ) -> Result<Updated<T>, Error> {
        self.update_knowing(key, |_| ready(Ok(())), |change, (), now| rule(change, now)).await
    }

    /// [`update`](Self::update), for a rule that needs more than the record. `look_up` runs after
    /// each read that finds one.
    pub(super) async fn update_knowing<T, K: Default, F: Future<Output = Result<K, Error>>>(
        &self,
        key: LoginKey,
        look_up: impl Fn(&Login) -> F,
        mut rule: impl FnMut(&mut LoginUpdate, K, Timestamp) -> Result<T, Refusal>,
    ) -> Result<Updated<T>, Error> {
        loop {
            let mut change = LoginUpdate::to(self.store.login(key).await?);
            let found = match &change.draft.login {
                Some(login) => look_up(login).await?,
                None => K::default(),
            };
            let now = self.system.now();
            let outcome = rule(&mut change, found, now);
            let deadline = change.draft.login.as_ref().map(|login| login.deadline());
            if !change.draft.is_changed() || Box::pin(self.save(change, now)).await? {
                let value = outcome?;
                return Ok(Updated { value, deadline });
            }
        }
    }

    /// Repeats `turn` whenever the login changes, until there is news or `wait` seconds are over.
    pub(super) async fn hold<T, F: Future<Output = Result<PollAttempt<T>, Error>>>(
        &self,
        key: LoginKey,
        peer: &Peer,
        wait: Option<u64>,
        turn: impl Fn() -> F,
    ) -> Result<T, Error> {
        let (clock, waiters) = (&self.system.monotonic, &self.store.live.waiters);
        // Without room it is answered at once, and its client polls.
        let held = wait
            .filter(|it| *it > 0)
            .and_then(|it| Some((it, self.capacity.permit_long_poll(peer)?)));
        let Some((wait, _permit)) = held else {
            return Ok(turn().await?.updated.value);
        };
        let give_up = clock.now() + Duration::from_secs(wait.min(MAX_WAIT));
        // Before the first read, so that no change can fall between reading and waiting.
        let mut changes = waiters.watch(key);
        loop {
            let PollAttempt { is_news, updated } = turn().await?;
            if is_news || clock.now() >= give_up || waiters.are_released() {
                return Ok(updated.value);
            }
            // Nothing is written when a login expires, so nothing would wake us for that.
            let until =
                updated.deadline.map_or(give_up, |it| self.system.monotonic_at(it).min(give_up));
            tokio::select! {
                () = changes.next() => {}
                () = clock.sleep_until(until) => {}
            }
        }
    }

    async fn save(&self, change: LoginUpdate, now: Timestamp) -> Result<bool, Error> {
        let transaction = self.store.begin(&change.login()?.account().id).await?;
        change.save(transaction, now).await
    }
}

impl LoginUpdate {
    pub(super) fn to(draft: LoginDraft) -> Self {
        Self {
            draft,
            new_session: None,
            new_browser: None,
            vouched_by: None,
            known: None,
            event: None,
        }
    }

    /// Gives `false`, and writes nothing, if what the rule read has changed since.
    pub(super) async fn save(
        self,
        mut transaction: Transaction<'_>,
        now: Timestamp,
    ) -> Result<bool, Error> {
        if !self.is_still_known(&mut transaction, now).await?
            || !transaction.save_login(&self.draft).await?
        {
            return Ok(false);
        }
        if let Some(session) = &self.new_session {
            transaction.insert_session(session).await?;
            if let Some(token) = self.known.filter(|_| self.new_browser.is_none()) {
                transaction.set_browser_session(token, session).await?;
            }
        }
        if let Some(browser) = &self.new_browser {
            transaction.remember_browser(browser, now).await?;
        }
        if let Some((subject, event)) = self.event {
            transaction.record(subject, event);
        }
        transaction.commit().await.map(|()| true)
    }

    /// Under the account's lock, so that a claim cannot slip past the forgetting of its browser.
    async fn is_still_known(
        &self,
        transaction: &mut Transaction<'_>,
        now: Timestamp,
    ) -> Result<bool, Error> {
        let Some(token) = self.vouched_by else { return Ok(true) };
        let accounts = transaction.read().accounts_remembering(token, now).await?;
        Ok(accounts.contains(&self.login()?.account().id))
    }

    fn login(&self) -> Result<&Login, Error> {
        self.draft.login.as_ref().ok_or_else(|| Error::internal("a rule removed a login"))
    }
}
