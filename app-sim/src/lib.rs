//! The app role of Crosslogin, with a software passkey in place of a phone.
//!
//! A [`Phone`] signs up at a service, and later answers the login links that a [`Person`] gives it.
//!
//! From 0.3.0 on, this library is private: it is not for use outside this project. What 0.1.0 and
//! 0.2.0 released keeps working.

mod approval;
mod browser_key;
pub mod camera;
mod error;
mod login;
mod methods;
mod pairing;
mod register;
mod remote_logout;
mod vault;

use std::{path::PathBuf, sync::Arc};

use async_trait::async_trait;
pub use crosslogin_protocol::app::Decision;
use crosslogin_protocol::{
    Clock, Origin,
    confirmation::Confirmation,
    message::{Account, ClaimingBrowser},
};
use crosslogin_sim_kit::{PrivateFile, Site, SystemClock};

use crate::vault::Vault;
pub use crate::{error::Error, methods::Method, register::Application};

const USER_AGENT: &str = concat!("app-sim/", env!("CARGO_PKG_VERSION"));

/// A device with credentials on it.
#[derive(Clone)]
pub struct Phone {
    vault: PrivateFile<Vault>,
    method: Option<Method>,
    relay_protection: bool,
    borrowed: bool,
    clock: Arc<dyn Clock>,
}

impl Phone {
    /// A phone that keeps its credentials in `vault`, a folder that is made when first needed.
    pub fn new(vault: impl Into<PathBuf>) -> Self {
        Self {
            vault: PrivateFile::new(vault.into()),
            method: None,
            relay_protection: false,
            borrowed: false,
            clock: Arc::new(SystemClock::default()),
        }
    }

    /// Uses only this method. The default is to register passkeys, and to log in with whichever
    /// credential the vault has.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Turns relay protection on or off. When it is on, the [`Person`] must handle
    /// [`Notice::Address`], since an unrecognised browser has to open the verification URL.
    #[must_use]
    pub fn with_guard(self, guard: bool) -> Self {
        Self { relay_protection: guard, ..self }
    }

    /// Says that the browser is not the person's own, so that the browser gets a borrowed session.
    #[must_use]
    pub fn with_borrowed(self, borrowed: bool) -> Self {
        Self { borrowed, ..self }
    }

    /// Replaces the system's clock, so that a test of expiry need not sleep.
    #[must_use]
    pub fn with_clock(mut self, clock: impl Clock) -> Self {
        self.clock = Arc::new(clock);
        self
    }

    fn site(&self, origin: &Origin) -> Result<Site, Error> {
        Ok(Site::new(origin.clone(), USER_AGENT, self.clock.clone())?)
    }
}

/// Whoever holds the phone: a terminal, or a test's script.
#[async_trait]
pub trait Person: Send {
    /// Asks whether to log in to `origin`, whose unverified name is `name`, and as which of
    /// `accounts`. `None` declines. Nothing has been sent or signed yet.
    async fn confirm(
        &mut self,
        origin: &Origin,
        name: Option<&str>,
        accounts: &[&str],
    ) -> Option<usize>;

    /// Shows the action that the link confirms in place of a login, and asks whether to go on.
    /// Nothing has been signed yet.
    async fn confirm_action(&mut self, _confirmation: &Confirmation) -> bool {
        false
    }

    /// Asks for the password of a joint credential.
    async fn password(&mut self) -> Option<String> {
        None
    }

    /// Shows the login's progress.
    fn notice(&mut self, notice: Notice);

    /// Waits for digits or a refusal. The future is dropped whenever the server answers first.
    async fn decide(&mut self) -> Decision;
}

/// Something that the person should know.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// The service accepted the credential. The browser's digits come next.
    Authenticated(Account),
    /// A browser has claimed the login and shows the digits.
    Claimed(ClaimingBrowser),
    /// An unrecognised browser has claimed the login. The person must type this verification URL in
    /// that browser's address bar.
    Address(String),
    /// A different browser has opened the verification URL, so the first page was probably a fake.
    /// The new browser's claim comes next.
    Relayed,
    /// The person approved before a browser claimed the login, or before the verification URL was
    /// opened. No attempt is used.
    TooEarly,
    /// The digits were wrong, and may be typed again.
    WrongDigits {
        /// How many attempts remain.
        attempts_left: u8,
    },
    /// A request failed and will be repeated.
    Retrying,
    /// The login also continues if the app joins the browser's network. The verification URL comes
    /// next.
    JoinNetwork,
    /// The name of the application that the browser is logging in to. The claim comes next.
    Application(String),
    /// The login is approved, and the session is borrowed.
    Borrowed,
    /// The login is approved, but this app cannot log the browser out later, for the given reason.
    RemoteLogoutNotSaved(String),
}
