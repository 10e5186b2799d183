//! The session cookie, and the cookies of relay protection and cross-domain sign-on, whose names
//! are derived from the session cookie's name.

use axum::http::{HeaderMap, header};
use cookie::{Cookie, CookieBuilder, SameSite, time::Duration};
use crosslogin_protocol::{Origin, SessionId, TokenHash, guard::KNOWN_COOKIE_SUFFIX};

use crate::settings::BuildError;

const BINDING_INFIX: &str = "-claim-";
const STATE_INFIX: &str = "-ticket-";

/// The name and the attributes of one of the server's cookies.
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
        // The `__Host-` prefix stops a sibling subdomain from planting its own session cookie here.
        let prefix = if secure { "__Host-" } else { "" };
        let name = format!("{prefix}{name}");
        Self { name, secure }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// Returns the remembered-browser cookie (docs/protocol.md, "Remembered browsers").
    pub(crate) fn remembered(&self) -> Self {
        Self { name: format!("{}{KNOWN_COOKIE_SUFFIX}", self.name), ..*self }
    }

    /// Returns the binding cookie of an unrecognised browser's claim. Each login has its own
    /// cookie, because two tabs may log in at once.
    pub(crate) fn binding(&self, login: SessionId) -> Self {
        Self { name: format!("{}{BINDING_INFIX}{:.8}", self.name, login.to_string()), ..*self }
    }

    /// Returns the cookie in which `<cross-login>` leaves the return path, behind an adapter.
    pub(crate) fn return_path(&self) -> Self {
        self.with_suffix("return")
    }

    /// Returns the cookie with the sealed request of the application that the browser is logging in to.
    pub(crate) fn application(&self) -> Self {
        self.with_suffix("application")
    }

    /// Returns the cookie of a browser that has logged out here, and may still have a session at the
    /// upstream provider. The provider is then told to ask who is there.
    pub(crate) fn logged_out(&self) -> Self {
        self.with_suffix("logged-out")
    }

    /// Returns one of the further cookies that are needed behind an adapter, or with an upstream
    /// provider.
    pub(crate) fn with_suffix(&self, suffix: &str) -> Self {
        Self { name: format!("{}-{suffix}", self.name), ..*self }
    }

    /// Returns the host session's cookie for another host, whose scheme may differ from the
    /// server's.
    pub(crate) fn at(&self, origin: &Origin) -> Self {
        self.of_a_host(origin.is_https())
    }

    /// Reads the host session's cookie when the host's scheme is not yet known. Returns, for each
    /// cookie found, whether it has the `__Host-` prefix, and its value.
    pub(crate) fn of_any_host<'a>(&self, headers: &'a HeaderMap) -> Vec<(bool, &'a str)> {
        let read = |secure| Some((secure, self.of_a_host(secure).read(headers)?));
        [true, false].into_iter().filter_map(read).collect()
    }

    fn of_a_host(&self, secure: bool) -> Self {
        Self::named(&format!("{}-host", self.name.trim_start_matches("__Host-")), secure)
    }

    /// Returns the state cookie for a browser that is redirected to log in. Tabs that arrive at the
    /// same time each get their own cookie.
    pub(crate) fn state(&self, hash: TokenHash) -> Self {
        Self { name: format!("{}{STATE_INFIX}{:.8}", self.name, hash.to_string()), ..*self }
    }

    /// Returns the request's state cookie at this position, so that a new value can take its place.
    pub(crate) fn nth_state(&self, position: usize, headers: &HeaderMap) -> Option<Self> {
        let start = format!("{}{STATE_INFIX}", self.name);
        let cookie =
            all(headers).filter(|cookie| cookie.name().starts_with(&start)).nth(position)?;
        Some(Self { name: cookie.name().to_owned(), ..*self })
    }

    /// Returns the cookie by which a browser shows that it was itself sent to log in for an
    /// authorization request.
    pub(crate) fn prompted(&self) -> Self {
        self.with_suffix("prompted")
    }

    /// Returns a `Set-Cookie` value. A lifetime of zero removes the cookie.
    pub(crate) fn set(&self, value: &str, seconds: u64) -> String {
        let lifetime = Duration::seconds(seconds.try_into().unwrap_or(i64::MAX));
        self.with_value(value).max_age(lifetime).to_string()
    }

    /// Returns the `Set-Cookie` value of a session. A borrowed session's cookie ends with the browser.
    pub(crate) fn set_session(&self, value: &str, seconds: u64, is_borrowed: bool) -> String {
        if is_borrowed { self.with_value(value).to_string() } else { self.set(value, seconds) }
    }

    /// Returns the `Set-Cookie` values that remove what the browser's logins have left. The
    /// remembered-browser cookie stays, because it belongs to whoever owns the computer.
    pub(crate) fn remove_leftovers(&self, headers: &HeaderMap) -> Vec<String> {
        let whole = [self.application().name, self.return_path().name, self.prompted().name];
        let starts = [BINDING_INFIX, STATE_INFIX].map(|infix| format!("{}{infix}", self.name));
        let names = all(headers).map(|cookie| cookie.name().to_owned()).filter(|name| {
            whole.contains(name) || starts.iter().any(|start| name.starts_with(start))
        });
        names.map(|name| Self { name, ..*self }.set("", 0)).collect()
    }

    fn with_value<'a>(&'a self, value: &'a str) -> CookieBuilder<'a> {
        Cookie::build((self.name.as_str(), value))
            .path("/")
            .http_only(true)
            .same_site(SameSite::Lax)
            .secure(self.secure)
    }

    pub(crate) fn read<'a>(&self, headers: &'a HeaderMap) -> Option<&'a str> {
        all(headers).find(|cookie| cookie.name() == self.name)?.value_raw()
    }

    /// Returns the values of all the request's [binding cookies](Self::binding).
    pub(crate) fn binding_values<'a>(
        &self,
        headers: &'a HeaderMap,
    ) -> impl Iterator<Item = &'a str> {
        self.values_with_infix(BINDING_INFIX, headers)
    }

    /// Returns the values of all the request's [state cookies](Self::state).
    pub(crate) fn state_values<'a>(&self, headers: &'a HeaderMap) -> impl Iterator<Item = &'a str> {
        self.values_with_infix(STATE_INFIX, headers)
    }

    fn values_with_infix<'a>(
        &self,
        infix: &str,
        headers: &'a HeaderMap,
    ) -> impl Iterator<Item = &'a str> {
        let start = format!("{}{infix}", self.name);
        all(headers)
            .filter(move |cookie| cookie.name().starts_with(&start))
            .filter_map(|cookie| cookie.value_raw())
    }
}

/// Parses the request's cookies. It splits bytes and not text, so that invalid UTF-8 in another
/// cookie cannot hide the server's cookies.
fn all(headers: &HeaderMap) -> impl Iterator<Item = Cookie<'_>> {
    let lines = headers.get_all(header::COOKIE).iter();
    lines
        .flat_map(|line| line.as_bytes().split(|&byte| byte == b';'))
        .filter_map(|pair| Cookie::parse(str::from_utf8(pair).ok()?).ok())
}
