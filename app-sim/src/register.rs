//! Signing up.

use crosslogin_protocol::{Origin, exchange::Failure, message::Account};
use serde::Deserialize;
use serde_json::json;

use crate::{
    Error, Phone,
    authenticator::{self, Challenge},
};

#[derive(Deserialize)]
struct Registered {
    account: Account,
}

impl Phone {
    /// Makes an account at `origin`, with a new passkey in the vault.
    pub async fn register(&self, origin: &Origin, name: &str) -> Result<Account, Error> {
        // A damaged vault should stop this before the service is asked anything.
        self.vault.passkeys()?;
        let site = self.site(origin)?;
        let well_known = site.discover(|| ()).await?;
        let path = well_known.and_then(|it| it.register).ok_or(Error::NoSignup)?;

        let start = json!({"step": "start", "name": name});
        let Challenge { state, options } =
            site.patiently(|| site.ask(&path, &start), || ()).await?;
        let (credential, passkey) = authenticator::create(origin, options).await?;
        // Saved first: an account whose only key was never stored could not be entered again.
        self.vault.add(passkey.clone())?;

        let finish = json!({"step": "finish", "state": state, "credential": credential});
        let mut repeated = false;
        let outcome = site.patiently(|| site.ask(&path, &finish), || repeated = true);
        match outcome.await {
            Ok(Registered { account }) => Ok(account),
            Err(refusal @ Failure::Refused(_)) if !repeated => {
                self.vault.remove(&passkey)?;
                Err(refusal.into())
            }
            Err(_) => Err(Error::Unconfirmed),
        }
    }
}
