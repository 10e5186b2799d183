//! The `confirmations` table: actions that a session has asked a phone to confirm.

use crosslogin_protocol::{SessionId, Timestamp, TokenHash};

use super::{Reader, Transaction};
use crate::{
    authority::{Acr, SessionRecord},
    db::{Cell, row, sql},
    error::Error,
    events::{Change, LoginKey},
    values::wording::Wording,
};

const MOST_WAKES: usize = 8;

row! {
    pub(crate) struct ConfirmationRecord {
        pub(crate) id: String,
        pub(crate) account_id: String,
        pub(crate) session: TokenHash = "session_id",
        request_hash: TokenHash,
        wording: String,
        /// The URL to which the browser goes once the phone has confirmed.
        pub(crate) return_to: Option<String>,
        pub(crate) login_id: Option<SessionId>,
        pub(crate) link: Option<String>,
        /// How relay protection let the browser in. This is `None` until the phone has confirmed.
        pub(crate) acr: Option<Acr>,
        approve_hash: Option<TokenHash>,
        used: Option<i64>,
        pub(crate) expires_at: Timestamp,
    }
}

/// What a session asks the phone to confirm.
pub(crate) struct NewConfirmation {
    pub(crate) request: TokenHash,
    pub(crate) wording: Wording,
    pub(crate) return_to: Option<String>,
}

impl ConfirmationRecord {
    pub(crate) fn wording(&self) -> Result<Wording, Error> {
        Ok(serde_json::from_str(&self.wording)?)
    }

    pub(crate) fn is_pending(&self) -> bool {
        self.acr.is_none()
    }
}

/// No method of this reader returns a confirmation that has expired at `now`.
impl Reader<'_> {
    /// `id` may be untrusted input.
    pub(crate) async fn confirmation(
        &mut self,
        id: &str,
        now: Timestamp,
    ) -> Result<Option<ConfirmationRecord>, Error> {
        // PostgreSQL refuses a zero byte.
        Ok(self.confirmations("id", id.replace('\0', "").into(), now).await?.pop())
    }

    pub(crate) async fn confirmation_of_login(
        &mut self,
        login: SessionId,
        now: Timestamp,
    ) -> Result<Option<ConfirmationRecord>, Error> {
        Ok(self.confirmations("login_id", login.into(), now).await?.pop())
    }

    /// Returns the confirmation that the app with this approve token has given.
    pub(crate) async fn confirmation_by_app(
        &mut self,
        approve_hash: TokenHash,
        now: Timestamp,
    ) -> Result<Option<ConfirmationRecord>, Error> {
        Ok(self.confirmations("approve_hash", approve_hash.into(), now).await?.pop())
    }

    /// Returns the session's confirmations, with the latest to expire last.
    pub(crate) async fn confirmations_of(
        &mut self,
        session: TokenHash,
        now: Timestamp,
    ) -> Result<Vec<ConfirmationRecord>, Error> {
        self.confirmations("session_id", session.into(), now).await
    }

    /// Returns the session's unused confirmation of this request, if the phone has given one.
    pub(crate) async fn confirmed(
        &mut self,
        session: TokenHash,
        request: TokenHash,
        now: Timestamp,
    ) -> Result<Option<ConfirmationRecord>, Error> {
        let mut all = self.confirmations_of(session, now).await?.into_iter();
        Ok(all.find(|row| row.request_hash == request && !row.is_pending() && row.used.is_none()))
    }

    /// Includes those that have expired, since a node whose clock lags would still accept them.
    pub(super) async fn confirmations_to_revoke(
        &mut self,
        account_id: &str,
    ) -> Result<Vec<ConfirmationRecord>, Error> {
        self.confirmations("account_id", account_id.into(), Timestamp::from_millis(0)).await
    }

    async fn confirmations(
        &mut self,
        column: &str,
        key: Cell,
        now: Timestamp,
    ) -> Result<Vec<ConfirmationRecord>, Error> {
        let rest = format!(
            "FROM confirmations WHERE {column} = $1 AND expires_at > $2 ORDER BY expires_at"
        );
        self.select(&rest, [key, now.into()]).await
    }
}

impl Transaction<'_> {
    pub(crate) async fn insert_confirmation(
        &mut self,
        id: &str,
        session: &SessionRecord,
        new: &NewConfirmation,
        expires_at: Timestamp,
    ) -> Result<(), Error> {
        let insert = sql!(
            "INSERT INTO confirmations (id, account_id, session_id, request_hash, wording, return_to, expires_at)
             VALUES ($1, $2, $3, $4, $5, $6, $7)",
            id,
            &session.account().id,
            session.token_hash,
            new.request,
            serde_json::to_string(&new.wording)?,
            new.return_to.as_ref(),
            expires_at,
        );
        self.write_unreported(insert).await.map(drop)
    }

    /// Ties a pending confirmation to the login whose QR code the browser shows, and wakes the apps
    /// that wait for the session's next confirmation.
    pub(crate) async fn tie_confirmation(
        &mut self,
        confirmation: &ConfirmationRecord,
        login: SessionId,
        link: Option<&str>,
        now: Timestamp,
    ) -> Result<(), Error> {
        let earlier = self.read().confirmations_of(confirmation.session, now).await?;
        // A notice has room for only so many keys, and an app waits with its latest approve token.
        let apps = earlier.iter().rev().filter_map(|row| row.approve_hash).map(LoginKey::Approve);
        let tie = "UPDATE confirmations SET login_id = $2, link = $3 WHERE id = $1 AND acr IS NULL";
        let change = Change::ConfirmationOffered(apps.take(MOST_WAKES).collect());
        self.write(sql!(tie, &confirmation.id, login, link), change).await.map(drop)
    }

    /// Records that the phone has confirmed. Returns `false` if the confirmation has ended, or was
    /// confirmed before.
    pub(crate) async fn confirm(
        &mut self,
        id: &str,
        (acr, approve_hash): (Acr, TokenHash),
        now: Timestamp,
        expires_at: Timestamp,
    ) -> Result<bool, Error> {
        let confirm = "UPDATE confirmations SET acr = $2, approve_hash = $3, expires_at = $5
                       WHERE id = $1 AND acr IS NULL AND expires_at > $4";
        let confirm = sql!(confirm, id, acr.as_str(), approve_hash, now, expires_at);
        Ok(self.write_unreported(confirm).await? > 0)
    }

    /// Uses up the session's confirmation of this request, and returns its `acr`. A transaction that
    /// is rolled back leaves the confirmation unused.
    pub(crate) async fn use_confirmation(
        &mut self,
        session: TokenHash,
        request: TokenHash,
        now: Timestamp,
    ) -> Result<Option<Acr>, Error> {
        let Some(confirmation) = self.read().confirmed(session, request, now).await? else {
            return Ok(None);
        };
        // An administrator's change does not hold the administrator's own lock.
        let mark = sql!(
            "UPDATE confirmations SET used = 1 WHERE id = $1 AND used IS NULL",
            &confirmation.id
        );
        let is_first = self.write_unreported(mark).await? > 0;
        Ok(confirmation.acr.filter(|_| is_first))
    }
}
