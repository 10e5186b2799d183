//! Authenticating for a login link, and the same-device login that enrols the app for pairing.

use crosslogin_protocol::{
    Link, Origin,
    confirmation::Confirmation,
    exchange::Failure,
    message::{Account, LoginReply},
};
use serde::Deserialize;
use serde_json::json;

use crate::{
    Error, Method, Notice, Person, Phone, approval,
    methods::{Exchange, may_use},
    register::sibling_route,
    vault::{Entry, Secret},
};

#[derive(Deserialize)]
struct Enrolled {
    pairing_token: String,
}

#[derive(Deserialize)]
struct Offer {
    #[serde(flatten)]
    reply: LoginReply,
    confirmation: Option<Confirmation>,
}

impl Phone {
    /// Answers a login link: asks the person, authenticates, and approves with the digits they
    /// type.
    pub async fn log_in(&self, link: &Link, person: &mut impl Person) -> Result<Account, Error> {
        let checked_link = self.check_link(link)?;
        let name = link.name.as_ref().map(|name| name.as_str());
        let (entry, password) = self.choose(&link.origin, name, person).await?;

        let origin = &link.origin;
        let site = self.site(&link.origin)?;
        let mut retrying = || person.notice(Notice::Retrying);
        if let Some(well_known) = site.discover(&mut retrying).await? {
            well_known.admits_link(link)?;
        }
        let method = entry.method().name();
        let question = json!({"session_id": link.session_id});
        let Offer { reply, confirmation } =
            site.patiently(|| site.ask(&link.login, &question), &mut retrying).await?;
        match reply {
            LoginReply::Methods { methods, .. }
                if methods.iter().any(|offered| offered == method) => {}
            LoginReply::Methods { methods, .. } => return Err(Error::NoMethod(method, methods)),
            LoginReply::Authenticated(_) => {
                return Err(Failure::Unreadable("a reply out of turn".into()).into());
            }
        }

        if let Some(confirmation) = &confirmation
            && !person.confirm_action(confirmation).await
        {
            return Err(Error::Declined);
        }

        let mut common = json!({
            "session_id": link.session_id, "method": method, "app_proof": checked_link.app_proof,
            "guard": self.relay_protection,
            "pairing_token": entry.pairing_token.as_ref().filter(|_| checked_link.sends_pairing_token),
        });
        if let Some(confirmation) = confirmation {
            common["confirmation"] = confirmation.id.into();
        }
        let exchange = Exchange {
            phone: self,
            site: &site,
            origin,
            path: &link.login,
            common,
            password: password.as_deref(),
        };
        let authenticated =
            exchange.authenticate(&entry, || person.notice(Notice::Retrying)).await?;
        approval::run(&site, self, link, authenticated, person).await
    }

    /// Enrols the app with a same-device login, so that an account that requires pairing accepts
    /// this app's logins (`docs/protocol.md`, "Requiring pairing"). With `require`, the account
    /// requires pairing from now on.
    pub async fn enrol_for_pairing(
        &self,
        origin: &Origin,
        require: bool,
        person: &mut impl Person,
    ) -> Result<(), Error> {
        if !self.pairings()?.iter().any(|pairing| pairing.for_site(origin).is_some()) {
            return Err(Error::NotPaired);
        }
        let (entry, password) = self.choose(origin, None, person).await?;
        let site = self.site(origin)?;
        let path =
            &sibling_route(site.discover(|| ()).await?.and_then(|file| file.register), "signin")?;
        let common = json!({"method": entry.method().name(), "enrol_app": {"require": require}});
        let exchange = Exchange {
            phone: self,
            site: &site,
            origin,
            path,
            common,
            password: password.as_deref(),
        };
        let Enrolled { pairing_token } = exchange.authenticate(&entry, || ()).await?;
        self.save_entry(&Entry { pairing_token: Some(pairing_token), ..self.reload_entry(&entry)? })
    }

    /// Has the person confirm the host, pick an account, and type a password if the credential
    /// needs one.
    async fn choose(
        &self,
        origin: &Origin,
        name: Option<&str>,
        person: &mut impl Person,
    ) -> Result<(Entry, Option<String>), Error> {
        let candidates = self.candidates(origin)?;
        if candidates.is_empty() {
            return Err(Error::NoCredential(
                self.method.unwrap_or(Method::Passkey).name(),
                origin.host().into(),
            ));
        }
        let names: Vec<&str> = candidates.iter().map(|entry| entry.name.as_str()).collect();
        let choice = person.confirm(origin, name, &names).await;
        let entry = choice.and_then(|index| candidates.get(index)).ok_or(Error::Declined)?.clone();
        let password = match entry.secret {
            Secret::Joint(_) => Some(person.password().await.ok_or(Error::NoPassword)?),
            _ => None,
        };
        Ok((entry, password))
    }

    /// The newest credential of each account that may be used at `origin`.
    fn candidates(&self, origin: &Origin) -> Result<Vec<Entry>, Error> {
        let vault = self.vault.read()?;
        let mut found: Vec<Entry> = Vec::new();
        for entry in vault.accounts {
            let usable = match &entry.secret {
                Secret::Passkey(passkey) => may_use(origin, &passkey.rp_id),
                // These credentials have no RP ID, so they are used only at the origin where they
                // were saved.
                _ => entry.origin == *origin,
            };
            if usable && self.method.is_none_or(|wanted| wanted == entry.method()) {
                found.retain(|older| (&older.origin, &older.name) != (&entry.origin, &entry.name));
                found.push(entry);
            }
        }
        // Services on different ports of one host share an RP ID, but not their accounts.
        if found.iter().any(|entry| entry.origin == *origin) {
            found.retain(|entry| entry.origin == *origin);
        }
        // A WebIdentity account needs only the imported browser key, and no entry in the vault.
        if found.is_empty()
            && self.method == Some(Method::WebIdentity)
            && vault.browser_key.is_some()
        {
            found.push(self.identity_at(origin)?);
        }
        Ok(found)
    }
}
