//! Changing an account by its id, which unlike its name never passes to another person.

use std::time::Duration;

use crosslogin_protocol::text::printable;

use super::{Admin, Invitation, accounts::AccountChange};
use crate::{
    authority::FullName,
    error::{Error, Reason},
    mail::CODE_LIFETIME,
    store::AccountRecord,
};

/// One account, from [`Admin::by_id`]. Each method fails with
/// [`NotFound`](crate::ErrorCode::NotFound) unless the server stores an account with that id.
///
/// ```
/// use axum::{extract::{Path, State}, http::StatusCode};
/// use crosslogin_server::{Crosslogin, CurrentSession};
///
/// async fn ban(
///     session: CurrentSession,
///     State(crosslogin): State<Crosslogin>,
///     Path(account_id): Path<String>,
/// ) -> Result<StatusCode, crosslogin_server::Error> {
///     if !session.groups().any(|group| group == "staff") {
///         return Ok(StatusCode::FORBIDDEN);
///     }
///     crosslogin.admin().by_id(&account_id).disable().await?;
///     Ok(StatusCode::NO_CONTENT)
/// }
/// ```
#[must_use = "nothing happens until a method is called"]
pub struct AccountById<'a> {
    admin: &'a Admin,
    id: &'a str,
}

impl Admin {
    /// Picks an account by its id, such as the id in [`LoggedIn`](crate::LoggedIn).
    pub fn by_id<'a>(&'a self, id: &'a str) -> AccountById<'a> {
        AccountById { admin: self, id }
    }
}

impl AccountById<'_> {
    /// Reads the account.
    pub async fn record(&self) -> Result<AccountRecord, Error> {
        // PostgreSQL fails on a NUL, and no id has a control character.
        let account = self.admin.store.read().account(&printable(self.id)).await?;
        Ok(account.ok_or(Reason::AccountNotFound)?)
    }

    /// As [`Admin::rename`].
    pub async fn rename(&self, name: &str) -> Result<(), Error> {
        self.change(AccountChange::Rename { name: name.into() }).await
    }

    /// As [`Admin::set_full_name`].
    pub async fn set_full_name(&self, full_name: FullName) -> Result<(), Error> {
        self.change(AccountChange::FullName { full_name }).await
    }

    /// As [`Admin::set_email`].
    pub async fn set_email(&self, email: &str, replace: bool) -> Result<(), Error> {
        self.change(AccountChange::SetEmail { email: email.into(), replace }).await
    }

    /// As [`Admin::change_groups`].
    pub async fn change_groups(&self, add: &[String], remove: &[String]) -> Result<(), Error> {
        self.change(AccountChange::Groups { add: add.into(), remove: remove.into() }).await
    }

    /// As [`Admin::set_admin`].
    pub async fn set_admin(&self, admin: bool) -> Result<(), Error> {
        self.change(if admin { AccountChange::Promote } else { AccountChange::Demote }).await
    }

    /// As [`Admin::end_sessions`].
    pub async fn end_sessions(&self) -> Result<(), Error> {
        self.change(AccountChange::EndSessions).await
    }

    /// As [`Admin::disable`].
    pub async fn disable(&self) -> Result<(), Error> {
        self.change(AccountChange::Disable).await
    }

    /// As [`Admin::enable`].
    pub async fn enable(&self) -> Result<(), Error> {
        self.change(AccountChange::Enable).await
    }

    /// As [`Admin::remove_address`].
    pub async fn remove_email(&self) -> Result<(), Error> {
        self.change(AccountChange::RemoveAddress).await
    }

    /// As [`Admin::delete`].
    pub async fn delete(&self) -> Result<(), Error> {
        self.change(AccountChange::Delete).await
    }

    /// Makes an invitation that recovers the account. It lasts 15 minutes by default, and leads to
    /// the public URL that a server last ran with.
    pub async fn recover(&self, lifetime: Option<Duration>) -> Result<Invitation, Error> {
        let url = self.admin.public_url(None).await?;
        self.admin.recover(self.id, &url, lifetime.unwrap_or(CODE_LIFETIME)).await
    }

    async fn change(&self, change: AccountChange) -> Result<(), Error> {
        self.admin.change_account(self.id, change).await
    }
}
