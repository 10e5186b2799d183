//! Apps that are enrolled for pairing, and accounts that take no other.

use crosslogin_protocol::TokenHash;
use sqlx::AnyConnection;

use super::{Store, statement::sql};
use crate::{Error, audit::Event};

impl Store {
    /// Whether the account requires pairing, and whether the token is one of its apps'.
    pub(crate) async fn enrolment(
        &self,
        account_id: &str,
        token: Option<TokenHash>,
    ) -> Result<(bool, bool), Error> {
        let statement = "SELECT (SELECT COUNT(*) FROM pairing_required WHERE account_id = $1),
                                (SELECT COUNT(*) FROM apps WHERE account_id = $1 AND token_hash = $2)";
        let counts: Option<(i64, i64)> =
            sql!(statement, account_id, token).row(&self.readers).await?;
        let (required, enrolled) = counts.ok_or("a count gave no row")?;
        Ok((required > 0, enrolled > 0))
    }

    /// Each as token hash, label and time.
    pub(crate) async fn apps_of(
        &self,
        account_id: &str,
    ) -> Result<Vec<(String, String, i64)>, Error> {
        let statement = "SELECT token_hash, label, created_at FROM apps WHERE account_id = $1 ORDER BY created_at";
        sql!(statement, account_id).rows(&self.readers).await
    }

    pub(crate) async fn enrol_app(
        &self,
        token: TokenHash,
        require: bool,
        event: &Event,
    ) -> Result<(), Error> {
        let mut transaction = self.writer.begin().await?;
        let statement =
            "INSERT INTO apps (token_hash, account_id, label, created_at) VALUES ($1, $2, $3, $4)";
        sql!(statement, token, &event.account_id, &event.detail, event.at)
            .run(&mut *transaction)
            .await?;
        if require {
            self.set_required(&event.account_id, true, &mut transaction).await?;
        }
        self.commit(transaction, event).await
    }

    pub(crate) async fn remove_app(&self, token: TokenHash, event: &Event) -> Result<(), Error> {
        let mut transaction = self.writer.begin().await?;
        let statement = "DELETE FROM apps WHERE token_hash = $1 AND account_id = $2";
        let removed = sql!(statement, token, &event.account_id).run(&mut *transaction).await? > 0;
        self.end_logins(&event.account_id, &mut transaction).await?;
        if removed {
            return self.commit(transaction, event).await;
        }
        Ok(transaction.commit().await?)
    }

    pub(crate) async fn require_pairing(&self, required: bool, event: &Event) -> Result<(), Error> {
        let mut transaction = self.writer.begin().await?;
        self.set_required(&event.account_id, required, &mut transaction).await?;
        self.commit(transaction, event).await
    }

    async fn set_required(
        &self,
        account_id: &str,
        required: bool,
        on: &mut AnyConnection,
    ) -> Result<(), Error> {
        let statement = match required {
            true => "INSERT INTO pairing_required (account_id) VALUES ($1) ON CONFLICT DO NOTHING",
            false => "DELETE FROM pairing_required WHERE account_id = $1",
        };
        sql!(statement, account_id).run(&mut *on).await?;
        // One that got in under the old rule must not finish under the new.
        self.end_logins(account_id, on).await
    }
}
