//! Stores a credential in one transaction with its account, revocations, audit event and email
//! notice.

use crosslogin_protocol::{ErrorCode, Timestamp, TokenHash};

use super::{
    Accounts, Applicant, SignupRequest,
    applicant::{Authorization, AuthorizedSignup},
    confirmation::{adding, ensure_another_way_in},
};
use crate::{
    authority::{Action, Cause, CredentialRecord, Identity, Principal},
    error::{Error, Reason},
    events::AuditEvent,
    mail::MailMessage,
    store::{Reader, Transaction},
    text::catalogues::Language,
};

/// More notices would tell the account holder nothing new, and would delay a recovery link.
const NOTICES_AN_HOUR: i64 = 10;
const HOUR_IN_MILLIS: i64 = 3_600_000;

/// A credential that a login method submits for storage.
pub(crate) struct Submission {
    pub(crate) credential: CredentialRecord,
    /// Whether the credential replaces the account's other credentials of the same method.
    pub(crate) replaces: bool,
    /// Ids that no credential may have, or ever have had.
    pub(crate) unused_ids: Vec<String>,
}

impl Accounts {
    pub(crate) async fn admit(
        &self,
        applicant: Applicant,
        signup_request: SignupRequest<'_>,
        submission: Submission,
    ) -> Result<Identity, Error> {
        let Submission { mut credential, replaces, unused_ids } = submission;
        let (mut transaction, signup) = self.begin_admission(&applicant, signup_request).await?;
        let account = applicant.account;
        let now = self.system.now();
        ensure_ids_are_new(&mut transaction.read(), &unused_ids).await?;
        let method = credential.method.clone();
        let label = credential.label.clone();
        let mut keeps_session = false;
        let event = if let Some(credential_set) = &signup.credential_set {
            let by =
                signup.session.as_ref().map_or(Principal::privileged(credential_set), |session| {
                    Principal::of(session, credential_set).with_confirmation(signup.confirmation)
                });
            let replaced = credential_set
                .credentials
                .iter()
                .filter(|other| replaces && other.method == credential.method);
            let ended = credential_set.with_derived(replaced);
            ended.iter().try_for_each(|other| by.may(Action::Change(other)))?;
            if replaces && by.is_confirmed() {
                ensure_another_way_in(credential_set, &method)?;
            }
            credential.provenance = by.provenance(&ended);
            if signup.session.is_some() && ended.is_empty() {
                credential_set.check_capacity(&credential.provenance)?;
            }
            if let Some(session) = signup.session.as_ref().filter(|_| by.is_confirmed()) {
                transaction.use_confirmation(session.token_hash, adding(&method)?, now).await?;
            }
            if replaces {
                transaction.end_credentials(&ended, by).await?;
            }
            // A new session would belong to the new credential. It would outlive the removal of the
            // credential that let the device in, or turn one confirmation into a same-device login.
            if let Some(session) = &signup.session
                && (by.is_confirmed() || credential.provenance.provisional_until.is_none())
            {
                keeps_session = by.is_confirmed()
                    || transaction.read().session(session.token_hash).await?.is_some();
            }
            if let Some(session) = signup.session.as_ref().filter(|_| by.may_enrol()) {
                transaction.close_enrolment_window(session).await?;
            }
            if let Some(email) = signup.email.as_ref().filter(|_| self.settings.sends_mail)
                && !transaction.read().has_unconfirmed_email(&account.id).await?
            {
                // The use of a link always sends a notice, because links are already rate limited.
                if signup.session.is_none()
                    || !self.has_reached_notice_limit(&mut transaction, &account.id).await?
                {
                    let message = MailMessage::NewCredential {
                        method: method.clone(),
                        browser: label.clone(),
                    };
                    let language = Language::asked_for(signup_request.call.headers);
                    transaction.queue(&message.queued(&self.system, email, language)?).await?;
                }
            }
            AuditEvent::CredentialAdded { method, label }
        } else {
            transaction
                .insert_account(&account, signup.email.as_deref(), &signup.invited, now)
                .await?;
            AuditEvent::AccountMade { method, label }
        };
        transaction.insert_credential(&account.id, &credential).await?;
        transaction.record(&account, event);
        let as_of = Some(transaction.read().revision().await?);
        self.commit_admission(transaction, &account.id, signup_request).await?;
        Ok(Identity {
            email: signup.email.or(signup.invited.email),
            provisional_acr: credential.provenance.provisional_acr(now),
            credential: Some(credential.id),
            as_of,
            keeps_session,
            ..account.into()
        })
    }

    /// Admits a device that joins an account without adding a credential.
    #[cfg(feature = "joint-credential")]
    pub(crate) async fn admit_device(
        &self,
        applicant: Applicant,
        signup_request: SignupRequest<'_>,
    ) -> Result<(), Error> {
        let (transaction, _) = self.begin_admission(&applicant, signup_request).await?;
        self.commit_admission(transaction, &applicant.account.id, signup_request).await
    }

    /// Changes the credential that authenticated `identity`, unless its id and data no longer match
    /// `read`.
    pub(crate) async fn change_credential(
        &self,
        identity: Identity,
        read: (&str, &str),
        submission: Submission,
    ) -> Result<Identity, Error> {
        let Submission { credential, replaces, unused_ids } = submission;
        let account_id = &identity.account.id;
        let mut as_of = identity.as_of;
        let mut transaction = self.store.begin(account_id).await?;
        transaction.read().check_not_revoked(&identity).await?;
        ensure_ids_are_new(&mut transaction.read(), &unused_ids).await?;
        // The old credential may have leaked, so the access obtained with it is revoked.
        if replaces {
            let credential_set =
                transaction.read().credential_set(account_id, self.system.now()).await?;
            let ended = credential_set.with_derived(credential_set.get(read.0));
            transaction
                .revoke(
                    Cause::Credentials(&ended),
                    Principal::same_device(Some(read.0), &credential_set),
                )
                .await?;
            transaction.delete_credentials(ended.get(1..).unwrap_or_default()).await?;
            let event = AuditEvent::CredentialReset { method: credential.method.clone() };
            transaction.record(&identity.account, event);
            as_of = Some(transaction.read().revision().await?);
        }
        if !transaction.replace_credential(account_id, read, &credential).await? {
            return Err(Error::refused("This credential was used twice at once. Try again."));
        }
        transaction.commit().await?;
        Ok(Identity { credential: Some(credential.id), as_of, ..identity })
    }

    async fn has_reached_notice_limit(
        &self,
        transaction: &mut Transaction<'_>,
        account_id: &str,
    ) -> Result<bool, Error> {
        let since = Timestamp::from_millis(self.system.now().millis() - HOUR_IN_MILLIS);
        Ok(transaction.read().count_credentials_added(account_id, since).await? >= NOTICES_AN_HOUR)
    }

    /// Checks the applicant's authorization again under the account's lock, and uses up any
    /// enrolment code.
    async fn begin_admission(
        &self,
        applicant: &Applicant,
        signup_request: SignupRequest<'_>,
    ) -> Result<(Transaction<'_>, AuthorizedSignup), Error> {
        let Applicant { account, method, authorization } = applicant;
        let presented = self.presented(authorization, signup_request).await?;
        let mut transaction = self.store.begin(&account.id).await?;
        let signup = self
            .authorize_signup(
                &mut transaction.read(),
                authorization,
                presented,
                &account.name,
                method,
            )
            .await?;
        if signup.name != account.name
            || signup.credential_set.as_ref().is_some_and(|set| set.account_id != account.id)
        {
            return Err(Error::of(ErrorCode::LoginRequired));
        }
        match authorization {
            Authorization::OpenSignup => self.limits.charge_signup(signup_request.call.peer)?,
            Authorization::Code(code) => transaction.use_code(TokenHash::of(code)).await?,
            Authorization::Session => {}
        }
        if let (Authorization::Code(_), Some(credential_set)) =
            (authorization, &signup.credential_set)
        {
            transaction.revoke(Cause::Recovery, Principal::privileged(credential_set)).await?;
        }
        Ok((transaction, signup))
    }

    /// Checks pairing and commits. The check comes last, because adding the credential can revoke
    /// the enrolled app that the request names.
    async fn commit_admission(
        &self,
        mut transaction: Transaction<'_>,
        account_id: &str,
        signup_request: SignupRequest<'_>,
    ) -> Result<(), Error> {
        if self.login_can_follow(&mut transaction.read(), account_id, signup_request).await? {
            return transaction.commit().await;
        }
        drop(transaction);
        self.refuse_unpaired(account_id).await
    }
}

/// Refuses if a credential has one of these ids, or ever had.
pub(crate) async fn ensure_ids_are_new(
    reader: &mut Reader<'_>,
    ids: &[String],
) -> Result<(), Error> {
    if ids.is_empty() {
        return Ok(());
    }
    // The checks run in this order, so that a credential which is revoked in between is still
    // found.
    if reader.any_credential_exists(ids).await? {
        Err(Reason::RegisteredAlready.into())
    } else if reader.any_credential_was_revoked(ids).await? {
        Err(Error::refused("This key was retired, and cannot be used here again. Make a new one."))
    } else {
        Ok(())
    }
}
