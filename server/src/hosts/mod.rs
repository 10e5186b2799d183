//! Cross-domain sign-on, which gives each host behind forward auth its own session cookie
//! (`docs/hosts.md`).
//!
//! 1. The host's proxy asks about a browser that has no host session. The browser gets a state
//!    cookie on that host, and is redirected to `host/login` on the public origin.
//! 2. There, a logged-in browser gets a sign-on code that is bound to the host and the state
//!    cookie.
//! 3. Back on the host, the sign-on code and the state cookie are exchanged for a host session.
//!
//! The proxy routes none of the host's paths to this server. Steps 1 and 3 are responses to its
//! forward auth requests. In URLs, cookie names and stored records, the state cookie is called
//! `ticket`.

mod check;
mod login;
mod secrets;
mod sign_on;
mod stopped;

use std::sync::Arc;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::{Address, Origin};
use url::form_urlencoded;

pub(crate) use self::{
    check::{HostAnswer, HostRequest},
    login::login,
    stopped::stopped,
};
use crate::{
    authority::ClientRecord, error::Error, http::Limits, sessions::Sessions, settings::Settings,
    store::Store, system::System, values::redirect::with_query,
};

/// The path on the host at which step 3 happens. No application has a page of its own there.
pub(crate) const CALLBACK_PATH: &str = "/.well-known/crosslogin-arrival";
/// The query parameter of a sign-on that has started again after a refused code.
const SECOND_ATTEMPT: (&str, &str) = ("attempt", "2");
/// The longest return path. Once encoded, the path must still leave room for the request's other
/// headers.
const LONGEST_RETURN: usize = 16 * 1024;

pub(crate) struct Hosts {
    pub(crate) settings: Arc<Settings>,
    pub(crate) system: Arc<System>,
    pub(crate) store: Arc<Store>,
    pub(crate) sessions: Arc<Sessions>,
    pub(crate) limits: Arc<Limits>,
}

/// A host that the operator has registered for an application.
struct Host {
    name: String,
    /// The origin as the operator registered it. Redirects are built from this value, and never
    /// from a request's headers.
    origin: Origin,
    client: ClientRecord,
}

impl Hosts {
    /// Returns the registered host with this name.
    async fn listed(&self, name: &str) -> Result<Option<Host>, Error> {
        Ok(self.store.read().client_at(name).await?.and_then(|client| {
            let (name, origin) = client.settings.hosts().find(|(host, _)| host == name)?;
            Some(Host { name, origin, client })
        }))
    }

    fn on_public_origin(&self, route: &str, query: &[(&str, &str)]) -> String {
        let url = &self.settings.url;
        with_query(url.origin.url(&url.path(route)).as_str(), query.iter().copied())
    }
}

impl Host {
    /// Returns the URL on this host for an encoded return path.
    fn return_url(&self, encoded: &str) -> String {
        format!("{}{}", self.origin, decode_return_path(encoded))
    }
}

/// Decodes a return path, which is untrusted input. A path that is invalid or could be an open
/// redirect is replaced by `/`.
fn decode_return_path(encoded: &str) -> String {
    let text = BASE64.decode(encoded).ok().and_then(|bytes| String::from_utf8(bytes).ok());
    let path = text.and_then(|text| text.parse::<Address>().ok());
    path.map_or("/".into(), |path| path.to_string())
}

/// Encodes a return path in base64url, which, unlike percent-encoding, does not grow each time that
/// it is nested in another URL.
pub(crate) fn encode_return_path(path: &str) -> String {
    BASE64.encode(if path.len() <= LONGEST_RETURN { path } else { "/" })
}

/// Returns a query parameter's value, which is empty if the parameter is absent.
fn field(query: &str, name: &str) -> String {
    let mut pairs = form_urlencoded::parse(query.as_bytes());
    pairs.find(|(key, _)| key == name).map(|(_, value)| value.into_owned()).unwrap_or_default()
}
