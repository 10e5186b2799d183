//! The `accounts` table.

use crosslogin_protocol::{ErrorCode, Timestamp, message::Account, text::printable};
use serde::Serialize;
use sqlx::{AssertSqlSafe, ColumnIndex, Decode, FromRow, Row, Type};

use super::{Listing, Reader, Transaction};
use crate::{
    authority::FullName,
    db::sql,
    error::Error,
    events::{Change, Subject},
    values::names,
};

/// An account in the server's own database.
#[derive(Clone, Debug, Serialize, utoipa::ToSchema)]
#[non_exhaustive]
pub struct AccountRecord {
    /// The account's unique id, which never changes.
    pub id: String,
    /// The account's name, which applications get as the user name.
    pub name: String,
    /// What applications call the person.
    pub full_name: FullName,
    /// The email address that applications get as verified, if there is one.
    #[schema(required)]
    pub email: Option<String>,
    /// Whether `email` is only the word of the operator or an administrator. Until the account holder
    /// confirms such an email address, the address gets no mail and recovers nothing.
    pub email_unconfirmed: bool,
    /// When the account was created, in Unix milliseconds.
    pub created_at: i64,
    /// When the account was disabled, in Unix milliseconds, if it is disabled.
    #[schema(required)]
    pub disabled_at: Option<i64>,
    /// The groups to which the account belongs.
    pub groups: Vec<String>,
    /// Whether the account may use the admin page.
    pub admin: bool,
    /// The issuer of the [upstream provider](crate::Upstream) through which the account logs in.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub upstream: Option<String>,
    /// Whether a set-up file has made the account, and the account has no credential yet.
    pub awaits_invitation: bool,
    /// Whether a [set-up file](crate::Setup) manages the account.
    pub managed: bool,
    /// The key of the name under which such a file last listed the account.
    #[serde(skip)]
    pub(crate) managed_as: Option<String>,
}

/// What an invitation gives a new account.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, utoipa::ToSchema)]
#[non_exhaustive]
pub struct Rights {
    /// The groups to which the account will belong.
    pub groups: Vec<String>,
    /// Whether the account may use the admin page.
    pub admin: bool,
    /// The account's email address, which starts [unconfirmed](AccountRecord::email_unconfirmed).
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub email: Option<String>,
    /// The account's [display name](FullName::display_name).
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub display_name: Option<String>,
}

impl From<&AccountRecord> for Subject {
    fn from(account: &AccountRecord) -> Self {
        Self::named(&account.id, &account.name)
    }
}

impl AccountRecord {
    /// Returns the email address to which mail may go, and which can recover the account.
    pub(crate) fn confirmed_email(&self) -> Option<&str> {
        self.email.as_deref().filter(|_| !self.email_unconfirmed)
    }

    /// Returns whether `email` is the account's email address, in any spelling.
    pub(crate) fn has_email(&self, email: &str) -> bool {
        self.email.as_ref().is_some_and(|own| names::email_key(own) == names::email_key(email))
    }

    /// Returns whether the name is the email address, as after a sign-up by email. One may have its
    /// domain in Unicode and the other in Punycode.
    pub(crate) fn is_named_by_its_email(&self) -> bool {
        let key = |text| names::key(&names::with_ascii_domain(text));
        self.email.as_ref().is_some_and(|email| key(email) == key(&self.name))
    }
}

impl<'r, R: Row> FromRow<'r, R> for AccountRecord
where
    &'r str: ColumnIndex<R>,
    String: Decode<'r, R::Database> + Type<R::Database>,
    i64: Decode<'r, R::Database> + Type<R::Database>,
{
    fn from_row(row: &'r R) -> sqlx::Result<Self> {
        let is_set = |column| row.try_get::<Option<i64>, _>(column).unwrap_or_default() == Some(1);
        Ok(Self {
            managed: is_set("managed"),
            managed_as: row.try_get("managed_as").unwrap_or_default(),
            awaits_invitation: is_set("awaits_invitation"),
            id: row.try_get("id")?,
            name: row.try_get("name")?,
            email: row.try_get("email")?,
            created_at: row.try_get("created_at")?,
            disabled_at: row.try_get("disabled_at")?,
            // A service's own query may omit these columns.
            groups: groups_in(row.try_get("group_names").unwrap_or_default()),
            admin: is_set("admin"),
            email_unconfirmed: is_set("email_unconfirmed"),
            full_name: FullName {
                display_name: row.try_get("display_name").unwrap_or_default(),
                given_name: row.try_get("given_name").unwrap_or_default(),
                family_name: row.try_get("family_name").unwrap_or_default(),
            },
            upstream: row.try_get("upstream").unwrap_or_default(),
        })
    }
}

pub(super) fn groups_in(column: Option<String>) -> Vec<String> {
    column.iter().flat_map(|groups| groups.split_terminator(',')).map(str::to_owned).collect()
}

/// The subquery's method is [`UPSTREAM_CREDENTIAL`](crate::authority::UPSTREAM_CREDENTIAL).
macro_rules! select {
    ($rest:literal) => {
        concat!(
            "SELECT id, name, email, created_at, disabled_at, group_names, admin,
                email_unconfirmed, display_name, given_name, family_name, managed, managed_as,
                CAST(CASE WHEN managed_as IS NULL OR EXISTS (SELECT 1 FROM credentials WHERE account_id = accounts.id)
                     THEN 0 ELSE 1 END AS BIGINT) AS awaits_invitation,
                (SELECT label FROM credentials
                 WHERE account_id = accounts.id AND method = 'oidc:upstream') AS upstream
             FROM accounts ",
            $rest
        )
    };
}

impl Reader<'_> {
    pub(crate) async fn account(&mut self, id: &str) -> Result<Option<AccountRecord>, Error> {
        self.row(sql!(select!("WHERE id = $1"), id)).await
    }

    pub(crate) async fn has_unconfirmed_email(&mut self, id: &str) -> Result<bool, Error> {
        Ok(self.account(id).await?.is_some_and(|account| account.email_unconfirmed))
    }

    /// Finds an account by name. If the name is an email address, its domain may be in Unicode or
    /// Punycode.
    pub(crate) async fn account_by_name(
        &mut self,
        name: &str,
    ) -> Result<Option<AccountRecord>, Error> {
        // Both queries always run, so that the timing does not reveal whether the first found an
        // account.
        let by_email = self.account_named_by_email(name).await?;
        Ok(self.account_named(name).await?.or(by_email))
    }

    /// Finds the account whose name is this email address. An email address that was added later is
    /// not a second name, which would double the password guesses that the rate limit allows.
    async fn account_named_by_email(&mut self, name: &str) -> Result<Option<AccountRecord>, Error> {
        let account = if name.contains('@') { self.account_by_email(name).await? } else { None };
        Ok(account.filter(AccountRecord::is_named_by_its_email))
    }

    async fn account_named(&mut self, name: &str) -> Result<Option<AccountRecord>, Error> {
        self.row(sql!(select!("WHERE name_key = $1"), names::key(name))).await
    }

    /// Finds an account whose name looks like `name`, in which case `name` is taken.
    pub(crate) async fn account_like(
        &mut self,
        name: &str,
    ) -> Result<Option<AccountRecord>, Error> {
        let by_email = self.account_named_by_email(name).await?;
        let by_look = sql!(select!("WHERE look_key = $1 LIMIT 1"), names::visual_key(name));
        Ok(self.row(by_look).await?.or(by_email))
    }

    /// Finds the account with this email address, confirmed or not. A matching name does not count.
    pub(crate) async fn account_by_email(
        &mut self,
        email: &str,
    ) -> Result<Option<AccountRecord>, Error> {
        // Release 0.1.0 allowed one account for a domain's Unicode form and another for its
        // Punycode form, so an exact match comes first.
        let statement = select!("WHERE email_key IN ($1, $2) ORDER BY email_key = $1 DESC LIMIT 1");
        self.row(sql!(statement, email.to_ascii_lowercase(), names::email_key(email))).await
    }

    /// Lists accounts by name. A search matches part of a name, email address or group, or a whole
    /// id.
    pub(crate) async fn accounts(
        &mut self,
        listing: &Listing,
    ) -> Result<Vec<AccountRecord>, Error> {
        // `|| ''` avoids the index, in whose order a search with few matches would read the whole
        // table by random access.
        let order = if listing.search.trim().is_empty() { "name_key" } else { "name_key || ''" };
        let statement = AssertSqlSafe(format!(
            "{} ORDER BY {order} LIMIT $3 OFFSET $4",
            select!(
                "WHERE look_key LIKE $1 ESCAPE '!' OR email_key LIKE $1 ESCAPE '!'
                    OR LOWER(group_names) LIKE LOWER($5) ESCAPE '!'
                    OR LOWER(display_name) LIKE LOWER($5) ESCAPE '!' OR id = $2"
            )
        ));
        let id = printable(listing.search.trim());
        let (limit, offset) = listing.window();
        self.rows(sql!(statement, listing.pattern(), id, limit, offset, listing.as_typed())).await
    }

    pub(crate) async fn managed_accounts(&mut self) -> Result<Vec<AccountRecord>, Error> {
        self.rows(sql!(select!("WHERE managed = 1 ORDER BY managed_as"))).await
    }

    /// Returns whether an account other than `id` can use the admin page.
    pub(crate) async fn has_other_administrator(&mut self, id: &str) -> Result<bool, Error> {
        let statement =
            "SELECT id FROM accounts WHERE admin = 1 AND disabled_at IS NULL AND id <> $1 LIMIT 1";
        Ok(self.row::<(String,)>(sql!(statement, id)).await?.is_some())
    }
}

impl Transaction<'_> {
    pub(crate) async fn insert_account(
        &mut self,
        account: &Account,
        confirmed_email: Option<&str>,
        rights: &Rights,
        now: Timestamp,
    ) -> Result<(), Error> {
        let look = names::visual_key(&account.name);
        self.lock(&format!("the name {look}")).await?;
        if let Some(email) = confirmed_email {
            self.lock_email(email).await?;
        } else if let Some(email) = &rights.email {
            self.reserve_email(email, &account.id).await?;
        }
        let email = confirmed_email.or(rights.email.as_deref());
        let insert = sql!(
            "INSERT INTO accounts (id, name, name_key, look_key, email, email_key, created_at, group_names,
                                   admin, email_unconfirmed, display_name)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) ON CONFLICT DO NOTHING",
            &account.id,
            &account.name,
            names::key(&account.name),
            look,
            email,
            email.map(names::email_key),
            now,
            rights.groups.join(","),
            rights.admin,
            email != confirmed_email,
            rights.display_name.as_ref(),
        );
        if self.read().account_like(&account.name).await?.is_some()
            || self.write_unreported(insert).await? == 0
        {
            return Err(Error::of(ErrorCode::NameTaken));
        }
        Ok(())
    }

    /// Replaces the full name. The account's sessions have the new name from their next request.
    pub(crate) async fn set_full_name(
        &mut self,
        account: &AccountRecord,
        name: FullName,
    ) -> Result<(), Error> {
        let update = sql!(
            "UPDATE accounts SET display_name = $2, given_name = $3, family_name = $4 WHERE id = $1",
            &account.id,
            name.display_name.as_ref(),
            name.given_name.as_ref(),
            name.family_name.as_ref(),
        );
        let before = account.full_name.clone();
        let change = Change::FullNameChanged { account: account.into(), before, after: name };
        self.write(update, change).await.map(drop)
    }

    /// Renames the account. Its sessions show the new name from their next request.
    pub(crate) async fn rename_account(
        &mut self,
        old: &AccountRecord,
        name: &str,
    ) -> Result<(), Error> {
        let id = &old.id;
        let look = names::visual_key(name);
        self.lock(&format!("the name {look}")).await?;
        let other =
            sql!("SELECT id FROM accounts WHERE look_key = $1 AND id <> $2 LIMIT 1", &look, id);
        let by_email = self.read().account_named_by_email(name).await?;
        if self.read().row::<(String,)>(other).await?.is_some()
            || by_email.is_some_and(|account| account.id != *id)
        {
            return Err(Error::of(ErrorCode::NameTaken));
        }
        // A link that creates an account with the old name would work again once the name is free.
        let stale = "DELETE FROM codes WHERE account_id IS NULL AND look_key = $1";
        self.write_unreported(sql!(stale, names::visual_key(&old.name))).await?;
        let statement = "UPDATE accounts SET name = $2, name_key = $3, look_key = $4 WHERE id = $1";
        let change = Change::AccountRenamed {
            account_id: id.clone(),
            before: old.name.clone(),
            after: name.to_owned(),
        };
        self.write(sql!(statement, id, name, names::key(name), look), change).await.map(drop)
    }

    /// Takes the lock that serialises administration. Every change by an operator or administrator
    /// takes it after its first lock, so that an administrator who has just been removed can change
    /// nothing. Using or revoking their invitations takes it too.
    pub(crate) async fn lock_administrators(&mut self) -> Result<(), Error> {
        self.lock("the administrators").await
    }

    /// With no `key`, the account stops being managed, and keeps the record of its last key.
    pub(crate) async fn set_managed_as(
        &mut self,
        id: &str,
        key: Option<&str>,
    ) -> Result<(), Error> {
        let statement =
            "UPDATE accounts SET managed = $2, managed_as = COALESCE($3, managed_as) WHERE id = $1";
        self.write_unreported(sql!(statement, id, key.is_some(), key)).await.map(drop)
    }

    pub(crate) async fn set_admin(&mut self, id: &str, admin: bool) -> Result<(), Error> {
        self.write_unreported(sql!("UPDATE accounts SET admin = $2 WHERE id = $1", id, admin))
            .await
            .map(drop)
    }

    /// Replaces the account's groups. Its sessions have the new groups from their next request.
    pub(crate) async fn set_groups(
        &mut self,
        account: &AccountRecord,
        groups: Vec<String>,
    ) -> Result<(), Error> {
        let statement = "UPDATE accounts SET group_names = $2 WHERE id = $1";
        let update = sql!(statement, &account.id, groups.join(","));
        let before = account.groups.clone();
        let change = Change::GroupsChanged { account: account.into(), before, after: groups };
        self.write(update, change).await.map(drop)
    }

    /// Disables the account, or enables it if `since` is `None`. Returns whether that changed
    /// anything.
    pub(crate) async fn set_disabled(
        &mut self,
        id: &str,
        since: Option<Timestamp>,
    ) -> Result<bool, Error> {
        let statement = match since {
            Some(_) => "UPDATE accounts SET disabled_at = $2 WHERE id = $1 AND disabled_at IS NULL",
            None => {
                "UPDATE accounts SET disabled_at = $2 WHERE id = $1 AND disabled_at IS NOT NULL"
            }
        };
        Ok(self.write_unreported(sql!(statement, id, since)).await? > 0)
    }

    /// All the account's access must have been revoked first.
    pub(crate) async fn delete_account(&mut self, id: &str) -> Result<(), Error> {
        self.mark_account_deleted(id).await?;
        self.delete_events_of(id).await?;
        self.require_pairing(id, false).await?;
        self.ignore_same_network(id, false).await?;
        self.write_unreported(sql!("DELETE FROM accounts WHERE id = $1", id)).await.map(drop)
    }
}
