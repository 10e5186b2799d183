//! Validates the builder's settings at start-up.

use std::{net::IpAddr, time::Duration};

use crosslogin_protocol::{
    DisplayName, Origin, TokenHash,
    server::{Guard, Rules},
};
use ipnet::IpNet;

use super::{Builder, DAY};
use crate::settings::{
    Brand, BuildError, Lifetime, Lifetimes, Logo, PublicUrl, Settings, Signup, TrustedNetworks,
    Upstream, system_gateways,
};

const MIN_KEY_LENGTH: usize = 32;
const SHORTEST_RECENT_LOGIN: Duration = Duration::from_secs(30);
/// In place of a trusted proxy: the operator says that there is no proxy.
const NO_PROXY: &str = "none";
/// The prefix length of `fc00::/7`, the widest private range.
const SHORTEST_NETWORK_PREFIX: u8 = 7;

/// Returns the validated settings. The caller fills in `methods`, because constructing the
/// authentication methods needs the other settings.
pub(crate) fn settings(given: &Builder) -> Result<Settings, BuildError> {
    let url: PublicUrl = parse("public URL", &given.public_url)?;
    let name = given.name.as_deref().filter(|name| !name.trim().is_empty());
    name.map(|name| parse::<DisplayName>("name", name)).transpose()?;

    let session_lifetime =
        given.session_lifetime.unwrap_or(if given.upstream.is_some() { DAY } else { 14 * DAY });
    let lasting_default = if given.upstream.is_some() { session_lifetime } else { 365 * DAY };
    let lasting = Lifetime {
        idle: given.lasting_idle,
        absolute: given.lasting_lifetime.unwrap_or(lasting_default),
    };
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
        (given.borrowed_lifetime.idle < second, "borrowed idle time", "give at least 1 second"),
        (given.borrowed_lifetime.absolute < second, "borrowed lifetime", "give at least 1 second"),
        (lasting.idle < second, "lasting idle time", "give at least 1 second"),
        (lasting.absolute < second, "lasting lifetime", "give at least 1 second"),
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
        (
            given.rules.known_browsers_only && given.rules.guard == Guard::Off,
            "known-browsers-only setting",
            "without relay protection no browser is remembered; leave out --guard off",
        ),
        (
            !given.rules.count_near
                && (given.ipv4_url.is_some() || !given.trusted_networks.is_empty()),
            "ignore-near setting",
            "no network would count; leave out --ignore-near, or --trusted-network and --ipv4-url",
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
    let trusted_proxies = given.trusted_proxies.iter().filter(|text| text.trim() != NO_PROXY);
    let trusted_proxies: Vec<_> =
        trusted_proxies.map(|text| range("trusted proxy", text)).collect::<Result<_, _>>()?;
    let session = Lifetime { idle: given.session_idle, absolute: session_lifetime };
    Ok(Settings {
        networks: trusted_networks(given, &trusted_proxies)?,
        ipv4_origin: given.ipv4_url.as_ref().map(|text| ipv4_origin(text, &url)).transpose()?,
        short_url: given.short_url,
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
        lifetimes: Lifetimes {
            session,
            borrowed: given.borrowed_lifetime.within(session),
            lasting,
        },
        trusted_proxies,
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

fn range(setting: &'static str, text: &str) -> Result<IpNet, BuildError> {
    let text = text.trim();
    text.parse().or_else(|_| text.parse::<IpAddr>().map(IpNet::from)).map_err(|_| {
        let reason = format!("{text} is not an IP address, or a range such as 10.0.0.0/8");
        BuildError::setting(setting, reason)
    })
}

fn trusted_networks(given: &Builder, proxies: &[IpNet]) -> Result<TrustedNetworks, BuildError> {
    let setting = "trusted network";
    let network = |text: &String| {
        let range = range(setting, text)?.trunc();
        let reason = if range.prefix_len() == range.max_prefix_len() {
            "is one IP address, and equal IP addresses never count; give a range such as 192.168.1.0/24"
        } else if range.prefix_len() < SHORTEST_NETWORK_PREFIX {
            "is wider than any LAN, so strangers would count as being on it"
        } else if proxies.iter().any(|proxies| proxies.contains(&range)) {
            "holds only trusted proxies, which never count; give --trusted-proxy the proxy's own IP address"
        } else {
            return Ok(range);
        };
        Err(BuildError::setting(setting, format!("{} {reason}", text.trim())))
    };
    let gateway = |text: &String| {
        let address = text.trim().parse::<IpAddr>().map(|address| address.to_canonical());
        address.map_err(|_| BuildError::setting("gateway", format!("{text} is not an IP address")))
    };
    let named = given.gateways.iter().map(gateway);
    Ok(TrustedNetworks {
        ranges: given.trusted_networks.iter().map(network).collect::<Result<_, _>>()?,
        gateways: named.chain(system_gateways().into_iter().map(Ok)).collect::<Result<_, _>>()?,
    })
}

fn ipv4_origin(text: &str, url: &PublicUrl) -> Result<Origin, BuildError> {
    let setting = "IPv4 URL";
    let origin: Origin = parse(setting, text)?;
    // The origin goes into the phone page's Content Security Policy.
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b".-:".contains(&byte);
    let reason = if !origin.host().bytes().all(is_plain) {
        "give a host name, such as https://ipv4.shop.example"
    } else if origin.domain() == Some(url.domain()) {
        "it has the public URL's host; give another host name, which has no AAAA record"
    } else if url.origin.is_https() && !origin.is_https() {
        "a page on https cannot call it; give an https URL"
    } else {
        return Ok(origin);
    };
    Err(BuildError::setting(setting, reason))
}
