//! Who may add a credential, and to which account.

use crosslogin_protocol::{ErrorCode, TokenHash, message::Account};
use serde::{Deserialize, Serialize};

use super::Accounts;
use crate::{
    audit::Event,
    authority::Identity,
    error::Error,
    http::{Call, fields},
    mail::Letter,
    names,
    settings::Signup,
    store::{Admission, CredentialRow, Permit},
};

/// Known even to a build without it, which must not let a mailbox alone into such an account.
pub(crate) const JOINT: &str = "joint";
/// The one kind of credential that "This is my computer" can add.
pub(crate) const PASSKEY: &str = "passkey";

/// Someone who may add a credential to an account, which may be a new one.
#[derive(Serialize, Deserialize)]
pub struct Applicant {
    account: Account,
    pub(crate) method: String,
    authority: Authority,
}

#[derive(Serialize, Deserialize)]
enum Authority {
    OpenSignup,
    Code(String),
    Session,
}

#[derive(Deserialize)]
struct Request {
    name: Option<String>,
    code: Option<String>,
}

/// What an [`Authority`] comes to at one moment.
struct Right {
    /// `None` for a new account.
    account_id: Option<String>,
    name: String,
    email: Option<String>,
    permit: Permit,
}

impl Applicant {
    /// The account that the credential will be for.
    pub fn account(&self) -> &Account {
        &self.account
    }
}

impl Accounts {
    pub(crate) async fn applicant(
        &self,
        call: Call<'_>,
        method: &str,
        fallback: Option<&str>,
    ) -> Result<Applicant, Error> {
        let (authority, name) = match fields(call.body)? {
            Request { code: Some(code), .. } => (Authority::Code(code), String::new()),
            Request { name: Some(name), .. } => (Authority::OpenSignup, name),
            Request { .. } => match fallback {
                Some(name) => (Authority::OpenSignup, name.to_owned()),
                None => (Authority::Session, String::new()),
            },
        };
        let Right { account_id, name, .. } = self.check(&authority, call, &name, method).await?;
        // Only to spare the person a credential that cannot be used: the insert decides.
        if account_id.is_none() && self.store.account_named(&names::key(&name)).await?.is_some() {
            return Err(Error::of(ErrorCode::NameTaken));
        }
        let id = account_id.unwrap_or_else(|| {
            uuid::Builder::from_random_bytes(self.system.rng.bytes()).into_uuid().to_string()
        });
        Ok(Applicant { account: Account { id, name }, method: method.to_owned(), authority })
    }

    /// For a device that has joined without adding a credential.
    #[cfg(feature = "joint-credential")]
    pub(crate) async fn spend_code(
        &self,
        applicant: Applicant,
        call: Call<'_>,
    ) -> Result<(), Error> {
        let right = self
            .check(&applicant.authority, call, &applicant.account.name, &applicant.method)
            .await?;
        self.store.use_up(&right.permit).await
    }

    pub(crate) async fn admit(
        &self,
        applicant: Applicant,
        call: Call<'_>,
        credential: CredentialRow,
        replaces: bool,
    ) -> Result<Identity, Error> {
        let account = &applicant.account;
        // Again, since minutes may have passed, and so that no sealed state is authority by itself.
        let right =
            self.check(&applicant.authority, call, &account.name, &applicant.method).await?;
        if right.name != account.name
            || right.account_id.as_ref().is_some_and(|id| *id != account.id)
        {
            return Err(Error::of(ErrorCode::LoginRequired));
        }
        let is_new = right.account_id.is_none();
        if matches!(applicant.authority, Authority::OpenSignup) {
            self.limits.charge_signup(call.peer)?;
        }

        let (method, browser) = (applicant.method.clone(), credential.label.clone());
        let kind = if is_new { "account_made" } else { "credential_added" };
        let event =
            Event::new(kind, &account.id, &format!("{method}, {browser}"), self.system.now());
        let announcement = match &right.email {
            Some(address) if !is_new && self.settings.sends_mail => {
                Some(Letter::NewCredential { method, browser }.queued(&self.system, address)?)
            }
            _ => None,
        };
        let (id, email, permit) = (credential.id.clone(), right.email.as_deref(), right.permit);
        let admission =
            Admission { account, is_new, email, permit, credential, replaces, announcement, event };
        self.store.admit(admission).await?;
        Ok(Identity { email: right.email, credential: Some(id), ..applicant.account.into() })
    }

    async fn check(
        &self,
        authority: &Authority,
        call: Call<'_>,
        name: &str,
        method: &str,
    ) -> Result<Right, Error> {
        match authority {
            Authority::OpenSignup => self.open_signup(name),
            Authority::Code(code) => {
                let (hash, expired) = (TokenHash::of(code), Error::of(ErrorCode::CodeExpired));
                let code = self.store.code(hash, self.system.now()).await?.ok_or(expired)?;
                let permit = Permit::Code(hash);
                match &code.account_id {
                    Some(id)
                        if code.email.is_some() && method != JOINT && self.is_joint(id).await? =>
                    {
                        Err(Error::refused(
                            "This account needs its password too, so a mailed link adds no other way in.",
                        ))
                    }
                    Some(id) => self.existing(id, permit).await,
                    None => {
                        Ok(Right { account_id: None, name: code.name, email: code.email, permit })
                    }
                }
            }
            Authority::Session => {
                let nobody = || Error::invalid("A sign-up needs a name, a code or a session.");
                let session = self.sessions.current(call.headers).await?.ok_or_else(nobody)?;
                let permit = match session.require_recent_direct_login(self.system.now()) {
                    Ok(()) => Permit::Nothing,
                    Err(_) if method == PASSKEY && session.may_enrol(self.system.now()) => {
                        Permit::EnrolmentWindow(session.token_hash)
                    }
                    Err(refusal) => return Err(refusal),
                };
                self.existing(&session.account().id, permit).await
            }
        }
    }

    fn open_signup(&self, name: &str) -> Result<Right, Error> {
        if self.settings.signup != Signup::Open {
            return Err(Error::of(ErrorCode::SignupClosed));
        }
        // Or `name_taken` would tell who has an account, and a stranger could sit on an address.
        if self.settings.sends_mail && name.contains('@') {
            return Err(Error::invalid(
                "A name cannot have an @. To use an address, sign up by mail.",
            ));
        }
        Ok(Right {
            account_id: None,
            name: names::chosen(name)?,
            email: None,
            permit: Permit::Nothing,
        })
    }

    async fn existing(&self, id: &str, permit: Permit) -> Result<Right, Error> {
        let record = self.store.account(id).await?.filter(|it| it.disabled_at.is_none());
        let record = record
            .ok_or_else(|| Error::refused("This account is disabled, or is not kept here."))?;
        Ok(Right { account_id: Some(record.id), name: record.name, email: record.email, permit })
    }

    async fn is_joint(&self, account_id: &str) -> Result<bool, Error> {
        Ok(self.store.credentials_of(account_id).await?.iter().any(|it| it.method == JOINT))
    }
}
