//! Listing and logging out the people whose accounts a service stores itself.

use crosslogin_protocol::text::printable;

use super::Admin;
use crate::{
    authority::{Cause, Principal},
    error::Error,
    store::{Listing, VouchedAccount},
    values::names,
};

impl Admin {
    /// Lists, by name, the accounts that a service has vouched for and that have a session. A search
    /// matches part of a name or email address, or a whole id.
    pub async fn vouched_accounts(&self, listing: &Listing) -> Result<Vec<VouchedAccount>, Error> {
        self.store.read().vouched_accounts(listing).await
    }

    /// Finds a vouched account by its id, or else by its name. The service's names need not be
    /// unique, and may differ only in case.
    pub(super) async fn vouched_account(
        &self,
        text: &str,
    ) -> Result<Option<VouchedAccount>, Error> {
        let listing = Listing { search: text.to_owned(), ..Listing::first(u32::MAX) };
        let accounts = self.vouched_accounts(&listing).await?;
        let tests: [&(dyn Fn(&VouchedAccount) -> bool + Sync); 3] =
            [&|account| account.id == text, &|account| account.name == text, &|account| {
                names::key(&account.name) == names::key(text)
            }];
        for test in tests {
            match Vec::from_iter(accounts.iter().filter(|account| test(account)))[..] {
                [] => {}
                [account] => return Ok(Some(account.clone())),
                ref several => return Err(ambiguous(text, several)),
            }
        }
        Ok(None)
    }

    pub(super) async fn end_vouched_sessions(&self, id: &str) -> Result<(), Error> {
        let mut operation = self.begin_operation(self.store.begin(id).await?).await?;
        let credential_set = operation.transaction.read().credential_set(id, operation.now).await?;
        let by = Principal::privileged(&credential_set);
        operation.transaction.revoke(Cause::OtherSessions, by).await?;
        operation.commit(()).await
    }
}

fn ambiguous(text: &str, accounts: &[&VouchedAccount]) -> Error {
    let choices = accounts.iter().map(|account| format!("{} ({})", account.id, account.name));
    let choices = Vec::from_iter(choices).join(", ");
    let description = format!("{text} means several accounts. Give one of these ids: {choices}.");
    Error::invalid(printable(&description))
}
