//! Who may add a credential, and to which account.

use crosslogin_protocol::{ErrorCode, TokenHash, message::Account};
use serde::{Deserialize, Serialize};

use super::{Accounts, confirmation::adding};
use crate::{
    authority::{Acr, Action, CredentialSet, Principal, SessionRecord},
    error::{Error, Reason},
    http::{Call, fields},
    sessions::pairing::Pairing,
    settings::Signup,
    store::{AccountRecord, Reader, Rights},
    values::names,
};

/// The joint credential's method name. A build without that feature needs it too, to refuse
/// recovery of such an account by email alone.
pub(crate) const JOINT: &str = "joint";
/// The one kind of credential that "This is my computer" can add.
pub(crate) const PASSKEY: &str = "passkey";

/// Someone who may add a credential to an account, which may be a new one.
#[derive(Serialize, Deserialize)]
pub struct Applicant {
    pub(super) account: Account,
    pub(crate) method: String,
    #[serde(rename = "basis", alias = "authority")]
    pub(super) authorization: Authorization,
}

/// What allows an applicant to add a credential.
#[derive(Serialize, Deserialize)]
pub(super) enum Authorization {
    OpenSignup,
    Code(String),
    Session,
}

/// The HTTP request for one step of a sign-up.
#[derive(Clone, Copy)]
pub(crate) struct SignupRequest<'a> {
    pub(crate) call: Call<'a>,
    /// Whether the new credential is to authenticate a login from another device at once.
    pub(crate) for_login: bool,
}

#[derive(Deserialize)]
struct Request {
    name: Option<String>,
    code: Option<String>,
}

/// The result of checking an [`Authorization`] against the database's current state.
pub(super) struct AuthorizedSignup {
    /// `None` for a new account.
    pub(super) credential_set: Option<CredentialSet>,
    pub(super) name: String,
    pub(super) email: Option<String>,
    pub(super) session: Option<SessionRecord>,
    /// Set if the phone has confirmed that the session adds this credential.
    pub(super) confirmation: Option<Acr>,
    /// The rights that an invitation gives a new account.
    pub(super) invited: Rights,
}

impl Applicant {
    /// Returns the account that the credential will belong to.
    pub fn account(&self) -> &Account {
        &self.account
    }
}

impl Accounts {
    pub(crate) async fn applicant(
        &self,
        signup_request: SignupRequest<'_>,
        method: &str,
        fallback: Option<&str>,
    ) -> Result<Applicant, Error> {
        let (authorization, name) = match fields(signup_request.call.body)? {
            Request { code: Some(code), .. } => (Authorization::Code(code), String::new()),
            Request { name: Some(name), .. } => (Authorization::OpenSignup, name),
            Request { .. } => match fallback {
                Some(name) => (Authorization::OpenSignup, name.to_owned()),
                None => (Authorization::Session, String::new()),
            },
        };
        let presented = self.presented(&authorization, signup_request).await?;
        let reader = &mut self.store.read();
        let AuthorizedSignup { credential_set, name, .. } =
            self.authorize_signup(reader, &authorization, presented, &name, method).await?;
        // This early check spares the person from creating a useless credential. The insert checks
        // again.
        if credential_set.is_none() && reader.account_like(&name).await?.is_some() {
            return Err(Error::of(ErrorCode::NameTaken));
        }
        let fresh = || self.system.rng.uuid();
        let account = Account { id: credential_set.map_or_else(fresh, |set| set.account_id), name };
        if !self.login_can_follow(reader, &account.id, signup_request).await? {
            return self.refuse_unpaired(&account.id).await;
        }
        Ok(Applicant { account, method: method.to_owned(), authorization })
    }

    /// Returns `false` if a cross-device login is to follow and lacks the required pairing. The
    /// sign-up must then store nothing.
    pub(super) async fn login_can_follow(
        &self,
        reader: &mut Reader<'_>,
        account_id: &str,
        signup_request: SignupRequest<'_>,
    ) -> Result<bool, Error> {
        if !signup_request.for_login {
            return Ok(true);
        }
        let pairing =
            self.enrolments.check(reader, account_id, &fields(signup_request.call.body)?).await?;
        Ok(!matches!(pairing, Pairing::Missing))
    }

    pub(super) async fn refuse_unpaired<T>(&self, account_id: &str) -> Result<T, Error> {
        match self.store.read().account(account_id).await? {
            Some(_) => self.enrolments.refuse(account_id).await,
            None => Err(Error::of(ErrorCode::PairingRequired)),
        }
    }

    /// Returns the token hash of the request's session, if a session authorizes the sign-up.
    pub(super) async fn presented(
        &self,
        authorization: &Authorization,
        signup_request: SignupRequest<'_>,
    ) -> Result<Option<TokenHash>, Error> {
        let Authorization::Session = authorization else { return Ok(None) };
        Ok(self
            .sessions
            .current(signup_request.call.headers)
            .await?
            .map(|session| session.token_hash))
    }

    pub(super) async fn authorize_signup(
        &self,
        reader: &mut Reader<'_>,
        authorization: &Authorization,
        presented: Option<TokenHash>,
        name: &str,
        method: &str,
    ) -> Result<AuthorizedSignup, Error> {
        let new = |name, email, invited| {
            Ok(AuthorizedSignup {
                credential_set: None,
                name,
                email,
                session: None,
                confirmation: None,
                invited,
            })
        };
        match authorization {
            Authorization::OpenSignup => new(self.open_signup(name)?, None, Rights::default()),
            Authorization::Code(code) => {
                let code = reader.code(TokenHash::of(code), self.system.now()).await?;
                let Some(id) = &code.account_id else {
                    return new(names::visible(code.name)?, code.email, code.rights);
                };
                let (record, credential_set) = self.existing(reader, id).await?;
                if needs_joint(&credential_set) && method != JOINT && code.email.is_some() {
                    return Err(Reason::NeedsPassword.into());
                }
                Ok(AuthorizedSignup {
                    credential_set: Some(credential_set),
                    name: record.name,
                    email: record.email,
                    session: None,
                    confirmation: None,
                    invited: Rights::default(),
                })
            }
            Authorization::Session => {
                let nobody = || Error::invalid("A sign-up needs a name, a code or a session.");
                let session = reader.session(presented.ok_or_else(nobody)?).await?;
                let session = session.ok_or(Error::of(ErrorCode::NoSession))?;
                let (record, credential_set) = self.existing(reader, &session.account().id).await?;
                let confirmation =
                    self.sessions.confirmed(reader, &session, adding(method)?).await?;
                let principal =
                    Principal::of(&session, &credential_set).with_confirmation(confirmation);
                if method != PASSKEY || !principal.may_enrol() {
                    principal.may(Action::AddCredential)?;
                }
                // The limit is checked before the device creates a passkey that could not be
                // stored.
                if method == PASSKEY {
                    credential_set.check_capacity(&principal.provenance(&[]))?;
                }
                Ok(AuthorizedSignup {
                    credential_set: Some(credential_set),
                    name: record.name,
                    email: record.email,
                    session: Some(session),
                    confirmation,
                    invited: Rights::default(),
                })
            }
        }
    }

    fn open_signup(&self, name: &str) -> Result<String, Error> {
        if self.settings.signup != Signup::Open {
            return Err(Error::of(ErrorCode::SignupClosed));
        }
        let name = names::chosen(name)?;
        // Otherwise `name_taken` would reveal which email addresses have accounts, and anybody
        // could take another person's email address as a name.
        if self.settings.sends_mail && names::visual_key(&name).contains('@') {
            return Err(Reason::NameHasAtSign.into());
        }
        Ok(name)
    }

    async fn existing(
        &self,
        reader: &mut Reader<'_>,
        id: &str,
    ) -> Result<(AccountRecord, CredentialSet), Error> {
        let record = reader.account(id).await?.filter(|account| account.disabled_at.is_none());
        let record = record.ok_or(Reason::AccountElsewhere)?;
        if record.upstream.is_some() {
            return Err(Reason::UpstreamAccount.into());
        }
        Ok((record, reader.credential_set(id, self.system.now()).await?))
    }
}

/// Returns whether the account has a joint credential. A provisional one does not count, because an
/// intruder could add it to block recovery by email.
pub(crate) fn needs_joint(credential_set: &CredentialSet) -> bool {
    credential_set.credentials.iter().any(|credential| {
        credential.method == JOINT && credential_set.provisional_until(credential).is_none()
    })
}
