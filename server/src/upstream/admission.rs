//! Decides whether a person whom the provider has authenticated gets in, and finds their account.

use crosslogin_protocol::{TokenHash, message::Account};

use super::{RelyingParty, attempt::Attempt, id_token::Verified, profile::Profile};
use crate::{
    authority::{Identity, UPSTREAM_CREDENTIAL},
    error::{Error, Reason},
    store::{AccountRecord, Transaction},
};

const MOST_LOGGED_GROUPS: usize = 20;

impl RelyingParty {
    /// `as_of` is the number of the latest revocation from before the code was exchanged.
    pub(super) async fn admit(
        &self,
        attempt: &Attempt,
        token: &Verified,
        profile: Profile,
        as_of: i64,
    ) -> Result<Identity, Error> {
        let is_allowed = self.is_allowed(&token.subject, &profile);
        let credential_id = self.credential_id(&token.subject);
        let (mut transaction, account) = self.begin(&credential_id).await?;
        let (account, has_lost_rights) = match account {
            Some(before) => {
                let identity = identity_of(&before, &credential_id, as_of);
                transaction.read().check_not_revoked(&identity).await?;
                let after = self.update(&mut transaction, &before, &profile).await?;
                let has_lost_rights = (before.admin && !after.admin)
                    || before.groups.iter().any(|group| !after.groups.contains(group));
                (after, has_lost_rights)
            }
            None if is_allowed => {
                (self.create(&mut transaction, &token.subject, &profile).await?, false)
            }
            None => return self.refuse(transaction, &credential_id).await,
        };
        if !is_allowed {
            self.end_access(&mut transaction, &account.id).await?;
            return self.refuse(transaction, &credential_id).await;
        }
        let session = match token.claims["sid"].as_str().map(|sid| self.sid_hash(sid)) {
            Some(id) => {
                transaction.note_upstream_session(id, &account.id, self.system.now()).await?;
                id.to_string()
            }
            None => session_without_sid(&credential_id),
        };
        transaction.check_upstream_login(&[&credential_id, &session], attempt.as_of).await?;
        if has_lost_rights {
            // The person may hold an authorization code from before, which would bring the rights back.
            self.void_logins(&mut transaction, &credential_id).await?;
        }
        // This transaction's own revocations must not void this login.
        let as_of = transaction.read().revision().await?;
        transaction.commit().await?;
        let identity = identity_of(&account, &credential_id, as_of);
        let Profile { display_name, given_name, family_name, .. } = profile;
        Ok(Identity { display_name, given_name, family_name, ..identity })
    }

    /// Refuses this login, and every other login for which the person holds an authorization code.
    async fn refuse(
        &self,
        mut transaction: Transaction<'_>,
        credential_id: &str,
    ) -> Result<Identity, Error> {
        self.void_logins(&mut transaction, credential_id).await?;
        transaction.commit().await?;
        Err(Reason::UpstreamNotAllowed.into())
    }

    /// Logs why a person is not allowed in.
    fn is_allowed(&self, subject: &str, profile: &Profile) -> bool {
        let allowed = &self.client.upstream.allowed_groups;
        if allowed.is_empty() || profile.is_in_any(allowed) {
            return true;
        }
        let cause = match &profile.groups {
            Some(groups) => {
                let first = &groups[..groups.len().min(MOST_LOGGED_GROUPS)];
                format!("none of their {} groups is allowed: {first:?}", groups.len())
            }
            None => "the provider sent no groups claim; check its name, and the scopes".into(),
        };
        tracing::warn!(?subject, %cause, "a person of the upstream provider was refused");
        false
    }

    /// An issuer has no space, so no two pairs of issuer and subject give the same text.
    pub(super) fn credential_id(&self, subject: &str) -> String {
        let pair = format!("{} {subject}", self.client.upstream.issuer);
        format!("{UPSTREAM_CREDENTIAL}:{}", TokenHash::of(&pair))
    }

    pub(super) fn sid_hash(&self, sid: &str) -> TokenHash {
        TokenHash::of(&format!("{} {sid}", self.client.upstream.issuer))
    }

    /// Locks the credential's account. If there is none, locks the credential's id, so that two first
    /// logins at once make one account.
    async fn begin(
        &self,
        credential_id: &str,
    ) -> Result<(Transaction<'_>, Option<AccountRecord>), Error> {
        loop {
            let holder = self.store.read().holder_of(credential_id).await?;
            let mut transaction =
                self.store.begin(holder.as_deref().unwrap_or(credential_id)).await?;
            if transaction.read().holder_of(credential_id).await? == holder {
                let Some(id) = holder else { return Ok((transaction, None)) };
                let account =
                    transaction.read().account(&id).await?.ok_or(Reason::AccountDeleted)?;
                return Ok((transaction, Some(account)));
            }
        }
    }
}

/// Stands for the provider's session if an ID token has no `sid`. Any logout of the person may be for that session.
pub(super) fn session_without_sid(credential_id: &str) -> String {
    format!("{credential_id} without a sid")
}

fn identity_of(account: &AccountRecord, credential_id: &str, as_of: i64) -> Identity {
    Identity {
        email: account.email.clone(),
        credential: Some(credential_id.into()),
        as_of: Some(as_of),
        ..Account { id: account.id.clone(), name: account.name.clone() }.into()
    }
}
