//! `docs/security.md`, "What each event revokes".

use crosslogin_protocol::TokenHash;

use crate::{
    authority::{
        Access, AccessKind, Cause, ClientGrant, Principal, Revocation, RevocationStatus,
        SessionEnding, SessionRecord,
        fixtures::{DAY, all_credentials, at, cross_device, same_device},
    },
    error::Reason,
};

/// Returns whether `cause` ends `access`, when a session or else the operator brings it about.
fn ends(cause: Cause<'_>, by: Option<&SessionRecord>, access: &Access<'_>) -> bool {
    let credentials = all_credentials();
    let by = match by {
        Some(session) => Principal::of(session, &credentials),
        None => Principal::privileged(&credentials),
    };
    Revocation { cause, by }.ends(access)
}

/// Returns access whose credential, app, session and browser are all called `source`.
fn access_from(kind: AccessKind, source: &str) -> Access<'_> {
    let hash = Some(TokenHash::of(source));
    let access = Access::new(kind, at(0));
    Access { credential: Some(source), app: hash, from_session: hash, browser: hash, ..access }
}

fn grant_of(session: &SessionRecord, collect_by: Option<i64>) -> ClientGrant {
    let grant = ClientGrant::new("id".into(), "wiki-id", session, at(0), at(0));
    ClientGrant { collect_by: collect_by.map(at), ..grant }
}

#[test]
fn each_event_revokes_what_the_manual_says() {
    // The manual's "logins in progress" are the second and third of these.
    let columns = [
        AccessKind::Session,
        AccessKind::Login,
        AccessKind::AuthorizationCode,
        AccessKind::Grant,
        AccessKind::Link,
        AccessKind::EmailVerification,
        AccessKind::App,
        AccessKind::RememberedBrowser,
        AccessKind::EnrolmentWindow,
        AccessKind::Authentication,
        AccessKind::LastingGrant,
        AccessKind::Confirmation,
    ];
    assert!(AccessKind::ALL.iter().all(|kind| columns.contains(kind)));
    let credentials = all_credentials();
    let password = [credentials.get("password").unwrap()];
    let own = TokenHash::of("password");
    let logout = Cause::Session(own, SessionEnding::Logout);
    let account_page = Cause::Session(own, SessionEnding::AccountPage);
    let remote_logout = Cause::Session(own, SessionEnding::Remote);
    #[rustfmt::skip]
    let table = [
        //                              Session Login Code Grant Link Email App Browser Offer Check Lasting Confirmation
        (logout,                        "its    its   its  its   -    -     -   -       -     -     -       its"),
        (account_page,                  "its    its   its  its   -    -     -   -       -     -     its     its"),
        (remote_logout,                 "its    its   its  its   -    -     -   -       -     -     its     its"),
        (Cause::Credentials(&password), "its    all   all  its   all  all   its its     -     its   its     all"),
        (Cause::Credentials(&[]),       "-      all   all  -     all  all   -   -       -     -     -       all"),
        (Cause::App(own),               "its    all   all  its   -    -     its its     -     -     its     all"),
        (Cause::Browser(own),           "-      its   -    -     -    -     -   its     -     -     -       -"),
        (Cause::OtherSessions,          "all    all   all  all   all  all   -   all     -     -     all     all"),
        (Cause::Recovery,               "-      all   all  -     all  all   -   all     all   -     -       all"),
        (Cause::LoginPolicy,            "-      all   all  -     -    -     -   -       -     -     -       all"),
        (Cause::Email,                  "-      all   all  -     its  all   -   -       -     all   -       -"),
        (Cause::Upstream,               "all    all   all  all   -    -     -   -       -     all   all     all"),
        (Cause::Account,                "all    all   all  all   all  all   all all     all   all   all     all"),
        (Cause::Service,                "all    all   all  all   all  all   all all     all   all   all     all"),
    ];
    for (cause, expected) in table {
        let row = columns.map(|kind| {
            let related = Access { by_email: true, ..access_from(kind, "password") };
            let unrelated = access_from(kind, "passkey");
            match (ends(cause, None, &related), ends(cause, None, &unrelated)) {
                (true, true) => "all",
                (true, false) => "its",
                (false, false) => "-",
                (false, true) => "only others",
            }
        });
        assert_eq!(Vec::from_iter(expected.split_whitespace()), row, "{:?}", cause.kind());
    }
}

#[test]
fn ending_all_other_sessions_spares_the_caller_and_higher_levels() {
    let callers =
        [cross_device("password", 0), same_device("provisional", 0), same_device("password", 0)];
    for (target, expected) in [
        (cross_device("passkey", 1), [true, true, true]),
        (same_device("child", 1), [false, true, true]),
        (same_device("passkey", 1), [false, false, true]),
    ] {
        let ended_by = |access: Access<'_>| {
            callers.each_ref().map(|caller| ends(Cause::OtherSessions, Some(caller), &access))
        };
        assert_eq!(ended_by(Access::of_session(&target)), expected);
        // A grant goes with its session, but an authorization code is only a login in progress.
        assert_eq!(ended_by(Access::of_grant(&grant_of(&target, None), Some(&target))), expected);
        let code = grant_of(&target, Some(60));
        assert_eq!(ended_by(Access::of_grant(&code, Some(&target))), [true; 3]);
    }
    for caller in &callers {
        let is_ended = |access: Access<'_>| ends(Cause::OtherSessions, Some(caller), &access);
        let browser = || Access::new(AccessKind::RememberedBrowser, at(0));
        assert!(!is_ended(Access::of_session(caller)));
        assert!(!is_ended(Access { from_session: Some(caller.token_hash), ..browser() }));
        assert!(is_ended(browser()));
        assert!(is_ended(Access::of_grant(&grant_of(caller, None), Some(caller))));
    }
}

#[test]
fn a_weaker_session_cannot_revoke_the_link_that_recovery_needs() {
    // Whether the caller ends a link that is older than its session, as old, and newer.
    for (case, caller, expected) in [
        ("recently authenticated", same_device("password", 60), [true, true, true]),
        ("standard", cross_device("password", 60), [true, false, false]),
        ("provisional", same_device("provisional", 60), [false, false, false]),
        ("standard, provisional passkey", cross_device("provisional", 60), [false, false, false]),
    ] {
        for kind in [AccessKind::Link, AccessKind::EmailVerification] {
            let ended = [-61, -60, -59].map(|made| {
                ends(Cause::OtherSessions, Some(&caller), &Access::new(kind, at(made)))
            });
            assert_eq!(ended, expected, "{case}, {kind:?}");
        }
    }
}

#[test]
fn access_with_no_recorded_source_ends_with_whatever_could_be_its_source() {
    let credentials = all_credentials();
    for (removed, kind, made, expected) in [
        ("password", AccessKind::App, 0, true),
        ("password", AccessKind::App, -DAY - 1, false),
        ("provisional", AccessKind::App, 0, false),
        ("password", AccessKind::Session, 0, false),
    ] {
        let cause = Cause::Credentials(&[credentials.get(removed).unwrap()]);
        let access = Access::new(kind, at(made));
        assert_eq!(ends(cause, None, &access), expected, "{removed}, {kind:?}, {made}");
    }
    let any = TokenHash::of("any app or browser");
    // Release 0.1.0 recorded neither a session's app nor a revocation number.
    for (mut session, as_of, expected) in [
        (cross_device("password", 0), None, true),
        (cross_device("password", 0), Some(1), false),
        (same_device("password", 0), None, false),
    ] {
        session.grant.identity.as_of = as_of;
        assert_eq!(ends(Cause::App(any), None, &Access::of_session(&session)), expected);
    }
    let login = Access { by_remembered_browser: true, ..Access::new(AccessKind::Login, at(0)) };
    assert!(ends(Cause::Browser(any), None, &login));
}

#[test]
fn a_credential_check_that_began_before_a_revocation_is_refused() {
    let valid = || RevocationStatus {
        disabled: false,
        deleted: false,
        credential_exists: true,
        last_revocation: 5,
    };
    let no_credential = || RevocationStatus { credential_exists: false, ..valid() };
    let disabled = || RevocationStatus { disabled: true, ..valid() };
    let deleted = RevocationStatus { deleted: true, ..disabled() };
    let password = Some("password");
    // The latest revocation when the check began, and the credential that was checked.
    for (status, as_of, credential, expected) in [
        (valid(), Some(5), password, Ok(())),
        (valid(), Some(4), password, Err(Reason::AccountChanged)),
        (valid(), None, password, Ok(())),
        (no_credential(), Some(5), password, Err(Reason::AccountChanged)),
        (no_credential(), Some(5), None, Ok(())),
        (disabled(), Some(4), password, Err(Reason::AccountDisabled)),
        (deleted, Some(4), password, Err(Reason::AccountDeleted)),
    ] {
        let mut identity = same_device("password", 0).grant.identity;
        identity.as_of = as_of;
        identity.credential = credential.map(String::from);
        assert_eq!(status.check(&identity), expected, "{as_of:?}, {credential:?}");
    }
}
