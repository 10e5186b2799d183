//! Listing and changing accounts.

use crosslogin_protocol::{ErrorCode, text::printable};
use serde::{Deserialize, Serialize};

use super::{Admin, Operation};
use crate::{
    accounts::needs_joint,
    authority::{Cause, CredentialSet, Principal},
    error::{Error, Reason},
    events::{Actor, AuditEvent},
    store::{AccountRecord, Listing},
    values::{groups, names},
};

#[derive(Serialize, Deserialize, utoipa::ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[schema(as = AccountChange)]
pub(crate) enum AccountChange {
    Rename { name: String },
    Groups { add: Vec<String>, remove: Vec<String> },
    Promote,
    Demote,
    EndSessions,
    Disable,
    Enable,
    RemoveAddress,
    Delete,
}

impl Admin {
    /// Lists at most `limit` accounts by name.
    pub async fn accounts(&self, limit: u32) -> Result<Vec<AccountRecord>, Error> {
        self.find_accounts(&Listing::first(limit)).await
    }

    /// Lists accounts by name. A search matches part of a name, email address or group, or a whole
    /// id.
    pub async fn find_accounts(&self, listing: &Listing) -> Result<Vec<AccountRecord>, Error> {
        self.store.read().accounts(listing).await
    }

    /// Finds the account with this name, which is normalised as at login.
    pub async fn account(&self, name: &str) -> Result<AccountRecord, Error> {
        if let Some(account) = self.store.read().account_by_name(&names::normal(name)?).await? {
            return Ok(account);
        }
        let name = printable(name);
        let description = match self.store.is_behind_adapter().await? {
            true => format!(
                "The service has the accounts, so change {name} there. Here you can only end the \
                 sessions of the people whom `accounts list` shows."
            ),
            false => format!("No account is called {name}."),
        };
        Err(Error::new(ErrorCode::NotFound, description))
    }

    /// Renames an account, and frees the old name. Its sessions continue with the new name.
    pub async fn rename(&self, name: &str, new: &str) -> Result<(), Error> {
        self.change_called(name, AccountChange::Rename { name: new.into() }).await
    }

    /// Adds an account to some groups and removes it from others. Its sessions continue with the
    /// new groups.
    pub async fn change_groups(
        &self,
        name: &str,
        add: &[String],
        remove: &[String],
    ) -> Result<(), Error> {
        self.change_called(name, AccountChange::Groups { add: add.into(), remove: remove.into() })
            .await
    }

    /// Grants or removes access to the admin page. Removing it withdraws the invitations that the
    /// administrator issued.
    pub async fn set_admin(&self, name: &str, admin: bool) -> Result<(), Error> {
        self.change_called(name, if admin { AccountChange::Promote } else { AccountChange::Demote })
            .await
    }

    /// Revokes an account's sessions, logins in progress, enrolment links, invitations and
    /// remembered browsers. The account can log in again.
    ///
    /// If the server stores no account of that name, `name` may be the id or the name of a
    /// [vouched account](Self::vouched_accounts).
    pub async fn end_sessions(&self, name: &str) -> Result<(), Error> {
        match self.account(name).await {
            Ok(account) => self.change_account(&account.id, AccountChange::EndSessions).await,
            Err(error) if error.is_temporary() => Err(error),
            Err(error) => {
                if self.end_vouched_sessions(name).await? {
                    return Ok(());
                }
                if !self.store.is_behind_adapter().await? {
                    return Err(error);
                }
                let description = format!("Nobody called {} has a session here.", printable(name));
                Err(Error::new(ErrorCode::NotFound, description))
            }
        }
    }

    /// Revokes an account's sessions, logins in progress, enrolment links, invitations and enrolled
    /// apps, and allows no new ones until the account is enabled.
    pub async fn disable(&self, name: &str) -> Result<(), Error> {
        self.change_called(name, AccountChange::Disable).await
    }

    /// Lets a disabled account log in again.
    pub async fn enable(&self, name: &str) -> Result<(), Error> {
        self.change_called(name, AccountChange::Enable).await
    }

    /// Removes an account's email address, and revokes its links and logins in progress. No mail is
    /// sent. This works on a disabled account, so that an intruder's email address can be removed
    /// before the account is enabled.
    pub async fn remove_address(&self, name: &str) -> Result<(), Error> {
        self.change_called(name, AccountChange::RemoveAddress).await
    }

    /// Deletes an account with its credentials, sessions and audit events, except the events of
    /// what administrators did to it. The deletion's own audit event keeps the account's name. The
    /// name is then free for a new account.
    pub async fn delete(&self, name: &str) -> Result<(), Error> {
        self.change_called(name, AccountChange::Delete).await
    }

    async fn change_called(&self, name: &str, change: AccountChange) -> Result<(), Error> {
        self.change_account(&self.account(name).await?.id, change).await
    }

    pub(super) async fn change_account(
        &self,
        id: &str,
        change: AccountChange,
    ) -> Result<(), Error> {
        let (mut operation, account) = self.begin_on_account(id).await?;
        let credential_set = operation.transaction.read().credential_set(id, operation.now).await?;
        let gives_rights = match &change {
            AccountChange::Groups { add, .. } => !add.is_empty(),
            change => matches!(change, AccountChange::Promote),
        };
        if gives_rights && account.upstream.is_none() {
            self.check_may_give_access(&mut operation).await?;
        }
        let is_removal = matches!(
            change,
            AccountChange::Demote | AccountChange::Disable | AccountChange::Delete
        );
        // Only the operator may remove the last administrator, because the operator can appoint
        // another.
        if is_removal
            && operation.by != Actor::Operator
            && !operation.transaction.read().has_other_administrator(id).await?
        {
            return Err(Reason::LastAdmin.into());
        }
        if let Some(event) = operation.apply(change, &account, &credential_set).await? {
            operation.transaction.record(&account, event);
        }
        operation.commit(()).await
    }

    /// Begins an operation under the account's lock, and reads the account. `id` may be untrusted
    /// input.
    pub(super) async fn begin_on_account(
        &self,
        id: &str,
    ) -> Result<(Operation<'_>, AccountRecord), Error> {
        let mut operation = self.begin_operation(self.store.begin(id).await?).await?;
        let account = operation.transaction.read().account(&printable(id)).await?;
        Ok((operation, account.ok_or(Reason::AccountNotFound)?))
    }
}

impl Operation<'_> {
    /// Returns the audit event, if something changed and the store does not derive the event.
    async fn apply(
        &mut self,
        change: AccountChange,
        account: &AccountRecord,
        credential_set: &CredentialSet,
    ) -> Result<Option<AuditEvent>, Error> {
        let id = &account.id;
        let by = Principal::privileged(credential_set);
        let transaction = &mut self.transaction;
        Ok(match change {
            AccountChange::Rename { name } => {
                let name = names::visible(names::normal(&name)?)?;
                if name != account.name {
                    if needs_joint(credential_set) {
                        return Err(Reason::NameFixed.into());
                    }
                    transaction.rename_account(account, &name).await?;
                }
                None
            }
            AccountChange::Groups { add, remove } => {
                let groups = groups::changed(&account.groups, &add, &remove)?;
                // A removal that changes nothing may be a retry, which must wait for the caches too.
                if groups != account.groups || !remove.is_empty() {
                    transaction.set_groups(account, groups).await?;
                }
                None
            }
            AccountChange::Promote => {
                transaction.set_admin(id, true).await?;
                (!account.admin).then_some(AuditEvent::AdminAdded)
            }
            AccountChange::Demote => {
                transaction.set_admin(id, false).await?;
                // Otherwise an intruder could leave an invitation as a way back in.
                transaction.withdraw_all_by(id).await?;
                account.admin.then_some(AuditEvent::AdminRemoved)
            }
            AccountChange::EndSessions => {
                transaction.revoke(Cause::OtherSessions, by).await?;
                None
            }
            AccountChange::Disable => {
                let is_changed = transaction.set_disabled(id, Some(credential_set.now)).await?;
                transaction.revoke(Cause::Account, by).await?;
                is_changed.then_some(AuditEvent::AccountDisabled)
            }
            AccountChange::Enable if account.disabled_at.is_none() => None,
            AccountChange::Enable => {
                transaction.set_disabled(id, None).await?;
                transaction.revoke(Cause::Account, by).await?;
                Some(AuditEvent::AccountEnabled)
            }
            AccountChange::RemoveAddress => {
                if account.email.is_some() {
                    transaction.set_email(account, None).await?;
                }
                transaction.revoke(Cause::Email, by).await?;
                None
            }
            AccountChange::Delete => {
                transaction.revoke(Cause::Account, by).await?;
                transaction
                    .end_credentials(&Vec::from_iter(&credential_set.credentials), by)
                    .await?;
                transaction.delete_account(id).await?;
                Some(AuditEvent::AccountDeleted)
            }
        })
    }
}
