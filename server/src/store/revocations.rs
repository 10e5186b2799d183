//! The `revocations` table: the latest revocation of each account and credential, for ever.
//!
//! Revocations are numbered. An authentication notes the latest number when it begins, and is
//! refused if its account or credential has a higher number by the time it would give access.

use std::collections::HashSet;

use crosslogin_protocol::{ErrorCode, Timestamp, TokenHash};

use super::{Reader, Transaction};
use crate::{
    authority::{Cause, Identity, Revocation, RevocationStatus},
    db::{Statement, row, sql},
    error::{Error, Reason},
};

const NUMBERS: &str = "the numbers of revocations";
/// A subquery, because SQLite would start a join by reading every credential.
const OF_DISABLED_ACCOUNTS: &str = "SELECT id FROM credentials WHERE method = $1
    AND account_id IN (SELECT id FROM accounts WHERE disabled_at IS NOT NULL)";

row! {
    struct RevocationRow {
        subject: TokenHash,
    }
}

row! {
    struct StatusRow {
        disabled_accounts: i64 = "(SELECT COUNT(*) FROM accounts WHERE id = $1 AND disabled_at IS NOT NULL)",
        credentials: i64 = "(SELECT COUNT(*) FROM credentials WHERE id = $2)",
        deleted_accounts: i64 = "(SELECT COUNT(*) FROM revocations WHERE subject = $3 AND deleted = 1)",
        last_revocation: i64 = "(SELECT COALESCE(MAX(number), 0) FROM revocations WHERE subject IN ($3, $4))",
    }
}

/// The credentials of one method that were revoked, or whose account is disabled.
#[derive(Default)]
pub(crate) struct RevokedCredentials(HashSet<TokenHash>);

impl RevokedCredentials {
    pub(crate) fn contains(&self, credential_id: &str) -> bool {
        self.0.contains(&of_credential(credential_id))
    }
}

impl Reader<'_> {
    /// Returns the number of the latest revocation, or 0.
    pub(crate) async fn revision(&mut self) -> Result<i64, Error> {
        let row = self.row(sql!("SELECT COALESCE(MAX(number), 0) FROM revocations")).await?;
        Ok(row.map_or(0, |(number,)| number))
    }

    pub(crate) async fn revoked_credentials(
        &mut self,
        method: &str,
    ) -> Result<RevokedCredentials, Error> {
        // In this order, or a credential whose account is deleted in between would be in neither list.
        let disabled: Vec<(String,)> = self.rows(sql!(OF_DISABLED_ACCOUNTS, method)).await?;
        let revoked: Vec<RevocationRow> =
            self.select("FROM revocations WHERE method = $1", [method.into()]).await?;
        let disabled = disabled.iter().map(|(id,)| of_credential(id));
        Ok(RevokedCredentials(revoked.iter().map(|row| row.subject).chain(disabled).collect()))
    }

    /// Returns whether any of these credentials was ever revoked. `ids` must not be empty.
    pub(crate) async fn any_credential_was_revoked(
        &mut self,
        ids: &[String],
    ) -> Result<bool, Error> {
        let subjects = Vec::from_iter(ids.iter().map(|id| of_credential(id)));
        let statement =
            Statement::in_list("SELECT subject FROM revocations WHERE subject", &subjects);
        Ok(self.row::<(String,)>(statement).await?.is_some())
    }

    /// Refuses an identity whose account or credential was revoked since the authentication began.
    /// Whatever gives an identity access calls this first, in the transaction that gives it.
    pub(crate) async fn check_not_revoked(&mut self, identity: &Identity) -> Result<(), Error> {
        let account_id = &identity.account.id;
        let credential = identity.credential.as_deref();
        let values = [
            account_id.into(),
            credential.into(),
            of_account(account_id).into(),
            credential.map(of_credential).into(),
        ];
        let row: Option<StatusRow> = self.select_one("", values).await?;
        let row = row.ok_or(Error::of(ErrorCode::Unavailable))?;
        let status = RevocationStatus {
            disabled: row.disabled_accounts > 0,
            deleted: row.deleted_accounts > 0,
            credential_exists: row.credentials > 0,
            last_revocation: row.last_revocation,
        };
        Ok(status.check(identity)?)
    }
}

impl Transaction<'_> {
    /// Gives the revocation the next number, which voids the authentications that are in progress.
    pub(super) async fn number_revocation(
        &mut self,
        revocation: Revocation<'_>,
    ) -> Result<(), Error> {
        let subjects = match revocation.cause {
            Cause::Credentials(ended) => ended
                .iter()
                .map(|credential| (of_credential(&credential.id), Some(&credential.method)))
                .collect(),
            _ => vec![(of_account(revocation.by.account_id()), None)],
        };
        self.number(subjects, None).await
    }

    /// Voids the logins of a person or a session at the upstream provider that have begun by now.
    /// The person need not have an account. All those logins must be over by `expires_at`.
    pub(crate) async fn void_upstream_logins(
        &mut self,
        id: &str,
        expires_at: Timestamp,
    ) -> Result<(), Error> {
        self.number(vec![(of_upstream(id), None)], Some(expires_at)).await
    }

    /// Refuses a login that began at `as_of`, if the logins of any of `ids` were voided since. Whoever
    /// voids them after this check waits for this transaction, and can then find what it has stored.
    pub(crate) async fn check_upstream_login(
        &mut self,
        ids: &[&str],
        as_of: i64,
    ) -> Result<(), Error> {
        self.lock(NUMBERS).await?;
        let subjects = Vec::from_iter(ids.iter().map(|id| of_upstream(id)));
        let statement =
            Statement::in_list("SELECT number FROM revocations WHERE subject", &subjects);
        let numbers: Vec<(i64,)> = self.read().rows(statement).await?;
        match numbers.iter().any(|(number,)| *number > as_of) {
            true => Err(Reason::AccountChanged.into()),
            false => Ok(()),
        }
    }

    async fn number(
        &mut self,
        subjects: Vec<(TokenHash, Option<&String>)>,
        expires_at: Option<Timestamp>,
    ) -> Result<(), Error> {
        // The lock is held until the commit, so whoever sees a number sees all lower numbers.
        self.lock(NUMBERS).await?;
        let number = self.read().revision().await? + 1;
        for (subject, method) in subjects {
            let statement = "INSERT INTO revocations (subject, method, number, deleted, expires_at)
                 VALUES ($1, $2, $3, 0, $4)
                 ON CONFLICT (subject) DO UPDATE SET number = $3, expires_at = $4";
            self.write_unreported(sql!(statement, subject, method, number, expires_at)).await?;
        }
        Ok(())
    }

    /// Keeps the id from ever being used again. [`Cause::Account`] must have been revoked first.
    pub(super) async fn mark_account_deleted(&mut self, account_id: &str) -> Result<(), Error> {
        let statement = "UPDATE revocations SET deleted = 1 WHERE subject = $1";
        self.write_unreported(sql!(statement, of_account(account_id))).await.map(drop)
    }
}

fn of_account(id: &str) -> TokenHash {
    TokenHash::of(&format!("account {id}"))
}

fn of_credential(id: &str) -> TokenHash {
    TokenHash::of(&format!("credential {id}"))
}

fn of_upstream(id: &str) -> TokenHash {
    TokenHash::of(&format!("upstream {id}"))
}

#[cfg(test)]
mod tests {
    use sqlx::AssertSqlSafe;

    use super::*;
    use crate::store::Store;

    #[tokio::test]
    async fn revoked_keys_are_found_without_reading_every_credential() {
        let (_folder, store) = Store::temporary().await;
        let plan = AssertSqlSafe(format!("EXPLAIN QUERY PLAN {OF_DISABLED_ACCOUNTS}"));
        let steps: Vec<(i64, i64, i64, String)> =
            store.read().rows(sql!(plan, "method")).await.unwrap();
        let (.., step) = steps.iter().find(|(.., step)| step.contains("credentials")).unwrap();
        assert!(step.starts_with("SEARCH credentials USING INDEX"), "{step}");
    }
}
