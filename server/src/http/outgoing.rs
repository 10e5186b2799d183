//! What the server's own requests share: those of the doctor, and those to the upstream provider.

use std::{
    error::Error,
    iter::successors,
    net::{Ipv4Addr, Ipv6Addr, SocketAddr},
};

use crosslogin_protocol::Origin;
use reqwest::{Client, ClientBuilder, redirect::Policy};

/// Starts a client for `origin` that follows no redirect. A redirect could carry a secret to another host.
pub(crate) fn client_for(origin: &Origin) -> ClientBuilder {
    let mut client = Client::builder().redirect(Policy::none());
    // Browsers resolve localhost names to loopback, whatever the system's resolver says.
    if let Some(domain) = origin.domain().filter(|_| origin.is_localhost()) {
        let loopback: [SocketAddr; 2] =
            [(Ipv4Addr::LOCALHOST, 0).into(), (Ipv6Addr::LOCALHOST, 0).into()];
        client = client.no_proxy().resolve_to_addrs(domain, &loopback);
    }
    if !origin.is_https() {
        client = client.tls_certs_only([]);
    }
    client
}

/// Returns the innermost cause of a failed request, such as "Connection refused".
pub(crate) fn root_cause(error: &reqwest::Error) -> Option<String> {
    successors(error.source(), |&cause| cause.source()).last().map(ToString::to_string)
}
