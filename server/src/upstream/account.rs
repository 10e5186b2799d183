//! Makes the account of one of the provider's people, and brings its email address, groups and
//! administrator role up to date.

use crosslogin_protocol::{ErrorCode, message::Account};
use serde::{Deserialize, Serialize};

use super::{METHOD, RelyingParty, profile::Profile};
use crate::{
    authority::{
        Cause, CredentialRecord, CredentialSet, Principal, Provenance, UPSTREAM_CREDENTIAL,
    },
    error::{Error, Reason},
    events::AuditEvent,
    store::{AccountRecord, Reader, Rights, Transaction},
    values::groups,
};

/// The data of an account's upstream credential. The data is stored, so a field is never renamed.
#[derive(Serialize, Deserialize)]
struct CredentialData {
    subject: String,
    /// Those of the account's groups that came from the provider. The operator gave the others.
    groups: Vec<String>,
}

impl RelyingParty {
    pub(super) async fn create(
        &self,
        transaction: &mut Transaction<'_>,
        subject: &str,
        profile: &Profile,
    ) -> Result<AccountRecord, Error> {
        let now = self.system.now();
        let id = self.system.rng.uuid();
        let groups = self.groups(&mut transaction.read(), &id, &[], profile).await?;
        let rights = Rights {
            groups,
            admin: profile.is_in_any(&self.client.upstream.admin_groups),
            ..Rights::default()
        };
        // A name that is taken belongs to somebody else, so this account gets a suffix. The plain name
        // is tried twice, because another account may take the email address during the first try.
        let name = profile.account_name(subject);
        for suffix in ["", "", &format!("-{id:.4}"), &format!("-{id:.8}")] {
            let email = free_email(&mut transaction.read(), &id, profile).await?;
            let account = Account { id: id.clone(), name: format!("{name}{suffix}") };
            match transaction.insert_account(&account, email.as_deref(), &rights, now).await {
                Err(error) if error.code() == ErrorCode::NameTaken => {}
                Err(error) => return Err(error),
                Ok(()) => break,
            }
        }
        let account = transaction.read().account(&id).await?.ok_or(Reason::AccountChanged)?;
        let credential =
            self.credential(&CredentialData { subject: subject.into(), groups: rights.groups })?;
        transaction.insert_credential(&id, &credential).await?;
        transaction.record(
            &account,
            AuditEvent::AccountMade { method: METHOD.into(), label: credential.label },
        );
        if account.admin {
            transaction.record(&account, AuditEvent::AdminAdded);
        }
        Ok(account)
    }

    /// Returns the account as it is afterwards. The name never follows the provider: applications that
    /// go by names would give the person who takes a freed name the former holder's data.
    pub(super) async fn update(
        &self,
        transaction: &mut Transaction<'_>,
        account: &AccountRecord,
        profile: &Profile,
    ) -> Result<AccountRecord, Error> {
        let id = &account.id;
        let admin_groups = &self.client.upstream.admin_groups;
        if !admin_groups.is_empty() && profile.is_in_any(admin_groups) != account.admin {
            transaction.lock_administrators().await?;
            transaction.set_admin(id, !account.admin).await?;
            transaction.record(
                account,
                if account.admin { AuditEvent::AdminRemoved } else { AuditEvent::AdminAdded },
            );
        }

        let credential_set = transaction.read().credential_set(id, self.system.now()).await?;
        let stored = credential_set.credentials.first().ok_or(Reason::AccountChanged)?;
        let data: CredentialData = serde_json::from_str(&stored.data)?;
        let mut own = account.groups.clone();
        own.retain(|group| !data.groups.contains(group));
        let mut given = self.groups(&mut transaction.read(), id, &own, profile).await?;
        given.retain(|group| !own.contains(group));
        let all = groups::changed(&own, &given, &[])?;
        if all != account.groups {
            transaction.set_groups(account, all).await?;
        }
        if given != data.groups {
            let new = self.credential(&CredentialData { groups: given, ..data })?;
            transaction.replace_credential(id, (&stored.id, &stored.data), &new).await?;
        }

        let email = free_email(&mut transaction.read(), id, profile).await?;
        // Some providers verify no email address, and the operator's word then stands.
        let keeps_given = email.is_none() && account.email_unconfirmed;
        if email != account.email && !keeps_given {
            // The revocation takes this lock for an administrator, and the lock order puts it before an
            // email address's lock.
            transaction.lock_administrators().await?;
            if let Some(email) = &email {
                transaction.lock_email(email).await?;
            }
            // Another account may have taken the email address during the wait for the locks.
            let email = free_email(&mut transaction.read(), id, profile).await?;
            transaction.set_email(account, email.as_deref()).await?;
            transaction.revoke(Cause::Email, Principal::privileged(&credential_set)).await?;
        }
        Ok(transaction.read().account(id).await?.ok_or(Reason::AccountDeleted)?)
    }

    /// Returns the provider's groups that the account can hold beside the operator's `own`.
    async fn groups(
        &self,
        reader: &mut Reader<'_>,
        account_id: &str,
        own: &[String],
        profile: &Profile,
    ) -> Result<Vec<String>, Error> {
        let stored = profile.storable_groups(own, &[]);
        if profile.groups.iter().flatten().all(|group| stored.binary_search(group).is_ok()) {
            return Ok(stored);
        }
        tracing::warn!(
            account = account_id,
            "some of the upstream provider's groups are left out: a group has at most 64 characters \
             and no comma, and an account's groups take at most {} bytes",
            groups::MOST_BYTES
        );
        let clients = reader.clients().await?;
        let upstream = &self.client.upstream;
        let of_clients =
            Vec::from_iter(clients.iter().flat_map(|client| client.settings.all_groups()));
        let important =
            upstream.allowed_groups.iter().chain(&upstream.admin_groups).chain(&of_clients);
        Ok(profile.storable_groups(own, &Vec::from_iter(important)))
    }

    fn credential(&self, data: &CredentialData) -> Result<CredentialRecord, Error> {
        Ok(CredentialRecord {
            id: self.credential_id(&data.subject),
            method: UPSTREAM_CREDENTIAL.into(),
            data: serde_json::to_string(data)?,
            label: self.client.upstream.issuer.clone(),
            synced: None,
            created_at: self.system.now(),
            used_at: None,
            provenance: Provenance::default(),
        })
    }
}

/// Returns those of an upstream account's groups that came from the provider.
pub(crate) fn provided_groups(credential_set: &CredentialSet) -> Result<Vec<String>, Error> {
    let stored = credential_set.credentials.first().ok_or(Reason::AccountChanged)?;
    Ok(serde_json::from_str::<CredentialData>(&stored.data)?.groups)
}

/// Returns the person's verified email address, unless another account has it. Applications that go
/// by email address would otherwise join the two accounts.
async fn free_email(
    reader: &mut Reader<'_>,
    account_id: &str,
    profile: &Profile,
) -> Result<Option<String>, Error> {
    let Some(email) = &profile.email else { return Ok(None) };
    match reader.account_by_email(email).await?.filter(|holder| holder.id != account_id) {
        None => Ok(Some(email.clone())),
        Some(holder) => {
            tracing::warn!(
                account = account_id,
                holder = holder.id,
                "the email address from the upstream provider is left out, because another account \
                 has it. Free it with `crosslogin accounts remove-address`"
            );
            Ok(None)
        }
    }
}
