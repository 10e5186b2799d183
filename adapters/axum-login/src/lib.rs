//! Log in with your phone, on the login that an [axum-login](axum_login) service already has.
//!
//! Crosslogin's server runs inside the service's process. [`Adapter::attach`] adds its routes under
//! `/crosslogin/`, and a login page shows the QR code with `<cross-login>`.
//!
//! ```no_run
//! # use axum_login::{AuthManagerLayer, AuthnBackend, tower_sessions::MemoryStore};
//! # async fn serve<Backend: AuthnBackend + 'static>(
//! #     routes: axum::Router,
//! #     auth_layer: AuthManagerLayer<Backend, MemoryStore>,
//! #     name_of: fn(&Backend::User) -> String,
//! # ) -> Result<(), Box<dyn std::error::Error>> {
//! use crosslogin_axum_login::{Adapter, server};
//!
//! let adapter = Adapter::<Backend>::start(server("http://localhost:3000"), "/login", name_of).await?;
//! let app = adapter.attach(routes).layer(auth_layer);
//! # Ok(())
//! # }
//! ```

mod private_api;
mod resume;
mod sessions;
pub mod testing;
mod views;

use std::sync::Arc;

use axum::{Router, middleware::from_fn_with_state};
use axum_login::{AuthUser, AuthnBackend};
use crosslogin_protocol::{Origin, message::Account};
pub use crosslogin_server::{Acr, BuildError, Builder, Crosslogin, Error};
use serde_json::json;

use self::private_api::Server;
pub use self::sessions::{Mark, PasskeyLogin, same_device_required};

/// Returns the server's settings, for [`Adapter::start`]. `public_url` is the service's origin.
///
/// A debug build on localhost counts as development: it assumes that there is no proxy, and prints
/// how to try a login. Otherwise call [`Builder::trusted_proxy`].
pub fn server(public_url: &str) -> Builder {
    let builder = Crosslogin::builder(public_url);
    let is_local = public_url.parse().is_ok_and(|origin: Origin| origin.is_localhost());
    if !(cfg!(debug_assertions) && is_local) {
        return builder;
    }
    eprintln!(
        "Crosslogin is running for development. With no phone, press \"Copy link\" under the QR \
         code, and open the link in a private window. A real phone needs an https tunnel, whose \
         URL replaces {public_url}."
    );
    builder.trusted_proxy("none")
}

/// Connects Crosslogin's server to the service's users and sessions. Clones are cheap.
#[derive(Clone)]
pub struct Adapter<Backend: AuthnBackend> {
    server: Server,
    login_url: Arc<str>,
    name_of: fn(&Backend::User) -> String,
    on_browser_enrolled: Option<Notify<Backend::User>>,
}

type Notify<User> = Arc<dyn Fn(&User) + Send + Sync>;

impl<Backend: AuthnBackend + 'static> Adapter<Backend> {
    /// Starts the server. `login_url` is the service's login page, which gets a return path as
    /// `next`. `name_of` returns the name to show for a user.
    pub async fn start(
        server: Builder,
        login_url: &str,
        name_of: fn(&Backend::User) -> String,
    ) -> Result<Self, BuildError> {
        let server = Server::start(server).await?;
        Ok(Self { server, login_url: login_url.into(), name_of, on_browser_enrolled: None })
    }

    /// Has `notify` called once a person has enrolled a browser, so that the service can tell them.
    #[must_use]
    pub fn on_browser_enrolled(
        self,
        notify: impl Fn(&Backend::User) + Send + Sync + 'static,
    ) -> Self {
        Self { on_browser_enrolled: Some(Arc::new(notify)), ..self }
    }

    /// Adds Crosslogin's routes, and checks marked sessions on all the routes of `router`. Call it
    /// after the last route is added, and add axum-login's layer afterwards.
    ///
    /// Serve the result with `into_make_service_with_connect_info::<SocketAddr>()`, or no browser
    /// counts as on its phone's network.
    pub fn attach<S: Clone + Send + Sync + 'static>(&self, router: Router<S>) -> Router<S> {
        router.layer(from_fn_with_state(self.clone(), sessions::middleware::<Backend>))
    }

    /// Ends the user's marked sessions and logins in progress, and forgets the user's browsers. Call
    /// it when the user's password changes.
    pub async fn end_sessions(&self, user: &Backend::User) -> Result<(), Error> {
        let request = json!({"account_id": user.id().to_string()});
        self.server.ask::<serde_json::Value>("end-sessions", request).await.map(drop)
    }

    /// The running server, for a graceful shutdown and for the operator's tasks.
    pub fn server(&self) -> &Crosslogin {
        &self.server.crosslogin
    }

    fn account_of(&self, user: &Backend::User) -> Account {
        Account { id: user.id().to_string(), name: (self.name_of)(user) }
    }
}
