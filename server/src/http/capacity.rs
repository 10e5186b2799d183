//! Capacity limits on connections and waiting requests, each of which takes a file descriptor.

use std::{net::IpAddr, time::Duration};

use crosslogin_protocol::ErrorCode;

use super::{
    Peer,
    permits::{Permit, Permits, SourceNetwork},
};
use crate::error::Error;

const MOST_CONNECTIONS: u64 = 20_000;
/// File descriptors that are reserved for the database, the log, email and metrics.
const SPARE_FILES: u64 = 128;
const CLIENT_WEIGHT: usize = 3;
/// A proxy carries everybody's requests, so it may take all but a few connections for health
/// checks.
const PROXY_WEIGHT: usize = 63;
const CLIENT_IDLE: Duration = Duration::from_secs(15);
/// Longer than Caddy's idle timeout of two minutes. If the server closed the connection first, a
/// request that the proxy had just sent would fail.
const PROXY_IDLE: Duration = Duration::from_secs(180);

pub(crate) struct Capacity {
    connections: Permits,
    /// Long polls have their own, smaller pool, because behind a proxy only requests reveal their
    /// source network, and connections do not.
    long_polls: Permits,
    /// Other waiting requests have a separate pool, so that long polls cannot starve a login or
    /// `readyz`.
    waiting: Permits,
}

/// The permit for one connection. Keep it until the connection has closed.
pub struct Admission {
    _permit: Permit,
    idle_timeout: Duration,
}

impl Capacity {
    /// Sizes the pools by the process's current limit on open files.
    pub(crate) fn measured() -> Self {
        #[cfg(unix)]
        let files = rlimit::Resource::NOFILE.get_soft().unwrap_or(1024);
        #[cfg(not(unix))]
        let files = u64::MAX;
        let connections = (files - SPARE_FILES.min(files / 2)).min(MOST_CONNECTIONS) as usize;
        let held = connections * 3 / 4;
        let waiting = connections / 8;
        tracing::info!(
            connections,
            held,
            waiting,
            "capacity, from the limit of {files} open files"
        );
        Self {
            connections: Permits::new(connections),
            long_polls: Permits::new(held),
            waiting: Permits::new(waiting),
        }
    }

    pub(crate) fn admit(&self, address: IpAddr, is_proxy: bool) -> Option<Admission> {
        let (weight, idle_timeout) = match is_proxy {
            true => (PROXY_WEIGHT, PROXY_IDLE),
            false => (CLIENT_WEIGHT, CLIENT_IDLE),
        };
        let permit = self.connections.take(SourceNetwork::at(Some(address)), weight);
        counted(permit, "connection").map(|_permit| Admission { _permit, idle_timeout })
    }

    /// Returns a permit for a long poll. Without a permit, the sender can fall back to polling.
    pub(crate) fn permit_long_poll(&self, peer: &Peer) -> Option<Permit> {
        counted(self.long_polls.take(peer.source_network(), CLIENT_WEIGHT), "hold")
    }

    /// Returns a permit for a request that has to wait, such as for its body, a password hash or
    /// another node.
    pub(crate) fn permit_wait(&self, peer: &Peer) -> Result<Permit, Error> {
        let permit = counted(self.waiting.take(peer.source_network(), CLIENT_WEIGHT), "wait");
        permit.ok_or_else(|| Error::of(ErrorCode::Unavailable))
    }
}

impl Admission {
    /// Returns how long to wait for a request's headers, which is also how long to keep an idle
    /// connection.
    pub fn idle_timeout(&self) -> Duration {
        self.idle_timeout
    }
}

fn counted(permit: Option<Permit>, what: &'static str) -> Option<Permit> {
    if permit.is_none() {
        metrics::counter!("crosslogin_no_room_total", "for" => what).increment(1);
    }
    permit
}
