//! The requests of the authorization code flow (OpenID Connect Core, section 3.1).

use std::time::Duration;

use base64::{Engine, prelude::BASE64_STANDARD_NO_PAD};
use openidconnect::{
    AccessToken, AdditionalClaims, AuthType, AuthorizationCode, ClientId, ClientSecret, CsrfToken,
    EndpointMaybeSet, EndpointNotSet, EndpointSet, Nonce, PkceCodeChallenge, PkceCodeVerifier,
    RedirectUrl, Scope, SubjectIdentifier,
    core::{
        CoreAuthPrompt, CoreAuthenticationFlow, CoreClient, CoreClientAuthMethod, CoreGenderClaim,
        CoreTokenResponse,
    },
};
use secrecy::ExposeSecret;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use url::{Url, form_urlencoded};

use super::{CALLBACK, Fault, Metadata, discovery::MetadataCache, transport::Transport};
use crate::settings::{BuildError, Settings, Upstream};

/// Microsoft Entra's v1 endpoint, for example, sends `expires_in` as text.
const UNUSED_TOKEN_FIELDS: &[&str] = &["expires_in", "refresh_token", "scope"];
/// The standard claims that no account holds (OpenID Connect Core, section 5.1).
const UNUSED_CLAIMS: &[&str] = &[
    "address",
    "birthdate",
    "family_name",
    "gender",
    "given_name",
    "locale",
    "middle_name",
    "nickname",
    "phone_number",
    "phone_number_verified",
    "picture",
    "profile",
    "updated_at",
    "website",
    "zoneinfo",
];

type LibraryClient = CoreClient<
    EndpointSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointMaybeSet,
    EndpointMaybeSet,
>;

pub(crate) struct Client {
    pub(crate) upstream: Upstream,
    pub(crate) redirect_uri: Url,
    pub(crate) transport: Transport,
    pub(super) cache: MetadataCache,
}

/// The values that differ between authorization requests.
pub(crate) struct AuthorizationRequest {
    pub(crate) state: String,
    pub(crate) nonce: String,
    /// At least 43 characters (RFC 7636, section 4.1).
    pub(crate) code_verifier: String,
    pub(crate) max_age: Option<Duration>,
    pub(crate) prompt: Option<CoreAuthPrompt>,
}

/// Keeps the claims that the library does not know, such as the groups.
#[derive(Debug, Serialize, Deserialize)]
struct OtherClaims(Map<String, Value>);

impl AdditionalClaims for OtherClaims {}

impl Client {
    /// Returns `None` if the settings name no upstream provider. Sends no request.
    pub(crate) fn of(settings: &Settings) -> Result<Option<Self>, BuildError> {
        let Some(upstream) = settings.upstream.clone() else { return Ok(None) };
        let unusable = |reason: String| BuildError::setting("upstream issuer", reason);
        let transport = Transport::new(&upstream.origin().map_err(unusable)?).map_err(|error| {
            unusable(Fault::of("no HTTP client for the provider", &error).to_string())
        })?;
        let redirect_uri = settings.url.origin.url(&settings.url.path(CALLBACK));
        Ok(Some(Self { upstream, redirect_uri, transport, cache: MetadataCache::default() }))
    }

    pub(crate) fn authorization_url(
        &self,
        metadata: &Metadata,
        request: AuthorizationRequest,
    ) -> Url {
        let AuthorizationRequest { state, nonce, code_verifier, max_age, prompt } = request;
        let challenge =
            PkceCodeChallenge::from_code_verifier_sha256(&PkceCodeVerifier::new(code_verifier));
        let client = self.library_client(metadata);
        let flow = CoreAuthenticationFlow::AuthorizationCode;
        let mut request = client
            .authorize_url(flow, || CsrfToken::new(state), || Nonce::new(nonce))
            .add_scopes(self.scopes(metadata).into_iter().map(|scope| Scope::new(scope.into())))
            .set_pkce_challenge(challenge);
        if let Some(age) = max_age {
            request = request.set_max_age(age);
        }
        if let Some(prompt) = prompt {
            request = request.add_prompt(prompt);
        }
        request.url().0
    }

    /// The caller must still verify the ID token.
    pub(crate) async fn exchange(
        &self,
        metadata: &Metadata,
        code: &str,
        code_verifier: &str,
    ) -> Result<CoreTokenResponse, Fault> {
        let client = self.library_client(metadata);
        let request = client
            .exchange_code(AuthorizationCode::new(code.into()))
            .map_err(|error| Fault::of("the provider's discovery document", &error))?
            .set_pkce_verifier(PkceCodeVerifier::new(code_verifier.into()));
        let transport = self.transport.ignoring(UNUSED_TOKEN_FIELDS);
        let response = request.request_async(&transport).await;
        // The secret travels in these encodings (RFC 6749, section 2.3.1).
        let secret = self.upstream.client_secret.expose_secret();
        let [id, encoded] = [&self.upstream.client_id, secret]
            .map(|text| String::from_iter(form_urlencoded::byte_serialize(text.as_bytes())));
        let basic = BASE64_STANDARD_NO_PAD.encode(format!("{id}:{encoded}"));
        let secrets = [&basic, &encoded, secret, code, code_verifier];
        response
            .map_err(|error| Fault::of("the provider's token endpoint", &error).without(&secrets))
    }

    /// Returns the UserInfo claims, or `Null` if the provider has no such endpoint. Fails if they
    /// are about anybody but `subject`.
    pub(super) async fn user_info(
        &self,
        metadata: &Metadata,
        access_token: &AccessToken,
        subject: &str,
    ) -> Result<Value, Fault> {
        let client = self.library_client(metadata);
        let subject = SubjectIdentifier::new(subject.into());
        let Ok(request) = client.user_info(access_token.clone(), Some(subject)) else {
            return Ok(Value::Null);
        };
        let transport = self.transport.ignoring(UNUSED_CLAIMS);
        let claims = request.request_async::<OtherClaims, _, CoreGenderClaim>(&transport);
        let claims = claims.await.map_err(|error| {
            Fault::of("the provider's UserInfo endpoint", &error).without(&[access_token.secret()])
        })?;
        serde_json::to_value(claims)
            .map_err(|error| Fault::of("the provider's UserInfo claims", &error))
    }

    /// Returns the scopes besides `openid`, which the library adds.
    pub(crate) fn scopes(&self, metadata: &Metadata) -> Vec<&str> {
        if !self.upstream.scopes.is_empty() {
            let given = self.upstream.scopes.iter().map(String::as_str);
            return given.filter(|scope| *scope != "openid").collect();
        }
        // Some providers send groups only for this scope, and others refuse a scope that they lack.
        let mut listed = metadata.scopes_supported().into_iter().flatten();
        let groups =
            self.upstream.groups_claim.is_some() && listed.any(|scope| **scope == "groups");
        ["profile", "email"].into_iter().chain(groups.then_some("groups")).collect()
    }

    fn library_client(&self, metadata: &Metadata) -> LibraryClient {
        let lists = |method| {
            metadata
                .token_endpoint_auth_methods_supported()
                .is_some_and(|all| all.contains(&method))
        };
        let takes_only_post = lists(CoreClientAuthMethod::ClientSecretPost)
            && !lists(CoreClientAuthMethod::ClientSecretBasic);
        let id = ClientId::new(self.upstream.client_id.clone());
        let secret = ClientSecret::new(self.upstream.client_secret.expose_secret().into());
        CoreClient::from_provider_metadata(metadata.clone(), id, Some(secret))
            .set_redirect_uri(RedirectUrl::from_url(self.redirect_uri.clone()))
            .set_auth_type(if takes_only_post {
                AuthType::RequestBody
            } else {
                AuthType::BasicAuth
            })
    }
}
