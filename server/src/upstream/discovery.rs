//! The provider's metadata and keys (OpenID Connect Discovery). They are fetched when they are first
//! needed, so the server starts while the provider is down.

use std::{
    sync::{Arc, Mutex},
    time::Duration,
};

use crosslogin_protocol::Timestamp;
use openidconnect::{AdditionalProviderMetadata, IssuerUrl, ProviderMetadata, core::*};
use serde::{Deserialize, Serialize};

use super::{Client, Fault};
use crate::system::lock;

pub(crate) type Metadata = ProviderMetadata<
    Extensions,
    CoreAuthDisplay,
    CoreClientAuthMethod,
    CoreClaimName,
    CoreClaimType,
    CoreGrantType,
    CoreJweContentEncryptionAlgorithm,
    CoreJweKeyManagementAlgorithm,
    CoreJsonWebKey,
    CoreResponseMode,
    CoreResponseType,
    CoreSubjectIdentifierType,
>;

/// The fields from RFC 8414, RFC 9207 and Back-Channel Logout, which the library does not know.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Extensions {
    pub(crate) code_challenge_methods_supported: Option<Vec<String>>,
    pub(crate) authorization_response_iss_parameter_supported: Option<bool>,
    pub(crate) backchannel_logout_supported: Option<bool>,
}

impl AdditionalProviderMetadata for Extensions {}

#[derive(Default)]
pub(super) struct MetadataCache {
    state: Mutex<State>,
    /// Held during a fetch, so that the provider gets one fetch at a time from this node.
    fetching: tokio::sync::Mutex<()>,
}

#[derive(Default)]
struct State {
    /// The latest metadata, and when it was asked for, on the monotonic clock.
    known: Option<(Arc<Metadata>, Timestamp)>,
    fetches_begun: u64,
    /// The number and the outcome of the latest fetch that has ended.
    last_fetch: Option<(u64, Result<Arc<Metadata>, Fault>)>,
}

impl Client {
    /// Returns metadata that is younger than `max_age`. `now` is on the monotonic clock.
    pub(crate) async fn metadata(
        &self,
        max_age: Duration,
        now: Timestamp,
    ) -> Result<Arc<Metadata>, Fault> {
        if let Some(metadata) = self.cached_metadata(max_age, now) {
            return Ok(metadata);
        }
        let begun_before = lock(&self.cache.state).fetches_begun;
        let _fetching = self.cache.fetching.lock().await;
        if let Some(metadata) = self.cached_metadata(max_age, now) {
            return Ok(metadata);
        }
        let number = {
            let mut state = lock(&self.cache.state);
            match &state.last_fetch {
                // That fetch began after this call did, so it is as good as a fetch of this call's own.
                Some((number, outcome)) if *number > begun_before => return outcome.clone(),
                _ => state.fetches_begun += 1,
            }
            state.fetches_begun
        };
        let outcome = self.discover().await.map(Arc::new);
        let mut state = lock(&self.cache.state);
        if let Ok(metadata) = &outcome {
            state.known = Some((metadata.clone(), now));
        }
        state.last_fetch = Some((number, outcome.clone()));
        outcome
    }

    pub(super) fn cached_metadata(
        &self,
        max_age: Duration,
        now: Timestamp,
    ) -> Option<Arc<Metadata>> {
        let (metadata, asked_at) = lock(&self.cache.state).known.clone()?;
        (asked_at.until(now) < max_age).then_some(metadata)
    }

    /// Returns the latest metadata, however old it is.
    pub(super) fn last_metadata(&self) -> Option<Arc<Metadata>> {
        lock(&self.cache.state).known.as_ref().map(|(metadata, _)| metadata.clone())
    }

    async fn discover(&self) -> Result<Metadata, Fault> {
        let issuer = IssuerUrl::new(self.upstream.issuer.clone())
            .map_err(|error| Fault::of("the issuer", &error))?;
        let metadata = Metadata::discover_async(issuer, &self.transport.ignoring(&[]))
            .await
            .map_err(|error| Fault::of("the provider's discovery document or key set", &error))?;
        // The transport checks the other endpoints, but only browsers go to the authorization endpoint.
        self.transport.check_endpoint(metadata.authorization_endpoint().url())?;
        Ok(metadata)
    }
}
