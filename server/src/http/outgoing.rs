//! What the server's own requests share: those of the doctor, those to the upstream provider, and
//! back-channel logouts.

use std::{
    error::Error,
    iter::successors,
    net::{Ipv4Addr, Ipv6Addr, SocketAddr},
};

use crosslogin_protocol::Origin;
use reqwest::{Client, ClientBuilder, redirect::Policy};
use url::Url;

use crate::values::redirect::is_loopback;

pub(crate) const USER_AGENT: &str = concat!("Crosslogin/", env!("CARGO_PKG_VERSION"));

pub(crate) fn client_for(origin: &Origin) -> ClientBuilder {
    client_at(origin.as_url())
}

/// Starts a client for the origin of `url` that follows no redirect. A redirect could carry a secret
/// to another host.
pub(crate) fn client_at(url: &Url) -> ClientBuilder {
    let mut client = Client::builder().redirect(Policy::none());
    if is_loopback(url) {
        client = client.no_proxy();
        // Browsers resolve localhost names to loopback, whatever the system's resolver says.
        if let Some(domain) = url.domain() {
            let loopback: [SocketAddr; 2] =
                [(Ipv4Addr::LOCALHOST, 0).into(), (Ipv6Addr::LOCALHOST, 0).into()];
            client = client.resolve_to_addrs(domain, &loopback);
        }
    }
    if url.scheme() != "https" {
        client = client.tls_certs_only([]);
    }
    client
}

/// Returns the innermost cause of a failed request, such as "Connection refused".
pub(crate) fn root_cause(error: &reqwest::Error) -> Option<String> {
    successors(error.source(), |&cause| cause.source()).last().map(ToString::to_string)
}
