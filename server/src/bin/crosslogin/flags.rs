//! The settings of `crosslogin serve`, as flags and as `CROSSLOGIN_` variables.

use std::{
    fs::{self, File},
    io,
    net::SocketAddr,
    num::NonZeroU32,
    path::PathBuf,
    time::Duration,
};

use clap::{Args, ValueEnum, builder::BoolishValueParser};
use crosslogin_server::{BuildError, Builder, Crosslogin, Guard, Mail, Signup};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::duration;

pub(crate) const DEFAULT_LISTEN: &str = "127.0.0.1:8080";
const DAY: Duration = Duration::from_secs(24 * 3600);

#[derive(Args)]
pub(crate) struct Serve {
    /// The URL at which people reach the server. The routes are under its path, or under /crosslogin if it has none
    #[arg(long, env = "CROSSLOGIN_PUBLIC_URL", value_name = "URL")]
    pub(crate) public_url: String,
    /// The IP address and port to listen on
    #[arg(long, env = "CROSSLOGIN_LISTEN", value_name = "IP:PORT", default_value = DEFAULT_LISTEN)]
    pub(crate) listen: SocketAddr,
    #[command(flatten)]
    pub(crate) database: Database,
    #[command(flatten)]
    pub(crate) setup: crate::apply::AtStart,
    #[command(flatten)]
    encryption: Encryption,
    #[command(flatten, next_help_heading = "Pages")]
    pages: PageFlags,
    #[command(flatten, next_help_heading = "Accounts and authentication")]
    accounts: AccountFlags,
    #[command(flatten, next_help_heading = "An upstream OpenID Connect provider")]
    pub(crate) upstream: crate::upstream::Flags,
    #[cfg(feature = "joint-credential")]
    #[command(flatten, next_help_heading = "The joint credential (--methods joint)")]
    joint: crate::joint::Flags,
    #[command(flatten, next_help_heading = "Cross-device logins")]
    logins: LoginFlags,
    #[command(flatten, next_help_heading = "Sessions")]
    sessions: SessionFlags,
    #[command(flatten, next_help_heading = "Email")]
    mail: MailFlags,
    #[command(flatten, next_help_heading = "Applications and the private API")]
    pub(crate) applications: ApplicationFlags,
    #[command(flatten, next_help_heading = "Network and monitoring")]
    pub(crate) operations: OperationFlags,
}

#[derive(Args)]
struct PageFlags {
    /// The service's name, shown beside the host name [default: the host name]
    #[arg(long, env = "CROSSLOGIN_NAME")]
    name: Option<String>,
    /// A PNG, JPEG, WebP or SVG image to show at the top of each page
    #[arg(long, env = "CROSSLOGIN_LOGO", value_name = "FILE")]
    logo: Option<PathBuf>,
    /// The colour of buttons and links, in hexadecimal, such as 0a7d55
    #[arg(long, env = "CROSSLOGIN_ACCENT_COLOR", value_name = "COLOR")]
    accent_color: Option<String>,
    /// Where the browser goes after a login that has no return path
    #[arg(long, env = "CROSSLOGIN_LANDING", value_name = "PATH", default_value = "/")]
    landing: String,
}

#[derive(Args)]
struct AccountFlags {
    /// Who may create an account
    #[arg(long, env = "CROSSLOGIN_SIGNUP", value_name = "WHO", default_value = "invite")]
    signup: SignupFlag,
    /// The authentication methods to offer, separated by commas. --upstream-issuer always adds upstream
    #[arg(
        long,
        env = "CROSSLOGIN_METHODS",
        value_name = "NAMES",
        value_delimiter = ',',
        default_value = "passkey"
    )]
    methods: Vec<MethodFlag>,
    /// Accept passkeys used from this native app, given as android:apk-key-hash:HASH. May be repeated
    #[arg(long, env = "CROSSLOGIN_APP_ORIGIN", value_name = "ORIGIN", value_delimiter = ',')]
    app_origin: Vec<String>,
    /// Make a person log in again at the upstream provider, or behind an adapter at the service, if their login there is older than this
    #[arg(long, env = "CROSSLOGIN_RECENT_LOGIN", value_name = "DURATION", value_parser = duration::parse)]
    recent_login: Option<Duration>,
}

#[derive(Args)]
struct LoginFlags {
    /// Relay protection: when an unrecognised browser must first open a verification URL
    #[arg(long, env = "CROSSLOGIN_GUARD", value_name = "MODE", default_value = "on")]
    guard: GuardFlag,
    /// Do not exempt a browser from relay protection for sharing the phone's public IP address
    #[arg(long, env = "CROSSLOGIN_IGNORE_NEAR", value_parser = BoolishValueParser::new())]
    ignore_near: bool,
    /// A LAN or a tailnet, such as 192.168.1.0/24, whose devices are on the same network. May be repeated
    #[arg(long, env = "CROSSLOGIN_TRUSTED_NETWORK", value_name = "RANGE", value_delimiter = ',')]
    trusted_network: Vec<String>,
    /// An IP address in a trusted network from which others' connections arrive, such as a tunnel's. May be repeated
    #[arg(long, env = "CROSSLOGIN_GATEWAY", value_name = "IP", value_delimiter = ',')]
    gateway: Vec<String>,
    /// A further origin of this server whose host name has no IPv6 address, at which a phone on IPv6 shows its IPv4 address
    #[arg(long, env = "CROSSLOGIN_IPV4_URL", value_name = "URL")]
    ipv4_url: Option<String>,
    /// Make the verification URL HOST/go/CODE. The proxy must pass /go/ on. The shipped proxy files need no flag
    #[arg(long, env = "CROSSLOGIN_SHORT_URL", value_parser = BoolishValueParser::new())]
    short_url: bool,
    /// Accept a cross-device login only from a paired or an enrolled browser, and refuse the device grant
    #[arg(long, env = "CROSSLOGIN_KNOWN_BROWSERS_ONLY", value_parser = BoolishValueParser::new())]
    known_browsers_only: bool,
    /// Accept a cross-device login only from an app that its account has enrolled on the pairing page, or with `app-sim enrol`
    #[arg(long, env = "CROSSLOGIN_REQUIRE_PAIRING", value_parser = BoolishValueParser::new())]
    require_pairing: bool,
    /// The time allowed to approve a login. The browser then has as long again to collect its session
    #[arg(long, env = "CROSSLOGIN_LOGIN_TTL", value_name = "DURATION", default_value = "2m", value_parser = duration::parse)]
    login_ttl: Duration,
    /// End a login after this many wrong entries of the two digits
    #[arg(long, env = "CROSSLOGIN_DIGIT_ATTEMPTS", value_name = "N", default_value_t = 2)]
    digit_attempts: u8,
}

#[derive(Args)]
struct SessionFlags {
    /// Idle timeout: a session ends when it has not been used for this long
    #[arg(
        long,
        env = "CROSSLOGIN_SESSION_IDLE",
        value_name = "DURATION",
        default_value = "7d",
        value_parser = duration::parse
    )]
    session_idle: Duration,
    /// Absolute timeout: a session ends this long after its login, even if it is in use [default: 14d, or 1d with --upstream-issuer]
    #[arg(
        long,
        env = "CROSSLOGIN_SESSION_LIFETIME",
        value_name = "DURATION",
        value_parser = duration::parse
    )]
    session_lifetime: Option<Duration>,
    /// Idle timeout of a borrowed session, which a computer gets that is not the person's own
    #[arg(
        long,
        env = "CROSSLOGIN_BORROWED_IDLE",
        value_name = "DURATION",
        default_value = "30m",
        value_parser = duration::parse
    )]
    borrowed_idle: Duration,
    /// Absolute timeout of a borrowed session
    #[arg(
        long,
        env = "CROSSLOGIN_BORROWED_LIFETIME",
        value_name = "DURATION",
        default_value = "8h",
        value_parser = duration::parse
    )]
    borrowed_lifetime: Duration,
    /// Make every cross-device session a borrowed session, whatever the person says, as for kiosks
    #[arg(long, env = "CROSSLOGIN_ALWAYS_BORROWED", value_parser = BoolishValueParser::new())]
    always_borrowed: bool,
    /// A lasting grant, such as a TV's, ends when it has not been refreshed for this long
    #[arg(
        long,
        env = "CROSSLOGIN_LASTING_IDLE",
        value_name = "DURATION",
        default_value = "90d",
        value_parser = duration::parse
    )]
    lasting_idle: Duration,
    /// A lasting grant ends this long after it was given [default: 365d, or --session-lifetime with --upstream-issuer]
    #[arg(
        long,
        env = "CROSSLOGIN_LASTING_LIFETIME",
        value_name = "DURATION",
        value_parser = duration::parse
    )]
    lasting_lifetime: Option<Duration>,
    /// Allow SPA mode, which gives the page's script a bearer token that XSS could steal
    #[arg(long, env = "CROSSLOGIN_ALLOW_TOKEN", value_parser = BoolishValueParser::new())]
    allow_token: bool,
}

#[derive(Args)]
struct MailFlags {
    /// Send email through smtps://USER:PASSWORD@HOST, or smtp://… with STARTTLS
    #[arg(long, env = "CROSSLOGIN_SMTP_URL", hide_env_values = true, value_name = "URL")]
    smtp_url: Option<String>,
    /// Read --smtp-url from a file
    #[arg(long, env = "CROSSLOGIN_SMTP_URL_FILE", value_name = "FILE")]
    smtp_url_file: Option<PathBuf>,
    /// For testing: write each email as an .eml file in this folder, and send nothing
    #[arg(long, env = "CROSSLOGIN_MAIL_DIR", value_name = "DIR")]
    mail_dir: Option<PathBuf>,
    /// The sender's email address [default: no-reply@ and the host name]
    #[arg(long, env = "CROSSLOGIN_MAIL_FROM", value_name = "EMAIL")]
    mail_from: Option<String>,
}

#[derive(Args)]
pub(crate) struct ApplicationFlags {
    /// Act as an OpenID Connect provider for the applications registered with `crosslogin clients`
    #[arg(long, env = "CROSSLOGIN_OIDC", value_parser = BoolishValueParser::new())]
    pub(crate) oidc: bool,
    /// Let CORS preflight requests, which carry no session cookie, through forward auth
    #[arg(long, env = "CROSSLOGIN_ALLOW_PREFLIGHT", value_parser = BoolishValueParser::new())]
    allow_preflight: bool,
    /// Turn on the private API. Whoever has this key can log in as anyone
    #[arg(long, env = "CROSSLOGIN_API_KEY", hide_env_values = true, value_name = "KEY")]
    api_key: Option<String>,
    /// Read --api-key from a file
    #[arg(long, env = "CROSSLOGIN_API_KEY_FILE", value_name = "FILE")]
    api_key_file: Option<PathBuf>,
    /// Run behind an adapter, for a service that has its own accounts, login and sessions
    #[arg(long, env = "CROSSLOGIN_ADAPTER", value_parser = BoolishValueParser::new())]
    pub(crate) adapter: bool,
    /// The path of the service's own login endpoint, to publish in /.well-known/crosslogin
    #[arg(long, env = "CROSSLOGIN_LOGIN_PATH", value_name = "PATH")]
    pub(crate) login_path: Option<String>,
}

#[derive(Args)]
pub(crate) struct OperationFlags {
    /// Trust X-Forwarded-For from this IP address or CIDR range, or "none" to say that there is no proxy. May be repeated
    #[arg(long, env = "CROSSLOGIN_TRUSTED_PROXY", value_name = "RANGE", value_delimiter = ',')]
    pub(crate) trusted_proxy: Vec<String>,
    /// Authentication and sign-up requests allowed per minute from one IPv4 address or IPv6 /64. "off" disables every rate limit
    #[arg(long, env = "CROSSLOGIN_RATE_LIMIT", value_name = "N|off", default_value = "2000", value_parser = rate_limit)]
    rate_limit: RateLimit,
    /// Serve Prometheus metrics at /metrics on this IP address and port
    #[arg(long, env = "CROSSLOGIN_METRICS_LISTEN", value_name = "IP:PORT")]
    pub(crate) metrics_listen: Option<SocketAddr>,
    /// The format of the log, which goes to standard error
    #[arg(long, env = "CROSSLOGIN_LOG_FORMAT", value_name = "FORMAT", default_value = "text")]
    pub(crate) log_format: LogFormat,
}

#[derive(Args)]
pub(crate) struct Database {
    /// sqlite://FILE or postgres://… [default: sqlite://crosslogin.db]
    #[arg(
        long,
        global = true,
        display_order = 100,
        env = "CROSSLOGIN_DATABASE",
        hide_env_values = true,
        value_name = "URL"
    )]
    database: Option<String>,
    /// Read --database from a file. The file takes precedence
    #[arg(
        long,
        global = true,
        display_order = 101,
        env = "CROSSLOGIN_DATABASE_FILE",
        value_name = "FILE"
    )]
    database_file: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Encryption {
    /// Encrypt the signing keys under the key in this file, so that a backup alone forges no token. The key has at least 32 random characters
    #[arg(long, env = "CROSSLOGIN_ENCRYPTION_KEY_FILE", value_name = "FILE")]
    encryption_key_file: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum SignupFlag {
    /// Only people who have an invitation
    Invite,
    /// Anybody, under any name that is free
    Open,
    /// Anybody who verifies an email address
    Email,
}

#[derive(Clone, Copy, ValueEnum)]
enum GuardFlag {
    /// Never
    Off,
    /// When the app can show a verification URL, as the phone page can
    On,
    /// Always. If the app cannot show a verification URL, an unrecognised browser's login is refused
    Required,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum MethodFlag {
    Passkey,
    Password,
    Webidentity,
    Upstream,
    #[cfg(feature = "joint-credential")]
    Joint,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum LogFormat {
    Text,
    Json,
}

#[derive(Clone, Copy)]
struct RateLimit(Option<NonZeroU32>);

fn rate_limit(text: &str) -> Result<RateLimit, &'static str> {
    match (text, text.parse()) {
        ("off", _) => Ok(RateLimit(None)),
        (_, Ok(per_minute)) => Ok(RateLimit(Some(per_minute))),
        (_, Err(_)) => Err("give a number above 0, or \"off\""),
    }
}

impl Serve {
    pub(crate) fn builder(&self) -> Result<Builder, BuildError> {
        self.check_conflicts()?;
        let default_lifetime = if self.upstream.is_on() { DAY } else { 14 * DAY };
        let session_lifetime = self.sessions.session_lifetime.unwrap_or(default_lifetime);
        let default_lasting = if self.upstream.is_on() { session_lifetime } else { 365 * DAY };
        let lasting_lifetime = self.sessions.lasting_lifetime.unwrap_or(default_lasting);
        let mut builder = Crosslogin::builder(&self.public_url)
            .name(self.pages.name.clone().unwrap_or_default())
            .database(self.database.url()?)
            .signup(match self.accounts.signup {
                SignupFlag::Invite => Signup::Invite,
                SignupFlag::Open => Signup::Open,
                SignupFlag::Email => Signup::Email,
            })
            .oidc(self.applications.oidc)
            .adapter(self.applications.adapter)
            .danger_allow_token(self.sessions.allow_token)
            .danger_allow_preflight(self.applications.allow_preflight)
            .require_pairing(self.logins.require_pairing)
            .guard(match self.logins.guard {
                GuardFlag::Off => Guard::Off,
                GuardFlag::On => Guard::On,
                GuardFlag::Required => Guard::Required,
            })
            .count_near(!self.logins.ignore_near)
            .short_url(self.logins.short_url)
            .known_browsers_only(self.logins.known_browsers_only)
            .login_ttl(self.logins.login_ttl)
            .digit_attempts(self.logins.digit_attempts)
            .session_lifetimes(self.sessions.session_idle, session_lifetime)
            .borrowed_lifetimes(self.sessions.borrowed_idle, self.sessions.borrowed_lifetime)
            .lasting_lifetimes(self.sessions.lasting_idle, lasting_lifetime)
            .always_borrowed(self.sessions.always_borrowed)
            .rate_limit(self.operations.rate_limit.0)
            .passkeys(self.accounts.methods.contains(&MethodFlag::Passkey))
            .passwords(self.accounts.methods.contains(&MethodFlag::Password))
            .web_identity(self.accounts.methods.contains(&MethodFlag::Webidentity))
            .landing(&self.pages.landing);
        if let Some(path) = &self.pages.logo {
            builder = builder.logo(fs::read(path).map_err(|cause| BuildError::Setting {
                setting: "logo",
                reason: format!("{}: {cause}", path.display()),
            })?);
        }
        if let Some(color) = &self.pages.accent_color {
            builder = builder.accent_color(color);
        }
        #[cfg(feature = "joint-credential")]
        if self.accounts.methods.contains(&MethodFlag::Joint) {
            builder = builder.joint_credential(self.joint.master_secret()?);
        }
        let smtp = secret("SMTP URL file", &self.mail.smtp_url, &self.mail.smtp_url_file)?;
        let mail = smtp.map(Mail::Smtp).or(self.mail.mail_dir.clone().map(Mail::Folder));
        let key =
            secret("API key file", &self.applications.api_key, &self.applications.api_key_file)?;
        builder = mail.into_iter().fold(builder, Builder::mail);
        builder = key.into_iter().fold(builder, Builder::danger_api_key);
        builder = self.encryption.key()?.into_iter().fold(builder, Builder::encryption_key);
        builder = self.mail.mail_from.iter().fold(builder, Builder::mail_from);
        builder = self.applications.login_path.iter().fold(builder, Builder::login_path);
        let upstream =
            self.upstream.upstream(self.accounts.methods.contains(&MethodFlag::Upstream))?;
        builder = upstream.into_iter().fold(builder, Builder::upstream);
        builder = self.accounts.recent_login.into_iter().fold(builder, Builder::recent_login);
        builder = self.accounts.app_origin.iter().fold(builder, Builder::app_origin);
        builder = self.logins.trusted_network.iter().fold(builder, Builder::trusted_network);
        builder = self.logins.gateway.iter().fold(builder, Builder::gateway);
        builder = self.logins.ipv4_url.iter().fold(builder, Builder::ipv4_url);
        Ok(self.operations.trusted_proxy.iter().fold(builder, Builder::trusted_proxy))
    }

    /// Refuses settings that conflict. clap cannot do this, because it sees a trimmed variable as a
    /// default value (see `variables.rs`).
    fn check_conflicts(&self) -> Result<(), BuildError> {
        let mail = [
            self.mail.smtp_url.is_some(),
            self.mail.smtp_url_file.is_some(),
            self.mail.mail_dir.is_some(),
        ];
        let transports = mail.into_iter().filter(|given| *given).count();
        let (setting, reason) = if transports > 1
            || (transports == 0 && self.mail.mail_from.is_some())
        {
            ("mail", "give exactly one of --smtp-url, --smtp-url-file and --mail-dir")
        } else if self.applications.api_key.is_some() && self.applications.api_key_file.is_some() {
            ("API key", "give --api-key or --api-key-file, and not both")
        } else {
            return Ok(());
        };
        Err(BuildError::Setting { setting, reason: reason.into() })
    }
}

impl Encryption {
    pub(crate) fn key(&self) -> Result<Option<String>, BuildError> {
        secret("encryption key file", &None, &self.encryption_key_file)
    }
}

impl Database {
    pub(crate) fn url(&self) -> Result<String, BuildError> {
        let url = secret("database file", &self.database, &self.database_file)?;
        Ok(url.unwrap_or_else(|| "sqlite://crosslogin.db".into()))
    }
}

/// Returns the one line in `file`, trimmed, or `value` if there is no file. The file may be UTF-8,
/// or UTF-16 with a byte-order mark.
pub(crate) fn secret(
    setting: &'static str,
    value: &Option<String>,
    file: &Option<PathBuf>,
) -> Result<Option<String>, BuildError> {
    let Some(path) = file else { return Ok(value.clone()) };
    let file_error = |cause: &dyn std::fmt::Display| BuildError::Setting {
        setting,
        reason: format!("{}: {cause}", path.display()),
    };
    let decoded =
        |file| DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(file);
    let text = File::open(path).map(decoded).and_then(io::read_to_string);
    match text.map_err(|error| file_error(&error))?.trim() {
        line if line.is_empty() || line.contains(char::is_control) => {
            Err(file_error(&"it must hold one line, in UTF-8 or in UTF-16 with a byte-order mark"))
        }
        line => Ok(Some(line.to_owned())),
    }
}
