//! The ways into an account.

use crosslogin_protocol::{Timestamp, message::Account};

use super::{
    Reader, Transaction,
    lookups::Lookup,
    reader::from_columns,
    statement::{Statement, sql},
};
use crate::{
    authority::{Cause, CredentialRecord, CredentialSet, Identity, Principal, Provenance},
    error::Error,
    reason::Reason,
};

struct Row {
    id: String,
    method: String,
    data: String,
    label: String,
    synced: Option<i64>,
    created_at: i64,
    used_at: Option<i64>,
    added_by: Option<String>,
    probation_until: Option<i64>,
}

from_columns!(Row, id, method, data, label, synced, created_at, used_at, added_by, probation_until);

impl Reader<'_> {
    /// Who holds it, as of this very read, and its data. A disabled account has no credentials.
    pub(crate) async fn credential(
        &mut self,
        id: &str,
    ) -> Result<Option<(Identity, String)>, Error> {
        let lookup = Lookup {
            columns: "accounts.id, name, email, data, (SELECT COALESCE(MAX(number), 0) FROM revocations)",
            tables: "credentials JOIN accounts ON accounts.id = account_id AND disabled_at IS NULL",
            key: "credentials.id",
        };
        let credential = Some(id.to_owned());
        Ok(self.look_up(lookup, id).await?.map(|(id, name, email, data, revision)| {
            (
                Identity {
                    email,
                    credential,
                    as_of: Some(revision),
                    ..Account { id, name }.into()
                },
                data,
            )
        }))
    }

    /// Oldest first.
    pub(crate) async fn credential_set(
        &mut self,
        account_id: &str,
        now: Timestamp,
    ) -> Result<CredentialSet, Error> {
        let statement =
            "SELECT id, method, data, label, synced, created_at, used_at, added_by, probation_until
                         FROM credentials WHERE account_id = $1 ORDER BY created_at";
        let rows: Vec<Row> = self.rows(sql!(statement, account_id)).await?;
        Ok(CredentialSet {
            account_id: account_id.into(),
            credentials: rows.into_iter().map(Row::record).collect(),
            now,
        })
    }

    /// Refuses unless no credential has or ever had one of these ids.
    pub(crate) async fn ensure_ids_are_new(&mut self, ids: &[String]) -> Result<(), Error> {
        if ids.is_empty() {
            return Ok(());
        }
        // In this order, so that one which ends in between is still found.
        if self
            .row::<(String,)>(Statement::among("SELECT id FROM credentials WHERE id", ids))
            .await?
            .is_some()
        {
            return Err(registered());
        }
        if self.any_ended(ids).await? {
            return Err(Error::refused(
                "This key was retired, and cannot be used here again. Make a new one.",
            ));
        }
        Ok(())
    }
}

impl Transaction<'_> {
    pub(crate) async fn insert_credential(
        &mut self,
        account_id: &str,
        credential: &CredentialRecord,
    ) -> Result<(), Error> {
        let CredentialRecord { id, method, data, label, synced, created_at, provenance, .. } =
            credential;
        let insert = sql!(
            "INSERT INTO credentials
             (id, account_id, method, data, label, synced, created_at, added_by, probation_until)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) ON CONFLICT DO NOTHING",
            id,
            account_id,
            method,
            data,
            label,
            *synced,
            *created_at,
            provenance.added_by.as_ref(),
            provenance.probation_until,
        );
        if self.run(insert).await? == 0 { Err(registered()) } else { Ok(()) }
    }

    /// Gives `false` if the credential has changed since it was read. What came from it follows it.
    pub(crate) async fn swap_credential(
        &mut self,
        account_id: &str,
        (id, data): (&str, &str),
        new: &CredentialRecord,
    ) -> Result<bool, Error> {
        let statement =
            "UPDATE credentials SET id = $3, data = $4, synced = $5 WHERE id = $1 AND data = $2";
        let swapped =
            self.run(sql!(statement, id, data, &new.id, &new.data, new.synced)).await? > 0;
        if swapped && id != new.id {
            let apps =
                "UPDATE apps SET credential_id = $3 WHERE account_id = $1 AND credential_id = $2";
            self.run(sql!(apps, account_id, id, &new.id)).await?;
            let browsers = "UPDATE browsers SET credential_id = $3 WHERE account_id = $1 AND credential_id = $2";
            self.run(sql!(browsers, account_id, id, &new.id)).await?;
            let added =
                "UPDATE credentials SET added_by = $3 WHERE account_id = $1 AND added_by = $2";
            self.run(sql!(added, account_id, id, &new.id)).await?;
        }
        Ok(swapped)
    }

    /// Removes them, and ends what came from them.
    pub(crate) async fn end_credentials(
        &mut self,
        ended: &[&CredentialRecord],
        by: Principal<'_>,
    ) -> Result<(), Error> {
        self.revoke(Cause::Credentials(ended), by).await?;
        self.delete_credentials(ended).await
    }

    /// Once they are revoked.
    pub(crate) async fn delete_credentials(
        &mut self,
        ended: &[&CredentialRecord],
    ) -> Result<(), Error> {
        for CredentialRecord { id, .. } in ended {
            self.run(sql!("DELETE FROM credentials WHERE id = $1", id)).await?;
        }
        Ok(())
    }

    pub(crate) async fn rename_credential(&mut self, id: &str, label: &str) -> Result<(), Error> {
        self.run(sql!("UPDATE credentials SET label = $2 WHERE id = $1", id, label)).await.map(drop)
    }

    pub(crate) async fn confirm_credential(&mut self, id: &str) -> Result<(), Error> {
        self.run(sql!("UPDATE credentials SET probation_until = NULL WHERE id = $1", id))
            .await
            .map(drop)
    }
}

impl Row {
    fn record(self) -> CredentialRecord {
        let Self { id, method, data, label, synced, added_by, .. } = self;
        let provenance = Provenance {
            added_by,
            probation_until: self.probation_until.map(Timestamp::from_millis),
        };
        let (created_at, used_at) =
            (Timestamp::from_millis(self.created_at), self.used_at.map(Timestamp::from_millis));
        CredentialRecord { id, method, data, label, synced, created_at, used_at, provenance }
    }
}

fn registered() -> Error {
    Error::from(Reason::RegisteredAlready)
}
