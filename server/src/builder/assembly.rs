//! Assembles a running service from the builder's settings.

use std::sync::Arc;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};

use super::{Builder, checks};
use crate::{
    accounts::Accounts,
    adapter::{Adapter, Redirect},
    crypto::{encryption_key::EncryptionKey, seal::Sealer},
    doctor::{self, Finding},
    error::Error,
    flow::Logins,
    hosts::Hosts,
    http::{Capacity, Limits},
    mail::{MailWorker, Sender},
    methods::{
        Ceremonies, Method, Methods,
        passkey::Passkeys,
        password::Passwords,
        webidentity::{RevokedKeys, WebIdentity, WebsiteKeys},
    },
    oidc::{Provider, SigningKeys},
    routes::parts::Parts,
    service::{Crosslogin, upkeep},
    sessions::{Sessions, SiteCookie, pairing::Enrolments},
    settings::{BuildError, Settings},
    store::{PUBLIC_URL, Store},
    system::{SharedRng, System},
    upstream::{self, RelyingParty, UpstreamMethod},
};

impl Builder {
    /// Checks the settings, opens the database, and starts the background tasks.
    pub async fn build(mut self) -> Result<Crosslogin, BuildError> {
        let mut settings = checks::settings(&self)?;
        let website_keys = Arc::<WebsiteKeys>::default();
        let custom_methods = self.methods.iter().map(|method| method.name().to_owned()).collect();
        let mut offered = self.take_methods(&settings, &website_keys)?;
        settings.methods = offered.iter().map(|method| method.name().to_owned()).collect();
        settings.methods.extend(settings.adapter.then(|| Redirect::NAME.to_owned()));
        settings.methods.extend(settings.upstream.as_ref().map(|_| upstream::METHOD.to_owned()));
        let upstream_client = upstream::Client::of(&settings)?;
        let cookie = SiteCookie::new(&self.cookie_name, &settings.url.origin)?;
        let encryption_key = self.checked_encryption_key()?;
        let sender = self.sender(&settings)?;
        sender.iter().try_for_each(Sender::make_folder)?;
        #[cfg(feature = "joint-credential")]
        let seeds = self
            .master_secret
            .as_ref()
            .map(crate::crypto::master_secret::Seeds::open)
            .transpose()?;

        let system = Arc::new(System::new(self.clock, self.rng));
        let store = Arc::new(Store::open(&self.database, system.clock.clone()).await?);
        tracing::info!("the database is {}", store.location());
        let listed = store.read().client_at(settings.url.domain()).await;
        if let Some(client) = listed.map_err(BuildError::database)? {
            let reason = format!(
                "its host is listed for {}, whose groups would no longer count. Take it off with \
                 `crosslogin clients change --remove-origin` or `crosslogin apply --prune`, or choose another",
                client.settings.name
            );
            return Err(BuildError::setting("public URL", reason));
        }
        let mut key = shared_key(&store, &system.rng).await.map_err(BuildError::database)?;
        if let Some(encryption_key) = encryption_key {
            // With the stored key alone, a backup would forge the state that a method trusts.
            key = encryption_key.combined_with(&key);
            store.use_encryption_key(encryption_key);
        }
        SigningKeys::protect(&store).await?;
        store.set(PUBLIC_URL, &self.public_url).await.map_err(BuildError::database)?;
        store.note_adapter(settings.adapter).await.map_err(BuildError::database)?;
        store.start_serving().await.map_err(BuildError::database)?;

        let settings = Arc::new(settings);
        let limits = Arc::new(Limits::new(self.rate_limit, &system.monotonic));
        let capacity = Arc::new(Capacity::measured());
        let revoked_keys = Arc::<RevokedKeys>::default();
        if self.web_identity {
            revoked_keys
                .current(&store, &website_keys, &system)
                .await
                .map_err(BuildError::database)?;
        }
        /// Builds a part from clones of the parts in parentheses, and the fields in braces.
        macro_rules! part {
            ($part:ident($($shared:ident),*) { $($own:tt)* }) => {
                Arc::new($part { $($shared: $shared.clone(),)* $($own)* })
            };
        }
        let sessions = part!(Sessions(settings, system, store) {
            cookie, issuer: self.issuer, sealer: Sealer::new(&key), network_hint: Default::default()
        });
        let enrolments = part!(Enrolments(settings, system, store) {});
        let logins = part!(Logins(settings, system, store, capacity, sessions, enrolments) {});
        let accounts = part!(Accounts(settings, system, store, sessions, enrolments, limits) {
            by_session: Default::default()
        });
        let adapter =
            part!(Adapter(settings, system, store, sessions) { sealer: Sealer::new(&key) });
        if settings.adapter {
            offered.push(Box::new(Redirect(adapter.clone())));
        }
        let relying_party = upstream_client.map(|client| {
            part!(RelyingParty(settings, system, store, sessions, limits, capacity) {
                client, sealer: Sealer::new(&key)
            })
        });
        if let Some(relying_party) = &relying_party {
            offered.push(Box::new(UpstreamMethod(relying_party.clone())));
        }
        if !settings.knows_networks {
            tracing::warn!(
                "no browser counts as on its phone's network, so a new browser must open a \
                 verification URL. Name the service's proxies in CROSSLOGIN_TRUSTED_PROXY, or \
                 give --trusted-proxy none if there are none"
            );
        }
        let methods = part!(Methods(settings, system, store, accounts, limits, capacity) {
            offered, custom_methods, ceremonies: Ceremonies::new(&key), guesses: Default::default()
        });
        let provider = part!(Provider(settings, system, store, sessions, enrolments, limits) {
            sealer: Sealer::new(&key), keys: Default::default()
        });
        if settings.oidc {
            provider.keep_delivering_logouts();
        }
        let hosts = part!(Hosts(settings, system, store, sessions, limits) {});
        let mail_worker = sender.map(|sender| {
            part!(MailWorker(settings, system, store) { sender, #[cfg(feature = "joint-credential")] seeds })
        });
        mail_worker.iter().for_each(MailWorker::keep_sending);
        let parts = Arc::new(Parts {
            settings,
            system,
            store,
            limits,
            capacity,
            sessions,
            enrolments,
            logins,
            accounts,
            methods,
            provider,
            hosts,
            adapter,
            relying_party,
            website_keys,
            revoked_keys,
            _mail_worker: mail_worker,
        });
        upkeep::keep_purging(&parts);
        Ok(Crosslogin::new(parts))
    }

    /// Checks the database, the mail server, the upstream provider, and the public URL from outside, for a service that
    /// runs with these settings. It never creates or migrates a database, and sends no email.
    pub async fn diagnose(mut self) -> Result<Vec<Finding>, BuildError> {
        let settings = checks::settings(&self)?;
        self.take_methods(&settings, &Arc::default())?;
        SiteCookie::new(&self.cookie_name, &settings.url.origin)?;
        // Only a file is checked, because opening a PKCS#11 token would create a key in it.
        #[cfg(feature = "joint-credential")]
        if let Some(file @ crate::crypto::master_secret::MasterSecret::File(_)) =
            &self.master_secret
        {
            crate::crypto::master_secret::Seeds::open(file)?;
        }
        let sender = self.sender(&settings)?;
        let upstream = upstream::Client::of(&settings)?;
        let database = (&*self.database, self.checked_encryption_key()?);
        Ok(doctor::examine(&settings, database, sender.as_ref(), upstream.as_ref()).await)
    }

    fn checked_encryption_key(&self) -> Result<Option<EncryptionKey>, BuildError> {
        self.encryption_key.as_deref().map(EncryptionKey::new).transpose()
    }

    fn sender(&self, settings: &Settings) -> Result<Option<Sender>, BuildError> {
        self.mail
            .as_ref()
            .map(|mail| Sender::new(mail, self.mail_from.as_deref(), settings))
            .transpose()
    }

    /// Returns the authentication methods in the order in which they are offered: the built-in
    /// methods, and then the service's own.
    fn take_methods(
        &mut self,
        settings: &Settings,
        website_keys: &Arc<WebsiteKeys>,
    ) -> Result<Vec<Box<dyn Method>>, BuildError> {
        let mut methods: Vec<Box<dyn Method>> = Vec::new();
        if self.passkeys && !self.adapter {
            methods.push(Box::new(Passkeys::new(settings, &self.app_origins)?));
        }
        if self.passwords {
            methods.push(Box::new(Passwords::new()));
        }
        if self.web_identity {
            methods.push(Box::new(WebIdentity(website_keys.clone())));
        }
        for method in self.methods.drain(..) {
            let name = method.name();
            let is_upstream = name == upstream::METHOD && settings.upstream.is_some();
            if name.contains(':') || is_upstream || methods.iter().any(|other| other.name() == name)
            {
                let reason = format!("{name} is there twice, or has a colon");
                return Err(BuildError::setting("methods", reason));
            }
            methods.push(method);
        }
        Ok(methods)
    }
}

/// Returns the key that encrypts challenge state and sealed requests. It is stored in the database,
/// so that each node can decrypt what another node has sealed.
async fn shared_key(store: &Store, rng: &SharedRng) -> Result<[u8; 32], Error> {
    let text = store.setting_or("challenge_key", &rng.token()).await?;
    Ok(BASE64.decode(text)?.as_slice().try_into()?)
}
