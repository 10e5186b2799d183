//! The database. Queries keep to what SQLite and PostgreSQL share, so each is written once.

mod accounts;
mod browsers;
mod clients;
mod codes;
#[path = "../db/connect.rs"]
mod connect;
mod credentials;
mod device_requests;
#[path = "../store/apps.rs"]
mod enrolments;
mod events;
mod grants;
#[path = "../db/group_commit.rs"]
mod group_commit;
#[path = "../store/last_uses.rs"]
mod last_use;
#[path = "../live/mod.rs"]
mod listeners;
mod listing;
#[path = "../db/locks.rs"]
mod locks;
mod logins;
#[path = "../db/batched_reads.rs"]
mod lookups;
#[path = "../db/migrations.rs"]
mod migrations;
mod name_keys;
mod outbox;
#[path = "../store/nodes.rs"]
mod peers;
#[path = "../db/pool.rs"]
mod pool;
#[path = "../db/postgres.rs"]
mod postgres;
#[path = "../store/email_verifications.rs"]
mod proofs;
mod purge;
#[path = "../db/reader.rs"]
mod reader;
mod revocations;
mod revoke;
#[path = "../live/session_cache.rs"]
mod session_cache;
mod sessions;
mod settings;
mod signing_keys;
#[path = "../db/sqlite.rs"]
mod sqlite;
#[path = "../db/statement.rs"]
mod statement;
mod transaction;
mod transfer;
#[path = "../live/waiters.rs"]
mod waiters;
mod write_check;

use std::sync::Arc;

use crosslogin_protocol::{Timestamp, TokenHash};

pub use self::{
    accounts::{AccountRecord, Rights},
    codes::InvitationRecord,
    events::EventRecord,
    listing::Listing,
};
pub(crate) use self::{
    browsers::{BrowserToRemember, REMEMBERED_FOR, RememberedBrowser},
    codes::EnrolmentCode,
    device_requests::DeviceRequest,
    enrolments::App,
    events::AccountEvent,
    logins::{LoginDraft, LoginKey},
    outbox::QueuedMail,
    proofs::EmailVerification,
    reader::Reader,
    revocations::RevokedCredentials,
    session_cache::{CACHE_LIFETIME, CacheKey},
    settings::PUBLIC_URL,
    transaction::Transaction,
};
use self::{
    connect::Location,
    group_commit::GroupCommit,
    last_use::LastUses,
    listeners::{Listeners, Notice},
    peers::Peers,
    pool::Pool,
    statement::sql,
    write_check::WriteCheck,
};
use crate::{error::Error, queues::Queues};

pub(crate) struct Store {
    pub(crate) place: Location,
    /// On SQLite, these connections only read.
    pool: Pool,
    /// On SQLite. PostgreSQL groups its commits itself.
    group_commit: Option<GroupCommit>,
    /// On PostgreSQL, by account.
    lock_queues: Queues<String>,
    peers: Peers,
    last_uses: LastUses,
    write_check: WriteCheck,
    pub(crate) listeners: Arc<Listeners>,
}

impl Store {
    /// The work in the background ends once it sees this.
    pub(crate) fn is_closed(&self) -> bool {
        self.pool.is_closed()
    }

    /// Gives `true` to the first caller alone.
    pub(crate) async fn use_once(&self, hash: TokenHash, until: Timestamp) -> Result<bool, Error> {
        let statement =
            "INSERT INTO spent (hash, expires_at) VALUES ($1, $2) ON CONFLICT DO NOTHING";
        Ok(self.run(sql!(statement, hash, until)).await? > 0)
    }
}

fn hash(stored: String) -> Result<TokenHash, Error> {
    Ok(serde_json::from_value(stored.into())?)
}
