//! The fuzz target for forwarded IP addresses, which no public route reveals. It is compiled only
//! for tests and the fuzzer.

use std::{
    net::{IpAddr, Ipv4Addr, SocketAddr},
    sync::LazyLock,
};

use axum::{
    extract::ConnectInfo,
    http::{HeaderMap, HeaderName, HeaderValue, Request},
};
use crosslogin_protocol::server::Network;

use crate::{builder::checks, http::Peer, service::Crosslogin, settings::Settings};

const FORWARDED_FOR: HeaderName = HeaderName::from_static("x-forwarded-for");
const PROXY: IpAddr = IpAddr::V4(Ipv4Addr::new(10, 0, 0, 1));
const UNTRUSTED: IpAddr = IpAddr::V4(Ipv4Addr::new(203, 0, 113, 9));

static SETTINGS: LazyLock<Settings> = LazyLock::new(|| {
    let builder = Crosslogin::builder("https://shop.example");
    let builder = builder.trusted_proxy("10.0.0.0/8").trusted_proxy("2001:db8:1::/48");
    checks::settings(&builder).expect("the settings are sound")
});

/// Checks that no headers let a sender choose its own IP address. The input's first line is the
/// sender's IP address. Each other line is a header as `name=value`, or else a value of
/// `X-Forwarded-For`.
pub fn forwarded(input: &[u8]) {
    let mut lines = input.split(|&byte| byte == b'\n');
    let sender = lines.next().and_then(|line| str::from_utf8(line).ok()?.parse().ok());
    let sender = sender.filter(|address| !is_proxy(*address)).unwrap_or(UNTRUSTED);
    let headers = HeaderMap::from_iter(lines.filter_map(header));

    assert_is_only(sender, &peer(sender, &headers), &headers);
    for passed_on in through_proxies(sender, &headers) {
        let peer = peer(PROXY, &passed_on);
        assert_is_only(sender, &peer, &passed_on);
        assert!(peer.network().is_some() || sender != UNTRUSTED || !headers.is_empty());
    }
    check_unfiltered_proxy(&headers);
}

/// Asserts that the peer has the sender's own IP address, and shares no other sender's network.
fn assert_is_only(sender: IpAddr, peer: &Peer, headers: &HeaderMap) {
    assert_eq!(peer.address, Some(sender.to_canonical()), "{headers:?}");
    assert!(
        peer.network().is_none_or(|network| network == Network::from(sender)),
        "{sender} {headers:?}"
    );
}

/// Returns the headers as various proxies would forward them: with the sender appended to the last
/// line or in a new line, with a port, and followed by further proxies.
fn through_proxies(sender: IpAddr, headers: &HeaderMap) -> Vec<HeaderMap> {
    let with_port = SocketAddr::new(sender, 4711);
    let entries = [format!("{sender}"), format!("{with_port}, 2001:db8:1::2,::ffff:10.0.0.2")];
    let own = Vec::from_iter(headers.get_all(FORWARDED_FOR).iter().map(HeaderValue::as_bytes));
    let forms = entries.iter().flat_map(|entry| {
        let value = |bytes: &[u8]| HeaderValue::from_bytes(bytes).expect("its parts are values");
        let mut added = headers.clone();
        let mut joined = headers.clone();
        added.append(FORWARDED_FOR, value(entry.as_bytes()));
        let parts = [&own[..], &[entry.as_bytes()]].concat();
        joined.insert(FORWARDED_FOR, value(&parts.join(&b',')));
        [added, joined]
    });
    forms.collect()
}

/// Checks headers that a trusted proxy passes on unchanged. Even then, a peer has a network only if
/// `X-Forwarded-For` gave its IP address, and that IP address is neither local nor a proxy's.
fn check_unfiltered_proxy(headers: &HeaderMap) {
    let peer = peer(PROXY, headers);
    let address = peer.address.expect("there is a connection");
    if peer.network().is_some() {
        let is_local = match address {
            IpAddr::V4(v4) => v4.is_private() || v4.is_loopback() || v4.is_unspecified(),
            IpAddr::V6(v6) => v6.is_unique_local() || v6.is_loopback() || v6.is_unspecified(),
        };
        let is_named = headers.contains_key(FORWARDED_FOR);
        assert!(is_named && !is_local && !is_proxy(address), "{address} {headers:?}");
    }
}

fn is_proxy(address: IpAddr) -> bool {
    match address.to_canonical() {
        IpAddr::V4(v4) => v4.octets()[0] == 10,
        IpAddr::V6(v6) => matches!(v6.segments(), [0x2001, 0xdb8, 1, ..]),
    }
}

fn header(line: &[u8]) -> Option<(HeaderName, HeaderValue)> {
    let named = line.iter().position(|&byte| byte == b'=');
    let named = named.and_then(|at| Some((HeaderName::from_bytes(&line[..at]).ok()?, at + 1)));
    let (name, start) = named.unwrap_or((FORWARDED_FOR, 0));
    Some((name, HeaderValue::from_bytes(&line[start..]).ok()?))
}

fn peer(connection: IpAddr, headers: &HeaderMap) -> Peer {
    let (mut parts, ()) = Request::new(()).into_parts();
    parts.headers = headers.clone();
    parts.extensions.insert(ConnectInfo(SocketAddr::new(connection, 4711)));
    Peer::of(&parts, &SETTINGS)
}

#[cfg(test)]
#[path = "../../fuzz/src/seeded.rs"]
mod seeded;

#[test]
fn no_sender_chooses_its_own_address() {
    seeded::run("forwarded", 5000, forwarded);
}
