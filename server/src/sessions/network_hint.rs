//! Suggests `--trusted-network` once logins have come from several private IP addresses.
//!
//! A single private IP address may be a proxy's, behind which is the whole internet, so that alone
//! never leads to the suggestion.

use std::{collections::HashMap, net::IpAddr, sync::Mutex};

use ipnet::IpNet;

use super::Sessions;
use crate::{
    http::Peer,
    settings::{likely_lan, suggestion_for},
    store::SUGGESTED_NETWORK,
    system::lock,
};

const MOST_RANGES: usize = 64;

/// For each private range, the first IP address seen there, or `None` once the range was suggested.
#[derive(Default)]
pub(crate) struct NetworkHint(Mutex<HashMap<IpNet, Option<IpAddr>>>);

impl NetworkHint {
    /// Returns the range of `address`, if `address` is the second IP address seen in that range.
    fn note(&self, address: IpAddr) -> Option<IpNet> {
        let range = likely_lan(address)?;
        let mut ranges = lock(&self.0);
        if ranges.len() == MOST_RANGES && !ranges.contains_key(&range) {
            return None;
        }
        let first = ranges.entry(range).or_insert(Some(address));
        first.take_if(|first| *first != address).map(|_| range)
    }
}

impl Sessions {
    /// Notes a device that takes part in a login. Call this outside any transaction.
    pub(crate) async fn note_network(&self, peer: &Peer) {
        let address =
            peer.unplaced_address(&self.settings).filter(|_| self.settings.counts_networks());
        let Some(range) = address.and_then(|address| self.network_hint.note(address)) else {
            return;
        };
        tracing::info!("{}", suggestion_for(range));
        // The doctor is another process. A failure here must not fail the login.
        if let Err(error) = Box::pin(self.store.set(SUGGESTED_NETWORK, &range.to_string())).await {
            error.log();
        }
    }
}
