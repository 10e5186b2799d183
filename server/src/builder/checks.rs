//! Validates the builder's settings at start-up.

use std::{net::IpAddr, time::Duration};

use crosslogin_protocol::{
    DisplayName, TokenHash,
    server::{Guard, Rules},
};
use ipnet::IpNet;

use super::{Builder, DAY};
use crate::settings::{Brand, BuildError, Logo, PublicUrl, Settings, Signup, Upstream};

const MIN_KEY_LENGTH: usize = 32;
const SHORTEST_RECENT_LOGIN: Duration = Duration::from_secs(30);
/// In place of a trusted proxy: the operator says that there is no proxy.
const NO_PROXY: &str = "none";

/// Returns the validated settings. The caller fills in `methods`, because constructing the
/// authentication methods needs the other settings.
pub(crate) fn settings(given: &Builder) -> Result<Settings, BuildError> {
    let url: PublicUrl = parse("public URL", &given.public_url)?;
    let name = given.name.as_deref().filter(|name| !name.trim().is_empty());
    name.map(|name| parse::<DisplayName>("name", name)).transpose()?;

    let session_lifetime =
        given.session_lifetime.unwrap_or(if given.upstream.is_some() { DAY } else { 14 * DAY });
    let second = Duration::from_secs(1);
    // HTTP drops the whitespace around a header's value (RFC 9110, section 5.5).
    let api_key = given.api_key.as_deref().map(str::trim);
    let short_key = api_key.is_some_and(|key| key.len() < MIN_KEY_LENGTH);
    let unsendable_key =
        api_key.is_some_and(|key| key.contains(|character| !matches!(character, ' '..='~' | '\t')));
    for (wrong, setting, reason) in [
        (given.rules.login_ttl < second, "login TTL", "give at least 1 second"),
        (given.session_idle < second, "session idle time", "give at least 1 second"),
        (session_lifetime < second, "session lifetime", "give at least 1 second"),
        (given.rules.digit_attempts == 0, "digit attempts", "give at least 1"),
        (
            short_key,
            "API key",
            "give at least 32 random characters, as from `openssl rand -hex 32`",
        ),
        (unsendable_key, "API key", "it travels in a header, so it must be one line of ASCII"),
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
        (
            given.oidc && given.issuer.is_some(),
            "OpenID Connect provider",
            "it must know who is logged in, which it cannot with a session issuer",
        ),
        (
            given.upstream.is_some() && given.issuer.is_some(),
            "upstream provider",
            "its logouts must end sessions, which they cannot with a session issuer",
        ),
        (
            given.upstream.is_some() && (given.adapter || given.login_path.is_some()),
            "upstream provider",
            "with --adapter or --login-path the service has its own login; add the provider there",
        ),
        (
            given.recent_login.is_some() && !given.adapter && given.upstream.is_none(),
            "recent login",
            "it applies only behind an adapter (--adapter), or with --upstream-issuer",
        ),
        (
            given.recent_login.is_some_and(|oldest| oldest < SHORTEST_RECENT_LOGIN),
            "recent login",
            "give at least 30 seconds, or a person who has just logged in would be too late",
        ),
    ] {
        if wrong {
            return Err(BuildError::setting(setting, reason));
        }
    }
    let rules = if given.adapter { rules_behind_adapter(given, &url)? } else { given.rules };
    let login_path = given.login_path.as_ref().map(|path| parse("login path", path));
    let logo = given.logo.clone().map(Logo::new).transpose();
    let accent = given.accent_color.as_ref().map(|color| parse("accent colour", color));
    Ok(Settings {
        brand: Brand {
            logo: logo.map_err(|reason| BuildError::setting("logo", reason))?,
            accent: accent.transpose()?,
        },
        methods: Vec::new(),
        sends_mail: given.mail.is_some(),
        oidc: given.oidc,
        adapter: given.adapter,
        upstream: given.upstream.clone().map(Upstream::checked).transpose()?,
        recent_login: given.recent_login,
        knows_networks: !given.adapter || !given.trusted_proxies.is_empty(),
        name: name.unwrap_or(url.domain()).to_owned(),
        login_path: login_path.transpose()?.unwrap_or_else(|| url.path("login")),
        url,
        signup: given.signup,
        rules,
        require_pairing: given.require_pairing,
        landing: parse("landing path", &given.landing)?,
        session_idle: given.session_idle,
        session_lifetime,
        trusted_proxies: given
            .trusted_proxies
            .iter()
            .filter(|range| range.trim() != NO_PROXY)
            .map(|range| proxy(range))
            .collect::<Result<_, _>>()?,
        allow_preflight: given.allow_preflight,
        api_key: api_key.map(TokenHash::of),
    })
}

/// Refuses the settings that cannot work where the service has the accounts and the sessions.
fn rules_behind_adapter(given: &Builder, url: &PublicUrl) -> Result<Rules, BuildError> {
    let has_accounts = given.signup != Signup::Invite
        || given.passwords
        || given.web_identity
        || given.mail.is_some()
        || !given.methods.is_empty();
    let conflicts = [
        (given.api_key.is_none(), "it needs a key; set CROSSLOGIN_API_KEY, or give --api-key"),
        (
            !url.has_default_base(),
            "the routes lie under /crosslogin; give a public URL with no path",
        ),
        (given.rules.guard == Guard::Off, "it requires relay protection; leave out --guard"),
        (has_accounts, "the service has the accounts; leave out --signup, --methods and mail"),
        (given.login_path.is_some(), "it serves the login path itself; leave out --login-path"),
        (given.require_pairing, "it has no pairing page; leave out --require-pairing"),
        (
            given.oidc || given.rules.allow_token || given.issuer.is_some(),
            "the service has the sessions; leave out --oidc, --allow-token and any session issuer",
        ),
    ];
    if let Some((_, reason)) = conflicts.into_iter().find(|(is_wrong, _)| *is_wrong) {
        return Err(BuildError::setting("adapter setting", reason));
    }
    let mut rules = given.rules;
    rules.guard = Guard::Required;
    Ok(rules)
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
            format!("{text} is not an IP address, or a range such as 10.0.0.0/8"),
        )
    })
}
