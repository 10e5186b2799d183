//! The provider's discovery document and JWK Set.

use std::sync::Arc;

use axum::{
    Json,
    extract::State,
    http::{HeaderName, header},
};
use serde::Serialize;

use super::{
    Provider,
    keys::Jwk,
    rules::{JWKS_MAX_AGE, OAuthError, Scope},
    token::GRANT_TYPES,
};
use crate::authority::Acr;

/// The discovery document (OpenID Connect Discovery, section 3).
#[derive(Serialize, utoipa::ToSchema)]
pub(crate) struct ProviderMetadata {
    issuer: String,
    authorization_endpoint: String,
    token_endpoint: String,
    userinfo_endpoint: String,
    jwks_uri: String,
    revocation_endpoint: String,
    end_session_endpoint: String,
    device_authorization_endpoint: String,
    scopes_supported: Vec<&'static str>,
    response_types_supported: Vec<&'static str>,
    response_modes_supported: Vec<&'static str>,
    grant_types_supported: Vec<&'static str>,
    subject_types_supported: Vec<&'static str>,
    id_token_signing_alg_values_supported: Vec<&'static str>,
    token_endpoint_auth_methods_supported: Vec<&'static str>,
    revocation_endpoint_auth_methods_supported: Vec<&'static str>,
    code_challenge_methods_supported: Vec<&'static str>,
    acr_values_supported: Vec<Acr>,
    claims_supported: Vec<&'static str>,
    backchannel_logout_supported: bool,
    backchannel_logout_session_supported: bool,
    claims_parameter_supported: bool,
    request_parameter_supported: bool,
    request_uri_parameter_supported: bool,
    authorization_response_iss_parameter_supported: bool,
}

/// A JWK Set (RFC 7517, section 5).
#[derive(Serialize, utoipa::ToSchema)]
pub(crate) struct JwkSet {
    keys: Vec<Jwk>,
}

pub(crate) async fn configuration(State(provider): State<Arc<Provider>>) -> Json<ProviderMetadata> {
    let client_authentication = ["client_secret_basic", "client_secret_post", "none"];
    Json(ProviderMetadata {
        issuer: provider.issuer(),
        authorization_endpoint: provider.url("oidc/authorize"),
        token_endpoint: provider.url("oidc/token"),
        userinfo_endpoint: provider.url("oidc/userinfo"),
        jwks_uri: provider.url("oidc/keys"),
        revocation_endpoint: provider.url("oidc/revoke"),
        end_session_endpoint: provider.url("oidc/logout"),
        device_authorization_endpoint: provider.url("oidc/device"),
        scopes_supported: Scope::KNOWN.into_iter().chain([Scope::OFFLINE_ACCESS]).collect(),
        response_types_supported: vec!["code"],
        response_modes_supported: vec!["query", "form_post"],
        grant_types_supported: GRANT_TYPES.into(),
        subject_types_supported: vec!["public"],
        id_token_signing_alg_values_supported: vec!["RS256"],
        token_endpoint_auth_methods_supported: client_authentication.into(),
        revocation_endpoint_auth_methods_supported: client_authentication.into(),
        code_challenge_methods_supported: vec!["S256"],
        acr_values_supported: Acr::ALL.into(),
        claims_supported: vec![
            "iss",
            "sub",
            "aud",
            "iat",
            "exp",
            "nonce",
            "auth_time",
            "amr",
            "acr",
            "sid",
            "at_hash",
            "name",
            "preferred_username",
            "given_name",
            "family_name",
            "email",
            "email_verified",
            "groups",
        ],
        backchannel_logout_supported: true,
        backchannel_logout_session_supported: true,
        claims_parameter_supported: false,
        request_parameter_supported: false,
        request_uri_parameter_supported: false,
        authorization_response_iss_parameter_supported: true,
    })
}

pub(crate) async fn keys(
    State(provider): State<Arc<Provider>>,
) -> Result<([(HeaderName, String); 1], Json<JwkSet>), OAuthError> {
    let keys = provider.keys.published(&provider.store, provider.system.now()).await?;
    let cached = [(header::CACHE_CONTROL, format!("max-age={}", JWKS_MAX_AGE.as_secs()))];
    Ok((cached, Json(JwkSet { keys })))
}
