//! Source networks, which define what "on the same network" means.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use serde::{Deserialize, Serialize};

/// Where a device is. That is a source network, which the devices of one home or office share (an
/// IPv4 address, or an IPv6 /64), or a place in a [trusted network](Self::trusted).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Network(Place);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(untagged)]
enum Place {
    Source(IpAddr),
    Trusted { range: IpAddr, device: IpAddr },
}

impl Network {
    /// The place of a device within a LAN or a tailnet that the operator has named. `range` is the
    /// first IP address of that network's range.
    pub fn trusted(range: IpAddr, device: IpAddr) -> Self {
        Self(Place::Trusted { range, device })
    }

    /// Whether two devices are on the same network. Within a trusted network, equal IP addresses
    /// never count: a proxy or NAT can give everybody on the internet that one IP address.
    pub fn is_shared_with(self, other: Self) -> bool {
        match (self.0, other.0) {
            (Place::Source(own), Place::Source(other)) => own == other,
            (
                Place::Trusted { range, device },
                Place::Trusted { range: other_range, device: other_device },
            ) => range == other_range && device != other_device,
            _ => false,
        }
    }

    /// Whether a phone can come to share this network. Outside a trusted network, a private IP
    /// address is one device's own.
    pub(super) fn can_be_joined(self) -> bool {
        !matches!(self.0, Place::Source(IpAddr::V4(address)) if address.is_private())
    }

    pub(super) fn is_ipv4(self) -> bool {
        let (Place::Source(address) | Place::Trusted { device: address, .. }) = self.0;
        address.is_ipv4()
    }
}

impl From<IpAddr> for Network {
    fn from(address: IpAddr) -> Self {
        Self(Place::Source(source_network(address.to_canonical())))
    }
}

fn source_network(address: IpAddr) -> IpAddr {
    let IpAddr::V6(v6) = address else { return address };
    match v6.segments() {
        // `localhost` resolves to either family.
        _ if v6.is_loopback() => Ipv4Addr::LOCALHOST.into(),
        // Under NAT64's well-known prefix (RFC 6052), the last 32 bits are the IPv4 address.
        [0x64, 0xff9b, 0, 0, 0, 0, ..] => Ipv4Addr::from_bits(v6.to_bits() as u32).into(),
        // Unrelated clients also share a /64 under other translators' prefixes, and under Teredo.
        [0x64, 0xff9b, ..] | [0, 0, 0, 0, ..] => v6.into(),
        [0x2001, 0, .., high, low] => Ipv6Addr::new(0x2001, 0, 0, 0, 0, 0, high, low).into(),
        _ => Ipv6Addr::from_bits(v6.to_bits() >> 64 << 64).into(),
    }
}
