//! Settings, and the checks that stop a wrong one at start-up.

use std::{num::NonZeroU32, sync::Arc, time::Duration};

use crosslogin_protocol::{Address, Clock, DisplayName, server::Rules, text::printable};
use rand::CryptoRng;

use crate::{
    Core, Crosslogin, Method, SessionIssuer, Signup, flow,
    http::Limiter,
    methods::passkey::{PasskeyMethod, Passkeys},
    public_url::PublicUrl,
    sessions::SessionCookie,
    store::Store,
    system::{SharedRng, SystemClock},
};

/// Sets up a [`Crosslogin`]. Nothing is checked until [`build`](Self::build).
#[must_use]
pub struct Builder {
    public_url: String,
    name: Option<String>,
    database: String,
    signup: Signup,
    rules: Rules,
    landing: String,
    cookie_name: String,
    rate_limit: Option<NonZeroU32>,
    methods: Vec<Box<dyn Method>>,
    issuer: Option<Box<dyn SessionIssuer>>,
    clock: Arc<dyn Clock>,
    rng: SharedRng,
}

/// Why the service cannot start.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A setting is wrong.
    #[error("the {setting} cannot be used: {}", printable(reason))]
    Setting {
        /// Which one.
        setting: &'static str,
        /// What is wrong, and how to mend it.
        reason: String,
    },
    /// The database cannot be opened or brought up to date.
    #[error("the database cannot be opened: {}", printable(.0))]
    Database(String),
}

impl BuildError {
    pub(crate) fn setting(setting: &'static str, reason: impl ToString) -> Self {
        let reason = reason.to_string();
        Self::Setting { setting, reason }
    }
}

/// The settings that handlers read, checked.
pub(crate) struct Settings {
    pub(crate) url: PublicUrl,
    pub(crate) name: String,
    pub(crate) signup: Signup,
    pub(crate) rules: Rules,
    pub(crate) landing: Address,
}

impl Builder {
    pub(crate) fn new(public_url: String) -> Self {
        Self {
            public_url,
            name: None,
            database: "sqlite://crosslogin.db".into(),
            signup: Signup::Invite,
            rules: Rules::default(),
            landing: "/".into(),
            cookie_name: "crosslogin".into(),
            rate_limit: NonZeroU32::new(600),
            methods: vec![Box::new(PasskeyMethod)],
            issuer: None,
            clock: Arc::new(SystemClock),
            rng: SharedRng::default(),
        }
    }

    /// What people see beside the host, of at most 64 characters. The default is the host.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// `sqlite://FILE`, made on first start. The default is `sqlite://crosslogin.db`.
    pub fn database(mut self, url: impl Into<String>) -> Self {
        self.database = url.into();
        self
    }

    /// Who may make an account. The default is [`Signup::Invite`].
    pub fn signup(mut self, signup: Signup) -> Self {
        self.signup = signup;
        self
    }

    /// Allows SPA mode, in which page script gets a bearer token that injected script could steal.
    pub fn danger_allow_token(mut self, allow: bool) -> Self {
        self.rules.allow_token = allow;
        self
    }

    /// The time to approve a login, and then again to finalize it. The default is 120 seconds.
    pub fn login_ttl(mut self, ttl: Duration) -> Self {
        self.rules.login_ttl = ttl;
        self
    }

    /// How many wrong digits end a login. Each is a 1% chance for a guesser. The default is 2.
    pub fn digit_attempts(mut self, attempts: u8) -> Self {
        self.rules.digit_attempts = attempts;
        self
    }

    /// Where the browser goes after a login when the page names no address. The default is `/`.
    pub fn landing(mut self, path: impl Into<String>) -> Self {
        self.landing = path.into();
        self
    }

    /// The session cookie's name, before any `__Host-` prefix. The default is `crosslogin`.
    pub fn cookie_name(mut self, name: impl Into<String>) -> Self {
        self.cookie_name = name.into();
        self
    }

    /// Authentication and sign-up requests a minute from one network. The default is 600.
    pub fn rate_limit(mut self, per_minute: Option<NonZeroU32>) -> Self {
        self.rate_limit = per_minute;
        self
    }

    /// Offers another way to authenticate, beside passkeys.
    pub fn method(mut self, method: impl Method) -> Self {
        self.methods.push(Box::new(method));
        self
    }

    /// Lets the service make the sessions. Checking and ending them is then its job too, so
    /// [`LoggedIn`](crate::LoggedIn) finds none and the `session` and `logout` routes are left out.
    pub fn session_issuer(mut self, issuer: impl SessionIssuer) -> Self {
        self.issuer = Some(Box::new(issuer));
        self
    }

    /// Replaces the system's clock, so that a test of expiry need not sleep.
    pub fn clock(mut self, clock: impl Clock) -> Self {
        self.clock = Arc::new(clock);
        self
    }

    /// Replaces the system's randomness, for tests. Whoever can predict it can log in.
    pub fn danger_rng(mut self, rng: impl CryptoRng + Send + 'static) -> Self {
        self.rng = SharedRng::replaced_by(rng);
        self
    }

    /// Checks the settings, opens the database, and starts purging it in the background.
    pub async fn build(self) -> Result<Crosslogin, BuildError> {
        let settings = self.settings()?;
        let core = Arc::new(Core {
            passkeys: Passkeys::new(&settings)?,
            cookie: SessionCookie::new(&self.cookie_name, &settings.url.origin)?,
            limiter: self.rate_limit.map(|it| Limiter::new(it, &self.clock)),
            store: Store::open(&self.database).await?,
            settings,
            clock: self.clock,
            rng: self.rng,
            methods: self.methods,
            issuer: self.issuer,
            waiters: flow::Waiters::default(),
            early_cancels: flow::EarlyCancels::default(),
        });
        flow::keep_purging(&core);
        Ok(Crosslogin(core))
    }

    fn settings(&self) -> Result<Settings, BuildError> {
        let url: PublicUrl = (self.public_url.parse())
            .map_err(|reason| BuildError::setting("public URL", reason))?;
        if let Some(Err(reason)) = self.name.as_deref().map(str::parse::<DisplayName>) {
            return Err(BuildError::setting("name", reason));
        }
        if self.rules.login_ttl < Duration::from_secs(1) {
            return Err(BuildError::setting("login TTL", "give at least 1 second"));
        }
        if self.rules.digit_attempts == 0 {
            return Err(BuildError::setting("digit attempts", "give at least 1"));
        }
        for (index, method) in self.methods.iter().enumerate() {
            let name = method.name();
            if self.methods[..index].iter().any(|it| it.name() == name) {
                let reason = format!("two of them are called {name}");
                return Err(BuildError::setting("methods", reason));
            }
        }
        let name = self.name.as_deref().filter(|name| !name.trim().is_empty());
        Ok(Settings {
            name: name.unwrap_or(url.domain()).to_owned(),
            url,
            signup: self.signup,
            rules: self.rules,
            landing: (self.landing.parse())
                .map_err(|reason| BuildError::setting("landing path", reason))?,
        })
    }
}
