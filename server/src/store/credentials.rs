//! The ways into an account.

use crosslogin_protocol::{ErrorCode, TokenHash, message::Account};
use serde::Serialize;
use sqlx::FromRow;

use super::{Queued, Store, Transaction, statement::sql};
use crate::{audit::Event, error::Error, names};

#[derive(FromRow, Serialize)]
pub(crate) struct CredentialRow {
    pub(crate) id: String,
    pub(crate) method: String,
    #[serde(skip)]
    pub(crate) data: String,
    pub(crate) label: String,
    pub(crate) synced: Option<i64>,
    pub(crate) created_at: i64,
    pub(crate) used_at: Option<i64>,
}

/// What adding a credential uses up.
pub(crate) enum Permit {
    Nothing,
    Code(TokenHash),
    EnrolmentWindow(TokenHash),
}

/// All that comes with a new credential. It is written whole or not at all.
pub(crate) struct Admission<'a> {
    pub(crate) account: &'a Account,
    pub(crate) is_new: bool,
    pub(crate) email: Option<&'a str>,
    pub(crate) permit: Permit,
    pub(crate) credential: CredentialRow,
    /// Whether it takes the place of the account's other credentials of its method.
    pub(crate) replaces: bool,
    pub(crate) announcement: Option<Queued>,
    pub(crate) event: Event,
}

impl Store {
    pub(crate) async fn admit(&self, admission: Admission<'_>) -> Result<(), Error> {
        let Admission { account, credential, event, .. } = &admission;
        let mut transaction = self.begin(&event.account_id).await?;
        use_up(&admission.permit, &mut transaction).await?;
        if admission.is_new {
            let insert = sql!(
                "INSERT INTO accounts (id, name, name_key, email, email_key, created_at)
                 VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING",
                &account.id,
                &account.name,
                names::key(&account.name),
                admission.email,
                admission.email.map(str::to_ascii_lowercase),
                event.at,
            );
            if transaction.run(insert).await? == 0 {
                return Err(Error::of(ErrorCode::NameTaken));
            }
        } else if admission.replaces {
            let statement = "DELETE FROM credentials WHERE account_id = $1 AND method = $2";
            transaction.run(sql!(statement, &account.id, &credential.method)).await?;
        }
        let CredentialRow { id, method, data, label, synced, .. } = credential;
        let statement =
            "INSERT INTO credentials (id, account_id, method, data, label, synced, created_at)
                         VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT DO NOTHING";
        let insert = sql!(statement, id, &account.id, method, data, label, *synced, event.at);
        if transaction.run(insert).await? == 0 {
            let description = "This credential is registered already.";
            return Err(Error::new(ErrorCode::AuthenticationFailed, description));
        }
        if let Some(mail) = &admission.announcement {
            transaction.queue(mail).await?;
        }
        if admission.replaces {
            return transaction.commit_ending(event).await;
        }
        transaction.tell(super::Notice::Revoked(account.id.clone()));
        transaction.record(event.clone()).await?;
        transaction.commit().await
    }

    #[cfg(feature = "joint-credential")]
    pub(crate) async fn use_up(&self, permit: &Permit) -> Result<(), Error> {
        let mut transaction = self.begin_unlocked().await?;
        use_up(permit, &mut transaction).await?;
        transaction.commit().await
    }

    /// Its account, that account's address, and its data. A disabled account has no credentials.
    pub(crate) async fn credential(
        &self,
        id: &str,
    ) -> Result<Option<(Account, Option<String>, String)>, Error> {
        let statement = "SELECT accounts.id, name, email, data
                         FROM credentials JOIN accounts ON accounts.id = account_id
                         WHERE credentials.id = $1 AND disabled_at IS NULL";
        let row = self.read().row(sql!(statement, id)).await?;
        Ok(row.map(|(id, name, email, data)| (Account { id, name }, email, data)))
    }

    pub(crate) async fn credentials_of(
        &self,
        account_id: &str,
    ) -> Result<Vec<CredentialRow>, Error> {
        let statement =
            "SELECT id, method, data, label, synced, created_at, used_at FROM credentials
                         WHERE account_id = $1 ORDER BY created_at";
        self.read().rows(sql!(statement, account_id)).await
    }

    /// Gives `false`, and writes nothing, if the credential has changed since it was read.
    /// With a `reset`, the old one may have leaked, so its sessions end.
    pub(crate) async fn swap_credential(
        &self,
        old: (&str, &str),
        new: &CredentialRow,
        reset: Option<&Event>,
    ) -> Result<bool, Error> {
        let statement =
            "UPDATE credentials SET id = $3, data = $4, synced = $5 WHERE id = $1 AND data = $2";
        let update = sql!(statement, old.0, old.1, &new.id, &new.data, new.synced);
        let Some(event) = reset else { return Ok(self.run(update).await? > 0) };
        let mut transaction = self.begin(&event.account_id).await?;
        if transaction.run(update).await? == 0 {
            return Ok(false);
        }
        transaction.run(sql!("DELETE FROM sessions WHERE credential_id = $1", &new.id)).await?;
        transaction.commit_ending(event).await.map(|()| true)
    }

    pub(crate) async fn rename_credential(
        &self,
        id: &str,
        label: &str,
        event: &Event,
    ) -> Result<(), Error> {
        let mut transaction = self.begin(&event.account_id).await?;
        let statement = "UPDATE credentials SET label = $3 WHERE id = $1 AND account_id = $2";
        transaction.run(sql!(statement, id, &event.account_id, label)).await?;
        transaction.record(event.clone()).await?;
        transaction.commit().await
    }

    /// Refuses unless the account keeps a credential of one of `methods`.
    pub(crate) async fn remove_credential(
        &self,
        id: &str,
        methods: &[String],
        event: &Event,
    ) -> Result<(), Error> {
        let account_id = &event.account_id;
        let mut transaction = self.begin(&event.account_id).await?;
        let statement = "DELETE FROM credentials WHERE id = $1 AND account_id = $2";
        transaction.run(sql!(statement, id, account_id)).await?;
        let left = sql!("SELECT method FROM credentials WHERE account_id = $1", account_id);
        let left: Vec<(String,)> = transaction.read().rows(left).await?;
        if !left.iter().any(|(method,)| methods.contains(method)) {
            return Err(Error::of(ErrorCode::LastCredential));
        }
        transaction.commit_ending(event).await
    }
}

async fn use_up(permit: &Permit, transaction: &mut Transaction<'_>) -> Result<(), Error> {
    let (statement, refusal) = match *permit {
        Permit::Nothing => return Ok(()),
        Permit::Code(hash) => {
            (sql!("DELETE FROM codes WHERE code_hash = $1", hash), ErrorCode::CodeExpired)
        }
        Permit::EnrolmentWindow(session) => {
            let statement = "UPDATE sessions SET enrol_until = NULL
                             WHERE token_hash = $1 AND enrol_until IS NOT NULL";
            (sql!(statement, session), ErrorCode::LoginRequired)
        }
    };
    if transaction.run(statement).await? == 0 { Err(Error::of(refusal)) } else { Ok(()) }
}
