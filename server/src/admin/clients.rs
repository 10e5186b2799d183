//! Registering applications.

use std::fmt::Display;

use crosslogin_protocol::{ErrorCode, Origin, TokenHash, text::printable};
use url::Url;

use super::{Admin, Work};
use crate::{
    authority::{ClientRecord, ClientSettings, DeviceGrant},
    error::Error,
    groups, names,
    reason::Reason,
    redirect,
};

/// A client, with the secret that it has just been given.
#[non_exhaustive]
pub struct Registration {
    /// As it is stored.
    pub client: ClientRecord,
    /// Only its hash is kept. A public client has none.
    pub secret: Option<String>,
}

impl Admin {
    /// Registers an application.
    pub async fn add_client(&self, settings: ClientSettings) -> Result<Registration, Error> {
        let id = uuid::Builder::from_random_bytes(self.system.rng.bytes()).into_uuid().to_string();
        let client = ClientRecord { id, settings: checked(settings)?, secret: None };
        let work = self.work(self.store.begin_unlocked().await?).await?;
        self.save_with_new_secret(work, client, "client_added").await
    }

    /// All registered applications, by name.
    pub async fn clients(&self) -> Result<Vec<ClientRecord>, Error> {
        self.store.read().clients().await
    }

    /// Changes the client with this name or id. A grant that its groups, or turning the device
    /// grant off, now rule out stops working at once.
    pub async fn change_client(
        &self,
        name: &str,
        change: impl FnOnce(&mut ClientSettings) -> Result<(), Error>,
    ) -> Result<ClientRecord, Error> {
        let (mut work, mut client) = self.work_on_client(name).await?;
        let before = client.settings.clone();
        change(&mut client.settings)?;
        if client.settings.public != client.secret.is_none() {
            return Err(Error::invalid("A client stays public or confidential. Add another."));
        }
        client.settings = checked(client.settings)?;
        work.transaction.save_client(&client, work.now).await?;
        if client.settings != before {
            work.record("client_changed", "", &summary(&client.settings)).await?;
        }
        work.commit(client).await
    }

    /// Gives a client another secret. The old one stops working, and its tokens go on.
    pub async fn renew_client_secret(&self, name: &str) -> Result<Registration, Error> {
        let (work, client) = self.work_on_client(name).await?;
        if client.settings.public {
            return Err(Error::invalid("A public client has no secret."));
        }
        self.save_with_new_secret(work, client, "client_secret_renewed").await
    }

    /// Removes a client, which ends its grants.
    pub async fn remove_client(&self, name: &str) -> Result<(), Error> {
        let (mut work, client) = self.work_on_client(name).await?;
        work.transaction.delete_client(&client.id).await?;
        work.record("client_removed", "", &client.settings.name).await?;
        work.commit(()).await
    }

    async fn work_on_client(&self, name: &str) -> Result<(Work<'_>, ClientRecord), Error> {
        let mut work = self.work(self.store.begin_unlocked().await?).await?;
        let named = work.transaction.read().client_called(name).await?;
        let client = work.transaction.read().client(name).await?.or(named).ok_or_else(|| {
            Error::new(ErrorCode::NotFound, format!("No client is called {}.", printable(name)))
        })?;
        Ok((work, client))
    }

    async fn save_with_new_secret(
        &self,
        mut work: Work<'_>,
        mut client: ClientRecord,
        event: &'static str,
    ) -> Result<Registration, Error> {
        // In hexadecimal, which no client's encoding and no shell changes.
        let draw = || self.system.rng.bytes::<32>().map(|it| format!("{it:02x}")).concat();
        let secret = (!client.settings.public).then(draw);
        client.secret = secret.as_deref().map(TokenHash::of);
        work.transaction.save_client(&client, work.now).await?;
        work.record(event, "", &summary(&client.settings)).await?;
        work.commit(Registration { client, secret }).await
    }
}

/// For the audit trail, which must show where a client sends people and whom it admits.
fn summary(settings: &ClientSettings) -> String {
    let ClientSettings { name, origins, redirect_uris, logout_uris, groups, device, .. } = settings;
    let device = match device {
        DeviceGrant::Off => None,
        DeviceGrant::Near => Some("device: near".into()),
        DeviceGrant::Anywhere => Some("device: anywhere".into()),
    };
    let groups = (!groups.is_empty()).then(|| format!("groups: {}", groups.join(", ")));
    let parts = [name].into_iter().chain(origins).chain(redirect_uris).chain(logout_uris);
    Vec::from_iter(parts.cloned().chain(groups).chain(device)).join(" · ")
}

fn checked(mut settings: ClientSettings) -> Result<ClientSettings, Error> {
    settings.name = names::chosen(&settings.name)?;
    settings.groups = groups::changed(&[], &settings.groups, &[])?;
    for addresses in [&mut settings.redirect_uris, &mut settings.logout_uris] {
        addresses.sort();
        addresses.dedup();
        for address in addresses {
            redirect::check(address, settings.public).map_err(|reason| {
                Error::invalid(format!("The address {address} cannot be used: {reason}."))
            })?;
        }
    }
    settings.origins = settings.origins.iter().map(|it| origin(it)).collect::<Result<_, _>>()?;
    settings.origins.sort();
    settings.origins.dedup();
    if !settings.uses_oidc() && settings.origins.is_empty() {
        let description = "A client needs a redirect URI, an origin, or the device grant.";
        return Err(Error::detailed(Reason::ClientEmpty, description));
    }
    Ok(settings)
}

fn origin(text: &str) -> Result<String, Error> {
    let wrong = |reason: &dyn Display| {
        let description = format!("The origin {text} cannot be used: {reason}.");
        Error::detailed(Reason::ClientOrigin, description)
    };
    let origin = text.parse::<Origin>().map_err(|it| wrong(&it))?;
    if !origin.host().bytes().all(|it| it.is_ascii_alphanumeric() || b".-_:[]".contains(&it)) {
        return Err(wrong(&"give one whole host, without wildcards"));
    } else if Url::parse(text).is_ok_and(|it| it != *origin.as_url()) {
        return Err(wrong(&format!("it is the whole host that is protected, so write {origin}")));
    }
    Ok(origin.to_string())
}
