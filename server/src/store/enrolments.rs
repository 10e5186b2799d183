//! Apps that are enrolled for pairing, and accounts that take no other.

use crosslogin_protocol::TokenHash;

use super::{Store, Transaction, statement::sql};
use crate::{audit::Event, error::Error};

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
            self.read().row(sql!(statement, account_id, token)).await?;
        let (required, enrolled) = counts.ok_or("a count gave no row")?;
        Ok((required > 0, enrolled > 0))
    }

    /// Each as token hash, label and time.
    pub(crate) async fn apps_of(
        &self,
        account_id: &str,
    ) -> Result<Vec<(String, String, i64)>, Error> {
        let statement = "SELECT token_hash, label, created_at FROM apps WHERE account_id = $1 ORDER BY created_at";
        self.read().rows(sql!(statement, account_id)).await
    }

    pub(crate) async fn enrol_app(
        &self,
        token: TokenHash,
        require: bool,
        event: &Event,
    ) -> Result<(), Error> {
        let mut transaction = self.begin(&event.account_id).await?;
        let statement =
            "INSERT INTO apps (token_hash, account_id, label, created_at) VALUES ($1, $2, $3, $4)";
        transaction.run(sql!(statement, token, &event.account_id, &event.detail, event.at)).await?;
        if require {
            self.set_required(&event.account_id, true, &mut transaction).await?;
            return transaction.commit_ending(event).await;
        }
        transaction.record(event.clone()).await?;
        transaction.commit().await
    }

    pub(crate) async fn remove_app(&self, token: TokenHash, event: &Event) -> Result<(), Error> {
        let mut transaction = self.begin(&event.account_id).await?;
        let statement = "DELETE FROM apps WHERE token_hash = $1 AND account_id = $2";
        let removed = transaction.run(sql!(statement, token, &event.account_id)).await? > 0;
        if removed {
            return transaction.commit_ending(event).await;
        }
        transaction.end_logins(&event.account_id, event.at, |_| true).await?;
        transaction.commit().await
    }

    pub(crate) async fn require_pairing(&self, required: bool, event: &Event) -> Result<(), Error> {
        let mut transaction = self.begin(&event.account_id).await?;
        self.set_required(&event.account_id, required, &mut transaction).await?;
        transaction.commit_ending(event).await
    }

    async fn set_required(
        &self,
        account_id: &str,
        required: bool,
        transaction: &mut Transaction<'_>,
    ) -> Result<(), Error> {
        let statement = match required {
            true => "INSERT INTO pairing_required (account_id) VALUES ($1) ON CONFLICT DO NOTHING",
            false => "DELETE FROM pairing_required WHERE account_id = $1",
        };
        transaction.run(sql!(statement, account_id)).await.map(drop)
    }
}
