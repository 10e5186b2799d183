//! How many connections and waiting requests there is room for. Each takes an open file.

use std::{net::IpAddr, time::Duration};

use crosslogin_protocol::ErrorCode;

use super::{
    Peer,
    permits::{Permit, Permits, SourceNetwork},
};
use crate::error::Error;

const MOST_CONNECTIONS: u64 = 20_000;
/// For the database, the log, the mail and the metrics.
const SPARE_FILES: u64 = 128;
const CLIENTS_WEIGHT: usize = 3;
/// A proxy speaks for everybody, so it leaves room for little but a health check.
const PROXYS_WEIGHT: usize = 63;
const CLIENTS_IDLE: Duration = Duration::from_secs(15);
/// Longer than Caddy's two minutes. If we closed first, a request that it had just sent would fail.
const PROXYS_IDLE: Duration = Duration::from_secs(180);

pub(crate) struct Capacity {
    connections: Permits,
    /// Fewer, since behind a proxy it is only here that clients can be told apart.
    held: Permits,
    /// Apart, so that any number of browsers that could poll leave room for a login and for `readyz`.
    waiting: Permits,
}

/// One connection's place. Keep it until the connection has closed.
pub struct Admission {
    _share: Permit,
    idle_timeout: Duration,
}

impl Capacity {
    /// By the process's limit on open files, as it is now.
    pub(crate) fn measured() -> Self {
        #[cfg(unix)]
        let files = rlimit::Resource::NOFILE.get_soft().unwrap_or(1024);
        #[cfg(not(unix))]
        let files = u64::MAX;
        let connections = (files - SPARE_FILES.min(files / 2)).min(MOST_CONNECTIONS) as usize;
        let (held, waiting) = (connections * 3 / 4, connections / 8);
        tracing::info!(connections, held, waiting, "room, by the limit of {files} open files");
        Self {
            connections: Permits::new(connections),
            held: Permits::new(held),
            waiting: Permits::new(waiting),
        }
    }

    pub(crate) fn admit(&self, address: IpAddr, is_proxy: bool) -> Option<Admission> {
        let (weight, idle_timeout) = match is_proxy {
            true => (PROXYS_WEIGHT, PROXYS_IDLE),
            false => (CLIENTS_WEIGHT, CLIENTS_IDLE),
        };
        let share = self.connections.take(SourceNetwork::at(Some(address)), weight);
        counted(share, "connection").map(|_share| Admission { _share, idle_timeout })
    }

    /// For a request that waits for news. Without room, its client can poll.
    pub(crate) fn permit_long_poll(&self, peer: &Peer) -> Option<Permit> {
        counted(self.held.take(peer.client(), CLIENTS_WEIGHT), "hold")
    }

    /// For a request that has no choice but to wait: for its own body, a hash, or a turn.
    pub(crate) fn permit_wait(&self, peer: &Peer) -> Result<Permit, Error> {
        let share = counted(self.waiting.take(peer.client(), CLIENTS_WEIGHT), "wait");
        share.ok_or_else(|| Error::of(ErrorCode::Unavailable))
    }
}

impl Admission {
    /// How long to wait for a request's headers, and so also how long to keep an idle connection.
    pub fn idle_timeout(&self) -> Duration {
        self.idle_timeout
    }
}

fn counted(share: Option<Permit>, what: &'static str) -> Option<Permit> {
    if share.is_none() {
        metrics::counter!("crosslogin_no_room_total", "for" => what).increment(1);
    }
    share
}
