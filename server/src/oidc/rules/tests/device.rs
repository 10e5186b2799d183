//! `docs/oidc.md`, "The device grant", and RFC 8628, section 3.5.

use std::net::IpAddr;

use crosslogin_protocol::server::Network;

use super::{outcome, token};
use crate::{
    authority::{
        Acr,
        DeviceGrant::{Anywhere, Near, Off},
        fixtures::{at, client},
    },
    error::Reason,
    oidc::rules::{Device, Scope, poll},
};

fn network(ip_address: Option<&str>) -> Option<Network> {
    ip_address.map(|text| text.parse::<IpAddr>().unwrap().into())
}

#[test]
fn a_polling_device_is_told_how_its_request_stands() {
    let device = Device::new(&token("code"), Scope::asked(None), None);
    for (device_code, approved, now, expected) in [
        ("code", None, 599, "authorization_pending"),
        ("code", None, 600, "expired_token"),
        ("code", Some(false), 0, "access_denied"),
        ("code", Some(true), 0, "ok"),
        // An approval in the last moment can still be collected.
        ("code", Some(true), 604, "ok"),
        ("guess", Some(true), 0, "invalid_grant"),
        ("guess", None, 0, "invalid_grant"),
    ] {
        let result = poll((&device, approved, at(600)), &token(device_code), at(now));
        assert_eq!(outcome(result), expected, "{device_code}, {approved:?}, {now}");
    }
}

#[test]
fn a_device_must_be_on_the_approving_browsers_network_unless_it_may_be_anywhere() {
    let home = Some("203.0.113.1");
    let away = Some("203.0.113.2");
    // The IP addresses of the device and the browser, and whether the same network is trusted.
    for (setting, device_ip, browser_ip, is_trusted, expected) in [
        (Near, home, home, true, Ok(Acr::SameNetwork)),
        (Near, Some("2001:db8::1"), Some("2001:db8::2"), true, Ok(Acr::SameNetwork)),
        (Near, away, home, true, Err(Reason::DeviceOnOtherNetwork)),
        (Near, None, home, true, Err(Reason::DeviceOnOtherNetwork)),
        (Near, None, None, true, Err(Reason::PhoneNetworkUnknown)),
        (Near, home, home, false, Err(Reason::SameNetworkIgnored)),
        (Anywhere, away, home, true, Ok(Acr::Unchecked)),
        (Anywhere, home, home, false, Ok(Acr::Unchecked)),
        (Anywhere, home, home, true, Ok(Acr::SameNetwork)),
        (Off, home, home, true, Err(Reason::UnknownUserCode)),
    ] {
        let mut client = client();
        client.settings.device = setting;
        let device = Device::new(&token("code"), Scope::asked(None), network(device_ip));
        let result = device.check_network(&client, network(browser_ip), is_trusted);
        assert_eq!(result, expected, "{setting:?}, {device_ip:?}, {browser_ip:?}");
        let may_start = if setting == Off { "unauthorized_client" } else { "ok" };
        assert_eq!(outcome(Device::allowed(&client)), may_start);
    }
}
