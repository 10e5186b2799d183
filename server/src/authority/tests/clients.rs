//! Whom an application admits, which changes only take access away, and the kinds of grant.

use crate::authority::{
    ClientGrant, ClientSettings,
    DeviceGrant::{Anywhere, Near, Off},
    fixtures::{at, client, same_device, strings},
};

#[test]
fn an_application_with_groups_admits_only_their_members() {
    // The groups of the application, of the login, and of the account.
    for (required, from_login, from_operator, expected) in [
        ("", "", "", true),
        ("staff", "", "", false),
        ("staff", "staff", "", true),
        ("staff admins", "", "guests admins", true),
        ("staff", "Staff", "guests", false),
    ] {
        let mut client = client();
        client.settings.groups = strings(required);
        let mut session = same_device("password", 0);
        session.grant.identity.groups = strings(from_login);
        session.account_groups = strings(from_operator);
        assert_eq!(client.admits(&session), expected, "{required}/{from_login}/{from_operator}");
    }
}

#[test]
fn a_change_allows_no_more_only_if_it_adds_no_account_device_or_url() {
    let base = ClientSettings::default;
    let groups = |list| ClientSettings { groups: strings(list), ..base() };
    let origins = |list| ClientSettings { origins: strings(list), ..base() };
    let redirect_uris = |list| ClientSettings { redirect_uris: strings(list), ..base() };
    let logout_uris = |list| ClientSettings { logout_uris: strings(list), ..base() };
    let device = |device| ClientSettings { device, ..base() };
    for (before, after, expected) in [
        (base(), base(), true),
        (ClientSettings::named("Wiki"), ClientSettings::named("Bank"), false),
        (groups(""), groups("a"), true),
        (groups("a b"), groups("b"), true),
        (groups("a"), groups("a b"), false),
        (groups("a"), groups(""), false),
        (origins("a b"), origins("a"), true),
        (origins("a"), origins("b"), false),
        (redirect_uris("a"), redirect_uris(""), true),
        (redirect_uris(""), redirect_uris("a"), false),
        (logout_uris("a b"), logout_uris("b a"), true),
        (logout_uris("a"), logout_uris("a b"), false),
        (device(Anywhere), device(Near), true),
        (device(Near), device(Near), true),
        (device(Near), device(Off), true),
        (device(Off), device(Near), false),
        (device(Off), device(Anywhere), false),
        (device(Near), device(Anywhere), false),
    ] {
        assert_eq!(after.allows_no_more_than(&before), expected, "{before:?} to {after:?}");
    }
}

#[test]
fn a_grant_tells_its_kind() {
    let session = same_device("password", 0);
    let new = || ClientGrant::new("id".into(), "wiki-id", &session, at(0), at(60));
    let host = || Some("wiki.example".to_owned());
    // Whether the grant is collected, a host session, and a device's.
    for (case, grant, expected) in [
        ("authorization code", new(), [false, false, false]),
        ("tokens", ClientGrant { collect_by: None, ..new() }, [true, false, false]),
        ("approved device", ClientGrant { browser: None, ..new() }, [false, false, true]),
        ("sign-on code", ClientGrant { host: host(), ..new() }, [false, false, false]),
        ("cookie", ClientGrant { host: host(), collect_by: None, ..new() }, [true, true, false]),
    ] {
        let kind = [grant.is_collected(), grant.is_host_session(), grant.is_device()];
        assert_eq!(kind, expected, "{case}");
    }
}
