//! The builder, with every setting that a service can choose.

mod assembly;
pub(crate) mod checks;

use std::{num::NonZeroU32, sync::Arc, time::Duration};

use crosslogin_protocol::{
    Clock,
    server::{Guard, Rules},
};
use rand::CryptoRng;

#[cfg(feature = "joint-credential")]
use crate::{crypto::master_secret::MasterSecret, methods::joint::Joint};
use crate::{
    mail::Mail,
    methods::Method,
    service::Crosslogin,
    sessions::SessionIssuer,
    settings::{Lifetime, Signup, Upstream},
    system::SharedRng,
};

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
    session_lifetime: Option<Duration>,
    borrowed_lifetime: Lifetime,
    lasting_idle: Duration,
    lasting_lifetime: Option<Duration>,
    mail: Option<Mail>,
    trusted_proxies: Vec<String>,
    trusted_networks: Vec<String>,
    gateways: Vec<String>,
    ipv4_url: Option<String>,
    short_url: bool,
    allow_preflight: bool,
    api_key: Option<String>,
    encryption_key: Option<String>,
    login_path: Option<String>,
    adapter: bool,
    upstream: Option<Upstream>,
    recent_login: Option<Duration>,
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
    /// Starts a builder from the public URL, at which people reach the service, such as
    /// `https://shop.example`.
    ///
    /// The routes go under the URL's path, or under `/crosslogin` if it has no path. The URL's host
    /// name is the WebAuthn RP ID, so passkeys stop working if the host name changes.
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
            session_lifetime: None,
            lasting_idle: 90 * DAY,
            lasting_lifetime: None,
            borrowed_lifetime: Lifetime {
                idle: Duration::from_secs(30 * 60),
                absolute: Duration::from_secs(8 * 3600),
            },
            mail: None,
            mail_from: None,
            trusted_proxies: Vec::new(),
            trusted_networks: Vec::new(),
            gateways: Vec::new(),
            ipv4_url: None,
            short_url: false,
            allow_preflight: false,
            api_key: None,
            encryption_key: None,
            login_path: None,
            adapter: false,
            upstream: None,
            recent_login: None,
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

    /// The service's name, of at most 64 characters, which the pages show beside the host name. The
    /// default is the host name.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// A PNG, JPEG, WebP or SVG image of at most 256 KiB, for the top of the server's pages.
    pub fn logo(mut self, image: impl Into<Vec<u8>>) -> Self {
        self.logo = Some(image.into());
        self
    }

    /// The colour of the pages' buttons and links, such as `#0a7d55`. Links use a shade of the
    /// colour that is readable in the light or the dark theme.
    pub fn accent_color(mut self, color: impl Into<String>) -> Self {
        self.accent_color = Some(color.into());
        self
    }

    /// The database: `sqlite://FILE`, which is created on first start, or `postgres://…` for
    /// several nodes. The default is `sqlite://crosslogin.db`.
    pub fn database(mut self, url: impl Into<String>) -> Self {
        self.database = url.into();
        self
    }

    /// Who may create an account. The default is [`Signup::Invite`].
    pub fn signup(mut self, signup: Signup) -> Self {
        self.signup = signup;
        self
    }

    /// Allows SPA mode, which gives the page's script a bearer token that XSS could steal.
    pub fn danger_allow_token(mut self, allow: bool) -> Self {
        self.rules.allow_token = allow;
        self
    }

    /// The time allowed to approve a cross-device login. The browser then has as long again to
    /// collect its session. The default is 120 seconds.
    pub fn login_ttl(mut self, ttl: Duration) -> Self {
        self.rules.login_ttl = ttl;
        self
    }

    /// How many wrong entries of the two digits end a login. Each attempt gives a guesser a 1%
    /// chance. The default is 2.
    pub fn digit_attempts(mut self, attempts: u8) -> Self {
        self.rules.digit_attempts = attempts;
        self
    }

    /// Where the browser goes after a login that has no return path. The default is `/`.
    pub fn landing(mut self, path: impl Into<String>) -> Self {
        self.landing = path.into();
        self
    }

    /// The session cookie's name, before any `__Host-` prefix. The default is `crosslogin`.
    pub fn cookie_name(mut self, name: impl Into<String>) -> Self {
        self.cookie_name = name.into();
        self
    }

    /// A session ends when it has not been used for `idle`, and `absolute` after its login even if
    /// it is in use. The defaults are 7 and 14 days. With an [upstream provider](Self::upstream),
    /// the second default is 1 day, because a provider may not say that somebody has left.
    pub fn session_lifetimes(mut self, idle: Duration, absolute: Duration) -> Self {
        self.session_idle = idle;
        self.session_lifetime = Some(absolute);
        self
    }

    /// The same two timeouts for a borrowed session. The defaults are 30 minutes and 8 hours. A
    /// borrowed session never lasts longer than [another session](Self::session_lifetimes).
    pub fn borrowed_lifetimes(mut self, idle: Duration, absolute: Duration) -> Self {
        self.borrowed_lifetime = Lifetime { idle, absolute };
        self
    }

    /// A lasting grant, such as a TV's, ends when it has not been refreshed for `idle`, and `absolute`
    /// after it was given. The defaults are 90 and 365 days. With an [upstream provider](Self::upstream),
    /// the second default is that of a session.
    pub fn lasting_lifetimes(mut self, idle: Duration, absolute: Duration) -> Self {
        self.lasting_idle = idle;
        self.lasting_lifetime = Some(absolute);
        self
    }

    /// Makes every cross-device session a borrowed session, whatever the person says, as for kiosks.
    pub fn always_borrowed(mut self, always: bool) -> Self {
        self.rules.always_borrowed = always;
        self
    }

    /// Lets the server send email, and so enrolment links for sign-up, new devices and recovery.
    pub fn mail(mut self, mail: Mail) -> Self {
        self.mail = Some(mail);
        self
    }

    /// The sender's email address. The default is `no-reply@` and the host name.
    pub fn mail_from(mut self, mailbox: impl Into<String>) -> Self {
        self.mail_from = Some(mailbox.into());
        self
    }

    /// Trusts `X-Forwarded-For` from this IP address or CIDR range, such as `10.0.0.0/8`. The value
    /// `none` says that there is no proxy.
    pub fn trusted_proxy(mut self, range: impl Into<String>) -> Self {
        self.trusted_proxies.push(range.into());
        self
    }

    /// Lets a CORS preflight request through forward auth without a session, with every `Remote-`
    /// header empty. Anybody can then send the service an `OPTIONS` request.
    pub fn danger_allow_preflight(mut self, allow: bool) -> Self {
        self.allow_preflight = allow;
        self
    }

    /// Accepts passkeys used from this native app, given as `android:apk-key-hash:…`.
    pub fn app_origin(mut self, origin: impl Into<String>) -> Self {
        self.app_origins.push(origin.into());
        self
    }

    /// Encrypts the signing keys in the database under `key`, of at least 32 random characters, so
    /// that a backup alone forges no token. Every later start needs the same key.
    pub fn encryption_key(mut self, key: impl Into<String>) -> Self {
        self.encryption_key = Some(key.into());
        self
    }

    /// Turns on the private API. Whoever has `key` can log in as anyone.
    pub fn danger_api_key(mut self, key: impl Into<String>) -> Self {
        self.api_key = Some(key.into());
        self
    }

    /// Publishes the service's own login endpoint in `/.well-known/crosslogin`, in place of the
    /// built-in endpoint.
    pub fn login_path(mut self, path: impl Into<String>) -> Self {
        self.login_path = Some(path.into());
        self
    }

    /// Runs behind an adapter, for a service that has its own accounts, login and sessions
    /// (`docs/adapter-contract.md`). It needs [`danger_api_key`](Self::danger_api_key).
    ///
    /// The server then offers no login of its own, and requires relay protection. No browser counts
    /// as same-network until [`trusted_proxy`](Self::trusted_proxy) has been called.
    pub fn adapter(mut self, behind_adapter: bool) -> Self {
        self.adapter = behind_adapter;
        self
    }

    /// Offers the `upstream` method, by which people authenticate at an OpenID Connect provider.
    /// Turn [`passkeys`](Self::passkeys) off to make it the only method.
    pub fn upstream(mut self, provider: Upstream) -> Self {
        self.upstream = Some(provider);
        self
    }

    /// Makes a person log in again at the upstream provider, or behind an adapter at the service,
    /// if their login there is older than this.
    pub fn recent_login(mut self, oldest: Duration) -> Self {
        self.recent_login = Some(oldest);
        self
    }

    /// For every account, accepts a cross-device login only from an app that is enrolled for
    /// pairing.
    pub fn require_pairing(mut self, required: bool) -> Self {
        self.require_pairing = required;
        self
    }

    /// Sets relay protection: when an unrecognised browser must open a verification URL before its
    /// login can be approved. The default is [`Guard::On`].
    pub fn guard(mut self, guard: Guard) -> Self {
        self.rules.guard = guard;
        self
    }

    /// Whether a browser that shares the phone's public IP address is exempt from relay protection.
    /// It is by default.
    pub fn count_near(mut self, counted: bool) -> Self {
        self.rules.count_near = counted;
        self
    }

    /// Names a LAN or a tailnet, such as `192.168.1.0/24`. Two devices with different IP addresses
    /// in that range are on the same network. `docs/devices.md` says when that is unsafe.
    pub fn trusted_network(mut self, range: impl Into<String>) -> Self {
        self.trusted_networks.push(range.into());
        self
    }

    /// Names an IP address in a [trusted network](Self::trusted_network) from which others'
    /// connections arrive, such as a tunnel's. That IP address never counts as a device.
    pub fn gateway(mut self, ip_address: impl Into<String>) -> Self {
        self.gateways.push(ip_address.into());
        self
    }

    /// A further origin of this service whose host name has no IPv6 address, such as
    /// `https://ipv4.shop.example`. A phone on IPv6 shows its IPv4 address there.
    pub fn ipv4_url(mut self, origin: impl Into<String>) -> Self {
        self.ipv4_url = Some(origin.into());
        self
    }

    /// Adds routes under `/go/`, and makes the verification URL the host, `/go/` and the code. The
    /// service must have no routes of its own there.
    pub fn short_url(mut self, is_short: bool) -> Self {
        self.short_url = is_short;
        self
    }

    /// For every account, accepts a cross-device login only from a paired or an enrolled browser,
    /// and refuses the device authorization grant.
    pub fn known_browsers_only(mut self, only: bool) -> Self {
        self.rules.known_browsers_only = only;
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

    /// Whether WebIdentity is offered, as a method and to
    /// [`WebIdentityUser`](crate::WebIdentityUser).
    pub fn web_identity(mut self, offered: bool) -> Self {
        self.web_identity = offered;
        self
    }

    /// Whether the service is an OpenID Connect provider for the applications that
    /// [`Admin`](crate::Admin) registers. It is not by default. A provider's router also serves
    /// `/.well-known/openid-configuration`.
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

    /// The authentication and sign-up requests allowed per minute from one source network (an IPv4
    /// address or an IPv6 /64). The default is 2,000. `None` turns off every rate limit.
    pub fn rate_limit(mut self, per_minute: Option<NonZeroU32>) -> Self {
        self.rate_limit = per_minute;
        self
    }

    /// Offers an authentication method of the service's own.
    pub fn method(mut self, method: impl Method) -> Self {
        self.methods.push(Box::new(method));
        self
    }

    /// Lets the service create the sessions. The service must then check and end them too.
    ///
    /// Crosslogin no longer knows who is logged in, so this turns off:
    ///
    /// - the extractors [`LoggedIn`](crate::LoggedIn), [`CurrentSession`](crate::CurrentSession)
    ///   and [`RequireLogin`](crate::RequireLogin);
    /// - the account, admin and logout pages, and every route that needs a session;
    /// - forward auth and the OpenID Connect provider;
    /// - session timeouts and revocation. Disabling an account stops its new logins, but does not
    ///   end the sessions that the service has created. The limits of a
    ///   [borrowed](crate::Grant::is_borrowed) session are the service's job too.
    pub fn session_issuer(mut self, issuer: impl SessionIssuer) -> Self {
        self.issuer = Some(Box::new(issuer));
        self
    }

    /// Replaces the system clock, so that a test of expiry need not sleep.
    pub fn clock(mut self, clock: impl Clock) -> Self {
        self.clock = Some(Arc::new(clock));
        self
    }

    /// Replaces the random number generator, for tests. Whoever can predict its output can log in.
    pub fn danger_rng(mut self, rng: impl CryptoRng + Send + 'static) -> Self {
        self.rng = SharedRng::replaced_by(rng);
        self
    }
}
