//! Administration of the database. It needs no running server, and is safe while one runs.
//!
//! The admin page calls the same code, through an [`Admin`] that holds the administrator's session.

mod accounts;
mod by_id;
mod clients;
pub(crate) mod confirmation;
mod invitations;
pub(crate) mod page;
pub(crate) mod replies;
mod setup;
mod vouched;

use std::{
    io::{BufRead, Write},
    sync::Arc,
    time::Duration,
};

use crosslogin_protocol::{ErrorCode, TokenHash};

pub use self::{
    by_id::AccountById,
    clients::Registration,
    invitations::Invitation,
    setup::{Applied, ApplyOptions, Setup},
};
use crate::{
    authority::{Acr, Action, Principal, SessionRecord},
    crypto::encryption_key::EncryptionKey,
    error::{Error, Reason},
    events::Actor,
    methods::webidentity::WebsiteKeys,
    oidc::SigningKeys,
    settings::BuildError,
    store::{EventRecord, Listing, Reader, Store, Transaction},
    system::{SharedRng, System, SystemClock},
};

/// A handle for administering the accounts, applications and keys in a service's database.
pub struct Admin {
    store: Arc<Store>,
    system: Arc<System>,
    /// The administrator's session on the admin page, or `None` for the operator.
    session: Option<PageSession>,
}

/// An administrator's session, and the hash of its request, which the phone may have confirmed.
struct PageSession {
    record: Arc<SessionRecord>,
    request: TokenHash,
}

/// An administrative transaction, and the actor who is authorized to make it.
struct Operation<'a> {
    transaction: Transaction<'a>,
    by: Actor,
    /// Set if the phone has confirmed this operation.
    confirmation: Option<Acr>,
    now: crosslogin_protocol::Timestamp,
}

impl Admin {
    /// Opens the database, and creates it if there is none. Takes the same URL as
    /// [`Builder::database`](crate::Builder::database).
    pub async fn open(database: &str) -> Result<Self, BuildError> {
        Store::open(database, Arc::new(SystemClock)).await.map(Self::operator)
    }

    /// Like [`open`](Self::open), but fails if there is no database, so that a mistyped URL does
    /// not look like a service without accounts.
    pub async fn open_existing(database: &str) -> Result<Self, BuildError> {
        Store::find(database).await?.0.upgraded().await.map(Self::operator)
    }

    /// Like [`open_existing`](Self::open_existing), but fails if the database is an earlier release's,
    /// which that function would upgrade for good.
    pub async fn open_without_upgrade(database: &str) -> Result<Self, BuildError> {
        match Store::find(database).await? {
            (_, version) if version < Store::latest_version() => Err(BuildError::Database(
                "it is an earlier release's, and this would upgrade it. Upgrade first, or use a copy".into(),
            )),
            (store, _) => store.upgraded().await.map(Self::operator),
        }
    }

    /// Gives this handle the servers' [encryption key](crate::Builder::encryption_key), which only
    /// [`rotate_signing_key`](Self::rotate_signing_key) needs. A handle keeps its first key.
    pub fn use_encryption_key(&self, key: &str) -> Result<(), BuildError> {
        EncryptionKey::new(key).map(|key| self.store.use_encryption_key(key))
    }

    /// Closes the database. An SQLite file is checkpointed, so that it can be copied or moved
    /// without its write-ahead log, unless another program is using it.
    pub async fn close(self) -> Result<(), Error> {
        self.store.close().await
    }

    /// Lists audit events, newest first. A search finds the events of the 100 accounts whose names
    /// match best, and also finds former names.
    pub async fn events(&self, listing: &Listing) -> Result<Vec<EventRecord>, Error> {
        self.store.read().all_events(listing, false).await
    }

    /// Lists only the audit events that have an [`Actor`]. A search also matches the actor and the
    /// detail.
    pub async fn changes(&self, listing: &Listing) -> Result<Vec<EventRecord>, Error> {
        self.store.read().all_events(listing, true).await
    }

    /// Adds a WebIdentity website key, and returns its id. The old keys keep working, and running
    /// servers start to use the new key within half a minute.
    pub async fn rotate_website_key(&self) -> Result<usize, Error> {
        WebsiteKeys::rotate(&self.store, &self.system.rng).await
    }

    /// Creates a signing key for ID tokens, and returns the time until it starts to sign. The old
    /// keys stay published until their tokens have expired, unless `leaked` is set.
    ///
    /// If the keys are encrypted and this handle lacks their key, `leaked` only discards the old keys,
    /// and a server then makes the new key. Without `leaked`, that is an error.
    pub async fn rotate_signing_key(&self, leaked: bool) -> Result<Duration, Error> {
        SigningKeys::rotate(&self.store, leaked, self.system.now()).await
    }

    /// Discards the signing keys, after their encryption key has been lost or in order to change it.
    /// The next server to start may have another encryption key or none, and makes a new signing key.
    pub async fn forget_encryption_key(&self) -> Result<(), Error> {
        self.store.forget_encryption_key().await
    }

    /// Exports everything except logins in progress, and returns the number of rows. The export
    /// contains the server's private keys, so keep it secret.
    pub async fn export(&self, output: impl Write) -> Result<u64, Error> {
        self.store.export(output).await
    }

    /// Imports an export atomically into a database that has no accounts or applications, and
    /// returns the number of rows.
    pub async fn import(&self, input: impl BufRead) -> Result<u64, Error> {
        self.store.import(input, false).await
    }

    /// Like [`import`](Self::import), and in the same transaction does for every account what
    /// [`end_sessions`](Self::end_sessions) does, since some sessions may have been revoked after the
    /// export was made.
    pub async fn import_and_end_sessions(&self, input: impl BufRead) -> Result<u64, Error> {
        self.store.import(input, true).await
    }

    /// Returns an operator's handle that shares a running service's store and clock.
    pub(crate) fn of_service(store: Arc<Store>, system: Arc<System>) -> Self {
        Self { store, system, session: None }
    }

    fn operator(store: Store) -> Self {
        let system = System::new(None, SharedRng::default());
        Self { store: store.into(), system: system.into(), session: None }
    }

    /// Authorizes a change. `transaction` must already hold the lock of any account that it
    /// changes.
    async fn begin_operation<'a>(
        &self,
        mut transaction: Transaction<'a>,
    ) -> Result<Operation<'a>, Error> {
        transaction.lock_administrators().await?;
        let now = self.system.now();
        let confirmation = match &self.session {
            Some(PageSession { record, request }) => {
                transaction.use_confirmation(record.token_hash, *request, now).await?
            }
            None => None,
        };
        let by = self.actor(&mut transaction.read(), Action::Administer, confirmation).await?;
        transaction.set_actor(by.clone());
        Ok(Operation { transaction, by, confirmation, now })
    }

    async fn check_may_give_access(&self, operation: &mut Operation<'_>) -> Result<(), Error> {
        let reader = &mut operation.transaction.read();
        self.actor(reader, Action::GiveAccess, operation.confirmation).await.map(drop)
    }

    /// Returns who is acting. A session must be an administrator's, and allowed `action`.
    async fn actor(
        &self,
        reader: &mut Reader<'_>,
        action: Action<'_>,
        confirmation: Option<Acr>,
    ) -> Result<Actor, Error> {
        let Some(presented) = &self.session else { return Ok(Actor::Operator) };
        let session = reader.session(presented.record.token_hash).await?;
        let session = session.ok_or(Error::of(ErrorCode::NoSession))?;
        let account = session.account();
        if !reader.account(&account.id).await?.is_some_and(|record| record.admin) {
            return Err(Reason::NotAdmin.into());
        }
        let credential_set = reader.credential_set(&account.id, self.system.now()).await?;
        Principal::of(&session, &credential_set).with_confirmation(confirmation).may(action)?;
        Ok(Actor::Administrator(account.clone()))
    }
}

impl Operation<'_> {
    async fn commit<T>(self, outcome: T) -> Result<T, Error> {
        self.transaction.commit().await.map(|()| outcome)
    }
}
