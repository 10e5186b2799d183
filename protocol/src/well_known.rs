//! The well-known file, in which an origin pins its paths, so that a script injected by XSS cannot
//! choose them (`docs/protocol.md`, "The well-known file", S1).

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{
    Link, SameOriginPath, VERSION,
    exchange::{Answer, Failure, Fault},
    message::Delivery,
};

/// The file's path, which is the same on every origin.
pub const PATH: &str = "/.well-known/crosslogin";

/// The four paths of a login.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Paths {
    /// Where the app authenticates.
    pub login: SameOriginPath,
    /// Where the browser claims.
    pub claim: SameOriginPath,
    /// Where the app approves.
    pub approve: SameOriginPath,
    /// Where the browser gets its session.
    pub finalize: SameOriginPath,
}

/// The contents of the file.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WellKnown {
    version: u32,
    /// The service's name.
    #[serde(default)]
    pub name: String,
    /// The only paths that a login here may use.
    #[serde(flatten)]
    pub paths: Paths,
    /// The only deliveries that a login may ask for. They are kept as text, so that a file with an
    /// unknown delivery still parses.
    deliver: Vec<String>,
    /// Where an app signs up.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub register: Option<SameOriginPath>,
    /// Where a session can be checked.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub session: Option<SameOriginPath>,
}

impl WellKnown {
    /// A file without the optional paths.
    pub fn new(name: String, paths: Paths, deliveries: &[Delivery]) -> Self {
        Self {
            version: VERSION,
            name,
            paths,
            deliver: deliveries.iter().map(|delivery| delivery.as_str().into()).collect(),
            register: None,
            session: None,
        }
    }

    /// Reads the answer to a `GET` of [`PATH`]. `None` means that the origin publishes no file.
    ///
    /// An unclear answer is an error. Otherwise an attacker who can break this one request could
    /// turn the checks off.
    pub fn read(answer: &Answer) -> Result<Option<Self>, Fault> {
        let Answer::Reply { status, body, .. } = answer else {
            return Err(answer.transient());
        };
        match status {
            200 => {}
            300..=399 | 401 | 403 | 404 | 410 => return Ok(None),
            _ => return Err(answer.transient()),
        }
        // Editors add a byte-order mark, and browsers skip it.
        let body = body.strip_prefix(b"\xef\xbb\xbf").unwrap_or(body);
        let Ok(json) = serde_json::from_slice::<Value>(body) else {
            return Ok(None);
        };
        let unusable = |why| Fault::Final(Failure::Unreadable(format!("{PATH}: {why}")));
        if json["version"] != VERSION {
            return Err(unusable(format!("its version is not {VERSION}")));
        }
        serde_json::from_value(json).map_err(|error| unusable(error.to_string()))
    }

    /// Checks, for the browser, that the file lists the paths and the delivery that the page asked
    /// for (`docs/protocol.md`, C1).
    pub fn admits(&self, paths: &Paths, deliver: Delivery) -> Result<(), Failure> {
        self.admits_app_paths(&paths.login, &paths.approve)?;
        ensure_listed("claim", &paths.claim, &self.paths.claim)?;
        ensure_listed("finalize", &paths.finalize, &self.paths.finalize)?;
        if self.deliver.iter().any(|listed| listed == deliver.as_str()) {
            Ok(())
        } else {
            Err(Failure::UnlistedDelivery(deliver))
        }
    }

    /// Checks, for the app, that the file lists the paths in a login link (`docs/protocol.md`, C1).
    pub fn admits_link(&self, link: &Link) -> Result<(), Failure> {
        self.admits_app_paths(&link.login, &link.approve)
    }

    fn admits_app_paths(
        &self,
        login: &SameOriginPath,
        approve: &SameOriginPath,
    ) -> Result<(), Failure> {
        ensure_listed("login", login, &self.paths.login)?;
        ensure_listed("approve", approve, &self.paths.approve)
    }
}

fn ensure_listed(
    role: &'static str,
    path: &SameOriginPath,
    listed: &SameOriginPath,
) -> Result<(), Failure> {
    if path == listed { Ok(()) } else { Err(Failure::UnlistedPath(role, path.clone())) }
}
