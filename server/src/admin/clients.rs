//! Registering applications.

use std::fmt::Display;

use crosslogin_protocol::{Clock, ErrorCode, Origin, TokenHash, text::printable};
use url::Url;

use super::Admin;
use crate::{
    authority::{ClientRecord, ClientSettings},
    error::Error,
    groups, names, redirect,
    store::Transaction,
    system::{SharedRng, SystemClock},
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
        let id = uuid::Builder::from_random_bytes(SharedRng::default().bytes()).into_uuid();
        let client =
            ClientRecord { id: id.to_string(), settings: checked(settings)?, secret: None };
        save_with_new_secret(self.0.begin_on_clients().await?, client).await
    }

    /// All registered applications, by name.
    pub async fn clients(&self) -> Result<Vec<ClientRecord>, Error> {
        self.0.read().clients().await
    }

    /// Changes the client with this name or id. A grant that its groups, or turning the device
    /// grant off, now rule out stops working at once.
    pub async fn change_client(
        &self,
        name: &str,
        change: impl FnOnce(&mut ClientSettings) -> Result<(), Error>,
    ) -> Result<ClientRecord, Error> {
        let (mut transaction, mut client) = self.begin_on(name).await?;
        change(&mut client.settings)?;
        if client.settings.public != client.secret.is_none() {
            return Err(Error::invalid("A client stays public or confidential. Add another."));
        }
        client.settings = checked(client.settings)?;
        transaction.save_client(&client, SystemClock.now()).await?;
        transaction.commit().await.map(|()| client)
    }

    /// Gives a client another secret. The old one stops working, and its tokens go on.
    pub async fn renew_client_secret(&self, name: &str) -> Result<Registration, Error> {
        let (transaction, client) = self.begin_on(name).await?;
        if client.settings.public {
            return Err(Error::invalid("A public client has no secret."));
        }
        save_with_new_secret(transaction, client).await
    }

    /// Removes a client, which ends its grants.
    pub async fn remove_client(&self, name: &str) -> Result<(), Error> {
        let (mut transaction, client) = self.begin_on(name).await?;
        transaction.delete_client(&client.id).await?;
        transaction.commit().await
    }

    async fn begin_on(&self, name: &str) -> Result<(Transaction<'_>, ClientRecord), Error> {
        let mut transaction = self.0.begin_on_clients().await?;
        let named = transaction.read().client_called(name).await?;
        let client = transaction.read().client(name).await?.or(named).ok_or_else(|| {
            Error::new(ErrorCode::NotFound, format!("No client is called {}.", printable(name)))
        })?;
        Ok((transaction, client))
    }
}

async fn save_with_new_secret(
    mut transaction: Transaction<'_>,
    mut client: ClientRecord,
) -> Result<Registration, Error> {
    // In hexadecimal, which no client's encoding and no shell changes.
    let draw = || SharedRng::default().bytes::<32>().map(|it| format!("{it:02x}")).concat();
    let secret = (!client.settings.public).then(draw);
    client.secret = secret.as_deref().map(TokenHash::of);
    transaction.save_client(&client, SystemClock.now()).await?;
    transaction.commit().await.map(|()| Registration { client, secret })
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
        return Err(Error::invalid(
            "A client needs a redirect URI, an origin, or the device grant.",
        ));
    }
    Ok(settings)
}

fn origin(text: &str) -> Result<String, Error> {
    let wrong = |reason: &dyn Display| {
        Error::invalid(format!("The origin {text} cannot be used: {reason}."))
    };
    let origin = text.parse::<Origin>().map_err(|it| wrong(&it))?;
    if !origin.host().bytes().all(|it| it.is_ascii_alphanumeric() || b".-_:[]".contains(&it)) {
        return Err(wrong(&"give one whole host, without wildcards"));
    } else if Url::parse(text).is_ok_and(|it| it != *origin.as_url()) {
        return Err(wrong(&format!("it is the whole host that is protected, so write {origin}")));
    }
    Ok(origin.to_string())
}
