//! The routes of the OpenID Connect provider.

use axum::{
    http::{HeaderValue, StatusCode, header},
    response::Response,
    routing::MethodRouter,
};
use tower::util::MapResponseLayer;

use super::{
    api::{Api, get_without_head},
    openapi::Verbs,
};
use crate::{
    oidc::{
        DISCOVERY, UserInfo, authorize, device, discovery, logout, revocation, token, userinfo,
    },
    routes::parts::Shared,
};

pub(super) fn table(api: Api) -> Api {
    api.standard(
        "oidc/authorize",
        Verbs::Both,
        get_without_head(authorize::ask).post(authorize::ask),
        "With --oidc: the authorization endpoint of OpenID Connect Core",
    )
    .standard(
        "oidc/resume",
        Verbs::Get,
        get_without_head(authorize::resume),
        "With --oidc: resume an authorization request after the person has logged in",
    )
    .oauth::<token::TokenReply, _>(
        "oidc/token",
        Verbs::Post,
        token::exchange,
        for_any_page,
        "With --oidc: the token endpoint of RFC 6749",
    )
    .oauth::<revocation::RevocationReply, _>(
        "oidc/revoke",
        Verbs::Post,
        revocation::revoke,
        for_any_page,
        "With --oidc: the revocation endpoint of RFC 7009",
    )
    .oauth::<UserInfo, _>(
        "oidc/userinfo",
        Verbs::Both,
        userinfo::claims,
        for_any_page,
        "With --oidc: the UserInfo endpoint of OpenID Connect Core",
    )
    .oauth::<discovery::JwkSet, _>(
        "oidc/keys",
        Verbs::Get,
        discovery::keys,
        for_any_page,
        "With --oidc: the key set of RFC 7517",
    )
    .standard(
        "oidc/logout",
        Verbs::Both,
        get_without_head(logout::ask).post(logout::ask),
        "With --oidc: the endpoint of OpenID Connect RP-Initiated Logout",
    )
    .oauth::<device::DeviceAuthorization, _>(
        "oidc/device",
        Verbs::Post,
        device::ask,
        for_any_page,
        "With --oidc: the device authorization endpoint of RFC 8628",
    )
    .oauth::<discovery::ProviderMetadata, _>(
        DISCOVERY,
        Verbs::Get,
        discovery::configuration,
        for_any_page,
        "With --oidc: the provider's metadata, as in OpenID Connect Discovery",
    )
    .with_security("session")
    .post::<device::Answer, device::DeviceReply, _>(
        "device",
        device::answer,
        "With --oidc: view, approve or deny a device authorization request",
    )
}

/// Allows CORS requests from any origin. Only for routes that read no cookie.
fn for_any_page(route: MethodRouter<Shared>) -> MethodRouter<Shared> {
    let preflight = [
        (header::ACCESS_CONTROL_ALLOW_HEADERS, "authorization, *"),
        (header::ACCESS_CONTROL_MAX_AGE, "7200"),
    ];
    let allow = |mut response: Response| {
        for name in [header::ACCESS_CONTROL_ALLOW_ORIGIN, header::ACCESS_CONTROL_EXPOSE_HEADERS] {
            response.headers_mut().insert(name, HeaderValue::from_static("*"));
        }
        response
    };
    route.options((StatusCode::NO_CONTENT, preflight)).route_layer(MapResponseLayer::new(allow))
}
