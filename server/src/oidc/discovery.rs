//! What the provider says of itself.

use std::sync::Arc;

use axum::{Json, extract::State, http::header, response::IntoResponse};
use serde_json::{Value, json};

use super::{
    Provider,
    rules::{KEYS_CACHED, OAuthError, Scope},
    token::GRANT_TYPES,
};

pub(crate) async fn configuration(State(provider): State<Arc<Provider>>) -> Json<Value> {
    let client_authentication = ["client_secret_basic", "client_secret_post", "none"];
    Json(json!({
        "issuer": provider.issuer(),
        "authorization_endpoint": provider.url("oidc/authorize"),
        "token_endpoint": provider.url("oidc/token"),
        "userinfo_endpoint": provider.url("oidc/userinfo"),
        "jwks_uri": provider.url("oidc/keys"),
        "revocation_endpoint": provider.url("oidc/revoke"),
        "end_session_endpoint": provider.url("oidc/logout"),
        "device_authorization_endpoint": provider.url("oidc/device"),
        "scopes_supported": Scope::KNOWN,
        "response_types_supported": ["code"],
        "response_modes_supported": ["query"],
        "grant_types_supported": GRANT_TYPES,
        "subject_types_supported": ["public"],
        "id_token_signing_alg_values_supported": ["RS256"],
        "token_endpoint_auth_methods_supported": client_authentication,
        "revocation_endpoint_auth_methods_supported": client_authentication,
        "code_challenge_methods_supported": ["S256"],
        "claims_supported": [
            "iss", "sub", "aud", "iat", "exp", "nonce", "auth_time", "amr", "sid",
            "name", "preferred_username", "email", "email_verified", "groups",
        ],
        "claims_parameter_supported": false,
        "request_parameter_supported": false,
        "request_uri_parameter_supported": false,
        "authorization_response_iss_parameter_supported": true,
    }))
}

pub(crate) async fn keys(
    State(provider): State<Arc<Provider>>,
) -> Result<impl IntoResponse, OAuthError> {
    let keys = provider.keys.published(&provider.store, provider.system.now()).await?;
    let cached = [(header::CACHE_CONTROL, format!("max-age={}", KEYS_CACHED.as_secs()))];
    Ok((cached, Json(json!({"keys": keys}))))
}
