//! The lasting trace of revocations: for checks that they overtook, and for keys that are retired.

use std::collections::HashSet;

use crosslogin_protocol::{ErrorCode, TokenHash};

use super::{
    Reader, Transaction,
    statement::{Statement, sql},
};
use crate::{
    authority::{Cause, Identity, Revocation, RevocationStatus},
    error::Error,
};

/// Not a join, which SQLite would begin with every credential.
const OF_THE_DISABLED: &str = "SELECT id FROM credentials WHERE method = $1
    AND account_id IN (SELECT id FROM accounts WHERE disabled_at IS NOT NULL)";

/// Credentials of one method that have ended, or whose account is disabled.
#[derive(Default)]
pub(crate) struct RevokedCredentials(HashSet<TokenHash>);

impl RevokedCredentials {
    pub(crate) fn contains(&self, credential_id: &str) -> bool {
        self.0.contains(&of_credential(credential_id))
    }
}

impl Reader<'_> {
    /// The number of the latest revocation.
    pub(crate) async fn revision(&mut self) -> Result<i64, Error> {
        let row = self.row(sql!("SELECT COALESCE(MAX(number), 0) FROM revocations")).await?;
        Ok(row.map_or(0, |(number,)| number))
    }

    pub(crate) async fn revoked_credentials(
        &mut self,
        method: &str,
    ) -> Result<RevokedCredentials, Error> {
        // First, or one whose account is deleted in between would be in neither list.
        let disabled: Vec<(String,)> = self.rows(sql!(OF_THE_DISABLED, method)).await?;
        let ended: Vec<(String,)> =
            self.rows(sql!("SELECT subject FROM revocations WHERE method = $1", method)).await?;
        let ended = ended.into_iter().map(|(subject,)| super::hash(subject));
        ended
            .chain(disabled.iter().map(|(id,)| Ok(of_credential(id))))
            .collect::<Result<_, _>>()
            .map(RevokedCredentials)
    }

    /// Whether any of these credentials has ever ended.
    pub(super) async fn any_ended(&mut self, ids: &[String]) -> Result<bool, Error> {
        let subjects: Vec<_> = ids.iter().map(|id| of_credential(id).to_string()).collect();
        let statement =
            Statement::among("SELECT subject FROM revocations WHERE subject", &subjects);
        Ok(self.row::<(String,)>(statement).await?.is_some())
    }

    /// Refuses an identity that a revocation has overtaken. Whatever gives access to one asks
    /// this first, in the transaction that does so.
    pub(crate) async fn check_not_revoked(&mut self, identity: &Identity) -> Result<(), Error> {
        let (account_id, credential) = (&identity.account.id, identity.credential.as_deref());
        let statement = sql!(
            "SELECT (SELECT COUNT(*) FROM accounts WHERE id = $1 AND disabled_at IS NOT NULL),
                    (SELECT COUNT(*) FROM revocations WHERE subject = $3 AND deleted = 1),
                    (SELECT COUNT(*) FROM credentials WHERE id = $2),
                    (SELECT COALESCE(MAX(number), 0) FROM revocations WHERE subject IN ($3, $4))",
            account_id,
            credential,
            of_account(account_id),
            credential.map(of_credential),
        );
        let row: Option<(i64, i64, i64, i64)> = self.row(statement).await?;
        let (disabled, deleted, credentials, last_revocation) =
            row.ok_or(Error::of(ErrorCode::Unavailable))?;
        let (disabled, deleted) = (disabled > 0, deleted > 0);
        Ok(RevocationStatus {
            disabled,
            deleted,
            credential_exists: credentials > 0,
            last_revocation,
        }
        .check(identity)?)
    }
}

impl Transaction<'_> {
    pub(super) async fn void_checks(&mut self, revocation: Revocation<'_>) -> Result<(), Error> {
        let subjects = match revocation.cause {
            Cause::Credentials(ended) => {
                ended.iter().map(|it| (of_credential(&it.id), Some(&it.method))).collect()
            }
            _ => vec![(of_account(&revocation.by.credential_set.account_id), None)],
        };
        // Held until the commit, so that whoever sees a number sees all the lower ones.
        self.lock("the numbers of revocations").await?;
        let number = self.read().revision().await? + 1;
        for (subject, method) in subjects {
            let statement =
                "INSERT INTO revocations (subject, method, number, deleted) VALUES ($1, $2, $3, 0)
                             ON CONFLICT (subject) DO UPDATE SET number = $3";
            self.run(sql!(statement, subject, method, number)).await?;
        }
        Ok(())
    }

    /// After [`Cause::Account`]. Its id is then nobody's again.
    pub(super) async fn mark_deleted(&mut self, account_id: &str) -> Result<(), Error> {
        let statement = "UPDATE revocations SET deleted = 1 WHERE subject = $1";
        self.run(sql!(statement, of_account(account_id))).await.map(drop)
    }
}

fn of_account(id: &str) -> TokenHash {
    TokenHash::of(&format!("account {id}"))
}

fn of_credential(id: &str) -> TokenHash {
    TokenHash::of(&format!("credential {id}"))
}

#[cfg(test)]
mod tests {
    use sqlx::AssertSqlSafe;

    use super::*;
    use crate::store::Store;

    #[tokio::test]
    async fn barred_keys_are_found_without_reading_every_credential() {
        let (_folder, store) = Store::temporary().await;
        let plan = sql!(AssertSqlSafe(format!("EXPLAIN QUERY PLAN {OF_THE_DISABLED}")), "method");
        let steps: Vec<(i64, i64, i64, String)> = store.read().rows(plan).await.unwrap();
        let step = steps.iter().map(|it| &it.3).find(|it| it.contains("credentials")).unwrap();
        assert!(step.starts_with("SEARCH credentials USING INDEX"), "{step}");
    }
}
