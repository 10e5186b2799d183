//! [`Crosslogin`], through which a service uses the library.

pub(crate) mod upkeep;

use std::{net::IpAddr, sync::Arc};

use axum::Router;

use crate::{
    admin::Admin,
    error::Error,
    http::Admission,
    routes::{
        self,
        parts::{Parts, Shared},
    },
};

/// A running login service. Clones are cheap, and share all their state.
#[derive(Clone)]
pub struct Crosslogin {
    shared: Shared,
    admin: Arc<Admin>,
}

impl Crosslogin {
    pub(crate) fn new(parts: Arc<Parts>) -> Self {
        let admin = Admin::of_service(parts.store.clone(), parts.system.clone());
        Self { shared: Shared(parts), admin: Arc::new(admin) }
    }

    /// Returns a router that has every route at its full path. Merge it into the service's router;
    /// do not nest it.
    ///
    /// Serve it with `into_make_service_with_connect_info::<SocketAddr>()`. Without the callers' IP
    /// addresses, no browser counts as same-network, and all callers share one rate limit.
    pub fn router<S>(&self) -> Router<S> {
        routes::router(&self.shared)
    }

    /// Manages accounts, invitations and applications, with the operator's rights. It checks no
    /// session, so a handler that calls it must decide who is allowed to.
    ///
    /// It uses this service's database connections, session cache and clock, so a change to an
    /// account applies to the next request. It is lent, so that only [`close`](Self::close) can
    /// close the database.
    pub fn admin(&self) -> &Admin {
        &self.admin
    }

    /// The full path of a route or page, such as `signin` or `account`.
    pub fn path(&self, route: &str) -> String {
        format!("{}/{route}", self.parts().settings.url.base())
    }

    /// The session cookie's full name, which has the `__Host-` prefix on https.
    pub fn cookie_name(&self) -> &str {
        self.parts().sessions.cookie.name()
    }

    /// Applies the connection limits, for a service that accepts connections itself. Returns a
    /// permit to hold while the connection is open. On `None`, close the connection: its source
    /// network has used up its share of the process's limit on open files.
    pub fn admit(&self, address: IpAddr) -> Option<Admission> {
        let settings = &self.parts().settings;
        // An adapter carries everybody's requests, as a proxy does.
        let is_adapter = settings.adapter && address.to_canonical().is_loopback();
        self.parts().capacity.admit(address, is_adapter || settings.trusts(address))
    }

    /// Answers every open long poll now, and later ones at once, so that a graceful shutdown need
    /// not wait for them.
    pub fn release_held_requests(&self) {
        self.parts().store.live.waiters.release();
    }

    /// Waits for `signal`, and then calls [`release_held_requests`](Self::release_held_requests).
    /// Pass the result to axum's `with_graceful_shutdown`, which would otherwise wait for every
    /// long poll to time out.
    pub fn shutdown_signal<F: Future>(&self, signal: F) -> impl Future<Output = ()> + use<F> {
        let crosslogin = self.clone();
        async move {
            signal.await;
            crosslogin.release_held_requests();
        }
    }

    /// Closes the database. Call it once the server has stopped, since later requests get 503.
    ///
    /// On SQLite it checkpoints the write-ahead log, so that the database file can be copied on its
    /// own. Until then, the latest changes are in the `-wal` file beside the database file.
    pub async fn close(&self) -> Result<(), Error> {
        self.parts().store.close().await
    }

    pub(crate) fn parts(&self) -> &Parts {
        &self.shared.0
    }
}
