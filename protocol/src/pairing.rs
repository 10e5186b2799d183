//! Pairing: a browser and an app share a key, with which each authenticates to the other
//! (`docs/protocol.md`, "Pairing", C4).
//!
//! No server ever holds the key. The browser's pairing proof stops a relayed login link, since the
//! attacker's browser cannot make that proof. The app's pairing proof stops an onlooker who scans
//! the QR code first, for the same reason.

use std::{fmt, str::FromStr};

use hmac::{Hmac, KeyInit, Mac};
use rand_core::CryptoRng;
use serde::{Deserialize, Serialize};
use sha2::Sha256;
use url::form_urlencoded;

use crate::{Link, Origin, SessionId, VERSION, exchange::Failure, token::Bytes32};

/// A pairing code is not a web URL, so that no camera app sends the key to a site.
const SCHEME: &str = "crosslogin-pair:";

/// The secret that one browser and one app share. Its text form is the pairing code.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Pairing {
    key: Bytes32,
    /// If this is set, `key` is the site key, which works at no other origin.
    site: Option<Origin>,
}

/// A pairing proof: a MAC by which one device authenticates to the other in one login. Comparison
/// takes constant time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Proof(pub(crate) Bytes32);

/// A text is not a pairing code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("this is not a pairing code")]
pub struct NotAPairingCode;

impl Pairing {
    /// A new pairing, for every site.
    pub fn random(rng: &mut impl CryptoRng) -> Self {
        Self { key: Bytes32::random(rng), site: None }
    }

    /// Derives the pairing for one site, which may be given to that site's phone page. Returns
    /// `None` if this pairing covers only a different site.
    pub fn for_site(&self, origin: &Origin) -> Option<Self> {
        let key = match &self.site {
            None => mac(&self.key, &["site", &origin.to_string()]),
            Some(site) if site == origin => self.key,
            Some(_) => return None,
        };
        Some(Self { key, site: Some(origin.clone()) })
    }

    /// The only site that this pairing covers, or `None` if it covers all sites.
    pub fn site(&self) -> Option<&Origin> {
        self.site.as_ref()
    }

    /// A short id that both devices show for the pairing. It reveals nothing about the key.
    pub fn id(&self) -> String {
        mac(&self.key, &["id"]).as_bytes()[..4].iter().map(|byte| format!("{byte:02x}")).collect()
    }

    /// The pairing proof that the browser adds to the login link, if this pairing covers the link's
    /// origin.
    pub fn browser_proof(&self, link: &Link) -> Option<Proof> {
        let origin = link.origin.to_string();
        let id = link.session_id.to_string();
        let key = self.for_site(&link.origin)?.key;
        Some(Proof(mac(&key, &["browser", &origin, &id, link.approve.as_str()])))
    }

    /// The pairing proof that the app sends when it authenticates, if this pairing covers `origin`.
    pub fn app_proof(&self, origin: &Origin, session_id: SessionId) -> Option<Proof> {
        let key = self.for_site(origin)?.key;
        Some(Proof(mac(&key, &["app", &origin.to_string(), &session_id.to_string()])))
    }
}

/// Checks the browser's pairing proof, as the app must before it sends anything
/// (`docs/protocol.md`, C4).
///
/// Returns the app's own proof, or `None` if no pairing covers the link's origin.
pub fn check_browser(pairings: &[Pairing], link: &Link) -> Result<Option<Proof>, Failure> {
    let mut verdict = Ok(None);
    for pairing in pairings {
        match pairing.browser_proof(link) {
            Some(proof) if link.proofs.contains(&proof) => {
                return Ok(pairing.app_proof(&link.origin, link.session_id));
            }
            Some(_) => verdict = Err(Failure::UnpairedBrowser),
            None => {}
        }
    }
    verdict
}

/// Checks the app's pairing proof, as the browser must before it shows the digits
/// (`docs/protocol.md`, C4).
pub(crate) fn check_app(
    pairings: &[Pairing],
    link: &Link,
    proof: Option<Proof>,
) -> Result<(), Failure> {
    let expected: Vec<_> = pairings
        .iter()
        .filter_map(|pairing| pairing.app_proof(&link.origin, link.session_id))
        .collect();
    if expected.is_empty() || proof.is_some_and(|proof| expected.contains(&proof)) {
        Ok(())
    } else {
        Err(Failure::UnpairedApp)
    }
}

/// Computes the specification's `MAC(key, parts…)`. No part can hold a NUL, so no two lists of
/// parts give the same message.
fn mac(key: &Bytes32, parts: &[&str]) -> Bytes32 {
    let mac = Hmac::<Sha256>::new_from_slice(key.as_bytes()).expect("HMAC takes any key");
    let mac = mac.chain_update("crosslogin v1 pairing\0").chain_update(parts.join("\0"));
    <[u8; 32]>::from(mac.finalize().into_bytes()).into()
}

/// Writes the pairing code, which contains the key.
impl fmt::Display for Pairing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = form_urlencoded::Serializer::new(String::new());
        fields.append_pair("v", &VERSION.to_string()).append_pair("k", &self.key.to_string());
        fields.extend_pairs(self.site.iter().map(|site| ("o", site.to_string())));
        write!(formatter, "{SCHEME}{}", fields.finish())
    }
}

impl FromStr for Pairing {
    type Err = NotAPairingCode;

    fn from_str(text: &str) -> Result<Self, NotAPairingCode> {
        let fields = crate::link::trim_pasted(text).strip_prefix(SCHEME).ok_or(NotAPairingCode)?;
        let field = |key| crate::link::value_of(fields, key).map_err(|_| NotAPairingCode);
        if field("v")? != Some(VERSION.to_string()) {
            return Err(NotAPairingCode);
        }
        Ok(Self {
            key: field("k")?.and_then(|key| key.parse().ok()).ok_or(NotAPairingCode)?,
            site: field("o")?.map(|site| site.parse()).transpose().map_err(|_| NotAPairingCode)?,
        })
    }
}

impl fmt::Debug for Pairing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Pairing({})", self.id())
    }
}

crate::serde_as_text!(Pairing, "a pairing");
