//! The tables, each in a file of its own, and the transaction through which they are written.
//!
//! A query keeps to the SQL that SQLite and PostgreSQL share where it can. The purge, the last-use
//! writer and the notices between nodes have a text for each database.

mod account_emails;
mod account_lists;
mod accounts;
mod apps;
mod backchannel_logouts;
mod browsers;
mod clients;
mod codes;
mod confirmations;
mod credentials;
mod device_requests;
mod email_verifications;
mod events;
mod grants;
mod last_uses;
mod listing;
mod log_lines;
mod logins;
mod logouts_owed;
mod name_keys;
mod nodes;
mod open;
mod outbox;
mod purge;
mod remote_logouts;
mod revocations;
mod revoke;
mod sessions;
mod settings;
mod signing_keys;
mod spent;
#[cfg(test)]
mod tests;
mod transaction;
mod transfer;
mod upstream;
mod vouched;
mod write_check;

use std::{
    collections::HashSet,
    fmt::Display,
    sync::{Arc, Mutex, OnceLock},
};

use crosslogin_protocol::Clock;

use self::write_check::WriteCheck;
pub use self::{
    accounts::{AccountRecord, Rights},
    codes::InvitationRecord,
    events::EventRecord,
    listing::Listing,
    vouched::VouchedAccount,
};
pub(crate) use self::{
    apps::App,
    backchannel_logouts::{BackchannelLogout, UndeliveredLogout},
    browsers::{BrowserToRemember, REMEMBERED_FOR, RememberedBrowser},
    codes::EnrolmentCode,
    confirmations::{ConfirmationRecord, NewConfirmation},
    device_requests::DeviceRequest,
    email_verifications::EmailVerification,
    events::AccountEvent,
    logins::LoginDraft,
    outbox::QueuedMail,
    revocations::RevokedCredentials,
    settings::{PUBLIC_URL, SUGGESTED_NETWORK},
    signing_keys::KeyProtection,
    transaction::Transaction,
};
pub(crate) use crate::db::Reader;
use crate::{crypto::encryption_key::EncryptionKey, db::Database, live::Live};

pub(crate) struct Store {
    database: Database,
    /// Dates the audit events and the back-channel logouts.
    clock: Arc<dyn Clock>,
    pub(crate) live: Arc<Live>,
    /// The accounts for which this node has stored an audit event since its last purge.
    accounts_to_trim: Mutex<HashSet<String>>,
    write_check: WriteCheck,
    /// Encrypts the signing keys, if the operator has given a key.
    encryption_key: OnceLock<EncryptionKey>,
}

impl Store {
    /// What this reader returns may be out of date at once. To act on a row, read the row in a
    /// transaction.
    pub(crate) fn read(&self) -> Reader<'_> {
        self.database.read()
    }

    /// Names the database without its password.
    pub(crate) fn location(&self) -> impl Display {
        &self.database.location
    }

    /// Background tasks end once they see this.
    pub(crate) fn is_closed(&self) -> bool {
        self.database.is_closed()
    }
}
