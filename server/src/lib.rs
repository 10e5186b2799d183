//! Lets people log in to an axum service with another device.
//!
//! ```no_run
//! use std::net::SocketAddr;
//!
//! use axum::{Router, routing::get};
//! use crosslogin_server::{Crosslogin, LoggedIn, Signup};
//!
//! # async fn serve() -> Result<(), Box<dyn std::error::Error>> {
//! let crosslogin = Crosslogin::builder("http://localhost:8080")
//!     .name("Shop")
//!     .signup(Signup::Open)
//!     .build()
//!     .await?;
//! let app = Router::new()
//!     .route("/me", get(async |LoggedIn(account)| account.name))
//!     .merge(crosslogin.router())
//!     .with_state(crosslogin);
//! let listener = tokio::net::TcpListener::bind("127.0.0.1:8080").await?;
//! axum::serve(listener, app.into_make_service_with_connect_info::<SocketAddr>()).await?;
//! # Ok(())
//! # }
//! ```
//!
//! A page then loads `/crosslogin/client.js` and calls `navigator.credentials.get({crossDevice})`.
//!
//! A service can bring its own way to authenticate, as a [`Method`], and its own sessions, through
//! a [`SessionIssuer`].

mod accounts;
mod admin;
mod audit;
mod authority;
mod builder;
mod error;
mod flow;
mod http;
mod mail;
#[cfg(feature = "joint-credential")]
mod master_secret;
mod methods;
mod names;
mod pages;
mod pairing;
mod public_url;
mod recent;
mod routes;
mod seal;
mod sessions;
mod settings;
mod sidecar;
mod store;
mod system;
mod upkeep;

use std::sync::Arc;

pub use async_trait::async_trait;
use axum::Router;
pub use crosslogin_protocol::{
    Clock, ErrorCode, Sleep, Timestamp,
    message::{Account, Delivery},
};

#[cfg(feature = "joint-credential")]
pub use crate::master_secret::MasterSecret;
pub use crate::{
    accounts::Applicant,
    admin::{Admin, Invitation},
    authority::{Grant, Identity},
    builder::Builder,
    error::Error,
    mail::Mail,
    methods::{Credential, Method, NewCredential, Progress, Step, webidentity::WebIdentityUser},
    routes::openapi,
    sessions::{LoggedIn, Session, SessionIssuer},
    settings::{BuildError, Signup},
    store::AccountRecord,
};

/// A running login service. Clones are cheap and share everything.
#[derive(Clone)]
pub struct Crosslogin(Arc<Core>);

impl Crosslogin {
    /// Starts from the address at which people reach the service, such as `https://shop.example`.
    ///
    /// The routes go under its path, or under `/crosslogin` if it has none. Passkeys are bound to
    /// its host, so they stop working if that changes.
    pub fn builder(public_url: impl Into<String>) -> Builder {
        Builder::new(public_url.into())
    }

    /// Every route, with its full path. Merge it into the service's router; do not nest it.
    ///
    /// Serve it with `into_make_service_with_connect_info::<SocketAddr>()`. Without addresses, no
    /// browser counts as on the app's network, and everyone shares one rate limit.
    pub fn router<S>(&self) -> Router<S> {
        routes::router(self)
    }

    /// The path of one of the routes or pages, such as `signin` or `account`.
    pub fn path(&self, route: &str) -> String {
        format!("{}/{route}", self.0.settings.url.base())
    }

    /// The session cookie's full name, which has the `__Host-` prefix on https.
    pub fn cookie_name(&self) -> &str {
        self.0.cookie.name()
    }

    /// Answers held requests now and holds no more, so that a graceful shutdown need not wait.
    pub fn release_held_requests(&self) {
        self.0.store.listeners.waiters.release();
    }
}

/// What the handlers share.
struct Core {
    settings: settings::Settings,
    store: Arc<store::Store>,
    clock: Arc<dyn Clock>,
    rng: system::SharedRng,
    methods: Vec<Box<dyn Method>>,
    ceremonies: methods::Ceremonies,
    issuer: Option<Box<dyn SessionIssuer>>,
    cookie: sessions::SessionCookie,
    mailer: Option<mail::Mailer>,
    limits: http::Limits,
    guesses: methods::Guesses,
    website_keys: methods::webidentity::WebsiteKeys,
    #[cfg(feature = "joint-credential")]
    seeds: Option<master_secret::Seeds>,
}
