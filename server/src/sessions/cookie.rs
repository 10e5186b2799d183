//! The session cookie, and the guard's two, which are named after it.

use axum::http::{HeaderMap, header};
use cookie::{Cookie, SameSite, time::Duration};
use crosslogin_protocol::{Origin, SessionId, guard::KNOWN_COOKIE_SUFFIX};

use crate::settings::BuildError;

const MARK: &str = "-claim-";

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
        let secure = origin.is_https();
        // The prefix stops a sibling subdomain from planting its own session here.
        let prefix = if secure { "__Host-" } else { "" };
        let name = format!("{prefix}{name}");
        Ok(Self { name, secure })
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
        let start = format!("{}{MARK}", self.name);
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
