//! The accounts that a service has vouched for. They have no table, so their sessions are all that
//! the server knows of them.

use std::collections::HashMap;

use serde::Serialize;

use super::{Listing, Reader};
use crate::{error::Error, values::names};

/// An account that a service stores itself, and that has a session here.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct VouchedAccount {
    /// The service's id for the account.
    pub id: String,
    /// The account's name at its latest login.
    pub name: String,
    /// The email address that the service gave at that login, if any.
    pub email: Option<String>,
    /// When that login was, in Unix milliseconds.
    pub logged_in_at: i64,
}

impl Reader<'_> {
    /// Lists by name. A search matches part of a name or email address, or a whole id.
    pub(crate) async fn vouched_accounts(
        &mut self,
        listing: &Listing,
    ) -> Result<Vec<VouchedAccount>, Error> {
        let mut latest = HashMap::new();
        for session in self.sessions_of_services().await? {
            let logged_in_at = session.created_at.millis();
            let identity = session.grant.identity;
            let id = identity.account.id;
            let name = identity.account.name;
            let account = VouchedAccount { id, name, email: identity.email, logged_in_at };
            latest.insert(account.id.clone(), account);
        }
        let search = listing.text();
        let search_key = names::key(&search);
        let mut accounts = Vec::from_iter(latest.into_values().filter(|account| {
            let mut texts = account.email.iter().chain([&account.name]);
            account.id == search || texts.any(|text| names::key(text).contains(&search_key))
        }));
        accounts.sort_by_cached_key(|account| (names::key(&account.name), account.id.clone()));
        let window = accounts.into_iter().skip(listing.offset as usize);
        Ok(window.take(listing.limit as usize).collect())
    }
}
