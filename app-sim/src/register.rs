//! Signing up, or joining an account through an invitation or an enrolment link.

use crosslogin_protocol::{
    ClaimToken, ErrorCode, Link, Origin, SameOriginPath, SessionId, exchange::Failure,
    message::Account,
};
use serde_json::{Value, json};

use crate::{
    Error, Method, Person, Phone, approval,
    methods::{
        Exchange, read,
        webidentity::{Endpoint, IdentityClient},
    },
    vault::{Entry, Secret},
};

/// A registration request: a name for a new account, or an invitation or enrolment link. It is
/// unrelated to OAuth clients, which the manual calls applications.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Application<'a> {
    name: Option<&'a str>,
    code: Option<&'a str>,
    seed: Option<&'a str>,
    password: Option<&'a str>,
}

impl<'a> Application<'a> {
    /// Registers a new account with this name.
    pub fn named(name: &'a str) -> Self {
        Self { name: Some(name), ..Self::default() }
    }

    /// Registers through an invitation or an enrolment link. Returns `None` if the link's fragment
    /// has no `code`.
    pub fn through(link: &'a str) -> Option<Self> {
        let fields = link.split_once('#')?.1.split('&');
        let field = |key| fields.clone().find_map(|pair| pair.strip_prefix(key));
        Some(Self { code: Some(field("code=")?), seed: field("seed="), ..Self::default() })
    }

    /// Sets the password, which a joint credential requires. For the method `password`, the app
    /// otherwise generates one.
    #[must_use]
    pub fn with_password(self, password: Option<&'a str>) -> Self {
        Self { password, ..self }
    }
}

impl Phone {
    /// Makes a credential at `origin`, and keeps it in the vault.
    pub async fn register(
        &self,
        origin: &Origin,
        application: Application<'_>,
    ) -> Result<Account, Error> {
        read(self.create_credential(origin, application, None).await?["account"].take())
    }

    /// Answers a login link by signing up, so that the browser is logged in to the new account.
    pub async fn sign_up(
        &self,
        link: &Link,
        application: Application<'_>,
        person: &mut impl Person,
    ) -> Result<Account, Error> {
        let checked_link = self.check_link(link)?;
        let site_name = link.name.as_ref().map(|name| name.as_str());
        let name = application.name.unwrap_or_default();
        person.confirm(&link.origin, site_name, &[name]).await.ok_or(Error::Declined)?;
        let login = json!({"session_id": link.session_id, "app_proof": checked_link.app_proof});
        let authenticated =
            read(self.create_credential(&link.origin, application, Some((link, login))).await?)?;
        approval::run(&self.site(&link.origin)?, self, link, authenticated, person).await
    }

    /// Has the service mail an enrolment link to this email address, for [`Application::through`].
    pub async fn ask_for_link(&self, origin: &Origin, address: &str) -> Result<(), Error> {
        let site = self.site(origin)?;
        let path =
            sibling_route(site.discover(|| ()).await?.and_then(|file| file.register), "enrol")?;
        let request = json!({"email": address, "seed": self.method == Some(Method::Joint)});
        Ok(site.patiently(|| site.ask::<Value>(&path, &request), || ()).await.map(drop)?)
    }

    /// Saves the password of an existing account. The password is filled in only at this origin.
    pub fn save_password(&self, origin: &Origin, name: &str, password: &str) -> Result<(), Error> {
        self.save_entry(&Entry::new(origin, name, Secret::Password(password.into())))
    }

    async fn create_credential(
        &self,
        origin: &Origin,
        application: Application<'_>,
        login: Option<(&Link, Value)>,
    ) -> Result<Value, Error> {
        // A damaged vault must stop the registration before any request is sent.
        self.vault.read()?;
        let site = self.site(origin)?;
        let method = self.method.unwrap_or(Method::Passkey);
        let file = site.discover(|| ()).await?.ok_or(Error::NoSignup)?;
        login.as_ref().map(|(link, _)| file.admits_link(link)).transpose()?;

        let Application { name, code, seed, password } = application;
        let and_log_in = login.is_some();
        let mut common = login.map_or(json!({}), |(_, fields)| fields);
        common["method"] = method.name().into();
        common["name"] = name.into();
        common["code"] = code.into();
        let exchange =
            |path, common| Exchange { phone: self, site: &site, origin, path, common, password };
        if method == Method::WebIdentity {
            // WebIdentity signs up at the login path, which needs a session id even when no login
            // follows.
            match and_log_in {
                true => common["log_in"] = true.into(),
                false => common["session_id"] = json!(unused_session_id()),
            }
            return self
                .create_web_identity(&exchange(&file.paths.login, common), and_log_in)
                .await;
        }
        let exchange = exchange(file.register.as_ref().ok_or(Error::NoSignup)?, common);
        let (entry, finish) = exchange.prepare(method, name.unwrap_or_default(), seed).await?;
        self.finish(&exchange, entry, finish).await
    }

    async fn finish(
        &self,
        exchange: &Exchange<'_>,
        mut entry: Entry,
        request: Value,
    ) -> Result<Value, Error> {
        // The credential is saved first, since an account whose only key was never stored would be
        // lost.
        self.save_entry(&entry)?;
        let ask = || exchange.ask::<Value>(request.clone());
        let mut repeated = false;
        let reply = exchange.site.patiently(ask, || repeated = true);
        match reply.await {
            Ok(reply) => {
                entry.name = read::<Account>(reply["account"].clone())?.name;
                self.save_entry(&entry).map(|()| reply)
            }
            Err(Failure::Refused(refusal)) if !repeated => {
                let may_exist = match refusal.error {
                    // Release 0.1.0 sends this error after it has made the account, and then
                    // answers a repeat differently.
                    ErrorCode::PairingRequired => !matches!(
                        exchange.site.patiently(ask, || ()).await,
                        Err(Failure::Refused(again)) if again.error == refusal.error
                    ),
                    // These errors concern the login, and come after the account was made.
                    error => error.ends_login(),
                };
                if !may_exist {
                    self.vault
                        .change(|vault| vault.accounts.retain(|stored| stored.id != entry.id))?;
                }
                Err(Failure::Refused(refusal).into())
            }
            Err(_) => Err(Error::Unconfirmed),
        }
    }

    async fn create_web_identity(
        &self,
        exchange: &Exchange<'_>,
        and_log_in: bool,
    ) -> Result<Value, Error> {
        let (entry, reply) =
            match self.sign_up_web_identity(exchange, self.identity_at(exchange.origin)?).await {
                // A reset cannot move a key that the site has retired, so the new key signs up
                // afresh.
                Err(refusal) if refusal.code() == ErrorCode::AuthenticationFailed.as_str() => {
                    self.sign_up_web_identity(exchange, self.new_identity_at(exchange.origin)?)
                        .await?
                }
                outcome => outcome?,
            };
        if and_log_in { exchange.authenticate(&entry, || ()).await } else { Ok(reply) }
    }

    async fn sign_up_web_identity(
        &self,
        exchange: &Exchange<'_>,
        mut entry: Entry,
    ) -> Result<(Entry, Value), Error> {
        let Secret::WebIdentity(identity) = &mut entry.secret else { return Err(Error::NotBuilt) };
        let attempt = || async {
            let client = IdentityClient::open(exchange, Endpoint::LoginPath).await?;
            let (log_in, answer) = client.log_in(&identity.key, None, false).await?;
            Ok((log_in, answer.read::<Value>()?))
        };
        let (log_in, reply) = exchange.with_retries(attempt, || ()).await?;
        identity.log_ins[Endpoint::LoginPath as usize] = Some(log_in);
        entry.name = read::<Account>(reply["account"].clone())?.name;
        self.save_entry(&entry).map(|()| (entry, reply))
    }
}

/// Returns the path of another of the server's routes. The well-known file does not list those
/// routes, but they share the prefix of `register`.
pub(crate) fn sibling_route(
    register: Option<SameOriginPath>,
    route: &str,
) -> Result<SameOriginPath, Error> {
    let base = register.as_ref().and_then(|path| path.as_str().strip_suffix("register"));
    base.and_then(|base| format!("{base}{route}").parse().ok()).ok_or(Error::NoSignup)
}

pub(crate) fn unused_session_id() -> SessionId {
    ClaimToken::random(&mut crosslogin_sim_kit::rng()).session_id()
}
