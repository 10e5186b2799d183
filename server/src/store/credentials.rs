//! The `credentials` table.

use crosslogin_protocol::{Timestamp, TokenHash, message::Account};

use super::{Reader, Transaction};
use crate::{
    authority::{Acr, Cause, CredentialRecord, CredentialSet, Identity, Principal, Provenance},
    db::{Lookup, Statement, row, sql},
    error::{Error, Reason},
};

row! {
    struct Row {
        id: String,
        method: String,
        data: String,
        label: String,
        synced: Option<i64>,
        created_at: Timestamp,
        used_at: Option<Timestamp>,
        added_by: Option<String>,
        probation_until: Option<Timestamp>,
        acr: Option<Acr>,
        added_in: Option<TokenHash>,
    }
}

row! {
    struct HolderRow {
        account_id: String,
        name: String,
        email: Option<String>,
        data: String,
        probation_until: Option<Timestamp>,
        acr: Option<Acr>,
        revision: i64 = "(SELECT COALESCE(MAX(number), 0) FROM revocations)",
    }
}

impl Reader<'_> {
    /// Returns the identity of the credential's holder, as of this read, and the credential's data.
    /// A disabled account's credentials are not found.
    pub(crate) async fn credential(
        &mut self,
        id: &str,
        now: Timestamp,
    ) -> Result<Option<(Identity, String)>, Error> {
        let lookup = Lookup {
            tables: "credentials JOIN accounts ON accounts.id = account_id AND disabled_at IS NULL",
            key: "credentials.id",
        };
        let Some(row) = self.look_up::<HolderRow>(lookup, id).await? else { return Ok(None) };
        let provenance = Provenance {
            provisional_until: row.probation_until,
            acr: row.acr,
            ..Provenance::default()
        };
        let identity = Identity {
            provisional_acr: provenance.provisional_acr(now),
            email: row.email,
            credential: Some(id.to_owned()),
            as_of: Some(row.revision),
            ..Account { id: row.account_id, name: row.name }.into()
        };
        Ok(Some((identity, row.data)))
    }

    /// Returns the account's credentials, oldest first.
    pub(crate) async fn credential_set(
        &mut self,
        account_id: &str,
        now: Timestamp,
    ) -> Result<CredentialSet, Error> {
        let rest = "FROM credentials WHERE account_id = $1 ORDER BY created_at";
        let rows: Vec<Row> = self.select(rest, [account_id.into()]).await?;
        Ok(CredentialSet {
            account_id: account_id.into(),
            credentials: rows.into_iter().map(Row::record).collect(),
            now,
        })
    }

    /// Returns whether a credential has one of these ids. `ids` must not be empty.
    pub(crate) async fn any_credential_exists(&mut self, ids: &[String]) -> Result<bool, Error> {
        let statement = Statement::in_list("SELECT id FROM credentials WHERE id", ids);
        Ok(self.row::<(String,)>(statement).await?.is_some())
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
             (id, account_id, method, data, label, synced, created_at, added_by, probation_until, acr,
              added_in)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) ON CONFLICT DO NOTHING",
            id,
            account_id,
            method,
            data,
            label,
            *synced,
            *created_at,
            provenance.added_by.as_ref(),
            provenance.provisional_until,
            provenance.acr.map(Acr::as_str),
            provenance.added_in,
        );
        if self.write_unreported(insert).await? == 0 {
            Err(Reason::RegisteredAlready.into())
        } else {
            Ok(())
        }
    }

    /// Replaces a credential's id and data, and updates the apps, browsers and derived credentials
    /// that refer to it. Returns `false` if the credential has changed since it was read.
    pub(crate) async fn replace_credential(
        &mut self,
        account_id: &str,
        (id, data): (&str, &str),
        new: &CredentialRecord,
    ) -> Result<bool, Error> {
        let statement =
            "UPDATE credentials SET id = $3, data = $4, synced = $5 WHERE id = $1 AND data = $2";
        let swapped = self
            .write_unreported(sql!(statement, id, data, &new.id, &new.data, new.synced))
            .await?
            > 0;
        if swapped && id != new.id {
            let apps =
                "UPDATE apps SET credential_id = $3 WHERE account_id = $1 AND credential_id = $2";
            self.write_unreported(sql!(apps, account_id, id, &new.id)).await?;
            let browsers = "UPDATE browsers SET credential_id = $3 WHERE account_id = $1 AND credential_id = $2";
            self.write_unreported(sql!(browsers, account_id, id, &new.id)).await?;
            let added =
                "UPDATE credentials SET added_by = $3 WHERE account_id = $1 AND added_by = $2";
            self.write_unreported(sql!(added, account_id, id, &new.id)).await?;
        }
        Ok(swapped)
    }

    /// Deletes the credentials, and revokes the access that was obtained with them.
    pub(crate) async fn end_credentials(
        &mut self,
        ended: &[&CredentialRecord],
        by: Principal<'_>,
    ) -> Result<(), Error> {
        self.revoke(Cause::Credentials(ended), by).await?;
        self.delete_credentials(ended).await
    }

    /// [`Cause::Credentials`] must have been revoked first, which ends their sessions and grants.
    pub(crate) async fn delete_credentials(
        &mut self,
        ended: &[&CredentialRecord],
    ) -> Result<(), Error> {
        for CredentialRecord { id, .. } in ended {
            self.write_unreported(sql!("DELETE FROM credentials WHERE id = $1", id)).await?;
        }
        Ok(())
    }

    pub(crate) async fn rename_credential(&mut self, id: &str, label: &str) -> Result<(), Error> {
        self.write_unreported(sql!("UPDATE credentials SET label = $2 WHERE id = $1", id, label))
            .await
            .map(drop)
    }

    pub(crate) async fn confirm_credential(&mut self, id: &str) -> Result<(), Error> {
        self.write_unreported(sql!(
            "UPDATE credentials SET probation_until = NULL WHERE id = $1",
            id
        ))
        .await
        .map(drop)
    }
}

impl Row {
    fn record(self) -> CredentialRecord {
        let Self {
            id,
            method,
            data,
            label,
            synced,
            created_at,
            used_at,
            added_by,
            probation_until,
            acr,
            added_in,
        } = self;
        let provenance = Provenance { added_by, provisional_until: probation_until, acr, added_in };
        CredentialRecord { id, method, data, label, synced, created_at, used_at, provenance }
    }
}
