//! The IP address and the description of the device that sent a request.

use std::{
    convert::Infallible,
    net::{IpAddr, SocketAddr},
    sync::Arc,
};

use axum::{
    extract::{ConnectInfo, FromRef, FromRequestParts},
    http::{Extensions, HeaderMap, HeaderName, HeaderValue, header, request::Parts},
};
use crosslogin_protocol::server::{Device, Network};

use super::{SourceNetwork, user_agent::describe};
use crate::settings::Settings;

const FORWARDED_FOR: HeaderName = HeaderName::from_static("x-forwarded-for");
const PREFER: HeaderName = HeaderName::from_static("prefer");
/// The shipped proxy files send this header, to say that they pass `/go/` on.
const SHORT_URL: HeaderName = HeaderName::from_static("crosslogin-short-url");
static PROXY_HEADERS: [HeaderName; 3] =
    [header::FORWARDED, FORWARDED_FOR, HeaderName::from_static("x-real-ip")];
/// Headers in which a CDN reports its client's IP address. They survive a proxy that replaces
/// `X-Forwarded-For`.
const CDN_HEADERS: [&str; 3] = ["cf-connecting-ip", "fastly-client-ip", "true-client-ip"];

pub(crate) struct Peer {
    /// The device's IP address, or else the IP address of the proxy that hides the device.
    pub(crate) address: Option<IpAddr>,
    /// Whether the headers show that `address` may belong to a proxy.
    hidden: bool,
    network: Option<Network>,
    user_agent: Option<HeaderValue>,
    /// Whether the request may be held as a long poll. An adapter in a synchronous server declines
    /// with `Prefer: wait=0` (RFC 7240), because each held request would occupy a worker.
    pub(crate) accepts_long_poll: bool,
    /// Whether `/go/` reaches the server by the way that this request came.
    pub(crate) has_short_url: bool,
}

impl<S: Sync> FromRequestParts<S> for Peer
where
    Arc<Settings>: FromRef<S>,
{
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Infallible> {
        Ok(Self::of(parts, &Arc::from_ref(state)))
    }
}

impl Peer {
    pub(crate) fn of(parts: &Parts, settings: &Settings) -> Self {
        Self::sending(&parts.headers, &parts.extensions, settings)
    }

    pub(super) fn sending(
        headers: &HeaderMap,
        extensions: &Extensions,
        settings: &Settings,
    ) -> Self {
        let connection = extensions.get::<ConnectInfo<SocketAddr>>();
        let connection = connection.map(|info| info.ip().to_canonical());
        let trusted = |address: &IpAddr| settings.trusts(*address);
        let (address, hidden) = match connection {
            Some(proxy) if trusted(&proxy) => {
                let client = forwarded_for(headers, trusted);
                (
                    client.or(connection),
                    client.is_none_or(|client| is_itself_a_proxy(client, headers)),
                )
            }
            _ => (connection, has_proxy_headers(headers)),
        };
        let hidden = hidden || !settings.knows_networks;
        Self {
            address,
            hidden,
            network: address.filter(|_| !hidden).and_then(|address| settings.network_of(address)),
            user_agent: headers.get(header::USER_AGENT).cloned(),
            accepts_long_poll: headers.get(PREFER).is_none_or(|value| value != "wait=0"),
            has_short_url: settings.short_url || headers.contains_key(SHORT_URL),
        }
    }

    /// Describes a device whose IP address was not observed on this connection, but reported.
    pub(crate) fn at(address: Option<IpAddr>, settings: &Settings) -> Self {
        Self {
            address: address.map(|address| address.to_canonical()),
            hidden: false,
            network: address.and_then(|address| settings.network_of(address)),
            user_agent: None,
            accepts_long_poll: true,
            has_short_url: settings.short_url,
        }
    }

    /// Returns the network for the same-network check. It is `None` behind a proxy that hides the
    /// device, because all devices would otherwise seem to share a network.
    pub(crate) fn network(&self) -> Option<Network> {
        self.network
    }

    /// Returns the device's own IP address, if that is in no trusted network.
    pub(crate) fn unplaced_address(&self, settings: &Settings) -> Option<IpAddr> {
        let address = self.address?;
        let is_own = !self.hidden && !settings.may_be_gateway(address);
        (is_own && settings.networks.range_of(address).is_none()).then_some(address)
    }

    /// Returns the key for rate limits: an IPv4 address or an IPv6 /64.
    pub(crate) fn rate_limit_key(&self) -> Option<Network> {
        self.address.map(Network::from)
    }

    /// Returns the key for capacity limits: an IPv4 address or an IPv6 /48.
    pub(crate) fn source_network(&self) -> SourceNetwork {
        SourceNetwork::at(self.address)
    }

    pub(crate) fn device(&self) -> Device {
        let user_agent = self.user_agent.as_ref().and_then(|value| value.to_str().ok());
        Device { description: describe(user_agent.unwrap_or_default()), network: self.network() }
    }
}

pub(super) fn has_proxy_headers(headers: &HeaderMap) -> bool {
    PROXY_HEADERS.iter().any(|name| headers.contains_key(name))
}

/// Returns whether the headers show that `client` is itself a proxy. A sender that forges such
/// headers only loses its own same-network status.
fn is_itself_a_proxy(client: IpAddr, headers: &HeaderMap) -> bool {
    let mut named = CDN_HEADERS.iter().filter_map(|name| headers.get(*name));
    let first_hop = forwarded_for(headers, |_| true);
    first_hop != Some(client) || named.any(|value| hop(value.as_bytes()) != Some(client))
}

fn hop(text: &[u8]) -> Option<IpAddr> {
    let text = str::from_utf8(text).ok()?.trim();
    let bracketed = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let address = match bracketed {
        Some(inner) => inner.parse().map(IpAddr::V6),
        None => text.parse().or_else(|_| text.parse::<SocketAddr>().map(|socket| socket.ip())),
    };
    Some(address.ok()?.to_canonical())
}

/// Returns the last untrusted IP address in `X-Forwarded-For`, or the first entry if all are
/// trusted. Each proxy appends an entry, so everything before an untrusted entry may be forged.
pub(super) fn forwarded_for(
    headers: &HeaderMap,
    trusted: impl Fn(&IpAddr) -> bool,
) -> Option<IpAddr> {
    let lines = headers.get_all(FORWARDED_FOR).iter().rev();
    let mut client = None;
    for text in lines.flat_map(|line| line.as_bytes().rsplit(|&byte| byte == b',')) {
        if !trusted(client.insert(hop(text)?)) {
            break;
        }
    }
    client
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hop_may_have_brackets_or_a_port() {
        for text in ["2001:db8::1", " [2001:db8::1]", "[2001:db8::1]:443"] {
            assert_eq!(hop(text.as_bytes()), "2001:db8::1".parse().ok(), "{text}");
        }
        for text in ["[192.0.2.1]", "[2001:db8::1", "[[2001:db8::1]]", "[]"] {
            assert_eq!(hop(text.as_bytes()), None, "{text}");
        }
    }
}
