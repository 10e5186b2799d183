//! Other hosts behind forward auth. Each gets a cookie of its own, by a hand-over:
//!
//! 1. The host's proxy asks about a stranger, who gets a ticket cookie there and is sent to `login`.
//! 2. On the public origin, a session gets a code for that host and that ticket.
//! 3. Back on the host, the code and the ticket together become its cookie.
//!
//! The host passes no path on to the server: steps 1 and 3 are answers to forward auth.

mod check;
mod login;
mod secrets;

use std::sync::Arc;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::{Address, Origin};
use url::form_urlencoded;

pub(crate) use self::{
    check::{HostAnswer, HostRequest},
    login::{login, stopped},
};
use crate::{
    authority::ClientRecord, error::Error, http::Limits, sessions::Sessions, settings::Settings,
    store::Store, system::System,
};

/// On the host. No application has a page of its own there.
const ARRIVAL: &str = "/.well-known/crosslogin-arrival";
/// Encoded, it must leave a request room for its other headers.
const LONGEST_RETURN: usize = 16 * 1024;

pub(crate) struct Hosts {
    pub(crate) settings: Arc<Settings>,
    pub(crate) system: Arc<System>,
    pub(crate) store: Arc<Store>,
    pub(crate) sessions: Arc<Sessions>,
    pub(crate) limits: Arc<Limits>,
}

/// A host that is listed.
struct Host {
    name: String,
    /// As the operator gave it. No address is ever built from a request's own word.
    origin: Origin,
    client: ClientRecord,
}

impl Hosts {
    async fn listed(&self, name: &str) -> Result<Option<Host>, Error> {
        Ok(self.store.read().client_at(name).await?.and_then(|client| {
            let (name, origin) = client.settings.hosts().find(|it| it.0 == name)?;
            Some(Host { name, origin, client })
        }))
    }
}

impl Host {
    /// `packed` may be anything. What could lead off the host leads to its first page.
    fn address(&self, packed: &str) -> String {
        let text = BASE64.decode(packed).ok().and_then(|it| String::from_utf8(it).ok());
        let address = text.and_then(|it| it.parse::<Address>().ok());
        format!("{}{}", self.origin, address.map_or("/".into(), |it| it.to_string()))
    }
}

/// In base64url, which does not grow each time that it is put in another address.
fn pack(address: &str) -> String {
    BASE64.encode(if address.len() <= LONGEST_RETURN { address } else { "/" })
}

/// Empty if it is absent.
fn field(query: &str, name: &str) -> String {
    let mut pairs = form_urlencoded::parse(query.as_bytes());
    pairs.find(|it| it.0 == name).map(|it| it.1.into_owned()).unwrap_or_default()
}
