//! The settings that handlers read, and the checks that stop a wrong one at start-up.

use std::{net::IpAddr, time::Duration};

use crosslogin_protocol::{
    Address, DisplayName, SameOriginPath, TokenHash, server::Rules, text::printable,
    well_known::Paths,
};
use ipnet::IpNet;

use crate::{Builder, public_url::PublicUrl};

const MIN_KEY_LENGTH: usize = 32;

/// Who may make an account. An invitation works under each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Signup {
    /// Nobody else.
    Invite,
    /// Whoever can read the mail of an address, which becomes the account's name.
    Email,
    /// Anybody, under any name that is free, or by mail if that is set up.
    Open,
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
        Self::Setting { setting, reason: reason.to_string() }
    }

    pub(crate) fn database(error: crate::Error) -> Self {
        Self::Database(error.to_string())
    }
}

pub(crate) struct Settings {
    pub(crate) url: PublicUrl,
    pub(crate) name: String,
    pub(crate) signup: Signup,
    pub(crate) rules: Rules,
    pub(crate) require_pairing: bool,
    pub(crate) landing: Address,
    pub(crate) session_idle: Duration,
    pub(crate) session_lifetime: Duration,
    pub(crate) trusted_proxies: Vec<IpNet>,
    pub(crate) api_key: Option<TokenHash>,
    login_path: SameOriginPath,
}

impl Settings {
    pub(crate) fn check(given: &Builder) -> Result<Self, BuildError> {
        let url: PublicUrl = parse("public URL", &given.public_url)?;
        let name = given.name.as_deref().filter(|name| !name.trim().is_empty());
        name.map(|name| parse::<DisplayName>("name", name)).transpose()?;

        let second = Duration::from_secs(1);
        let short_key = given.api_key.as_ref().is_some_and(|key| key.len() < MIN_KEY_LENGTH);
        for (wrong, setting, reason) in [
            (given.rules.login_ttl < second, "login TTL", "give at least 1 second"),
            (given.session_idle < second, "session idle time", "give at least 1 second"),
            (given.session_lifetime < second, "session lifetime", "give at least 1 second"),
            (given.rules.digit_attempts == 0, "digit attempts", "give at least 1"),
            (
                short_key,
                "API key",
                "give at least 32 random characters, as from `openssl rand -hex 32`",
            ),
            (
                given.signup == Signup::Email && given.mail.is_none(),
                "sign-up by email",
                "it needs mail; give an SMTP URL (--smtp-url) or a mail folder (--mail-dir)",
            ),
            (
                given.login_path.is_some() && given.api_key.is_none(),
                "login path",
                "a service's own login needs the private API; give it a key (--api-key)",
            ),
        ] {
            if wrong {
                return Err(BuildError::setting(setting, reason));
            }
        }
        let login_path = given.login_path.as_ref().map(|path| parse("login path", path));
        Ok(Self {
            name: name.unwrap_or(url.domain()).to_owned(),
            login_path: login_path.transpose()?.unwrap_or_else(|| url.path("login")),
            url,
            signup: given.signup,
            rules: given.rules,
            require_pairing: given.require_pairing,
            landing: parse("landing path", &given.landing)?,
            session_idle: given.session_idle,
            session_lifetime: given.session_lifetime,
            trusted_proxies: given
                .trusted_proxies
                .iter()
                .map(|it| proxy(it))
                .collect::<Result<_, _>>()?,
            api_key: given.api_key.as_deref().map(TokenHash::of),
        })
    }

    pub(crate) fn paths(&self) -> Paths {
        Paths {
            login: self.login_path.clone(),
            claim: self.url.path("claim"),
            approve: self.url.path("approve"),
            finalize: self.url.path("finalize"),
        }
    }
}

fn parse<T: std::str::FromStr<Err: ToString>>(
    setting: &'static str,
    text: &str,
) -> Result<T, BuildError> {
    text.parse().map_err(|reason| BuildError::setting(setting, reason))
}

fn proxy(text: &str) -> Result<IpNet, BuildError> {
    let text = text.trim();
    text.parse().or_else(|_| text.parse::<IpAddr>().map(IpNet::from)).map_err(|_| {
        BuildError::setting(
            "trusted proxy",
            format!("{text} is no address or range such as 10.0.0.0/8"),
        )
    })
}
