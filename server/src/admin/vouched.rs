//! Listing and logging out the people whose accounts a service stores itself.

use std::collections::BTreeMap;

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

    /// Ends the access of the vouched account that has `text` as its id or name. Returns `false` if
    /// there is no such account.
    pub(super) async fn end_vouched_sessions(&self, text: &str) -> Result<bool, Error> {
        let found = self.vouched_id(text).await?;
        // A remembered browser is stored without a name, so an unknown text may still be an id.
        let id = found.clone().unwrap_or_else(|| printable(text));
        let mut operation = self.begin_operation(self.store.begin(&id).await?).await?;
        let mut reader = operation.transaction.read();
        if found.is_none()
            && (reader.browsers_of(&id).await?.is_empty() || reader.account(&id).await?.is_some())
        {
            return Ok(false);
        }
        let credential_set = reader.credential_set(&id, operation.now).await?;
        let by = Principal::privileged(&credential_set);
        operation.transaction.revoke(Cause::OtherSessions, by).await?;
        operation.commit(true).await
    }

    /// Searches the sessions and the logins in progress, for an id and then for a name. The service's
    /// names need not be unique, and may differ only in case.
    async fn vouched_id(&self, text: &str) -> Result<Option<String>, Error> {
        let in_logins = self.store.read().vouched_in_logins().await?;
        let in_sessions = self.vouched_accounts(&Listing::first(u32::MAX)).await?;
        let mut name_by_id = BTreeMap::new();
        name_by_id.extend(in_sessions.into_iter().map(|account| (account.id, account.name)));
        name_by_id.extend(in_logins.into_iter().map(|account| (account.id, account.name)));
        if let Some(owner) = name_by_id.get(text) {
            let Some((other, _)) = name_by_id.iter().find(|&(id, name)| name == text && id != text)
            else {
                return Ok(Some(text.to_owned()));
            };
            return Err(Error::invalid(printable(&format!(
                "{text} is the id of {owner}, and the name of the account with id {other}. \
                 Give {owner} or {other}."
            ))));
        }
        let is_exact = name_by_id.values().any(|name| name == text);
        name_by_id.retain(|_, name| match is_exact {
            true => name == text,
            false => names::key(name) == names::key(text),
        });
        if name_by_id.len() > 1 {
            let choices =
                Vec::from_iter(name_by_id.iter().map(|(id, name)| format!("{id} ({name})")));
            let choices = choices.join(", ");
            let description =
                format!("{text} means several accounts. Give one of these ids: {choices}.");
            return Err(Error::invalid(printable(&description)));
        }
        Ok(name_by_id.into_keys().next())
    }
}
