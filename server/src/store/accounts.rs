//! Accounts and their passkeys.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::{ErrorCode, Timestamp, message::Account};
use webauthn_rs::prelude::Credential;

use super::Store;
use crate::Error;

impl Store {
    pub(crate) async fn is_name_taken(&self, name_key: &str) -> Result<bool, Error> {
        let query = sqlx::query("SELECT 1 FROM accounts WHERE name_key = $1").bind(name_key);
        Ok(query.fetch_optional(&self.readers).await?.is_some())
    }

    /// Makes the account together with its first passkey, or neither.
    pub(crate) async fn insert_account(
        &self,
        account: &Account,
        name_key: &str,
        passkey: &Credential,
        now: Timestamp,
    ) -> Result<(), Error> {
        let mut transaction = self.writer.begin().await?;
        let inserted = sqlx::query(
            "INSERT INTO accounts (id, name, name_key, created_at) VALUES ($1, $2, $3, $4)
             ON CONFLICT (name_key) DO NOTHING",
        )
        .bind(&account.id)
        .bind(&account.name)
        .bind(name_key)
        .bind(now.millis())
        .execute(&mut *transaction)
        .await?;
        if inserted.rows_affected() == 0 {
            return Err(Error::of(ErrorCode::NameTaken));
        }
        let inserted = sqlx::query(
            "INSERT INTO passkeys (id, account_id, credential, sign_count, created_at)
             VALUES ($1, $2, $3, $4, $5) ON CONFLICT (id) DO NOTHING",
        )
        .bind(BASE64.encode(&passkey.cred_id))
        .bind(&account.id)
        .bind(serde_json::to_string(passkey)?)
        .bind(i64::from(passkey.counter))
        .bind(now.millis())
        .execute(&mut *transaction)
        .await?;
        if inserted.rows_affected() == 0 {
            let description = "This passkey is registered already.";
            return Err(Error::new(ErrorCode::AuthenticationFailed, description));
        }
        Ok(transaction.commit().await?)
    }

    pub(crate) async fn passkey(&self, id: &[u8]) -> Result<Option<(Account, Credential)>, Error> {
        let row: Option<(String, String, String)> = sqlx::query_as(
            "SELECT accounts.id, accounts.name, passkeys.credential
             FROM passkeys JOIN accounts ON accounts.id = passkeys.account_id
             WHERE passkeys.id = $1",
        )
        .bind(BASE64.encode(id))
        .fetch_optional(&self.readers)
        .await?;
        let Some((id, name, credential)) = row else {
            return Ok(None);
        };
        Ok(Some((Account { id, name }, serde_json::from_str(&credential)?)))
    }

    /// Of two racing logins, the one with the lower counter does not wind it back.
    pub(crate) async fn record_passkey_use(
        &self,
        passkey: &Credential,
        now: Timestamp,
    ) -> Result<(), Error> {
        sqlx::query(
            "UPDATE passkeys SET credential = $2, sign_count = $3, last_used_at = $4
             WHERE id = $1 AND sign_count <= $3",
        )
        .bind(BASE64.encode(&passkey.cred_id))
        .bind(serde_json::to_string(passkey)?)
        .bind(i64::from(passkey.counter))
        .bind(now.millis())
        .execute(&self.writer)
        .await?;
        Ok(())
    }
}
