//! The routes of the OpenID Connect provider.

use axum::{
    Router,
    http::{HeaderValue, StatusCode, header},
    response::Response,
    routing::{MethodRouter, get, post},
};
use tower::util::MapResponseLayer;

use super::api::{Api, Object, visited};
use crate::{
    oidc::{DISCOVERY, authorize, device, discovery, logout, revocation, token, userinfo},
    parts::Shared,
};

const GET: &[&str] = &["get"];
const POST: &[&str] = &["post"];
const BOTH: &[&str] = &["get", "post"];

pub(super) fn router(api: Api) -> Router<Shared> {
    table(api).router.route(DISCOVERY, for_any_page(get(discovery::configuration)))
}

pub(super) fn table(api: Api) -> Api {
    api.standard(
        "oidc/authorize",
        BOTH,
        visited(authorize::ask).post(authorize::ask),
        "With --oidc: the authorization endpoint of OpenID Connect Core",
    )
    .standard(
        "oidc/resume",
        GET,
        visited(authorize::resume),
        "With --oidc: where the sign-in page returns to, to finish an authorization request",
    )
    .standard(
        "oidc/token",
        POST,
        for_any_page(post(token::exchange)),
        "With --oidc: the token endpoint of RFC 6749",
    )
    .standard(
        "oidc/revoke",
        POST,
        for_any_page(post(revocation::revoke)),
        "With --oidc: the revocation endpoint of RFC 7009",
    )
    .standard(
        "oidc/userinfo",
        BOTH,
        for_any_page(get(userinfo::claims).post(userinfo::claims)),
        "With --oidc: the UserInfo endpoint of OpenID Connect Core",
    )
    .standard(
        "oidc/keys",
        GET,
        for_any_page(get(discovery::keys)),
        "With --oidc: the key set of RFC 7517",
    )
    .standard(
        "oidc/logout",
        BOTH,
        visited(logout::ask).post(logout::ask),
        "With --oidc: the endpoint of OpenID Connect RP-Initiated Logout",
    )
    .standard(
        "oidc/device",
        POST,
        post(device::ask),
        "With --oidc: the device authorization endpoint of RFC 8628",
    )
    .needing("session")
    .post::<device::Answer, Object, _>(
        "device",
        device::answer,
        "With --oidc: a person looks at, approves or denies a device",
    )
}

/// CORS, for routes that read no cookie.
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
