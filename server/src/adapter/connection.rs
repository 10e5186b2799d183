//! Makes a request that an adapter has forwarded look as if the server had received it in the
//! service's place, so that the usual rules for proxies and IP addresses apply.

use std::net::{IpAddr, SocketAddr};

use axum::extract::{ConnectInfo, Request};
use crosslogin_protocol::TokenHash;

use crate::settings::Settings;

/// The IP address of the connection on which the service received the request.
const PEER: &str = "crosslogin-peer";
/// The API key's hash. It shows that the adapter wrote [`PEER`], and does not open the private API.
const PROOF: &str = "crosslogin-adapter";

pub(crate) fn adopt_peer(request: &mut Request, settings: &Settings) {
    let Some(key) = settings.api_key.filter(|_| settings.adapter) else { return };
    let header = |name| request.headers().get(name)?.to_str().ok();
    // Both sides are hashed once more, because hashes are compared in constant time.
    if header(PROOF).map(TokenHash::of) != Some(TokenHash::of(&key.to_string())) {
        return;
    }
    if let Some(peer) = header(PEER).and_then(|text| text.parse::<IpAddr>().ok()) {
        request.extensions_mut().insert(ConnectInfo(SocketAddr::new(peer, 0)));
    }
}
