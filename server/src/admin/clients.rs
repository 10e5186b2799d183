//! Registering applications.

use std::{
    collections::{BTreeSet, HashSet},
    fmt::Display,
};

use crosslogin_protocol::{ErrorCode, Origin, TokenHash, text::printable};
use url::Url;

use super::{Admin, Operation};
use crate::{
    authority::{Acr, ClientRecord, ClientSettings},
    error::{Error, Reason},
    settings::PublicUrl,
    store::PUBLIC_URL,
    values::{client_credentials, groups, names, path_rules, redirect},
};

pub(super) const NO_SECRET: &str = "A public client has no secret.";
pub(super) const STAYS_PUBLIC: &str = "A client stays public or confidential. Add another.";

/// An application, with the client secret that it has just been given.
#[non_exhaustive]
pub struct Registration {
    /// The application as it is stored.
    pub client: ClientRecord,
    /// The client secret, of which only a hash is stored. This is `None` for a public client, and
    /// if the caller chose the secret.
    pub secret: Option<String>,
}

impl Admin {
    /// Registers an application, with a random client id and client secret.
    pub async fn add_client(&self, settings: ClientSettings) -> Result<Registration, Error> {
        self.add_client_with(settings, None, None).await
    }

    /// Like [`add_client`](Self::add_client), with a chosen client id, client secret, or both. A
    /// chosen secret is not returned. No token of an earlier client with the same id works again.
    pub async fn add_client_with(
        &self,
        settings: ClientSettings,
        id: Option<&str>,
        secret: Option<&str>,
    ) -> Result<Registration, Error> {
        let settings = checked(settings)?;
        id.map(client_credentials::check_id).transpose()?;
        let mut operation = self.begin_operation(self.store.begin_unlocked().await?).await?;
        if let Some(id) = id {
            if let Some(holder) = operation.transaction.read().client(id).await? {
                let description =
                    format!("{} has the client id {id} already.", holder.settings.name);
                return Err(Error::new(ErrorCode::NameTaken, description));
            }
            operation.transaction.clear_client_id(id).await?;
        }
        let id = id.map_or_else(|| self.system.rng.uuid(), str::to_owned);
        let client = ClientRecord { id, settings, managed: false, secret: None };
        self.save_with_secret(operation, client, secret).await
    }

    /// Lists all registered applications by name.
    pub async fn clients(&self) -> Result<Vec<ClientRecord>, Error> {
        self.store.read().clients().await
    }

    /// Changes the application with this name or id. An OAuth grant or host session stops working
    /// at once if the new groups or `acr_values` exclude it, as does a device grant if that grant
    /// type is turned off.
    pub async fn change_client(
        &self,
        name: &str,
        change: impl FnOnce(&mut ClientSettings) -> Result<(), Error>,
    ) -> Result<ClientRecord, Error> {
        let (mut operation, mut client) = self.begin_on_client(name).await?;
        change(&mut client.settings)?;
        if client.settings.public != client.secret.is_none() {
            return Err(Error::invalid(STAYS_PUBLIC));
        }
        client.settings = checked(client.settings)?;
        operation.save_client(&client).await?;
        operation.commit(client).await
    }

    /// Replaces an application's client secret. The old secret stops working, but issued tokens
    /// stay valid.
    pub async fn renew_client_secret(&self, name: &str) -> Result<Registration, Error> {
        self.replace_secret(name, None).await
    }

    /// Like [`renew_client_secret`](Self::renew_client_secret), with a chosen secret.
    pub async fn set_client_secret(&self, name: &str, secret: &str) -> Result<Registration, Error> {
        self.replace_secret(name, Some(secret)).await
    }

    /// Removes an application, which revokes its OAuth grants and host sessions.
    pub async fn remove_client(&self, name: &str) -> Result<(), Error> {
        let (mut operation, client) = self.begin_on_client(name).await?;
        operation.transaction.delete_client(client).await?;
        operation.commit(()).await
    }

    async fn begin_on_client(&self, name: &str) -> Result<(Operation<'_>, ClientRecord), Error> {
        let mut operation = self.begin_operation(self.store.begin_unlocked().await?).await?;
        let named = operation.transaction.read().client_by_name(name).await?;
        let client =
            operation.transaction.read().client(name).await?.or(named).ok_or_else(|| {
                Error::new(ErrorCode::NotFound, format!("No client is called {}.", printable(name)))
            })?;
        Ok((operation, client))
    }

    async fn replace_secret(
        &self,
        name: &str,
        chosen: Option<&str>,
    ) -> Result<Registration, Error> {
        let (operation, client) = self.begin_on_client(name).await?;
        if client.settings.public {
            return Err(Error::invalid(NO_SECRET));
        }
        self.save_with_secret(operation, client, chosen).await
    }

    async fn save_with_secret(
        &self,
        mut operation: Operation<'_>,
        mut client: ClientRecord,
        chosen: Option<&str>,
    ) -> Result<Registration, Error> {
        if client.settings.public && chosen.is_some() {
            return Err(Error::invalid(NO_SECRET));
        }
        chosen.map(client_credentials::check_secret).transpose()?;
        let drawn = (!client.settings.public && chosen.is_none()).then(|| self.draw_secret());
        client.secret = chosen.or(drawn.as_deref()).map(TokenHash::of);
        operation.save_client(&client).await?;
        operation.commit(Registration { client, secret: drawn }).await
    }

    /// The secret is hexadecimal, so that neither URL encoding nor a shell changes it.
    pub(super) fn draw_secret(&self) -> String {
        self.system.rng.bytes::<32>().map(|byte| format!("{byte:02x}")).concat()
    }
}

impl ClientSettings {
    /// Returns a sentence for each setting that works but is unsafe.
    pub fn warnings(&self) -> Vec<String> {
        let plain = self.redirect_uris.iter().filter(|uri| redirect::is_unencrypted(uri));
        let warn = |uri| {
            format!(
                "The redirect URI {uri} uses http, so anybody on the network can read its \
                 authorization codes. Use https (RFC 9700, section 2.6)."
            )
        };
        plain.map(warn).collect()
    }
}

impl Operation<'_> {
    /// Stores the client, unless its name or one of its hosts is taken.
    pub(super) async fn save_client(&mut self, client: &ClientRecord) -> Result<(), Error> {
        let mut reader = self.transaction.read();
        let is_another = |other: &ClientRecord| other.id != client.id;
        if let Some(other) = reader.client_by_name(&client.settings.name).await?.filter(is_another)
        {
            let description = format!("A client is called {} already.", other.settings.name);
            return Err(Error::detailed(Reason::ClientNameTaken, description));
        }
        // A command takes a name or an id, so neither may mean another client.
        let called_as_its_id = reader.client_by_name(&client.id).await?.filter(is_another);
        let with_its_name_as_id = reader.client(&client.settings.name).await?.filter(is_another);
        if let Some(other) = called_as_its_id.or(with_its_name_as_id) {
            let description = format!(
                "One client's name cannot be another's client id, as it would be with {}.",
                other.settings.name
            );
            return Err(Error::detailed(Reason::ClientNameTaken, description));
        }
        let public_url = reader.setting(PUBLIC_URL).await?;
        let public_url = public_url.and_then(|text| text.parse::<PublicUrl>().ok());
        let mut own_hosts = HashSet::new();
        for (host, _) in client.settings.hosts() {
            if public_url.as_ref().is_some_and(|url| url.domain() == host) {
                let why = "whose service admits every account. Give the application another";
                let description = format!("{host} is the server's own host, {why}.");
                return Err(Error::detailed(Reason::OwnHost, description));
            }
            let holder = match own_hosts.insert(host.clone()) {
                true => reader.client_at(&host).await?.filter(is_another),
                false => Some(client.clone()),
            };
            if let Some(holder) = holder {
                let why = "All ports of a host share its cookies";
                let description =
                    format!("{host} is listed for {} already. {why}.", holder.settings.name);
                return Err(Error::detailed(Reason::HostTaken, description));
            }
        }
        self.transaction.save_client(client, self.now).await
    }
}

pub(super) fn checked(mut settings: ClientSettings) -> Result<ClientSettings, Error> {
    settings.name = names::chosen(&settings.name)?;
    settings.groups = groups::changed(&[], &settings.groups, &[])?;
    settings.acr_values =
        Acr::ALL.into_iter().filter(|acr| settings.acr_values.contains(acr)).collect();
    for uris in [&mut settings.redirect_uris, &mut settings.logout_uris] {
        uris.sort();
        uris.dedup();
        uris.iter().try_for_each(|uri| check_uri(uri, settings.public))?;
    }
    if let Some(uri) = &settings.backchannel_logout_uri {
        check_backchannel_uri(uri, settings.public)?;
    }
    settings.origins =
        settings.origins.iter().map(|text| origin(text)).collect::<Result<_, _>>()?;
    settings.origins.sort();
    settings.origins.dedup();
    let rules = settings.path_groups.iter().map(|entry| path_rules::checked(entry));
    settings.path_groups = rules.collect::<Result<BTreeSet<_>, _>>()?.into_iter().collect();
    if settings.origins.is_empty() && !settings.path_groups.is_empty() {
        return Err(Error::invalid(
            "A path rule is for a host behind the proxy, so add an origin.",
        ));
    }
    if !settings.uses_oidc() && settings.origins.is_empty() {
        let description = "A client needs a redirect URI, an origin, or the device grant.";
        return Err(Error::detailed(Reason::ClientEmpty, description));
    }
    Ok(settings)
}

pub(super) fn check_uri(uri: &str, public: bool) -> Result<(), Error> {
    redirect::check(uri, public)
        .map_err(|reason| Error::invalid(format!("The address {uri} cannot be used: {reason}.")))
}

pub(super) fn check_backchannel_uri(uri: &str, public: bool) -> Result<(), Error> {
    redirect::check_backchannel(uri, public).map_err(|reason| {
        Error::invalid(format!("The back-channel logout URI {uri} cannot be used: {reason}."))
    })
}

pub(super) fn origin(text: &str) -> Result<String, Error> {
    let wrong = |reason: &dyn Display| {
        let description = format!("The origin {text} cannot be used: {reason}.");
        Error::detailed(Reason::ClientOrigin, description)
    };
    let origin = text.parse::<Origin>().map_err(|error| wrong(&error))?;
    if !origin.host().bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_:[]".contains(&byte))
    {
        return Err(wrong(&"give one whole host, without wildcards"));
    } else if Url::parse(text).is_ok_and(|url| url != *origin.as_url()) {
        return Err(wrong(&format!("it is the whole host that is protected, so write {origin}")));
    }
    Ok(origin.to_string())
}
