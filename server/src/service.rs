//! The handle that a service has on all this.

use std::{net::IpAddr, sync::Arc};

use axum::Router;

use crate::{
    admin::Admin,
    error::Error,
    http::Admission,
    parts::{Parts, Shared},
    routes,
};

/// A running login service. Clones are cheap and share everything.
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

    /// Every route, with its full path. Merge it into the service's router; do not nest it.
    ///
    /// Serve it with `into_make_service_with_connect_info::<SocketAddr>()`. Without addresses, no
    /// browser counts as on the app's network, and everyone shares one rate limit.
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

    /// The path of one of the routes or pages, such as `signin` or `account`.
    pub fn path(&self, route: &str) -> String {
        format!("{}/{route}", self.parts().settings.url.base())
    }

    /// The session cookie's full name, which has the `__Host-` prefix on https.
    pub fn cookie_name(&self) -> &str {
        self.parts().sessions.cookie.name()
    }

    /// For a service that accepts connections itself. On `None`, close this one: its client has had
    /// its share of what the limit on open files allows.
    pub fn admit(&self, address: IpAddr) -> Option<Admission> {
        self.parts().room.admit(address, self.parts().settings.trusts(address))
    }

    /// Answers held requests now and holds no more, so that a graceful shutdown need not wait.
    pub fn release_held_requests(&self) {
        self.parts().store.listeners.waiters.release();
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

    /// Call this once the server has stopped. It leaves an SQLite file whole by itself; until then,
    /// the latest changes are in the `-wal` file beside it. Requests get 503 afterwards.
    pub async fn close(&self) -> Result<(), Error> {
        self.parts().store.close().await
    }

    pub(crate) fn parts(&self) -> &Parts {
        &self.shared.0
    }
}
