//! The settings that handlers read.

mod brand;
mod lifetimes;
mod networks;
mod public_url;
mod upstream;

use std::{net::IpAddr, time::Duration};

use crosslogin_protocol::{
    Address, Origin, SameOriginPath, SessionId, TokenHash, VERSION, server::Rules, text::printable,
    well_known::Paths,
};
use ipnet::IpNet;
use url::form_urlencoded;

pub use self::upstream::Upstream;
pub(crate) use self::{
    brand::{Brand, Logo},
    lifetimes::{Lifetime, Lifetimes},
    networks::{TrustedNetworks, likely_lan, suggestion_for, system_gateways},
    public_url::PublicUrl,
};
use crate::error::Error;

/// Who may create an account. An invitation works under every policy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Signup {
    /// Only people with an invitation.
    Invite,
    /// Anybody who verifies an email address, which becomes the account's name.
    Email,
    /// Anybody, under any name that is free, or by email if the service sends email.
    Open,
}

/// Why the service cannot start.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A setting is wrong.
    #[error("the {setting} cannot be used: {}", printable(reason))]
    Setting {
        /// The setting's name.
        setting: &'static str,
        /// What is wrong, and how to fix it.
        reason: String,
    },
    /// The database cannot be opened or migrated.
    #[error("the database cannot be opened: {}", printable(.0))]
    Database(String),
    /// No database exists at this location, and the caller did not ask to create it.
    #[error(
        "there is no database at {}; name another with --database, or run `crosslogin serve` to make it",
        printable(.0)
    )]
    Absent(String),
}

impl BuildError {
    pub(crate) fn setting(setting: &'static str, reason: impl ToString) -> Self {
        Self::Setting { setting, reason: reason.to_string() }
    }

    pub(crate) fn database(error: Error) -> Self {
        Self::Database(error.to_string())
    }
}

pub(crate) struct Settings {
    pub(crate) url: PublicUrl,
    pub(crate) name: String,
    pub(crate) brand: Brand,
    pub(crate) signup: Signup,
    pub(crate) rules: Rules,
    pub(crate) require_pairing: bool,
    pub(crate) landing: Address,
    pub(crate) lifetimes: Lifetimes,
    pub(crate) trusted_proxies: Vec<IpNet>,
    pub(crate) networks: TrustedNetworks,
    /// A further origin of this server, whose host name has no IPv6 address.
    pub(crate) ipv4_origin: Option<Origin>,
    /// Whether `/go/` reaches the server, so that the verification URL needs no base path.
    pub(crate) short_url: bool,
    pub(crate) allow_preflight: bool,
    pub(crate) api_key: Option<TokenHash>,
    pub(crate) login_path: SameOriginPath,
    /// The names of the enabled authentication methods.
    pub(crate) methods: Vec<String>,
    pub(crate) sends_mail: bool,
    pub(crate) oidc: bool,
    /// Whether the server runs behind an adapter, so that the service has the accounts and sessions.
    pub(crate) adapter: bool,
    pub(crate) upstream: Option<Upstream>,
    /// How old the person's login at the upstream provider, or at an adapter's service, may be.
    pub(crate) recent_login: Option<Duration>,
    /// Whether a client's IP address is evidence of its network. Behind an adapter it is not, until
    /// the operator has named the proxies or said that there are none.
    pub(crate) knows_networks: bool,
}

impl Settings {
    pub(crate) fn trusts(&self, proxy: IpAddr) -> bool {
        self.trusted_proxies.iter().any(|range| range.contains(&proxy.to_canonical()))
    }

    /// Returns the login link's path with a one-time code, by which a method sends the phone back to
    /// the phone page. The code is in the fragment, and so reaches no access log.
    pub(crate) fn phone_page_with_code(&self, session_id: SessionId, code: &str) -> String {
        let Paths { login, approve, .. } = self.paths();
        let fragment = form_urlencoded::Serializer::new(String::new())
            .append_pair("v", &VERSION.to_string())
            .append_pair("s", &session_id.to_string())
            .append_pair("a", approve.as_str())
            .append_pair("code", code)
            .finish();
        format!("{login}#{fragment}")
    }

    /// Returns what the pages call the upstream provider.
    pub(crate) fn upstream_name(&self) -> Option<String> {
        self.upstream.as_ref().map(|upstream| upstream.name.clone())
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
