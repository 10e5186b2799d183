//! Lets people log in to an axum service with another device.
//!
//! ```no_run
//! use std::net::SocketAddr;
//!
//! use axum::{Router, routing::get};
//! use crosslogin_server::{Crosslogin, RequireLogin, Signup};
//!
//! # async fn serve() -> Result<(), Box<dyn std::error::Error>> {
//! let crosslogin = Crosslogin::builder("http://localhost:8080")
//!     .name("Shop")
//!     .signup(Signup::Open)
//!     .build()
//!     .await?;
//! let app = Router::new()
//!     .route("/", get(async |RequireLogin(session)| session.account().name.clone()))
//!     .merge(crosslogin.router())
//!     .with_state(crosslogin.clone())
//!     .into_make_service_with_connect_info::<SocketAddr>();
//! let listener = tokio::net::TcpListener::bind("127.0.0.1:8080").await?;
//! let shutdown = crosslogin.shutdown_signal(tokio::signal::ctrl_c());
//! axum::serve(listener, app).with_graceful_shutdown(shutdown).await?;
//! crosslogin.close().await?;
//! # Ok(())
//! # }
//! ```
//!
//! People log in on the sign-in page, `/crosslogin/signin`. A page of your own can instead load
//! `/crosslogin/client.js` and call `Crosslogin.get({crossDevice})`.
//!
//! | To | Use |
//! |---|---|
//! | Get the account in a handler, or answer 401 | [`LoggedIn`] |
//! | Also get its groups and email address, and how the person logged in | [`CurrentSession`] |
//! | Send a visitor to the sign-in page and back | [`RequireLogin`] |
//! | Have the phone confirm one action, such as a payment | [`Crosslogin::ask_confirmation`] |
//! | Invite people, and change or disable accounts | [`Crosslogin::admin`] |
//! | Log people in through an OpenID Connect provider | [`Upstream`] |
//! | Add an authentication method | [`Method`] |
//! | Keep the service's own sessions | [`SessionIssuer`] |
//!
//! # Errors
//!
//! `?` converts an [`Error`] into `anyhow::Error` or `Box<dyn std::error::Error>`. For a box that
//! is also `Send + Sync`, write `.map_err(|error| error.to_string())?`.
//!
//! # Cargo features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `cli` | on | The `crosslogin` program and its dependencies. The library's API does not need it |
//! | `joint-credential` | off | The `joint` method, which is the subject of US patent 9,887,989 |

mod accounts;
mod adapter;
mod admin;
mod authority;
mod builder;
mod crypto;
mod db;
mod doctor;
mod error;
mod events;
mod extractors;
mod flow;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod hosts;
mod http;
mod live;
mod mail;
mod methods;
mod oidc;
mod pages;
mod routes;
mod service;
mod sessions;
mod settings;
mod sidecar;
mod store;
mod system;
mod text;
mod upstream;
mod values;

pub use async_trait::async_trait;
pub use crosslogin_protocol::{
    Clock, ErrorCode, Sleep, Timestamp,
    message::{Account, Delivery},
    server::Guard,
};

#[cfg(feature = "joint-credential")]
pub use crate::crypto::master_secret::MasterSecret;
pub use crate::{
    accounts::Applicant,
    admin::{AccountById, Admin, Applied, ApplyOptions, Invitation, Registration, Setup},
    authority::{Acr, ClientRecord, ClientSettings, DeviceGrant, FullName, Grant, Identity},
    builder::Builder,
    doctor::Finding,
    error::Error,
    events::Actor,
    extractors::{CurrentSession, RequireLogin},
    http::Admission,
    mail::Mail,
    methods::{Credential, Method, NewCredential, Progress, Step, webidentity::WebIdentityUser},
    routes::openapi,
    service::Crosslogin,
    sessions::{Confirmed, LoggedIn, PendingConfirmation, Session, SessionIssuer},
    settings::{BuildError, Signup, Upstream},
    store::{AccountRecord, EventRecord, InvitationRecord, Listing, Rights, VouchedAccount},
};
