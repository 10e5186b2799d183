//! The IP address and the description of the device that sent a request.

use std::{
    convert::Infallible,
    net::{IpAddr, Ipv4Addr, SocketAddr},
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
static PROXY_HEADERS: [HeaderName; 3] =
    [header::FORWARDED, FORWARDED_FOR, HeaderName::from_static("x-real-ip")];
/// Headers in which a CDN reports its client's IP address. They survive a proxy that replaces
/// `X-Forwarded-For`.
const CDN_HEADERS: [&str; 3] = ["cf-connecting-ip", "fastly-client-ip", "true-client-ip"];

pub(crate) struct Peer {
    /// The device's IP address, or else the IP address of the proxy that hides the device.
    pub(crate) address: Option<IpAddr>,
    /// Whether `address` may belong to a proxy or a gateway, and so proves no shared network.
    hidden: bool,
    user_agent: Option<HeaderValue>,
    /// Whether the request may be held as a long poll. An adapter in a synchronous server declines
    /// with `Prefer: wait=0` (RFC 7240), because each held request would occupy a worker.
    pub(crate) accepts_long_poll: bool,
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
        // A private or trusted IP address may be a gateway's, through which anybody could be
        // connecting.
        let is_gateway = |address: IpAddr| !is_public(address) || trusted(&address);
        let hidden = hidden
            || !settings.knows_networks
            || (!settings.url.origin.is_localhost() && address.is_some_and(is_gateway));
        let user_agent = headers.get(header::USER_AGENT).cloned();
        let accepts_long_poll = headers.get(PREFER).is_none_or(|value| value != "wait=0");
        Self { address, hidden, user_agent, accepts_long_poll }
    }

    /// Describes a device whose IP address was not observed on this connection, but reported.
    pub(crate) fn at(address: Option<IpAddr>) -> Self {
        Self { address, hidden: false, user_agent: None, accepts_long_poll: true }
    }

    /// Returns the network for the same-network check. It is `None` behind a proxy that hides the
    /// device, because all devices would otherwise seem to share a network.
    pub(crate) fn network(&self) -> Option<Network> {
        self.rate_limit_key().filter(|_| !self.hidden)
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

fn is_public(address: IpAddr) -> bool {
    match address {
        IpAddr::V4(v4) => {
            // These ranges include carrier-grade NAT, which overlay networks also use.
            let is_reserved = matches!(
                v4.octets(),
                [0 | 240.., ..] | [192, 0, 0, _] | [100, 64..=127, ..] | [198, 18 | 19, ..]
            );
            !(is_reserved || v4.is_loopback() || v4.is_private() || v4.is_link_local())
        }
        IpAddr::V6(v6) => match v6.segments() {
            [0x64, 0xff9b, ..] => is_public(Ipv4Addr::from_bits(v6.to_bits() as u32).into()),
            [first, ..] => (0x2000..0x4000).contains(&first),
        },
    }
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
    let address = text.parse().or_else(|_| text.parse::<SocketAddr>().map(|socket| socket.ip()));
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
