//! The rules of authorization for one account. They do no I/O and read no clock.
//!
//! [`Principal`] says what a session may do, and [`Revocation`] says which access an event revokes
//! (`docs/security.md`, "Permissions and revocation"). Apply both inside a transaction that holds
//! the account's lock, and only to records that the transaction has read.

mod acr;
mod client;
mod client_grant;
mod credential_set;
#[cfg(test)]
pub(crate) mod fixtures;
mod full_name;
mod grant;
mod identity;
mod principal;
mod revocation;
mod revocation_status;
mod session;
#[cfg(test)]
mod tests;

pub use self::{
    acr::Acr,
    client::{ClientRecord, ClientSettings, DeviceGrant},
    full_name::FullName,
    grant::Grant,
    identity::Identity,
};
pub(crate) use self::{
    client_grant::ClientGrant,
    credential_set::{
        CredentialRecord, CredentialSet, MOST_CREDENTIALS, Provenance, UPSTREAM_CREDENTIAL,
    },
    principal::{Action, PROVISIONAL_FOR, Principal},
    revocation::{Access, AccessKind, Cause, CauseKind, Reach, Revocation, SessionEnding},
    revocation_status::RevocationStatus,
    session::{SessionRecord, sid_of},
};
