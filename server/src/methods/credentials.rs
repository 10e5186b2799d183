//! What a method keeps in the server's own accounts.

use serde::{Serialize, de::DeserializeOwned};

use super::Step;
use crate::{
    accounts::Applicant, audit::Event, authority::Identity, error::Error, names,
    store::CredentialRow,
};

/// A stored credential, and whose it is.
pub struct Credential<T> {
    /// Who holds it.
    pub identity: Identity,
    /// What the method stored.
    pub data: T,
    stored: (String, String),
}

/// A credential to store.
#[non_exhaustive]
pub struct NewCredential<T> {
    /// What the method will find it by. The account's page gives it out, so it is no secret.
    pub id: String,
    /// What the method needs to check it.
    pub data: T,
    /// Whether it is backed up beyond its device, where that is known.
    pub synced: Option<bool>,
    /// Whether it takes the place of the account's others of this method, and ends their sessions.
    pub replaces: bool,
}

impl<T> NewCredential<T> {
    /// One more credential, of which nothing else is known.
    pub fn new(id: impl Into<String>, data: T) -> Self {
        Self { id: id.into(), data, synced: None, replaces: false }
    }
}

impl Applicant {
    /// What this method has stored for the account already.
    pub async fn credentials<T: DeserializeOwned>(&self, step: &Step<'_>) -> Result<Vec<T>, Error> {
        let rows = step.methods.store.credentials_of(&self.account().id).await?;
        let own = rows.iter().filter(|row| row.method == self.method);
        own.map(|row| Ok(serde_json::from_str(&row.data)?)).collect()
    }
}

impl Step<'_> {
    /// Who is signing up, by the request's `name`, its `code`, or else its session. It refuses
    /// whoever may not. A method of several steps [remembers](Self::remember) the result.
    pub async fn applicant(&self) -> Result<Applicant, Error> {
        self.methods.accounts.applicant(self.call, self.method.name(), None).await
    }

    /// Like [`applicant`](Self::applicant), but a request without a name or code signs up as `name`.
    pub async fn applicant_or_named(&self, name: &str) -> Result<Applicant, Error> {
        self.methods.accounts.applicant(self.call, self.method.name(), Some(name)).await
    }

    /// Stores the credential, and the account too if it is new.
    pub async fn enrol<T: Serialize>(
        &self,
        applicant: Applicant,
        credential: NewCredential<T>,
    ) -> Result<Identity, Error> {
        self.methods
            .accounts
            .admit(applicant, self.call, self.row(&credential)?, credential.replaces)
            .await
    }

    /// Finds a credential of this method, unless its account is disabled.
    pub async fn credential<T: DeserializeOwned>(
        &self,
        id: &str,
    ) -> Result<Option<Credential<T>>, Error> {
        let id = self.qualified(id);
        let Some((account, email, data)) = self.methods.store.credential(&id).await? else {
            return Ok(None);
        };
        let identity = Identity { email, credential: Some(id.clone()), ..account.into() };
        Ok(Some(Credential { identity, data: serde_json::from_str(&data)?, stored: (id, data) }))
    }

    /// The id of the account with this name, however it is spelled.
    pub async fn account_id(&self, name: &str) -> Result<Option<String>, Error> {
        let Ok(name) = names::normal(name) else { return Ok(None) };
        Ok(self.methods.store.account_named(&names::key(&name)).await?.map(|account| account.id))
    }

    /// Changes a credential, unless it has changed since it was found. Gives who holds it.
    pub async fn update<T: Serialize>(
        &self,
        old: Credential<T>,
        new: NewCredential<T>,
    ) -> Result<Identity, Error> {
        let (row, (id, data)) = (self.row(&new)?, &old.stored);
        let same = (&row.id, &row.data) == (id, data);
        let account_id = &old.identity.account.id;
        let reset = new
            .replaces
            .then(|| Event::new("credential_reset", account_id, &row.method, self.now()));
        if !same && !self.methods.store.swap_credential((id, data), &row, reset.as_ref()).await? {
            return Err(Error::refused("This credential was used twice at once. Try again."));
        }
        Ok(Identity { credential: Some(row.id), ..old.identity })
    }

    fn row<T: Serialize>(&self, credential: &NewCredential<T>) -> Result<CredentialRow, Error> {
        Ok(CredentialRow {
            id: self.qualified(&credential.id),
            method: self.method.name().to_owned(),
            data: serde_json::to_string(&credential.data)?,
            label: self.call.peer.device().description,
            synced: credential.synced.map(i64::from),
            created_at: self.now().millis(),
            used_at: None,
        })
    }

    fn qualified(&self, id: &str) -> String {
        format!("{}:{id}", self.method.name())
    }
}
