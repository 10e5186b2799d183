//! Reports how a request reached the server, which shows whether the proxy is configured correctly.

use std::{
    net::{IpAddr, SocketAddr},
    sync::{Arc, Once},
};

use axum::{
    Json,
    extract::{ConnectInfo, Request, State},
};
use crosslogin_protocol::text::printable;
use serde::{Deserialize, Serialize};

use super::peer::{Peer, forwarded_for, has_proxy_headers};
use crate::settings::Settings;

#[derive(Serialize, Deserialize, utoipa::ToSchema)]
pub(crate) struct Arrival {
    #[schema(inline)]
    status: Status,
    pub(crate) proxy: Proxy,
    /// Whether the request was for the public URL's host.
    pub(crate) own_host: bool,
    /// Whether phones are shown the short form of the verification URL.
    #[serde(default)]
    pub(crate) short_url: bool,
}

#[derive(Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
enum Status {
    Arrived,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Proxy {
    /// Nothing suggests that there is a proxy.
    None,
    Untrusted,
    /// The proxy is trusted, but sends no valid `X-Forwarded-For`.
    Silent,
    Trusted,
}

pub(crate) async fn arrival(
    State(settings): State<Arc<Settings>>,
    peer: Peer,
    request: Request,
) -> Json<Arrival> {
    let proxy = proxy(&request, &settings);
    let own_host = foreign_host(&request, &settings).is_none();
    Json(Arrival { status: Status::Arrived, proxy, own_host, short_url: peer.has_short_url })
}

/// Logs a warning about a misconfigured proxy. Each warning is logged only once, because anybody
/// can send a request that triggers it.
pub(crate) struct ProxyWarning {
    settings: Arc<Settings>,
    proxy: Once,
    host: Once,
}

impl ProxyWarning {
    pub(crate) fn new(settings: Arc<Settings>) -> Self {
        Self { settings, proxy: Once::new(), host: Once::new() }
    }

    pub(crate) fn watch(&self, request: &Request) {
        let settings = &self.settings;
        let route = request.uri().path().strip_prefix(settings.url.base()).unwrap_or_default();
        // Health checks and the service's backend may use any host name, and their IP address is
        // irrelevant.
        if matches!(route, "/healthz" | "/readyz") || route.starts_with("/private/") {
            return;
        }
        if let Some(address) = connection(request).filter(|_| !self.proxy.is_completed())
            && !settings.trusts(address)
            && has_proxy_headers(request.headers())
        {
            self.proxy.call_once(|| {
                tracing::warn!(
                    "{address} sends forwarding headers, which are ignored. If it is your proxy, \
                     add --trusted-proxy {address}; until then everybody behind it shares one rate limit"
                );
            });
        }
        // Forward auth also gets requests for other hosts, and its error pages report unregistered
        // hosts. A service may call `session` under any host name, and `ipv4` has its own.
        if !self.host.is_completed()
            && !route.starts_with("/auth/")
            && !matches!(route, "/session" | "/ipv4")
            && let Some(host) = foreign_host(request, settings)
        {
            self.host.call_once(|| {
                let host = printable(&String::from_iter(host.chars().take(100)));
                let own = &settings.url.origin;
                tracing::warn!(
                    "a request came for the host {host}, but logins work only at {own}. \
                     Change --public-url, or have the proxy pass on the Host header"
                );
            });
        }
    }
}

fn proxy(request: &Request, settings: &Settings) -> Proxy {
    match connection(request).is_some_and(|address| settings.trusts(address)) {
        // Only the last entry was written by the proxy itself.
        true if forwarded_for(request.headers(), |_| false).is_some() => Proxy::Trusted,
        true => Proxy::Silent,
        false if has_proxy_headers(request.headers()) => Proxy::Untrusted,
        false => Proxy::None,
    }
}

fn connection(request: &Request) -> Option<IpAddr> {
    request.extensions().get::<ConnectInfo<SocketAddr>>().map(|info| info.ip().to_canonical())
}

/// Returns the requested host, unless `X-Forwarded-Host` or `Host` names the public URL's host.
/// Ports are not compared, because proxies often drop them.
fn foreign_host<'a>(request: &'a Request, settings: &Settings) -> Option<&'a str> {
    let header = |name| request.headers().get(name)?.to_str().ok()?.split(',').next();
    let named = [header("x-forwarded-host"), header("host")].into_iter().flatten();
    let is_own = |host: &str| {
        host.split(':')
            .next()
            .is_some_and(|name| name.trim().eq_ignore_ascii_case(settings.url.domain()))
    };
    named.clone().next().filter(|_| !named.clone().any(is_own))
}
