//! An account's authority, as plain rules: no I/O, no clock, and nothing else of the server's.
//!
//! [`Principal`] says what a session may do, and [`Revocation`] what ends when something happens.
//! Apply both in a transaction that holds the account's lock, to what that transaction has read.

mod client;
mod client_grant;
mod credential_set;
#[cfg(test)]
pub(crate) mod fixtures;
mod grant;
mod identity;
mod principal;
mod revocation;
mod revocation_status;
mod session;
#[cfg(test)]
mod tests;

pub use self::{
    client::{ClientRecord, ClientSettings, DeviceGrant},
    grant::Grant,
    identity::Identity,
};
pub(crate) use self::{
    client_grant::ClientGrant,
    credential_set::{CredentialRecord, CredentialSet, MOST_CREDENTIALS, Provenance},
    principal::{Action, Principal},
    revocation::{Access, AccessKind, Cause, CauseKind, Reach, Revocation, SessionEnding},
    revocation_status::RevocationStatus,
    session::SessionRecord,
};
