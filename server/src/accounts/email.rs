//! Setting, verifying and removing an account's email address, with which the account can be
//! recovered.

use crosslogin_protocol::TokenHash;

use super::{Accounts, applicant::needs_joint};
use crate::{
    authority::{Action, Cause, CredentialSet, Principal},
    error::{Error, Reason},
    http::Peer,
    mail::{self, CODE_LIFETIME, MailMessage},
    store::{AccountRecord, EmailVerification, Transaction},
    text::catalogues::Language,
    values::names,
};

/// A request's peer and language, for rate limiting and translating the mail that it causes.
#[derive(Clone, Copy)]
pub(super) struct RequestContext<'a> {
    pub(super) peer: &'a Peer,
    pub(super) language: Language,
}

/// Returns the account, unless its email address cannot be changed at all.
pub(super) fn changeable(
    record: Option<AccountRecord>,
    credential_set: &CredentialSet,
) -> Result<AccountRecord, Error> {
    let record = record.ok_or(Reason::AccountNotStored)?;
    // The name would still show the old email address, and a joint credential's key is derived from
    // the email address.
    if record.is_named_by_its_email() && !record.email_unconfirmed || needs_joint(credential_set) {
        return Err(Reason::EmailFixed.into());
    }
    Ok(record)
}

impl Accounts {
    /// Starts email verification. It reads no other account, so neither the reply nor its timing
    /// reveals whether the email address is taken.
    pub(super) async fn set_email(
        &self,
        transaction: &mut Transaction<'_>,
        email: &str,
        by: Principal<'_>,
        context: RequestContext<'_>,
    ) -> Result<(), Error> {
        by.may(Action::ChangeEmail)?;
        let CredentialSet { account_id, now, .. } = by.credential_set;
        let email = mail::recipient(&self.settings, email)?;
        let is_same = |other: &str| names::email_key(other) == names::email_key(email);
        let account = current(transaction, by.credential_set).await?;
        if account.confirmed_email().is_some_and(is_same) {
            return transaction.delete_email_verification(account_id).await;
        } else if account.has_email(email) {
            by.may(Action::ConfirmGivenEmail)?;
        }
        let is_sent = self.limits.allow_email_verification(context.peer, email)?;
        let pending = transaction.read().email_verification_of(account_id, *now).await?;
        // A rate-limited request must not invalidate the last link that was sent.
        if !is_sent && pending.is_some_and(|pending| is_same(&pending.email)) {
            return Ok(());
        }
        // The verification is stored before the mail is sent, so that a revocation in between finds
        // it.
        let account_id = account_id.clone();
        let id = self.system.rng.token();
        let verification = EmailVerification { account_id, id, email: email.into(), made_at: *now };
        transaction.insert_email_verification(&verification, *now + CODE_LIFETIME).await?;
        if is_sent {
            let message = MailMessage::EmailVerification {
                account_id: verification.account_id,
                id: verification.id,
            };
            transaction.queue(&message.queued(&self.system, email, context.language)?).await?;
        }
        Ok(())
    }

    /// Completes email verification. Any session of the account suffices, because a privileged
    /// session started it. If no session were needed, an attacker could get a victim's email
    /// address onto the attacker's account with one click by the victim.
    pub(super) async fn verify_email(
        &self,
        transaction: &mut Transaction<'_>,
        code: &str,
        credential_set: &CredentialSet,
        context: RequestContext<'_>,
    ) -> Result<(), Error> {
        let verification =
            transaction.read().email_verification(TokenHash::of(code), credential_set.now).await?;
        if verification.account_id != credential_set.account_id {
            return Err(Reason::OtherAccount.into());
        }
        self.change_email(transaction, Some(&verification.email), credential_set, context).await
    }

    pub(super) async fn remove_email(
        &self,
        transaction: &mut Transaction<'_>,
        by: Principal<'_>,
        context: RequestContext<'_>,
    ) -> Result<(), Error> {
        by.may(Action::ChangeEmail)?;
        self.change_email(transaction, None, by.credential_set, context).await
    }

    async fn change_email(
        &self,
        transaction: &mut Transaction<'_>,
        new: Option<&str>,
        credential_set: &CredentialSet,
        context: RequestContext<'_>,
    ) -> Result<(), Error> {
        let account = current(transaction, credential_set).await?;
        let old = account.confirmed_email();
        if account.email.as_deref() == new && !account.email_unconfirmed {
            return transaction.delete_email_verification(&account.id).await;
        }
        transaction.set_email(&account, new).await?;
        transaction.revoke(Cause::Email, Principal::privileged(credential_set)).await?;
        if let Some(old) = old.filter(|_| self.settings.sends_mail) {
            let message = MailMessage::EmailAddressLost { replaced: new.is_some() };
            transaction.queue(&message.queued(&self.system, old, context.language)?).await?;
        }
        Ok(())
    }
}

async fn current(
    transaction: &mut Transaction<'_>,
    credential_set: &CredentialSet,
) -> Result<AccountRecord, Error> {
    changeable(transaction.read().account(&credential_set.account_id).await?, credential_set)
}
