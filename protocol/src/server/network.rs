//! Source networks, which define what "on the same network" means.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use serde::{Deserialize, Serialize};

/// A source network, which the devices of one home or office share: an IPv4 address, or an IPv6
/// /64.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Network(IpAddr);

impl From<IpAddr> for Network {
    fn from(address: IpAddr) -> Self {
        let IpAddr::V6(v6) = address.to_canonical() else { return Self(address.to_canonical()) };
        Self(match v6.segments() {
            // `localhost` resolves to either family.
            _ if v6.is_loopback() => Ipv4Addr::LOCALHOST.into(),
            // Under NAT64's well-known prefix (RFC 6052), the last 32 bits are the IPv4 address.
            [0x64, 0xff9b, 0, 0, 0, 0, ..] => Ipv4Addr::from_bits(v6.to_bits() as u32).into(),
            // Unrelated clients also share a /64 under other translators' prefixes, and under
            // Teredo.
            [0x64, 0xff9b, ..] | [0, 0, 0, 0, ..] => v6.into(),
            [0x2001, 0, .., high, low] => Ipv6Addr::new(0x2001, 0, 0, 0, 0, 0, high, low).into(),
            _ => Ipv6Addr::from_bits(v6.to_bits() >> 64 << 64).into(),
        })
    }
}
