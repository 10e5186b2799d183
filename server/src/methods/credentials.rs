//! How a method stores and finds credentials in the server's own accounts.

use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use super::{Route, Step};
use crate::{
    accounts::{Applicant, SignupRequest, Submission},
    authority::{CredentialRecord, Identity, Provenance},
    error::Error,
    values::names,
};

/// A stored credential, and the account to which it belongs.
pub struct Credential<T> {
    /// The identity that this credential authenticates.
    pub identity: Identity,
    /// The data that the method stored.
    pub data: T,
    stored: (String, String),
}

/// A credential to store.
#[non_exhaustive]
pub struct NewCredential<T> {
    /// The id by which the method finds the credential. The account page reveals it, so it must not
    /// be a secret.
    pub id: String,
    /// The data that the method needs to verify the credential, such as a public key or a hash.
    pub data: T,
    /// Whether the credential is backed up outside its device, if that is known.
    pub synced: Option<bool>,
    /// Whether the credential replaces the account's other credentials of this method, and ends
    /// their sessions.
    pub replaces: bool,
    /// Ids that no credential may have now, or have had in the past.
    pub(super) unused_ids: Vec<String>,
}

impl<T> NewCredential<T> {
    /// Describes a credential that replaces no other, and whose backup state is unknown.
    pub fn new(id: impl Into<String>, data: T) -> Self {
        Self { id: id.into(), data, synced: None, replaces: false, unused_ids: Vec::new() }
    }
}

impl Applicant {
    /// Returns the data of the credentials that this method has already stored for the account.
    pub async fn credentials<T: DeserializeOwned>(&self, step: &Step<'_>) -> Result<Vec<T>, Error> {
        let rows = step
            .methods
            .store
            .read()
            .credential_set(&self.account().id, step.now())
            .await?
            .credentials;
        let own = rows.iter().filter(|row| row.method == self.method);
        own.map(|row| Ok(serde_json::from_str(&row.data)?)).collect()
    }
}

impl Step<'_> {
    /// Returns who is signing up or adding a credential. That follows from the request's `name`,
    /// from the `code` of an enrolment link or invitation, or else from the request's session.
    ///
    /// Fails if the sender is not allowed to do so. A method with several steps should
    /// [remember](Self::remember) the result.
    pub async fn applicant(&self) -> Result<Applicant, Error> {
        self.methods.accounts.applicant(self.signup_request(), self.method.name(), None).await
    }

    /// Like [`applicant`](Self::applicant), but a request with no `name` or `code` signs up under
    /// the given name.
    pub async fn applicant_or_named(&self, name: &str) -> Result<Applicant, Error> {
        self.methods.accounts.applicant(self.signup_request(), self.method.name(), Some(name)).await
    }

    /// Stores the credential, and the account too if it is new.
    pub async fn enrol<T: Serialize>(
        &self,
        applicant: Applicant,
        credential: NewCredential<T>,
    ) -> Result<Identity, Error> {
        let accounts = &self.methods.accounts;
        let submission = self.submission(&credential)?;
        Ok(self.renewed(accounts.admit(applicant, self.signup_request(), submission).await?))
    }

    /// Finds a credential of this method, unless its account is disabled.
    pub async fn credential<T: DeserializeOwned>(
        &self,
        id: &str,
    ) -> Result<Option<Credential<T>>, Error> {
        let id = self.qualified(id);
        let Some((identity, data)) = self.methods.store.read().credential(&id, self.now()).await?
        else {
            return Ok(None);
        };
        Ok(Some(Credential { identity, data: serde_json::from_str(&data)?, stored: (id, data) }))
    }

    /// Returns the id of the account with this name, or with an equivalent spelling of it.
    pub async fn account_id(&self, name: &str) -> Result<Option<String>, Error> {
        let Ok(name) = names::normal(name) else { return Ok(None) };
        Ok(self.methods.store.read().account_by_name(&name).await?.map(|account| account.id))
    }

    /// Replaces the credential `old` with `new`, and returns the account holder's identity. Fails
    /// if there is something to write and the stored credential has changed since `old` was read.
    pub async fn update<T: Serialize>(
        &self,
        old: Credential<T>,
        new: NewCredential<T>,
    ) -> Result<Identity, Error> {
        let submission = self.submission(&new)?;
        let (id, data) = &old.stored;
        if (&submission.credential.id, &submission.credential.data) == (id, data) {
            return Ok(old.identity);
        }
        let accounts = &self.methods.accounts;
        let identity = self.dated(old.identity);
        Ok(self.renewed(accounts.change_credential(identity, (id, data), submission).await?))
    }

    pub(super) fn signup_request(&self) -> SignupRequest<'_> {
        let for_login = match self.route {
            Route::Register => !self.call.body["session_id"].is_null(),
            // Every request to the login path has a session id, even a sign-up that no login
            // follows.
            Route::Login(_) => self.call.body["log_in"] == Value::Bool(true),
            Route::Direct => false,
        };
        SignupRequest { call: self.call, for_login }
    }

    fn submission<T: Serialize>(&self, new: &NewCredential<T>) -> Result<Submission, Error> {
        let credential = CredentialRecord {
            id: self.qualified(&new.id),
            method: self.method.name().to_owned(),
            data: serde_json::to_string(&new.data)?,
            label: self.call.peer.device().description,
            synced: new.synced.map(i64::from),
            created_at: self.now(),
            used_at: None,
            provenance: Provenance::default(),
        };
        let unused_ids = new.unused_ids.iter().map(|id| self.qualified(id)).collect();
        Ok(Submission { credential, replaces: new.replaces, unused_ids })
    }

    fn qualified(&self, id: &str) -> String {
        format!("{}:{id}", self.method.name())
    }
}
