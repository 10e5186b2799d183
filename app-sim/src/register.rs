//! Signing up, or joining an account through a link.

use crosslogin_protocol::{
    ErrorCode, Link, Origin,
    exchange::Failure,
    message::{Account, Authenticated},
};
use crosslogin_sim_kit::Site;
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Value, json};

use crate::{
    Error, Person, Phone, approval,
    authenticator::{self, Challenge},
};

/// What gets a phone into an account.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Entry<'a> {
    /// A new account with this name.
    Name(&'a str),
    /// The code of an invitation or of a mailed link.
    Code(&'a str),
}

#[derive(Deserialize)]
struct Registered {
    account: Account,
}

impl Phone {
    /// Makes a passkey at `origin`, and keeps it in the vault.
    pub async fn register(&self, origin: &Origin, entry: Entry<'_>) -> Result<Account, Error> {
        let registered = self.enrol(&self.site(origin)?, origin, entry, None).await;
        registered.map(|Registered { account }| account)
    }

    /// Answers a link by signing up, so that the browser ends logged in to the new account.
    pub async fn sign_up(
        &self,
        link: &Link,
        name: &str,
        person: &mut impl Person,
    ) -> Result<Account, Error> {
        person.confirm(link, &[name]).await.ok_or(Error::Declined)?;
        let site = self.site(&link.origin)?;
        let authenticated: Authenticated =
            self.enrol(&site, &link.origin, Entry::Name(name), Some(link)).await?;
        approval::run(&site, self.clock.as_ref(), link, authenticated, person).await
    }

    async fn enrol<Reply: DeserializeOwned>(
        &self,
        site: &Site,
        origin: &Origin,
        entry: Entry<'_>,
        link: Option<&Link>,
    ) -> Result<Reply, Error> {
        // A damaged vault should stop this before the service is asked anything.
        self.vault.passkeys()?;
        let well_known = site.discover(|| ()).await?.ok_or(Error::NoSignup)?;
        link.map(|link| well_known.admits_link(link)).transpose()?;
        let path = well_known.register.ok_or(Error::NoSignup)?;

        let start: Value = match entry {
            Entry::Name(name) => json!({"step": "start", "name": name}),
            Entry::Code(code) => json!({"step": "start", "code": code}),
        };
        let Challenge { state, options } =
            site.patiently(|| site.ask(&path, &start), || ()).await?;
        let (credential, passkey) = authenticator::create(origin, options).await?;
        // Saved first: an account whose only key was never stored could not be entered again.
        self.vault.add(passkey.clone())?;

        let mut finish = json!({"step": "finish", "state": state, "credential": credential});
        if let Some(link) = link {
            finish["session_id"] = json!(link.session_id);
        }
        let mut repeated = false;
        match site.patiently(|| site.ask(&path, &finish), || repeated = true).await {
            Ok(reply) => Ok(reply),
            Err(Failure::Refused(refusal)) if !repeated => {
                // Any other refusal is of the login, and comes after the account was made.
                use ErrorCode::*;
                if matches!(
                    refusal.error,
                    InvalidRequest | AuthenticationFailed | SignupClosed | NameTaken | CodeExpired
                ) {
                    self.vault.remove(&passkey)?;
                }
                Err(Failure::Refused(refusal).into())
            }
            Err(_) => Err(Error::Unconfirmed),
        }
    }
}
