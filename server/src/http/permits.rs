//! A pool of permits that no single source network can exhaust.
//!
//! A source network gets another permit only while it holds fewer than a multiple of the free
//! permits. So an office that is the only user gets most of the pool, and some remain for the next
//! network.

use std::{
    collections::HashMap,
    net::{IpAddr, Ipv6Addr},
    sync::{Arc, Mutex},
};

use crosslogin_protocol::server::Network;

use crate::system::lock;

/// The key for capacity limits: one IPv4 address, or one IPv6 /48, which is what a single site
/// gets.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct SourceNetwork(Option<Network>);

pub(super) struct Permits(Arc<Mutex<Counts>>);

struct Counts {
    free: usize,
    held: HashMap<SourceNetwork, usize>,
}

/// One permit, which returns to the pool when it is dropped.
pub(crate) struct Permit {
    counts: Arc<Mutex<Counts>>,
    holder: SourceNetwork,
}

impl SourceNetwork {
    pub(crate) fn at(address: Option<IpAddr>) -> Self {
        Self(address.map(|address| match address {
            // Global unicast addresses, except Teredo's, where unrelated users share a /48.
            IpAddr::V6(v6)
                if matches!(
                    v6.segments(),
                    [0x2000 | 0x2002..0x4000, ..] | [0x2001, 1..=0xffff, ..]
                ) =>
            {
                IpAddr::V6(Ipv6Addr::from_bits(v6.to_bits() >> 80 << 80)).into()
            }
            _ => address.into(),
        }))
    }
}

impl Permits {
    pub(super) fn new(total: usize) -> Self {
        Self(Arc::new(Mutex::new(Counts { free: total, held: HashMap::new() })))
    }

    /// Takes a permit, unless `holder` already has `weight` times as many as are free. With a
    /// weight of 3, a sole holder can get three quarters of the pool.
    pub(super) fn take(&self, holder: SourceNetwork, weight: usize) -> Option<Permit> {
        let Counts { free, held } = &mut *lock(&self.0);
        if held.get(&holder).copied().unwrap_or(0) >= weight * *free {
            return None;
        }
        *free -= 1;
        *held.entry(holder).or_default() += 1;
        Some(Permit { counts: self.0.clone(), holder })
    }
}

impl Drop for Permit {
    fn drop(&mut self) {
        let Counts { free, held } = &mut *lock(&self.counts);
        *free += 1;
        if let Some(more @ 2..) = held.remove(&self.holder) {
            held.insert(self.holder, more - 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all_for(permits: &Permits, address: &str) -> Vec<Permit> {
        std::iter::from_fn(|| permits.take(SourceNetwork::at(address.parse().ok()), 3)).collect()
    }

    #[test]
    fn each_gets_three_quarters_of_what_is_left_and_the_total_is_never_passed() {
        let permits = Permits::new(64);
        let held =
            Vec::from_iter((1..=5).map(|host| all_for(&permits, &format!("192.0.2.{host}"))));
        assert_eq!(Vec::from_iter(held.iter().map(Vec::len)), [48, 12, 3, 1, 0]);
        drop(held);
        assert!(lock(&permits.0).held.is_empty());
        assert_eq!(all_for(&permits, "192.0.2.5").len(), 48);
    }

    #[test]
    fn one_sites_ipv6_networks_are_one_client() {
        let permits = Permits::new(64);
        let _held = all_for(&permits, "2001:db8:1:1::1");
        assert_eq!(all_for(&permits, "2001:db8:1:ffff::1").len(), 0);
        assert_eq!(all_for(&permits, "2001:db8:2::1").len(), 12);
    }
}
