//! The `signing_keys` table: the keys that sign ID tokens, encrypted if the operator has given a key.

use crosslogin_protocol::Timestamp;

use super::{Reader, Store, Transaction, settings::set};
use crate::{crypto::encryption_key::EncryptionKey, db::sql, error::Error, system::SharedRng};

/// Starts an encrypted value. A plain key is base64url, and so has no colon.
const ENCRYPTED: &str = "encrypted:";
/// The setting that holds an encrypted empty text. By that setting a program tells whether it has the
/// right encryption key, also before there is a signing key.
const KEY_CHECK: &str = "encryption_key_check";

/// How the stored signing keys relate to this program's encryption key.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum KeyProtection {
    /// The database has no encryption key, and neither has this program.
    Unencrypted,
    /// This program has an encryption key, and something has yet to be encrypted with it.
    Pending,
    Encrypted,
    /// The database has an encryption key that this program lacks. The value says what to do.
    Locked(&'static str),
}

impl Store {
    /// Only the first key counts.
    pub(crate) fn use_encryption_key(&self, key: EncryptionKey) {
        self.encryption_key.get_or_init(|| key);
    }

    pub(crate) async fn begin_on_signing_keys(&self) -> Result<Transaction<'_>, Error> {
        let mut transaction = self.begin_unlocked().await?;
        transaction.lock("the signing keys").await.map(|()| transaction)
    }

    /// Deletes the signing keys, so that the next server can start with another encryption key, or
    /// with none.
    pub(crate) async fn forget_encryption_key(&self) -> Result<(), Error> {
        let mut transaction = self.begin_on_signing_keys().await?;
        transaction.delete_signing_keys().await?;
        transaction
            .write_unreported(sql!("DELETE FROM settings WHERE name = $1", KEY_CHECK))
            .await?;
        transaction.commit().await
    }

    /// Returns a private key in PKCS#8, as base64url.
    pub(crate) async fn private_key(&self, id: &str) -> Result<Option<String>, Error> {
        let row =
            self.read().row(sql!("SELECT private FROM signing_keys WHERE id = $1", id)).await?;
        let locked =
            || Error::internal("a signing key is encrypted under a key that this node lacks");
        row.map(|(stored,): (String,)| self.decrypted(id, &stored).ok_or_else(locked)).transpose()
    }

    pub(crate) async fn key_protection(
        &self,
        reader: &mut Reader<'_>,
    ) -> Result<KeyProtection, Error> {
        let mut stored = reader.private_keys().await?;
        let check = reader.setting(KEY_CHECK).await?;
        let is_complete =
            check.is_some() && stored.iter().all(|(_, text)| text.starts_with(ENCRYPTED));
        stored.extend(check.map(|text| (KEY_CHECK.into(), text)));
        let is_readable = stored.iter().all(|(id, text)| self.decrypted(id, text).is_some());
        Ok(match (self.encryption_key.get(), is_readable) {
            (None, true) => KeyProtection::Unencrypted,
            (Some(_), true) if is_complete => KeyProtection::Encrypted,
            (Some(_), true) => KeyProtection::Pending,
            (None, false) => KeyProtection::Locked(
                "this database's signing keys are encrypted, so give --encryption-key-file. If that file \
                 is lost, `crosslogin rotate-signing-key --lost-encryption-key` discards the signing keys",
            ),
            (Some(_), false) => KeyProtection::Locked(
                "this database's signing keys are encrypted under another key. Give that key, or \
                 discard the signing keys with `crosslogin rotate-signing-key --lost-encryption-key`",
            ),
        })
    }

    fn decrypted(&self, id: &str, stored: &str) -> Option<String> {
        match stored.strip_prefix(ENCRYPTED) {
            Some(sealed) => self.encryption_key.get()?.sealer().open(id, sealed),
            None => Some(stored.to_owned()),
        }
    }

    fn encrypted(&self, id: &str, plain: &str) -> Result<String, Error> {
        let Some(key) = self.encryption_key.get() else { return Ok(plain.to_owned()) };
        Ok(format!("{ENCRYPTED}{}", key.sealer().seal(id, &plain, &SharedRng::default())?))
    }
}

impl Reader<'_> {
    /// Returns each key's id and the time from which it signs, oldest first.
    pub(crate) async fn signing_keys(&mut self) -> Result<Vec<(String, Timestamp)>, Error> {
        let statement = sql!("SELECT id, signs_from FROM signing_keys ORDER BY signs_from, id");
        let rows: Vec<(String, i64)> = self.rows(statement).await?;
        Ok(rows.into_iter().map(|(id, from)| (id, Timestamp::from_millis(from))).collect())
    }

    async fn private_keys(&mut self) -> Result<Vec<(String, String)>, Error> {
        self.rows(sql!("SELECT id, private FROM signing_keys")).await
    }
}

impl Transaction<'_> {
    pub(crate) async fn insert_signing_key(
        &mut self,
        id: &str,
        private: &str,
        signs_from: Timestamp,
    ) -> Result<(), Error> {
        let statement = "INSERT INTO signing_keys (id, private, signs_from) VALUES ($1, $2, $3)";
        let stored = self.store.encrypted(id, private)?;
        self.write_unreported(sql!(statement, id, stored, signs_from)).await.map(drop)
    }

    /// Encrypts what is [pending](KeyProtection::Pending). Returns whether any key was unencrypted.
    pub(crate) async fn encrypt_signing_keys(&mut self) -> Result<bool, Error> {
        let mut plain = self.read().private_keys().await?;
        plain.retain(|(_, stored)| !stored.starts_with(ENCRYPTED));
        for (id, private) in &plain {
            let stored = self.store.encrypted(id, private)?;
            self.write_unreported(sql!(
                "UPDATE signing_keys SET private = $2 WHERE id = $1",
                id,
                stored
            ))
            .await?;
        }
        self.write_unreported(set(KEY_CHECK, &self.store.encrypted(KEY_CHECK, "")?)).await?;
        Ok(!plain.is_empty())
    }

    pub(crate) async fn delete_signing_keys(&mut self) -> Result<(), Error> {
        self.write_unreported(sql!("DELETE FROM signing_keys")).await.map(drop)
    }
}
