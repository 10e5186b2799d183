//! Which IP addresses show that two devices are on the same network (`docs/devices.md`, "The same
//! network").

use std::net::{IpAddr, Ipv4Addr};

use crosslogin_protocol::server::{Guard, Network};
use ipnet::IpNet;

use super::Settings;

/// The LANs and tailnets that the operator has named.
pub(crate) struct TrustedNetworks {
    pub(crate) ranges: Vec<IpNet>,
    /// The gateways that the operator has named, and those in this machine's routing table.
    pub(crate) gateways: Vec<IpAddr>,
}

impl Settings {
    /// Returns whether being on the phone's network can let a browser in.
    pub(crate) fn counts_networks(&self) -> bool {
        self.rules.guard != Guard::Off && self.rules.count_near && !self.rules.known_browsers_only
    }

    /// Returns the network of a device with this IP address, or `None` if the IP address may stand
    /// for anybody.
    pub(crate) fn network_of(&self, address: IpAddr) -> Option<Network> {
        let address = address.to_canonical();
        let may_be_gateway = self.may_be_gateway(address);
        match self.networks.range_of(address) {
            Some(range) => (!may_be_gateway).then(|| Network::trusted(range.network(), address)),
            // Local trials have only private IP addresses.
            None if self.url.origin.is_localhost() => Some(address.into()),
            None => (is_public(address) && !self.trusts(address)).then(|| address.into()),
        }
    }

    /// Returns whether others' connections may arrive from this IP address, within a LAN.
    pub(crate) fn may_be_gateway(&self, address: IpAddr) -> bool {
        // The routing table does not show the router of a container's host. Routers usually have a
        // subnet's first or last IP address. A tailnet has no subnets.
        let is_usual_for_a_router = match address {
            IpAddr::V4(v4) => !is_shared_address_space(v4) && matches!(v4.octets()[3], 1 | 254),
            IpAddr::V6(v6) => v6.to_bits() as u64 == 1,
        };
        is_usual_for_a_router || self.trusts(address) || self.networks.gateways.contains(&address)
    }
}

impl TrustedNetworks {
    /// Of nested ranges, the widest counts, so that any two devices within one range get that range.
    pub(crate) fn range_of(&self, address: IpAddr) -> Option<IpNet> {
        let containing = self.ranges.iter().filter(|range| range.contains(&address));
        containing.min_by_key(|range| range.prefix_len()).copied()
    }
}

/// Returns the usual range of a LAN or a tailnet that has this IP address, if the IP address is private.
pub(crate) fn likely_lan(address: IpAddr) -> Option<IpNet> {
    let prefix = match address {
        IpAddr::V4(v4) if is_shared_address_space(v4) => 10,
        IpAddr::V4(v4) if v4.is_private() => 24,
        IpAddr::V6(v6) if v6.is_unique_local() => 64,
        _ => return None,
    };
    IpNet::new(address, prefix).ok().map(|range| range.trunc())
}

/// Returns the sentence with which the log and the doctor suggest naming `range`.
pub(crate) fn suggestion_for(range: IpNet) -> String {
    format!(
        "logins come from several private IP addresses in {range}, where a new browser must open a \
         verification URL. If those are people's own devices, and not proxies or a cluster's nodes, \
         add --trusted-network {range}"
    )
}

/// Returns the IPv4 gateways in Linux's routing table, and none on other systems.
pub(crate) fn system_gateways() -> Vec<IpAddr> {
    gateways_in(&std::fs::read_to_string("/proc/net/route").unwrap_or_default())
}

fn gateways_in(routing_table: &str) -> Vec<IpAddr> {
    let gateway = |line: &str| u32::from_str_radix(line.split_whitespace().nth(2)?, 16).ok();
    let gateways = routing_table.lines().filter_map(gateway).filter(|bits| *bits != 0);
    // The kernel prints the bytes in network order as a number of this machine.
    gateways.map(|bits| IpAddr::from(bits.to_ne_bytes())).collect()
}

/// The range of carrier-grade NAT (RFC 6598), which overlay networks also use.
fn is_shared_address_space(address: Ipv4Addr) -> bool {
    matches!(address.octets(), [100, 64..=127, ..])
}

fn is_public(address: IpAddr) -> bool {
    match address {
        IpAddr::V4(v4) => {
            let is_reserved = is_shared_address_space(v4)
                || matches!(v4.octets(), [0 | 240.., ..] | [192, 0, 0, _] | [198, 18 | 19, ..]);
            !(is_reserved || v4.is_loopback() || v4.is_private() || v4.is_link_local())
        }
        IpAddr::V6(v6) => match v6.segments() {
            [0x64, 0xff9b, ..] => is_public(Ipv4Addr::from_bits(v6.to_bits() as u32).into()),
            [first, ..] => (0x2000..0x4000).contains(&first),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(target_endian = "little")]
    fn the_gateways_are_read_from_the_routing_table() {
        let table = "Iface\tDestination\tGateway \tFlags\n\
                     eth0\t00000000\t8A01A8C0\t0003\n\
                     eth0\t0001A8C0\t00000000\t0001\n";
        assert_eq!(gateways_in(table), [IpAddr::from([192, 168, 1, 138])]);
    }
}
