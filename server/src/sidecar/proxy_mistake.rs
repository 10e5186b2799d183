//! Proxy set-ups in which a forward-auth request does not say reliably which host or path it is about.
//!
//! The public origin admits every account. If a request for another host were taken to be for the
//! public origin, that host's groups would not apply. See `docs/forward-auth.md`, "Refused set-ups".

use std::sync::Mutex;

use axum::http::{HeaderMap, StatusCode, header};

use crate::{error::Error, hosts::Hosts, system::lock, values::path_rules::UnclearPath};

#[derive(Clone, Copy)]
pub(super) enum ProxyMistake {
    /// The proxy asks at the public URL, where a reverse proxy replaces `X-Forwarded-Host`.
    HostReplaced,
    /// A proxy has sent the request, but without the header in which this route expects the host.
    HostMissing,
    /// The other route's header names another host, so this route's header may be the client's.
    WrongRoute,
    /// The host has path rules, and the request's path does not say which of them apply.
    Path(UnclearPath),
}

impl ProxyMistake {
    /// Checks a request that names no host. With no proxy header at all, the caller is a service
    /// that asks about a session itself.
    pub(super) fn without_host(headers: &HeaderMap) -> Option<Self> {
        let proxy_headers =
            ["x-forwarded-for", "x-forwarded-host", "x-forwarded-uri", "x-original-url"];
        proxy_headers.iter().any(|name| headers.contains_key(*name)).then_some(Self::HostMissing)
    }

    /// Checks whether a second proxy, and not the proxy that asks, has set `X-Forwarded-Host`.
    ///
    /// A client cannot hide these signs, because the proxies set or remove each header.
    pub(super) fn with_forwarded_host(authority: &[u8], headers: &HeaderMap) -> Option<Self> {
        let has = |name| headers.contains_key(name);
        // Traefik removes X-Forwarded-Uri whenever it replaces X-Forwarded-Host.
        let has_lost_uri = !has("x-forwarded-uri");
        // Caddy copies Host into X-Forwarded-Host and keeps the URI, as it does in its own check.
        // Only Traefik's other headers tell the two apart. Traefik sends X-Forwarded-Port, with
        // either X-Forwarded-Server or no X-Real-IP. The shipped Caddy file sets X-Real-IP.
        let is_from_traefik =
            has("x-forwarded-port") && (has("x-forwarded-server") || !has("x-real-ip"));
        let is_copy_of_host = headers.get(header::HOST).is_some_and(|host| host == authority);
        (has_lost_uri || (is_from_traefik && is_copy_of_host) || has("crosslogin-public-route"))
            .then_some(Self::HostReplaced)
    }

    /// Fails with 403 and logs the cause. Until a host is listed, all hosts have the same rules, so
    /// the mistake is harmless and the request goes on.
    pub(super) async fn refuse_if_hosts_are_listed(self, hosts: &Hosts) -> Result<(), Error> {
        match hosts.store.read().has_listed_hosts().await? {
            true => Err(self.refusal()),
            false => Ok(()),
        }
    }

    /// Returns the 403, and logs the cause.
    pub(super) fn refusal(self) -> Error {
        // Anybody can send such a request, so each cause is logged only once.
        static LOGGED: Mutex<Vec<&str>> = Mutex::new(Vec::new());

        let cause = self.cause();
        let mut logged = lock(&LOGGED);
        if !logged.contains(&cause) {
            logged.push(cause);
            tracing::warn!("forward auth was refused. {cause}");
        }
        Error::invalid(cause).with_status(StatusCode::FORBIDDEN)
    }

    fn cause(self) -> &'static str {
        match self {
            Self::HostReplaced => {
                "X-Forwarded-Host seems to have been replaced on the way, so the host's groups \
                 cannot be checked. Have the proxy ask at the server's --listen address, not at \
                 its public URL, and send X-Forwarded-Uri."
            }
            Self::HostMissing => {
                "The proxy names no host, so the host's groups cannot be checked. Send the whole \
                 URL in X-Original-URL to auth/nginx, or X-Forwarded-Host to auth/forward."
            }
            Self::WrongRoute => {
                "X-Original-URL and X-Forwarded-Host name different hosts. Have nginx ask \
                 auth/nginx, and Caddy or Traefik ask auth/forward."
            }
            Self::Path(UnclearPath::Missing) => {
                "The proxy names no path in UTF-8, so the host's path rules cannot be checked. Send \
                 the path in X-Original-URL to auth/nginx, or in X-Forwarded-Uri to auth/forward."
            }
            Self::Path(UnclearPath::Ambiguous) => {
                "A service could take this path for another, as with `..` or a leading `//`, so \
                 the host's path rules cannot be checked."
            }
        }
    }
}
