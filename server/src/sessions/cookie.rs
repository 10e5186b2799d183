//! The session cookie.

use axum::http::{HeaderMap, header};
use cookie::{Cookie, SameSite, time::Duration};
use crosslogin_protocol::Origin;

use crate::settings::BuildError;

pub(crate) struct SessionCookie {
    name: String,
    secure: bool,
}

impl SessionCookie {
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

    /// Splits bytes rather than text, so that another cookie's odd encoding cannot hide ours.
    pub(crate) fn read<'a>(&self, headers: &'a HeaderMap) -> Option<&'a str> {
        let lines = headers.get_all(header::COOKIE).iter();
        lines
            .flat_map(|line| line.as_bytes().split(|&byte| byte == b';'))
            .filter_map(|pair| Cookie::parse(str::from_utf8(pair).ok()?).ok())
            .find(|cookie| cookie.name() == self.name)?
            .value_raw()
    }
}
