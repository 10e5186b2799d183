//! The session cookie, and those of the guard and of other hosts, which are named after it.

use axum::http::{HeaderMap, header};
use cookie::{Cookie, SameSite, time::Duration};
use crosslogin_protocol::{Origin, SessionId, TokenHash, guard::KNOWN_COOKIE_SUFFIX};

use crate::settings::BuildError;

const MARK: &str = "-claim-";
const TICKET: &str = "-ticket-";

pub(crate) struct SiteCookie {
    name: String,
    secure: bool,
}

impl SiteCookie {
    pub(crate) fn new(name: &str, origin: &Origin) -> Result<Self, BuildError> {
        let plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-._".contains(&byte);
        if name.is_empty() || name.starts_with("__") || !name.bytes().all(plain) {
            let reason = "use letters, digits and - . _ alone; __Host- is added on https";
            return Err(BuildError::setting("cookie name", reason));
        }
        Ok(Self::named(name, origin.is_https()))
    }

    fn named(name: &str, secure: bool) -> Self {
        // The prefix stops a sibling subdomain from planting its own session here.
        let prefix = if secure { "__Host-" } else { "" };
        let name = format!("{prefix}{name}");
        Self { name, secure }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// That of a known browser.
    pub(crate) fn known(&self) -> Self {
        Self { name: format!("{}{KNOWN_COOKIE_SUFFIX}", self.name), ..*self }
    }

    /// That of a stranger's claim. Each login has its own, since two tabs may log in at once.
    pub(crate) fn mark(&self, login: SessionId) -> Self {
        Self { name: format!("{}{MARK}{:.8}", self.name, login.to_string()), ..*self }
    }

    /// That of another host, whose scheme may differ.
    pub(crate) fn at(&self, origin: &Origin) -> Self {
        self.of_a_host(origin.is_https())
    }

    /// Before the host's scheme is known: each value, and whether it has come with the prefix.
    pub(crate) fn of_any_host<'a>(&self, headers: &'a HeaderMap) -> Vec<(bool, &'a str)> {
        let read = |secure| Some((secure, self.of_a_host(secure).read(headers)?));
        [true, false].into_iter().filter_map(read).collect()
    }

    fn of_a_host(&self, secure: bool) -> Self {
        Self::named(&format!("{}-host", self.name.trim_start_matches("__Host-")), secure)
    }

    /// That of a browser which is sent to log in. Tabs that arrive at once each get their own.
    pub(crate) fn ticket(&self, hash: TokenHash) -> Self {
        Self { name: format!("{}{TICKET}{:.8}", self.name, hash.to_string()), ..*self }
    }

    /// A `Set-Cookie` value. A lifetime of zero removes the cookie.
    pub(crate) fn set(&self, value: &str, seconds: u64) -> String {
        Cookie::build((self.name.as_str(), value))
            .path("/")
            .http_only(true)
            .same_site(SameSite::Lax)
            .secure(self.secure)
            .max_age(Duration::seconds(seconds.try_into().unwrap_or(i64::MAX)))
            .to_string()
    }

    pub(crate) fn read<'a>(&self, headers: &'a HeaderMap) -> Option<&'a str> {
        all(headers).find(|cookie| cookie.name() == self.name)?.value_raw()
    }

    /// The values of all its [marks](Self::mark).
    pub(crate) fn marks<'a>(&self, headers: &'a HeaderMap) -> impl Iterator<Item = &'a str> {
        self.those_with(MARK, headers)
    }

    /// The values of all its [tickets](Self::ticket).
    pub(crate) fn tickets<'a>(&self, headers: &'a HeaderMap) -> impl Iterator<Item = &'a str> {
        self.those_with(TICKET, headers)
    }

    fn those_with<'a>(&self, infix: &str, headers: &'a HeaderMap) -> impl Iterator<Item = &'a str> {
        let start = format!("{}{infix}", self.name);
        all(headers).filter(move |it| it.name().starts_with(&start)).filter_map(|it| it.value_raw())
    }
}

/// Splits bytes rather than text, so that another cookie's odd encoding cannot hide ours.
fn all(headers: &HeaderMap) -> impl Iterator<Item = Cookie<'_>> {
    let lines = headers.get_all(header::COOKIE).iter();
    lines
        .flat_map(|line| line.as_bytes().split(|&byte| byte == b';'))
        .filter_map(|pair| Cookie::parse(str::from_utf8(pair).ok()?).ok())
}
