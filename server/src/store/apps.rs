//! The `apps` table of apps enrolled for pairing, and the `pairing_required` table of accounts that
//! accept only those apps.

use crosslogin_protocol::{Timestamp, TokenHash};
use serde::Serialize;

use super::{Reader, Transaction};
use crate::{
    db::{row, sql},
    error::Error,
};

row! {
    #[derive(Serialize, utoipa::ToSchema)]
    #[schema(as = EnrolledApp)]
    pub(crate) struct App {
        /// The hash of the app's token.
        pub(crate) id: TokenHash = "token_hash",
        pub(crate) label: String,
        #[schema(value_type = i64)]
        pub(crate) created_at: Timestamp,
        /// The credential with which the app logged in to enrol, where that is known.
        #[schema(required)]
        pub(crate) credential: Option<String> = "credential_id",
    }
}

impl Reader<'_> {
    pub(crate) async fn requires_pairing(&mut self, account_id: &str) -> Result<bool, Error> {
        let statement = "SELECT account_id FROM pairing_required WHERE account_id = $1";
        Ok(self.row::<(String,)>(sql!(statement, account_id)).await?.is_some())
    }

    /// Returns the account's enrolled apps, oldest first.
    pub(crate) async fn apps_of(&mut self, account_id: &str) -> Result<Vec<App>, Error> {
        self.select("FROM apps WHERE account_id = $1 ORDER BY created_at", [account_id.into()])
            .await
    }
}

impl Transaction<'_> {
    pub(crate) async fn insert_app(&mut self, account_id: &str, app: &App) -> Result<(), Error> {
        let statement =
            "INSERT INTO apps (token_hash, account_id, label, created_at, credential_id)
                         VALUES ($1, $2, $3, $4, $5)";
        let App { id, label, created_at, credential } = app;
        self.write_unreported(sql!(
            statement,
            *id,
            account_id,
            label,
            *created_at,
            credential.as_ref()
        ))
        .await
        .map(drop)
    }

    /// Sets whether the account requires pairing. Returns whether that changed anything.
    pub(crate) async fn require_pairing(
        &mut self,
        account_id: &str,
        required: bool,
    ) -> Result<bool, Error> {
        self.set_listed("pairing_required", account_id, required).await
    }
}
