//! What a browser stores between logins: its pairings, and the cookies of relay protection.

use std::path::PathBuf;

use cookie::Cookie;
use crosslogin_protocol::{Origin, guard::KNOWN_COOKIE_SUFFIX, pairing::Pairing};
use crosslogin_sim_kit::{Contents, FileError, PrivateFile};
use serde::{Deserialize, Serialize};

/// The limit for one origin. The server enforces each cookie's expiry, so the profile only drops
/// the oldest cookies to make room.
const MAX_BINDING_COOKIES: usize = 8;

/// A folder with `profile.json` in it.
#[derive(Clone)]
pub struct Profile(PrivateFile<StoredProfile>);

#[derive(Clone, Default, Serialize, Deserialize)]
struct StoredProfile {
    pairings: Vec<Pairing>,
    /// Oldest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    cookies: Vec<StoredCookie>,
}

#[derive(Clone, Serialize, Deserialize)]
struct StoredCookie {
    origin: Origin,
    name: String,
    value: String,
}

impl Contents for StoredProfile {
    const NAME: &str = "profile";
    const VERSION: u64 = 1;
}

impl Profile {
    /// Names the profile's folder, which is created when first needed.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self(PrivateFile::new(folder.into()))
    }

    /// Returns the pairings, oldest first.
    pub fn pairings(&self) -> Result<Vec<Pairing>, FileError> {
        Ok(self.0.read()?.pairings)
    }

    /// Makes and stores a pairing: with an app, or with the phone page of one `site`.
    pub fn pair(&self, site: Option<&Origin>) -> Result<Pairing, FileError> {
        let whole = Pairing::random(&mut crosslogin_sim_kit::rng());
        let pairing = site.and_then(|site| whole.for_site(site)).unwrap_or(whole);
        self.0.change(|stored| stored.pairings.push(pairing.clone()))?;
        Ok(pairing)
    }

    /// Removes the pairing with this id, and returns whether it existed.
    pub fn unpair(&self, id: &str) -> Result<bool, FileError> {
        self.0.change(|stored| {
            stored.pairings.extract_if(.., |pairing| pairing.id() == id).count() > 0
        })
    }

    /// Returns the origin's cookies as the value of a `Cookie` header.
    pub(crate) fn cookies(&self, origin: &Origin) -> Result<String, FileError> {
        let own = self.0.read()?.cookies.into_iter().filter(|cookie| cookie.origin == *origin);
        Ok(own
            .map(|cookie| format!("{}={}", cookie.name, cookie.value))
            .collect::<Vec<_>>()
            .join("; "))
    }

    pub(crate) fn store_cookie(
        &self,
        origin: &Origin,
        cookie: &Cookie<'_>,
    ) -> Result<(), FileError> {
        let name = cookie.name().to_owned();
        let value = cookie.value().to_owned();
        let is_binding_cookie = |stored: &StoredCookie| {
            stored.origin == *origin && !stored.name.ends_with(KNOWN_COOKIE_SUFFIX)
        };
        self.0.change(|StoredProfile { cookies, .. }| {
            cookies.retain(|stored| (&stored.origin, &stored.name) != (origin, &name));
            cookies.push(StoredCookie { origin: origin.clone(), name, value });
            let excess = cookies
                .iter()
                .filter(|stored| is_binding_cookie(stored))
                .count()
                .saturating_sub(MAX_BINDING_COOKIES);
            cookies.extract_if(.., |stored| is_binding_cookie(stored)).take(excess).for_each(drop);
        })
    }
}
