//! Listing and changing accounts.

use crosslogin_protocol::{ErrorCode, text::printable};
use serde::{Deserialize, Serialize};

use super::{Admin, Operation};
use crate::{
    accounts::needs_joint,
    authority::{Cause, CredentialSet, FullName, Principal},
    error::{Error, Reason},
    events::{Actor, AuditEvent},
    mail::checked_email,
    store::{AccountRecord, Listing},
    values::{groups, names},
};

#[derive(Serialize, Deserialize, utoipa::ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[schema(as = AccountChange)]
pub(crate) enum AccountChange {
    Rename {
        name: String,
    },
    /// A part that is left out or empty is removed.
    FullName {
        full_name: FullName,
    },
    SetEmail {
        email: String,
        /// Whether the email address may replace a confirmed email address.
        #[serde(default)]
        replace: bool,
    },
    Groups {
        add: Vec<String>,
        remove: Vec<String>,
    },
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

    /// Replaces what applications call an account's holder. A part that is `None` or empty is removed.
    pub async fn set_full_name(&self, name: &str, full_name: FullName) -> Result<(), Error> {
        self.change_called(name, AccountChange::FullName { full_name }).await
    }

    /// Gives an account an email address, and sends no mail. Applications get the email address as
    /// verified, but it recovers the account only once the account holder has confirmed it. A
    /// confirmed email address is kept, with an error, unless `replace` is set.
    pub async fn set_email(&self, name: &str, email: &str, replace: bool) -> Result<(), Error> {
        self.change_called(name, AccountChange::SetEmail { email: email.into(), replace }).await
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
        let gives_rights = match &change {
            AccountChange::Groups { add, .. } => !add.is_empty(),
            change => matches!(change, AccountChange::Promote),
        };
        if gives_rights && account.upstream.is_none() {
            self.check_may_give_access(&mut operation).await?;
        }
        if let AccountChange::SetEmail { email, .. } = &change {
            operation.check_email_is_free(checked_email(email)?, &account.name).await?;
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
        operation.change_account(&account, change).await?;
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
    /// The transaction must hold the account's lock, and `account` must be as it is stored now.
    pub(super) async fn change_account(
        &mut self,
        account: &AccountRecord,
        change: AccountChange,
    ) -> Result<(), Error> {
        let credential_set = self.transaction.read().credential_set(&account.id, self.now).await?;
        if let Some(event) = self.apply(change, account, &credential_set).await? {
            self.transaction.record(account, event);
        }
        Ok(())
    }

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
            AccountChange::FullName { full_name } => {
                let full_name = checked_full_name(full_name)?;
                if full_name != account.full_name {
                    transaction.set_full_name(account, full_name).await?;
                }
                None
            }
            AccountChange::SetEmail { email, replace } => {
                let email = checked_email(&email)?;
                if needs_new_email(account, email, replace, credential_set)? {
                    transaction.give_email(account, email).await?;
                    transaction.revoke(Cause::Email, by).await?;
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

/// Returns the name as it is stored, without its empty parts.
pub(super) fn checked_full_name(name: FullName) -> Result<FullName, Error> {
    Ok(FullName {
        display_name: checked_part(name.display_name)?,
        given_name: checked_part(name.given_name)?,
        family_name: checked_part(name.family_name)?,
    })
}

pub(super) fn checked_part(part: Option<String>) -> Result<Option<String>, Error> {
    part.filter(|text| !text.trim().is_empty()).map(|text| names::chosen(&text)).transpose()
}

/// Returns whether giving the account `email` changes anything, unless that change is refused.
fn needs_new_email(
    account: &AccountRecord,
    email: &str,
    replace: bool,
    credential_set: &CredentialSet,
) -> Result<bool, Error> {
    match account.confirmed_email() {
        None => Ok(account.email.as_deref() != Some(email)),
        Some(_) if account.has_email(email) => Ok(false),
        // A joint credential's key is derived from the email address.
        Some(_) if needs_joint(credential_set) => Err(Reason::EmailFixed.into()),
        Some(_) if replace => Ok(true),
        Some(_) => Err(Error::invalid(
            "The account holder has confirmed another email address. To replace that address, add \
             --replace, or load the admin page again.",
        )),
    }
}
