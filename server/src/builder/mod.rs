//! What a service can choose.

mod assembly;
pub(crate) mod checks;

use std::{num::NonZeroU32, sync::Arc, time::Duration};

use crosslogin_protocol::{
    Clock,
    server::{Guard, Rules},
};
use rand::CryptoRng;

use crate::{
    mail::Mail, methods::Method, service::Crosslogin, sessions::SessionIssuer, settings::Signup,
    system::SharedRng,
};
#[cfg(feature = "joint-credential")]
use crate::{master_secret::MasterSecret, methods::joint::Joint};

const DAY: Duration = Duration::from_secs(24 * 3600);

/// Sets up a [`Crosslogin`]. Nothing is checked until [`build`](Self::build).
#[must_use]
pub struct Builder {
    public_url: String,
    name: Option<String>,
    logo: Option<Vec<u8>>,
    accent_color: Option<String>,
    signup: Signup,
    rules: Rules,
    require_pairing: bool,
    landing: String,
    session_idle: Duration,
    session_lifetime: Duration,
    mail: Option<Mail>,
    trusted_proxies: Vec<String>,
    allow_preflight: bool,
    api_key: Option<String>,
    login_path: Option<String>,
    database: String,
    mail_from: Option<String>,
    cookie_name: String,
    rate_limit: Option<NonZeroU32>,
    passkeys: bool,
    passwords: bool,
    web_identity: bool,
    oidc: bool,
    #[cfg(feature = "joint-credential")]
    master_secret: Option<MasterSecret>,
    app_origins: Vec<String>,
    methods: Vec<Box<dyn Method>>,
    issuer: Option<Box<dyn SessionIssuer>>,
    clock: Option<Arc<dyn Clock>>,
    rng: SharedRng,
}

impl Crosslogin {
    /// Starts from the address at which people reach the service, such as `https://shop.example`.
    ///
    /// The routes go under its path, or under `/crosslogin` if it has none. Passkeys are bound to
    /// its host, so they stop working if that changes.
    pub fn builder(public_url: impl Into<String>) -> Builder {
        Builder::new(public_url.into())
    }
}

impl Builder {
    fn new(public_url: String) -> Self {
        Self {
            public_url,
            name: None,
            logo: None,
            accent_color: None,
            database: "sqlite://crosslogin.db".into(),
            signup: Signup::Invite,
            rules: Rules::default(),
            landing: "/".into(),
            cookie_name: "crosslogin".into(),
            rate_limit: NonZeroU32::new(2000),
            session_idle: 7 * DAY,
            session_lifetime: 14 * DAY,
            mail: None,
            mail_from: None,
            trusted_proxies: Vec::new(),
            allow_preflight: false,
            api_key: None,
            login_path: None,
            passkeys: true,
            passwords: false,
            web_identity: false,
            oidc: false,
            #[cfg(feature = "joint-credential")]
            master_secret: None,
            require_pairing: false,
            app_origins: Vec::new(),
            methods: Vec::new(),
            issuer: None,
            clock: None,
            rng: SharedRng::default(),
        }
    }

    /// What people see beside the host, of at most 64 characters. The default is the host.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// A PNG, JPEG, WebP or SVG file of at most 256 KiB, for the top of the server's pages.
    pub fn logo(mut self, image: impl Into<Vec<u8>>) -> Self {
        self.logo = Some(image.into());
        self
    }

    /// The colour of the pages' buttons and links, such as `#0a7d55`. Links get a shade of it that
    /// can be read in the light and in the dark theme.
    pub fn accent_color(mut self, color: impl Into<String>) -> Self {
        self.accent_color = Some(color.into());
        self
    }

    /// `sqlite://FILE`, made on first start, or `postgres://…` for several nodes. The default is
    /// `sqlite://crosslogin.db`.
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

    /// A session ends when it is not used for `idle`, and after `absolute` in any case. The
    /// defaults are 7 and 14 days.
    pub fn session_lifetimes(mut self, idle: Duration, absolute: Duration) -> Self {
        (self.session_idle, self.session_lifetime) = (idle, absolute);
        self
    }

    /// Turns on sign-up, new devices and recovery by mailed link.
    pub fn mail(mut self, mail: Mail) -> Self {
        self.mail = Some(mail);
        self
    }

    /// The sender of mail. The default is `no-reply@` and the host.
    pub fn mail_from(mut self, mailbox: impl Into<String>) -> Self {
        self.mail_from = Some(mailbox.into());
        self
    }

    /// Believes `X-Forwarded-For` from this address or range, such as `10.0.0.0/8`.
    pub fn trusted_proxy(mut self, range: impl Into<String>) -> Self {
        self.trusted_proxies.push(range.into());
        self
    }

    /// Has forward auth pass a CORS preflight without a session, with every `Remote-` header empty.
    /// Anybody can then send the service an `OPTIONS` request.
    pub fn danger_allow_preflight(mut self, allow: bool) -> Self {
        self.allow_preflight = allow;
        self
    }

    /// Accepts passkeys used from this native app, given as `android:apk-key-hash:…`.
    pub fn app_origin(mut self, origin: impl Into<String>) -> Self {
        self.app_origins.push(origin.into());
        self
    }

    /// Turns on the private API. Whoever has `key` can log in as anyone.
    pub fn danger_api_key(mut self, key: impl Into<String>) -> Self {
        self.api_key = Some(key.into());
        self
    }

    /// Names the service's own login path in the well-known file, in place of ours.
    pub fn login_path(mut self, path: impl Into<String>) -> Self {
        self.login_path = Some(path.into());
        self
    }

    /// Takes a login from another device only if its app is enrolled for pairing, for every account.
    pub fn require_pairing(mut self, required: bool) -> Self {
        self.require_pairing = required;
        self
    }

    /// Which logins are guarded against a live relay. The default is [`Guard::On`].
    pub fn guard(mut self, guard: Guard) -> Self {
        self.rules.guard = guard;
        self
    }

    /// Whether the guard lets a browser pass for being on the phone's network. It does by default.
    pub fn count_near(mut self, counted: bool) -> Self {
        self.rules.count_near = counted;
        self
    }

    /// Whether passkeys are offered. They are by default.
    pub fn passkeys(mut self, offered: bool) -> Self {
        self.passkeys = offered;
        self
    }

    /// Whether passwords are offered. They are not by default.
    pub fn passwords(mut self, offered: bool) -> Self {
        self.passwords = offered;
        self
    }

    /// Whether WebIdentity is offered, as a method and to [`WebIdentityUser`](crate::WebIdentityUser).
    pub fn web_identity(mut self, offered: bool) -> Self {
        self.web_identity = offered;
        self
    }

    /// Whether it is an OpenID Connect provider, for the clients that [`Admin`](crate::Admin) adds.
    /// It is not by default. The router then has `/.well-known/openid-configuration` too.
    pub fn oidc(mut self, provide: bool) -> Self {
        self.oidc = provide;
        self
    }

    /// Offers the joint credential, which is the subject of US patent 9,887,989.
    #[cfg(feature = "joint-credential")]
    pub fn joint_credential(mut self, secret: MasterSecret) -> Self {
        self.master_secret = Some(secret);
        self.method(Joint)
    }

    /// Authentication and sign-up requests a minute from one network. The default is 2,000.
    /// `None` turns off every rate limit.
    pub fn rate_limit(mut self, per_minute: Option<NonZeroU32>) -> Self {
        self.rate_limit = per_minute;
        self
    }

    /// Offers another way to authenticate.
    pub fn method(mut self, method: impl Method) -> Self {
        self.methods.push(Box::new(method));
        self
    }

    /// Lets the service make the sessions. Checking and ending them is then its job too, so
    /// [`LoggedIn`](crate::LoggedIn) finds none, and the account page and the routes that need
    /// a session are left out.
    pub fn session_issuer(mut self, issuer: impl SessionIssuer) -> Self {
        self.issuer = Some(Box::new(issuer));
        self
    }

    /// Replaces the system's clock, so that a test of expiry need not sleep.
    pub fn clock(mut self, clock: impl Clock) -> Self {
        self.clock = Some(Arc::new(clock));
        self
    }

    /// Replaces the system's randomness, for tests. Whoever can predict it can log in.
    pub fn danger_rng(mut self, rng: impl CryptoRng + Send + 'static) -> Self {
        self.rng = SharedRng::replaced_by(rng);
        self
    }
}
