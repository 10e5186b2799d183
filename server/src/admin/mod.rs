//! An operator's work on the database. It needs no running server, and does not disturb one.

mod clients;

use std::{
    io::{BufRead, Write},
    time::Duration,
};

use crosslogin_protocol::{Clock, ErrorCode, TokenHash, text::printable};

pub use self::clients::Registration;
use crate::{
    audit::Event,
    authority::{Cause, Keyring, Standing},
    error::Error,
    groups,
    mail::CODE_LIFETIME,
    methods::webidentity::WebsiteKeys,
    names,
    oidc::SigningKeys,
    public_url::PublicUrl,
    settings::BuildError,
    store::{AccountRecord, Code, PUBLIC_URL, Store, Transaction},
    system::{SharedRng, SystemClock},
};

const BY: &str = "by the operator";

/// A handle on a service's database.
pub struct Admin(pub(crate) Store);

/// A one-time link with which a device can make its own passkey.
#[derive(Debug)]
#[non_exhaustive]
pub struct Invitation {
    /// Whoever has it can get in.
    pub link: String,
    /// Whether it is for an account that exists.
    pub recovers: bool,
}

impl Admin {
    /// Takes the same URL as [`Builder::database`](crate::Builder::database), and makes the
    /// database if there is none.
    pub async fn open(database: &str) -> Result<Self, BuildError> {
        Store::open(database).await.map(Self)
    }

    /// Like [`open`](Self::open), but a mistyped name does not pass for a service without accounts.
    pub async fn open_existing(database: &str) -> Result<Self, BuildError> {
        Store::find(database).await?.0.upgraded().await.map(Self)
    }

    /// Leaves an SQLite file whole by itself, so that it can be copied or moved.
    pub async fn close(self) -> Result<(), Error> {
        self.0.close().await
    }

    /// Invites someone to the account called `name`, which is made if there is none.
    ///
    /// The defaults are the public URL that a server last ran with, and 15 minutes.
    pub async fn invite(
        &self,
        name: &str,
        public_url: Option<&str>,
        lifetime: Option<Duration>,
    ) -> Result<Invitation, Error> {
        self.invite_into(name, &[], public_url, lifetime).await
    }

    /// Like [`invite`](Self::invite), with groups for a new account.
    pub async fn invite_into(
        &self,
        name: &str,
        groups: &[String],
        public_url: Option<&str>,
        lifetime: Option<Duration>,
    ) -> Result<Invitation, Error> {
        let groups = groups::changed(&[], groups, &[])?;
        let last = self.0.setting(PUBLIC_URL).await?;
        let unknown =
            || Error::invalid("No server has run on this database yet, so give its public URL.");
        let url: PublicUrl = (public_url.or(last.as_deref()).ok_or_else(unknown)?.parse())
            .map_err(|reason| {
                Error::invalid(format!("The public URL cannot be used: {reason}."))
            })?;
        let name = names::normal(name)?;
        let account = self.0.read().account_called(&name).await?;
        // Whoever has the name may be someone else than the operator thinks.
        if account.is_some() && !groups.is_empty() {
            return Err(Error::invalid(
                "That account exists already. If it is the right person's, use `crosslogin accounts groups`.",
            ));
        }
        if account.is_none() {
            names::visible(name.clone())?;
            if let Some(other) = self.0.read().account_like(&name).await? {
                let description =
                    format!("That name looks like {}, which is taken.", printable(&other.name));
                return Err(Error::new(ErrorCode::NameTaken, description));
            }
        }
        let code = Code { account_id: account.map(|it| it.id), name, email: None, groups };
        let (secret, now) = (SharedRng::default().token(), SystemClock.now());
        let mut transaction = self.0.begin(code.subject()).await?;
        if !transaction
            .insert_code(TokenHash::of(&secret), &code, now, lifetime.unwrap_or(CODE_LIFETIME))
            .await?
        {
            return Err(Error::invalid("That account is disabled. Enable it first."));
        }
        if let Some(id) = &code.account_id {
            transaction.record(Event::new("invited", id, BY, now)).await?;
        }
        transaction.commit().await?;
        Ok(Invitation { link: url.enrol_link(&secret), recovers: code.account_id.is_some() })
    }

    /// At most `limit` accounts, by name.
    pub async fn accounts(&self, limit: u32) -> Result<Vec<AccountRecord>, Error> {
        self.0.read().accounts(limit.into()).await
    }

    /// Puts an account in some groups and takes it out of others, and gives those that it is then in.
    /// Its sessions go on, with the new groups.
    pub async fn change_groups(
        &self,
        name: &str,
        add: &[String],
        remove: &[String],
    ) -> Result<Vec<String>, Error> {
        let (mut transaction, keyring) = self.begin(name).await?;
        let id = &keyring.account_id;
        let account = transaction.read().account(id).await?;
        let old =
            account.ok_or(Error::new(ErrorCode::NotFound, "refusals.account_deleted"))?.groups;
        let new = groups::changed(&old, add, remove)?;
        // Also if nothing changes, since this may repeat a removal that still waits for the caches.
        if new != old || !remove.is_empty() {
            transaction.set_groups(id, &new).await?;
        }
        if new != old {
            transaction
                .record(Event::new("groups_changed", id, &new.join(", "), keyring.now))
                .await?;
        }
        transaction.commit().await.map(|()| new)
    }

    /// Ends an account's sessions, logins, links and enrolled apps, and allows no new ones.
    pub async fn disable(&self, name: &str) -> Result<(), Error> {
        self.set_disabled(name, true, "account_disabled").await
    }

    /// Lets a disabled account log in again.
    pub async fn enable(&self, name: &str) -> Result<(), Error> {
        self.set_disabled(name, false, "account_enabled").await
    }

    /// Takes an account's mail address away, and ends its links and logins under way. No mail is
    /// sent. It works on a disabled account, so that an intruder's address can go before it is enabled.
    pub async fn remove_address(&self, name: &str) -> Result<(), Error> {
        let (mut transaction, keyring) = self.begin(name).await?;
        let id = &keyring.account_id;
        let old = transaction.read().account(id).await?.and_then(|it| it.email);
        transaction.set_address(id, None).await?;
        transaction.revoke(Cause::Address, Standing::owner(&keyring)).await?;
        if let Some(old) = old {
            transaction.readdress_sessions(id, Some(&old), None).await?;
            transaction.record(Event::new("email_removed", id, &old, keyring.now)).await?;
        }
        transaction.commit().await
    }

    /// Removes an account with its credentials, sessions and events. Its name is then free.
    pub async fn delete(&self, name: &str) -> Result<(), Error> {
        let (mut transaction, keyring) = self.begin(name).await?;
        let (id, by) = (&keyring.account_id, Standing::owner(&keyring));
        transaction.revoke(Cause::Account, by).await?;
        transaction.end_credentials(&Vec::from_iter(&keyring.credentials), by).await?;
        if transaction.delete_account(id).await? {
            transaction.record(Event::new("account_deleted", id, BY, keyring.now)).await?;
        }
        transaction.commit().await
    }

    /// Adds a WebIdentity website key, and gives its id. The old ones keep working, and running
    /// servers take up the new one within half a minute.
    pub async fn rotate_website_key(&self) -> Result<usize, Error> {
        WebsiteKeys::rotate(&self.0, &SharedRng::default()).await
    }

    /// Makes a new key for ID tokens, and gives the time until it starts to sign. The old ones stay
    /// published until their tokens have expired, unless they have `leaked`.
    pub async fn rotate_signing_key(&self, leaked: bool) -> Result<Duration, Error> {
        SigningKeys::rotate(&self.0, leaked, SystemClock.now()).await
    }

    /// Writes all but the logins under way, and gives the number of rows. It holds the server's keys.
    pub async fn export(&self, output: impl Write) -> Result<u64, Error> {
        self.0.export(output).await
    }

    /// Reads an export into a database that has no accounts or clients, whole or not at all.
    pub async fn import(&self, input: impl BufRead) -> Result<u64, Error> {
        self.0.import(input).await
    }

    async fn set_disabled(
        &self,
        name: &str,
        disabled: bool,
        kind: &'static str,
    ) -> Result<(), Error> {
        let (mut transaction, keyring) = self.begin(name).await?;
        let (id, now) = (&keyring.account_id, keyring.now);
        let changed = transaction.set_disabled(id, disabled.then_some(now)).await?;
        if changed || disabled {
            transaction.revoke(Cause::Account, Standing::owner(&keyring)).await?;
        }
        if changed {
            transaction.record(Event::new(kind, id, BY, now)).await?;
        }
        transaction.commit().await
    }

    async fn begin(&self, name: &str) -> Result<(Transaction<'_>, Keyring), Error> {
        let id = self.find(name).await?.id;
        let mut transaction = self.0.begin(&id).await?;
        let keyring = transaction.read().keyring(&id, SystemClock.now()).await?;
        Ok((transaction, keyring))
    }

    async fn find(&self, name: &str) -> Result<AccountRecord, Error> {
        let missing = || {
            Error::new(ErrorCode::NotFound, format!("No account is called {}.", printable(name)))
        };
        self.0.read().account_called(&names::normal(name)?).await?.ok_or_else(missing)
    }
}
