//! The `codes` table: the hashed secrets of enrolment links and invitations.

use std::time::Duration;

use crosslogin_protocol::{ErrorCode, Timestamp, TokenHash, text::printable};
use serde::Serialize;

use super::{AccountRecord, Listing, Reader, Rights, Transaction, accounts::groups_in};
use crate::{
    db::{row, sql},
    error::Error,
    values::names,
};

/// What an enrolment link or invitation was issued for.
pub(crate) struct EnrolmentCode {
    /// `None` if the link creates an account.
    pub(crate) account_id: Option<String>,
    pub(crate) name: String,
    /// The email address that using the link verifies.
    pub(crate) email: Option<String>,
    /// The rights of the account that the link creates.
    pub(crate) rights: Rights,
    /// The id of the administrator who issued the invitation.
    pub(crate) invited_by: Option<String>,
}

/// An invitation that can still be used. Its link is not stored.
#[derive(Clone, Debug, Serialize, utoipa::ToSchema)]
#[non_exhaustive]
pub struct InvitationRecord {
    /// The id by which the invitation can be withdrawn.
    pub id: String,
    /// The name of the account that the invitation is for.
    pub name: String,
    /// The account's id, unless the invitation creates the account.
    #[schema(required)]
    pub account_id: Option<String>,
    /// The rights of the account that the invitation creates.
    pub rights: Rights,
    /// When the invitation expires, in Unix milliseconds.
    pub expires_at: i64,
}

row! {
    /// An enrolment link or an invitation, as a revocation sees it.
    pub(super) struct OpenLink {
        pub(super) code_hash: String,
        pub(super) email: Option<String>,
        pub(super) made_at: Timestamp = "COALESCE(made_at, 0)",
        pub(super) invited_by: Option<String>,
    }
}

row! {
    struct CodeRow {
        account_id: Option<String>,
        name: String,
        email: Option<String>,
        group_names: Option<String>,
        admin: Option<i64>,
        given_email: Option<String>,
        display_name: Option<String>,
        invited_by: Option<String>,
    }
}

row! {
    struct InvitationRow {
        code_hash: String,
        name: String = "COALESCE(accounts.name, codes.name)",
        account_id: Option<String>,
        group_names: Option<String> = "codes.group_names",
        admin: Option<i64> = "codes.admin",
        given_email: Option<String>,
        display_name: Option<String> = "codes.display_name",
        expires_at: i64,
    }
}

impl Reader<'_> {
    pub(crate) async fn code(
        &mut self,
        hash: TokenHash,
        now: Timestamp,
    ) -> Result<EnrolmentCode, Error> {
        let rest = "FROM codes WHERE code_hash = $1 AND expires_at > $2";
        let row: Option<CodeRow> = self.select_one(rest, [hash.into(), now.into()]).await?;
        let row = row.ok_or(Error::of(ErrorCode::CodeExpired))?;
        Ok(EnrolmentCode {
            account_id: row.account_id,
            name: row.name,
            email: row.email,
            rights: rights(row.group_names, row.admin, row.given_email, row.display_name),
            invited_by: row.invited_by,
        })
    }

    /// Returns the name of the account that an invitation is for. `id` may be untrusted input.
    pub(crate) async fn invited_name(&mut self, id: &str) -> Result<Option<String>, Error> {
        let name = "SELECT COALESCE(accounts.name, codes.name) FROM codes
                    LEFT JOIN accounts ON id = account_id WHERE code_hash = $1";
        Ok(self.row(sql!(name, id.replace('\0', ""))).await?.map(|(name,)| name))
    }

    /// Lists open invitations, latest expiry first. Enrolment links are not included.
    pub(crate) async fn invitations(
        &mut self,
        listing: &Listing,
        now: Timestamp,
    ) -> Result<Vec<InvitationRecord>, Error> {
        let rest = "FROM codes LEFT JOIN accounts ON id = account_id
            WHERE codes.email IS NULL AND expires_at > $1
                AND COALESCE(accounts.look_key, codes.look_key, '') LIKE $2 ESCAPE '!'
            ORDER BY expires_at DESC, code_hash LIMIT $3 OFFSET $4";
        let (limit, offset) = listing.window();
        let values = [now.into(), listing.pattern().into(), limit.into(), offset.into()];
        let rows = self.select(rest, values).await?;
        let record = |row: InvitationRow| InvitationRecord {
            id: row.code_hash,
            name: row.name,
            account_id: row.account_id,
            rights: rights(row.group_names, row.admin, row.given_email, row.display_name),
            expires_at: row.expires_at,
        };
        Ok(rows.into_iter().map(record).collect())
    }

    pub(crate) async fn open_links(
        &mut self,
        account_id: &str,
        now: Timestamp,
    ) -> Result<i64, Error> {
        let statement = "SELECT COUNT(*) FROM codes WHERE account_id = $1 AND expires_at > $2";
        Ok(self.row(sql!(statement, account_id, now)).await?.map_or(0, |(count,)| count))
    }

    /// Returns the account's enrolment links and invitations. They include those that it issued as
    /// an administrator, and those that create an account with its name, which would work again
    /// once the name is free.
    pub(super) async fn links_to(&mut self, account_id: &str) -> Result<Vec<OpenLink>, Error> {
        let rest = "FROM codes WHERE account_id = $1 OR invited_by = $1
                         OR account_id IS NULL AND look_key = (SELECT look_key FROM accounts WHERE id = $1)";
        self.select(rest, [account_id.into()]).await
    }
}

impl Transaction<'_> {
    /// Stores an enrolment code. Returns `false` if its account is disabled or deleted, or no
    /// longer has its email address.
    pub(crate) async fn insert_code(
        &mut self,
        hash: TokenHash,
        code: &EnrolmentCode,
        now: Timestamp,
        lifetime: Duration,
    ) -> Result<bool, Error> {
        let EnrolmentCode { account_id, name, email, rights, invited_by } = code;
        let is_eligible = |account: AccountRecord| {
            account.disabled_at.is_none()
                && account.upstream.is_none()
                && (email.is_none() || account.confirmed_email() == email.as_deref())
        };
        if let Some(id) = account_id
            && !self.read().account(id).await?.is_some_and(is_eligible)
        {
            return Ok(false);
        }
        let insert = sql!(
            "INSERT INTO codes
             (code_hash, account_id, name, look_key, email, made_at, expires_at, group_names, admin, invited_by,
              given_email, display_name)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)",
            hash,
            account_id.as_ref(),
            name,
            names::visual_key(name),
            email.as_ref(),
            now,
            now + lifetime,
            rights.groups.join(","),
            rights.admin,
            invited_by.as_ref(),
            rights.email.as_ref(),
            rights.display_name.as_ref(),
        );
        self.write_unreported(insert).await.map(|_| true)
    }

    /// Deletes an invitation, and returns its account id, if any, and name. `id` may be untrusted
    /// input.
    pub(crate) async fn withdraw(
        &mut self,
        id: &str,
    ) -> Result<Option<(Option<String>, String)>, Error> {
        let statement =
            "DELETE FROM codes WHERE code_hash = $1 AND email IS NULL RETURNING account_id, name";
        self.read().row(sql!(statement, printable(id))).await
    }

    pub(crate) async fn withdraw_all_by(&mut self, administrator: &str) -> Result<(), Error> {
        self.write_unreported(sql!("DELETE FROM codes WHERE invited_by = $1", administrator))
            .await
            .map(drop)
    }

    pub(crate) async fn use_code(&mut self, hash: TokenHash) -> Result<(), Error> {
        // An administrator can revoke the links of many accounts, so those rows need a common lock.
        self.lock_administrators().await?;
        let was_deleted =
            self.write_unreported(sql!("DELETE FROM codes WHERE code_hash = $1", hash)).await? > 0;
        if was_deleted { Ok(()) } else { Err(Error::of(ErrorCode::CodeExpired)) }
    }
}

impl EnrolmentCode {
    /// Returns the subject that a transaction must lock to store this enrolment code.
    pub(crate) fn subject(&self) -> &str {
        self.account_id.as_ref().unwrap_or(&self.name)
    }
}

fn rights(
    groups: Option<String>,
    admin: Option<i64>,
    email: Option<String>,
    display_name: Option<String>,
) -> Rights {
    Rights { groups: groups_in(groups), admin: admin == Some(1), email, display_name }
}
