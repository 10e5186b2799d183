//! An operator's work on the database. It needs no running server, and does not disturb one.
//!
//! The admin page calls the same code, as an [`Admin`] that has a session behind it.

mod accounts;
mod by_id;
mod clients;
mod invitations;
pub(crate) mod page;
pub(crate) mod replies;

use std::{
    io::{BufRead, Write},
    sync::Arc,
    time::Duration,
};

use crosslogin_protocol::ErrorCode;

pub use self::{by_id::AccountById, clients::Registration, invitations::Invitation};
use crate::{
    authority::{Action, Principal, SessionRecord},
    error::{Error, Reason},
    events::Actor,
    methods::webidentity::WebsiteKeys,
    oidc::SigningKeys,
    settings::BuildError,
    store::{EventRecord, Listing, Reader, Store, Transaction},
    system::{SharedRng, System, SystemClock},
};

/// A handle on a service's database.
pub struct Admin {
    store: Arc<Store>,
    system: Arc<System>,
    /// On the admin page.
    session: Option<Arc<SessionRecord>>,
}

/// A transaction, with whoever has been found to be allowed to make it.
struct Operation<'a> {
    transaction: Transaction<'a>,
    by: Actor,
    now: crosslogin_protocol::Timestamp,
}

impl Admin {
    /// Takes the same URL as [`Builder::database`](crate::Builder::database), and makes the
    /// database if there is none.
    pub async fn open(database: &str) -> Result<Self, BuildError> {
        Store::open(database, Arc::new(SystemClock)).await.map(Self::operator)
    }

    /// Like [`open`](Self::open), but a mistyped name does not pass for a service without accounts.
    pub async fn open_existing(database: &str) -> Result<Self, BuildError> {
        Store::find(database).await?.0.upgraded().await.map(Self::operator)
    }

    /// Leaves an SQLite file whole by itself, so that it can be copied or moved.
    pub async fn close(self) -> Result<(), Error> {
        self.store.close().await
    }

    /// Security events, the latest first. A search finds those of the 100 accounts whose names fit best.
    pub async fn events(&self, listing: &Listing) -> Result<Vec<EventRecord>, Error> {
        self.store.read().all_events(listing, false).await
    }

    /// Only the events that have an [`Actor`]. A search also looks at who that was, and at the detail.
    pub async fn changes(&self, listing: &Listing) -> Result<Vec<EventRecord>, Error> {
        self.store.read().all_events(listing, true).await
    }

    /// Adds a WebIdentity website key, and gives its id. The old ones keep working, and running
    /// servers take up the new one within half a minute.
    pub async fn rotate_website_key(&self) -> Result<usize, Error> {
        WebsiteKeys::rotate(&self.store, &self.system.rng).await
    }

    /// Makes a new key for ID tokens, and gives the time until it starts to sign. The old ones stay
    /// published until their tokens have expired, unless they have `leaked`.
    pub async fn rotate_signing_key(&self, leaked: bool) -> Result<Duration, Error> {
        SigningKeys::rotate(&self.store, leaked, self.system.now()).await
    }

    /// Writes all but the logins under way, and gives the number of rows. It holds the server's keys.
    pub async fn export(&self, output: impl Write) -> Result<u64, Error> {
        self.store.export(output).await
    }

    /// Reads an export into a database that has no accounts or clients, whole or not at all.
    pub async fn import(&self, input: impl BufRead) -> Result<u64, Error> {
        self.store.import(input).await
    }

    /// The operator's handle on a running service's own store and clock.
    pub(crate) fn of_service(store: Arc<Store>, system: Arc<System>) -> Self {
        Self { store, system, session: None }
    }

    fn operator(store: Store) -> Self {
        let system = System::new(None, SharedRng::default());
        Self { store: store.into(), system: system.into(), session: None }
    }

    /// Every change starts here, with a transaction that has the lock of any account that it changes.
    async fn begin_operation<'a>(&self, mut transaction: Transaction<'a>) -> Result<Operation<'a>, Error> {
        transaction.lock_administrators().await?;
        let by = self.actor(&mut transaction.read()).await?;
        transaction.set_actor(by.clone());
        Ok(Operation { transaction, by, now: self.system.now() })
    }

    /// Refuses a session unless it is an administrator's, and a recent direct login.
    async fn actor(&self, reader: &mut Reader<'_>) -> Result<Actor, Error> {
        let Some(presented) = &self.session else { return Ok(Actor::Operator) };
        let session = reader.session(presented.token_hash).await?;
        let session = session.ok_or(Error::of(ErrorCode::NoSession))?;
        let account = session.account();
        if !reader.account(&account.id).await?.is_some_and(|record| record.admin) {
            return Err(Reason::NotAdmin.into());
        }
        let credential_set = reader.credential_set(&account.id, self.system.now()).await?;
        Principal::of(&session, &credential_set).may(Action::Administer)?;
        Ok(Actor::Administrator(account.clone()))
    }
}

impl Operation<'_> {
    async fn commit<T>(self, outcome: T) -> Result<T, Error> {
        self.transaction.commit().await.map(|()| outcome)
    }
}
