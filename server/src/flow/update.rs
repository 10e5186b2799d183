//! Applies a rule of the protocol to a stored login: once and atomically, or repeatedly in a long
//! poll (docs/protocol.md, "Requests" and "States").

use std::{future::ready, time::Duration};

use crosslogin_protocol::{Refusal, Timestamp, TokenHash, message::MAX_WAIT, server::Login};

use super::{Logins, confirmation::GivenConfirmation};
use crate::{
    authority::SessionRecord,
    error::Error,
    events::{AuditEvent, LoginKey, Subject},
    http::Peer,
    mail::LoginNotice,
    sessions::Sessions,
    store::{BrowserToRemember, LoginDraft, Transaction},
    text::catalogues::Language,
};

/// A login for a rule to change, and whatever must be written in the same transaction.
pub(super) struct LoginUpdate {
    pub(super) draft: LoginDraft,
    pub(super) new_session: Option<SessionRecord>,
    /// What a confirmation's login yields in place of a session.
    pub(super) confirmation: Option<GivenConfirmation>,
    pub(super) new_browser: Option<BrowserToRemember>,
    /// A browser whose cookie is renewed if the account remembers the browser already.
    pub(super) returning_browser: Option<BrowserToRemember>,
    /// The hash of the remembered-browser cookie, if a claim is trusted because of that cookie.
    pub(super) trusted_cookie: Option<TokenHash>,
    /// Audit events in addition to the events that are derived from the login's change of state.
    pub(super) events: Vec<(Subject, AuditEvent)>,
    /// What the account holder is told of the new session, and in which language.
    pub(super) notice: Option<(LoginNotice, Language)>,
}

/// A rule's result, and the login's deadline afterwards if the login has a record.
pub(super) struct Updated<T> {
    pub(super) value: T,
    pub(super) deadline: Option<Timestamp>,
}

/// The result of one attempt in a long poll, which ends as soon as `is_news` is true.
pub(super) struct PollAttempt<T> {
    pub(super) is_news: bool,
    pub(super) updated: Updated<T>,
}

impl Logins {
    /// Reads the login's record, applies `rule`, and saves any change, even if the rule returned an
    /// error. If another request has saved the record in the meantime, starts again from the new
    /// record.
    pub(super) async fn update<T>(
        &self,
        key: LoginKey,
        mut rule: impl FnMut(&mut LoginUpdate, Timestamp) -> Result<T, Refusal>,
    ) -> Result<Updated<T>, Error> {
        self.update_with_lookup(key, |_| ready(Ok(())), |update, (), now| rule(update, now)).await
    }

    /// Like [`update`](Self::update), for a rule that needs more data than the record. `look_up`
    /// fetches that data after each read that finds a record.
    pub(super) async fn update_with_lookup<T, K: Default, F: Future<Output = Result<K, Error>>>(
        &self,
        key: LoginKey,
        look_up: impl Fn(&Login) -> F,
        mut rule: impl FnMut(&mut LoginUpdate, K, Timestamp) -> Result<T, Refusal>,
    ) -> Result<Updated<T>, Error> {
        loop {
            let mut update = LoginUpdate::to(self.store.login(key).await?);
            let found = match &update.draft.login {
                Some(login) => look_up(login).await?,
                None => K::default(),
            };
            let now = self.system.now();
            let outcome = rule(&mut update, found, now);
            let deadline = update.draft.login.as_ref().map(|login| login.deadline());
            if !update.draft.is_changed() || Box::pin(self.save(update, now)).await? {
                let value = outcome?;
                return Ok(Updated { value, deadline });
            }
        }
    }

    /// Runs `attempt` again whenever the login changes, until there is something new to report or
    /// `wait` seconds have passed.
    ///
    /// `attempt` is told whether the request has been held.
    pub(super) async fn long_poll<T, F: Future<Output = Result<PollAttempt<T>, Error>>>(
        &self,
        key: LoginKey,
        peer: &Peer,
        wait: Option<u64>,
        attempt: impl Fn(bool) -> F,
    ) -> Result<T, Error> {
        let clock = &self.system.monotonic;
        let waiters = &self.store.live.waiters;
        // At the capacity limit, the request is answered at once, and its sender falls back to
        // polling.
        let permitted = wait
            .filter(|seconds| *seconds > 0 && peer.accepts_long_poll)
            .and_then(|seconds| Some((seconds, self.capacity.permit_long_poll(peer)?)));
        let Some((wait, _permit)) = permitted else {
            return Ok(attempt(false).await?.updated.value);
        };
        let give_up = clock.now() + Duration::from_secs(wait.min(MAX_WAIT));
        // Subscribes before the first read, so that no change is missed between reading and
        // waiting.
        let mut changes = waiters.watch(key);
        let mut was_held = false;
        loop {
            let PollAttempt { is_news, updated } = attempt(was_held).await?;
            if is_news || clock.now() >= give_up || waiters.are_released() {
                return Ok(updated.value);
            }
            // Expiry writes nothing and so sends no notification. A timer must cover the deadline.
            let until = updated
                .deadline
                .map_or(give_up, |deadline| self.system.monotonic_at(deadline).min(give_up));
            tokio::select! {
                () = changes.next() => {}
                () = clock.sleep_until(until) => {}
            }
            was_held = true;
        }
    }

    async fn save(&self, update: LoginUpdate, now: Timestamp) -> Result<bool, Error> {
        let transaction = self.store.begin(&update.login()?.account().id).await?;
        update.save(&self.sessions, transaction, now).await
    }
}

impl LoginUpdate {
    pub(super) fn to(draft: LoginDraft) -> Self {
        Self {
            draft,
            new_session: None,
            confirmation: None,
            new_browser: None,
            returning_browser: None,
            trusted_cookie: None,
            events: Vec::new(),
            notice: None,
        }
    }

    /// Saves the update and commits. Returns `false`, and writes nothing, if the data that the rule
    /// read has changed in the meantime.
    pub(super) async fn save(
        self,
        sessions: &Sessions,
        mut transaction: Transaction<'_>,
        now: Timestamp,
    ) -> Result<bool, Error> {
        if !self.is_still_remembered(&mut transaction, now).await?
            || !transaction.save_login(&self.draft).await?
        {
            return Ok(false);
        }
        if let Some(session) = &self.new_session {
            transaction.insert_session(session).await?;
            let app_token = self.login()?.remote_logout_hash();
            sessions.announce(&mut transaction, session, app_token, self.notice).await?;
        }
        if let Some(confirmation) = self.confirmation {
            confirmation.store(&mut transaction, now).await?;
        }
        if let Some(browser) = &self.new_browser {
            transaction.remember_browser(browser, now).await?;
        }
        if let Some(browser) = &self.returning_browser {
            transaction.renew_browser(browser, now).await?;
        }
        for (subject, event) in self.events {
            transaction.record(subject, event);
        }
        transaction.commit().await.map(|()| true)
    }

    /// Checks the remembered-browser cookie again under the account's lock, so that a claim cannot
    /// win a race against the revocation of its browser.
    async fn is_still_remembered(
        &self,
        transaction: &mut Transaction<'_>,
        now: Timestamp,
    ) -> Result<bool, Error> {
        let Some(token) = self.trusted_cookie else { return Ok(true) };
        let accounts = transaction.read().accounts_remembering(token, now).await?;
        let account_id = &self.login()?.account().id;
        Ok(accounts.iter().any(|row| row.account_id == *account_id))
    }

    fn login(&self) -> Result<&Login, Error> {
        self.draft.login.as_ref().ok_or_else(|| Error::internal("a rule removed a login"))
    }
}
