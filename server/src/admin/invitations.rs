//! Invitations, which create or recover an account.

use std::time::Duration;

use crosslogin_protocol::{ErrorCode, TokenHash, text::printable};

use super::{Admin, Operation, accounts::checked_part};
use crate::{
    error::{Error, Reason},
    events::{AuditEvent, Subject},
    mail::{CODE_LIFETIME, checked_email},
    settings::PublicUrl,
    store::{EnrolmentCode, InvitationRecord, Listing, PUBLIC_URL, Rights},
    values::{groups, names},
};

/// A one-time link with which a device can make its own passkey.
#[derive(Debug)]
#[non_exhaustive]
pub struct Invitation {
    /// The invitation's URL. Anybody who has it can gain access to the account.
    pub link: String,
    /// Whether the invitation recovers an existing account.
    pub recovers: bool,
}

impl Admin {
    /// Invites someone to the account called `name`. If there is no such account, using the
    /// invitation creates it.
    ///
    /// The defaults are the public URL that a server last ran with, and 15 minutes.
    pub async fn invite(
        &self,
        name: &str,
        public_url: Option<&str>,
        lifetime: Option<Duration>,
    ) -> Result<Invitation, Error> {
        self.invite_with(name, Rights::default(), public_url, lifetime).await
    }

    /// Like [`invite`](Self::invite), with rights for a new account.
    pub async fn invite_with(
        &self,
        name: &str,
        rights: Rights,
        public_url: Option<&str>,
        lifetime: Option<Duration>,
    ) -> Result<Invitation, Error> {
        let url = self.public_url(public_url).await?;
        let lifetime = lifetime.unwrap_or(CODE_LIFETIME);
        match self.store.read().account_by_name(&names::normal(name)?).await? {
            None => self.invite_new(name, rights, &url, lifetime).await,
            Some(account) if rights == Rights::default() => {
                self.recover(&account.id, &url, lifetime).await
            }
            // The account may belong to someone other than the person whom the operator means.
            Some(_) => Err(Error::invalid(
                "That account exists already. If it is the right person's, use \
                 `crosslogin accounts groups`, `accounts promote`, `accounts set-email` or \
                 `accounts set-display-name`.",
            )),
        }
    }

    /// Lists the invitations that can still be used.
    pub async fn invitations(&self, listing: &Listing) -> Result<Vec<InvitationRecord>, Error> {
        self.store.read().invitations(listing, self.system.now()).await
    }

    /// Withdraws the open invitation with this id.
    pub async fn withdraw(&self, id: &str) -> Result<(), Error> {
        let mut operation = self.begin_operation(self.store.begin(id).await?).await?;
        let withdrawn = operation.transaction.withdraw(id).await?;
        let (account_id, name) = withdrawn.ok_or(Reason::NoInvitation)?;
        let subject = account_id.as_deref().map_or(Subject::NONE, Subject::id);
        operation.transaction.record(subject, AuditEvent::InvitationWithdrawn { name });
        operation.commit(()).await
    }

    /// Returns where an invitation leads: the given URL, or else the public URL that a server last
    /// ran with.
    pub(super) async fn public_url(&self, given: Option<&str>) -> Result<PublicUrl, Error> {
        if self.store.is_behind_adapter().await? {
            return Err(Error::invalid(
                "This server runs behind an adapter, so the service has the accounts. \
                 Add people in the service.",
            ));
        }
        let last = self.store.setting(PUBLIC_URL).await?;
        let unknown = || {
            Error::invalid(
                "No server has run on this database yet, so give its public URL, with --public-url.",
            )
        };
        let text = given.or(last.as_deref()).ok_or_else(unknown)?;
        text.parse()
            .map_err(|reason| Error::invalid(format!("The public URL cannot be used: {reason}.")))
    }

    pub(super) async fn invite_new(
        &self,
        name: &str,
        rights: Rights,
        url: &PublicUrl,
        lifetime: Duration,
    ) -> Result<Invitation, Error> {
        let name = names::visible(names::normal(name)?)?;
        let rights = checked_rights(rights)?;
        let mut operation = self.begin_operation(self.store.begin(&name).await?).await?;
        if let Some(other) = operation.transaction.read().account_like(&name).await? {
            let description =
                format!("That name looks like {}, which is taken.", printable(&other.name));
            return Err(Error::new(ErrorCode::NameTaken, description));
        }
        if let Some(email) = &rights.email {
            operation.check_email_is_free(email, &name).await?;
        }
        let groups = rights.groups.clone();
        let event = match rights.admin {
            true => AuditEvent::AdminInvited { name: name.clone(), groups },
            false => AuditEvent::PersonInvited { name: name.clone(), groups },
        };
        operation.transaction.record(Subject::NONE, event);
        self.issue(operation, None, name, rights, url, lifetime).await
    }

    pub(super) async fn recover(
        &self,
        id: &str,
        url: &PublicUrl,
        lifetime: Duration,
    ) -> Result<Invitation, Error> {
        let (mut operation, account) = self.begin_on_account(id).await?;
        if account.upstream.is_some() {
            let description = format!(
                "{} logs in through the upstream provider, so recover the account there.",
                printable(&account.name)
            );
            return Err(Error::detailed(Reason::UpstreamAccount, description));
        }
        let event = match account.awaits_invitation {
            true => AuditEvent::PersonInvited { name: account.name.clone(), groups: Vec::new() },
            false => AuditEvent::Invited,
        };
        operation.transaction.record(&account, event);
        self.issue(operation, Some(account.id), account.name, Rights::default(), url, lifetime)
            .await
    }

    async fn issue(
        &self,
        mut operation: Operation<'_>,
        account_id: Option<String>,
        name: String,
        rights: Rights,
        url: &PublicUrl,
        lifetime: Duration,
    ) -> Result<Invitation, Error> {
        self.check_may_give_access(&mut operation).await?;
        let secret = self.system.rng.token();
        let invited_by = operation.by.account().map(|account| account.id.clone());
        let code = EnrolmentCode { account_id, name, email: None, rights, invited_by };
        if !operation
            .transaction
            .insert_code(TokenHash::of(&secret), &code, operation.now, lifetime)
            .await?
        {
            return Err(Reason::EnableFirst.into());
        }
        let link = url.enrol_link(&secret);
        let recovers = code.account_id.is_some();
        operation.commit(Invitation { link, recovers }).await
    }
}

impl Operation<'_> {
    /// Refuses an email address that an account or an invitation has, unless that account or
    /// invitation is called `name`.
    pub(super) async fn check_email_is_free(
        &mut self,
        email: &str,
        name: &str,
    ) -> Result<(), Error> {
        let mut reader = self.transaction.read();
        let is_rival = |other: &InvitationRecord| {
            let given = other.rights.email.as_deref().map(names::email_key);
            given == Some(names::email_key(email)) && names::key(&other.name) != names::key(name)
        };
        let open = reader.invitations(&Listing::first(u32::MAX), self.now).await?;
        let holder = match (
            reader.account_by_email(email).await?.filter(|holder| holder.name != name),
            open.into_iter().find(is_rival),
        ) {
            (Some(account), _) => format!("The account {}", account.name),
            (None, Some(invitation)) => format!("The invitation for {}", invitation.name),
            (None, None) => return Ok(()),
        };
        let description = format!("{holder} has that email address already.");
        Err(Error::detailed(Reason::EmailInUse, printable(&description)))
    }
}

/// Returns the rights as they are stored. An empty email address or display name counts as none.
pub(super) fn checked_rights(rights: Rights) -> Result<Rights, Error> {
    let email = rights.email.as_deref().filter(|email| !email.trim().is_empty());
    Ok(Rights {
        groups: groups::changed(&[], &rights.groups, &[])?,
        admin: rights.admin,
        email: email.map(checked_email).transpose()?.map(str::to_owned),
        display_name: checked_part(rights.display_name)?,
    })
}
