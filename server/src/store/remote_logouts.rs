//! The `remote_logouts` table: which sessions each remote logout token ends.

use crosslogin_protocol::{Timestamp, TokenHash};

use super::{Reader, Transaction};
use crate::{
    authority::SessionRecord,
    db::{row, sql},
    error::Error,
};

/// How many tokens of earlier logins follow a browser into its next session. Without a limit, the
/// rows would grow with the square of a browser's logins.
const MOST_INHERITED: i64 = 16;

row! {
    /// A session that a token ends. The session may have ended already.
    pub(crate) struct RemoteLogoutTarget {
        pub(crate) session: TokenHash = "session_id",
        pub(crate) account_id: String,
    }
}

impl Reader<'_> {
    pub(crate) async fn remote_logout_targets(
        &mut self,
        token: TokenHash,
    ) -> Result<Vec<RemoteLogoutTarget>, Error> {
        self.select("FROM remote_logouts WHERE token_hash = $1", [token.into()]).await
    }

    /// Counts the mails of this kind that have told the account holder of a login after `since`.
    pub(crate) async fn count_login_notices(
        &mut self,
        account_id: &str,
        notice: &str,
        since: Timestamp,
    ) -> Result<i64, Error> {
        let count = "SELECT COUNT(*) FROM remote_logouts
                     WHERE account_id = $1 AND created_at > $2 AND notice IS NOT NULL AND notice = $3";
        Ok(self.row(sql!(count, account_id, since, notice)).await?.map_or(0, |(count,)| count))
    }
}

impl Transaction<'_> {
    /// `notice` is the kind of mail that tells the account holder of the session's login.
    pub(crate) async fn insert_remote_logout(
        &mut self,
        token: TokenHash,
        session: &SessionRecord,
        notice: Option<&str>,
    ) -> Result<(), Error> {
        let insert = sql!(
            "INSERT INTO remote_logouts (token_hash, session_id, account_id, created_at, notice)
             VALUES ($1, $2, $3, $4, $5)",
            token,
            session.token_hash,
            &session.account().id,
            session.created_at,
            notice,
        );
        self.write_unreported(insert).await.map(drop)
    }

    /// Lets the token `copy` end whatever `original` ends.
    pub(crate) async fn copy_remote_logout(
        &mut self,
        original: TokenHash,
        copy: TokenHash,
    ) -> Result<(), Error> {
        let insert = "INSERT INTO remote_logouts (token_hash, session_id, account_id, created_at)
             SELECT $2, session_id, account_id, created_at FROM remote_logouts WHERE token_hash = $1";
        self.write_unreported(sql!(insert, original, copy)).await.map(drop)
    }

    /// Lets a session's tokens end its successor too, if the successor is of the same account.
    /// Otherwise a browser could escape the phone by logging in again.
    pub(crate) async fn pass_on_remote_logouts(
        &mut self,
        from: TokenHash,
        to: TokenHash,
    ) -> Result<(), Error> {
        let insert = "INSERT INTO remote_logouts (token_hash, session_id, account_id, created_at)
             SELECT token_hash, $2, account_id, created_at FROM remote_logouts
             WHERE session_id = $1 AND account_id IN (SELECT account_id FROM sessions WHERE token_hash = $2)
             ORDER BY created_at DESC LIMIT $3 ON CONFLICT DO NOTHING";
        self.write_unreported(sql!(insert, from, to, MOST_INHERITED)).await.map(drop)
    }
}
