//! Provisional and derived credentials, and the limits on adding and removing credentials.

use crosslogin_protocol::ErrorCode;

use crate::{
    authority::{
        CredentialRecord, Principal,
        fixtures::{
            DAY, all_credentials, at, credential, credential_set, cross_device, same_device,
            strings,
        },
    },
    error::Reason,
};

fn ids(credentials: &[&CredentialRecord]) -> Vec<String> {
    credentials.iter().map(|credential| credential.id.clone()).collect()
}

#[test]
fn a_new_credential_is_provisional_if_it_stems_from_this_is_my_computer() {
    let credentials = all_credentials();
    // The session that adds the credential, and what it replaces; then its parent and end date.
    for (row, (session, replaced, parent, until)) in [
        (same_device("password", 0), None, "password", None),
        (same_device("matured", 0), None, "matured", None),
        (cross_device("password", 0), None, "password", Some(3 * DAY)),
        (same_device("provisional", 0), None, "provisional", Some(DAY)),
        (cross_device("provisional", 0), None, "provisional", Some(3 * DAY)),
        (same_device("provisional", 0), Some("provisional"), "password", Some(DAY)),
        (same_device("provisional", 0), Some("child"), "provisional", Some(DAY)),
    ]
    .into_iter()
    .enumerate()
    {
        let replaced = Vec::from_iter(replaced.map(|id| credentials.get(id).unwrap()));
        let provenance = Principal::of(&session, &credentials).provenance(&replaced);
        assert_eq!(provenance.added_by.as_deref(), Some(parent), "row {row}");
        assert_eq!(provenance.provisional_until, until.map(at), "row {row}");
    }
}

#[test]
fn a_credential_is_derived_only_while_it_is_provisional() {
    let credentials = all_credentials();
    for (roots, expected) in [
        ("password", "password provisional child"),
        ("provisional", "provisional child"),
        ("provisional child", "provisional child"),
        ("child", "child"),
        ("passkey", "passkey"),
    ] {
        let records = roots.split(' ').map(|id| credentials.get(id).unwrap());
        assert_eq!(ids(&credentials.with_derived(records)), strings(expected), "{roots}");
    }
    let from_service = credentials.derived_from_service_logins();
    assert_eq!(ids(&from_service), ["from-service", "from-service-child"]);
}

#[test]
fn sessions_add_up_to_64_credentials_of_which_16_may_be_provisional() {
    // How many full and provisional credentials there are, and whether the new one is provisional.
    for (full, provisional, adds_provisional, fits) in [
        (63, 0, false, true),
        (64, 0, false, false),
        (48, 16, false, false),
        (63, 1, true, false),
        (1, 15, true, true),
        (1, 16, true, false),
        (1, 16, false, true),
    ] {
        let existing = (0..full + provisional)
            .map(|index| credential(&index.to_string(), None, (index >= full).then_some(DAY)));
        let new = credential("new", None, adds_provisional.then_some(DAY));
        assert_eq!(
            credential_set(existing.collect()).check_capacity(&new.provenance),
            if fits { Ok(()) } else { Err(Reason::TooManyCredentials) },
            "{full} full, {provisional} provisional, {adds_provisional}"
        );
    }
}

#[test]
fn a_credential_can_be_removed_only_if_a_usable_one_is_sure_to_remain() {
    let last = Err(Reason::from(ErrorCode::LastCredential));
    let confirm_first = Err(Reason::ConfirmFirst);
    // What the account has besides the password that is to go, and the server's methods.
    for (other, methods, expected) in [
        ("", "password passkey", last),
        ("passkey", "password passkey", Ok(())),
        ("passkey", "password", last),
        ("matured", "password passkey", Ok(())),
        ("provisional", "password passkey", confirm_first),
        ("from-service", "password passkey", confirm_first),
    ] {
        let mut set = all_credentials();
        set.credentials.retain(|credential| ["password", other].contains(&&*credential.id));
        let result = set.check_removable(set.get("password").unwrap(), &strings(methods));
        assert_eq!(result, expected, "{other:?} with {methods}");
    }
}
