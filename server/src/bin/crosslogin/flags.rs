//! The command line, and its `CROSSLOGIN_` variables.

use std::{net::SocketAddr, num::NonZeroU32, time::Duration};

use clap::{Args, Parser, Subcommand, ValueEnum, builder::BoolishValueParser};
use crosslogin_server::{Builder, Crosslogin, Signup};

/// Lets people log in to a website with another device.
#[derive(Parser)]
#[command(name = "crosslogin", version)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Run the login server
    Serve(Serve),
}

#[derive(Args)]
pub(crate) struct Serve {
    /// The address that people see. A path in it replaces /crosslogin
    #[arg(long, env = "CROSSLOGIN_PUBLIC_URL", value_name = "URL")]
    pub(crate) public_url: String,

    /// The address and port to listen on
    #[arg(
        long,
        env = "CROSSLOGIN_LISTEN",
        value_name = "ADDRESS",
        default_value = "127.0.0.1:8080"
    )]
    pub(crate) listen: SocketAddr,

    /// sqlite://FILE, made on first start
    #[arg(long, env = "CROSSLOGIN_DATABASE", hide_env_values = true, value_name = "URL")]
    #[arg(default_value = "sqlite://crosslogin.db")]
    database: String,

    /// What people see beside the host [default: the host]
    #[arg(long, env = "CROSSLOGIN_NAME")]
    name: Option<String>,

    /// Who may make an account
    #[arg(long, env = "CROSSLOGIN_SIGNUP", value_name = "WHO", default_value = "invite")]
    signup: SignupFlag,

    /// Allow SPA mode, in which page script gets a bearer token
    #[arg(long, env = "CROSSLOGIN_ALLOW_TOKEN", value_parser = BoolishValueParser::new())]
    allow_token: bool,

    /// The time to approve a login, and then again to finalize it
    #[arg(long, env = "CROSSLOGIN_LOGIN_TTL", value_name = "SECONDS", default_value_t = 120)]
    login_ttl: u32,

    /// How many wrong digits end a login
    #[arg(long, env = "CROSSLOGIN_DIGIT_ATTEMPTS", value_name = "N", default_value_t = 2)]
    digit_attempts: u8,

    /// Authentication and sign-up requests a minute from one network, or "off"
    #[arg(long, env = "CROSSLOGIN_RATE_LIMIT", value_name = "N|off", default_value = "600")]
    #[arg(value_parser = rate_limit)]
    rate_limit: RateLimit,

    /// Where the browser goes after a login when the page names no address
    #[arg(long, env = "CROSSLOGIN_LANDING", value_name = "PATH", default_value = "/")]
    landing: String,
}

#[derive(Clone, Copy, ValueEnum)]
enum SignupFlag {
    /// Nobody, unasked
    Invite,
    /// Anybody, under any name that is free
    Open,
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
    pub(crate) fn builder(&self) -> Builder {
        Crosslogin::builder(&self.public_url)
            .name(self.name.clone().unwrap_or_default())
            .database(&self.database)
            .signup(match self.signup {
                SignupFlag::Invite => Signup::Invite,
                SignupFlag::Open => Signup::Open,
            })
            .danger_allow_token(self.allow_token)
            .login_ttl(Duration::from_secs(self.login_ttl.into()))
            .digit_attempts(self.digit_attempts)
            .rate_limit(self.rate_limit.0)
            .landing(&self.landing)
    }
}
