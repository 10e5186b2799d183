//! Who may add a credential, and to which account.

use crosslogin_protocol::{ErrorCode, TokenHash, message::Account};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{
    Core, Error, Identity, Signup, Step,
    audit::Event,
    mail::Letter,
    methods::{JOINT, passkey},
    names,
    sessions::Current,
    store::{Admission, CredentialRow, Permit},
};

/// Someone who may add a credential to an account, which may be a new one.
#[derive(Serialize, Deserialize)]
pub struct Applicant {
    account: Account,
    method: String,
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

    /// What this method has stored for the account already.
    pub async fn credentials<T: DeserializeOwned>(&self, step: &Step<'_>) -> Result<Vec<T>, Error> {
        let rows = step.core.store.credentials_of(&self.account.id).await?;
        let own = rows.iter().filter(|row| row.method == self.method);
        own.map(|row| Ok(serde_json::from_str(&row.data)?)).collect()
    }

    pub(crate) async fn of(
        step: &Step<'_>,
        method: &str,
        fallback: Option<&str>,
    ) -> Result<Self, Error> {
        let (authority, name) = match step.fields()? {
            Request { code: Some(code), .. } => (Authority::Code(code), String::new()),
            Request { name: Some(name), .. } => (Authority::OpenSignup, name),
            Request { .. } => match fallback {
                Some(name) => (Authority::OpenSignup, name.to_owned()),
                None => (Authority::Session, String::new()),
            },
        };
        let Right { account_id, name, .. } = authority.check(step, &name, method).await?;
        // Only to spare the person a credential that cannot be used: the insert decides.
        if account_id.is_none() && step.account_id(&name).await?.is_some() {
            return Err(Error::of(ErrorCode::NameTaken));
        }
        let id = account_id.unwrap_or_else(|| {
            uuid::Builder::from_random_bytes(step.core.rng.bytes()).into_uuid().to_string()
        });
        Ok(Self { account: Account { id, name }, method: method.to_owned(), authority })
    }

    /// For a device that has joined without adding a credential.
    #[cfg(feature = "joint-credential")]
    pub(crate) async fn spend_code(self, step: &Step<'_>) -> Result<(), Error> {
        let right = self.authority.check(step, &self.account.name, &self.method).await?;
        step.core.store.use_up(&right.permit).await
    }

    pub(crate) async fn admit(
        self,
        step: &Step<'_>,
        credential: CredentialRow,
        replaces: bool,
    ) -> Result<Identity, Error> {
        let (core, account) = (step.core, &self.account);
        // Again, since minutes may have passed, and so that no sealed state is authority by itself.
        let right = self.authority.check(step, &account.name, &self.method).await?;
        if right.name != account.name
            || right.account_id.as_ref().is_some_and(|id| *id != account.id)
        {
            return Err(Error::of(ErrorCode::LoginRequired));
        }
        let is_new = right.account_id.is_none();
        if matches!(self.authority, Authority::OpenSignup) {
            core.limits.charge_signup(step.peer)?;
        }

        let (method, browser) = (self.method.clone(), credential.label.clone());
        let kind = if is_new { "account_made" } else { "credential_added" };
        let event = Event::new(kind, &account.id, &format!("{method}, {browser}"), step.now());
        let announcement = match &right.email {
            Some(address) if !is_new && core.mailer.is_some() => {
                Some(Letter::NewCredential { method, browser }.queued(core, address)?)
            }
            _ => None,
        };
        let (id, email, permit) = (credential.id.clone(), right.email.as_deref(), right.permit);
        let admission =
            Admission { account, is_new, email, permit, credential, replaces, announcement, event };
        core.store.admit(admission).await?;
        Ok(Identity { email: right.email, credential: Some(id), ..self.account.into() })
    }
}

impl Authority {
    async fn check(&self, step: &Step<'_>, name: &str, method: &str) -> Result<Right, Error> {
        let core = step.core;
        match self {
            Self::OpenSignup => open_signup(core, name),
            Self::Code(code) => {
                let (hash, expired) = (TokenHash::of(code), Error::of(ErrorCode::CodeExpired));
                let code = core.store.code(hash, step.now()).await?.ok_or(expired)?;
                let permit = Permit::Code(hash);
                match &code.account_id {
                    Some(id)
                        if code.email.is_some()
                            && method != JOINT
                            && is_joint(core, id).await? =>
                    {
                        Err(Error::refused(
                            "This account needs its password too, so a mailed link adds no other way in.",
                        ))
                    }
                    Some(id) => existing(core, id, permit).await,
                    None => {
                        Ok(Right { account_id: None, name: code.name, email: code.email, permit })
                    }
                }
            }
            Self::Session => {
                let nobody = || Error::invalid("A sign-up needs a name, a code or a session.");
                let session = Current::of(core, step.headers()).await?.ok_or_else(nobody)?;
                let permit = match session.require_recent_direct_login(step.now()) {
                    Ok(()) => Permit::Nothing,
                    Err(_) if method == passkey::NAME && session.may_enrol(step.now()) => {
                        Permit::EnrolmentWindow(session.token_hash)
                    }
                    Err(refusal) => return Err(refusal),
                };
                existing(core, &session.account().id, permit).await
            }
        }
    }
}

fn open_signup(core: &Core, name: &str) -> Result<Right, Error> {
    if core.settings.signup != Signup::Open {
        return Err(Error::of(ErrorCode::SignupClosed));
    }
    // Or `name_taken` would tell who has an account, and a stranger could sit on an address.
    if core.mailer.is_some() && name.contains('@') {
        return Err(Error::invalid("A name cannot have an @. To use an address, sign up by mail."));
    }
    Ok(Right { account_id: None, name: names::chosen(name)?, email: None, permit: Permit::Nothing })
}

async fn existing(core: &Core, id: &str, permit: Permit) -> Result<Right, Error> {
    let record = core.store.account(id).await?.filter(|it| it.disabled_at.is_none());
    let record =
        record.ok_or_else(|| Error::refused("This account is disabled, or is not kept here."))?;
    Ok(Right { account_id: Some(record.id), name: record.name, email: record.email, permit })
}

async fn is_joint(core: &Core, account_id: &str) -> Result<bool, Error> {
    Ok(core.store.credentials_of(account_id).await?.iter().any(|it| it.method == JOINT))
}
