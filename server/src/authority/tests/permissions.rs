//! `docs/security.md`, "What a session may do".

use crosslogin_protocol::ErrorCode;

use crate::{
    authority::{
        Action, Principal,
        fixtures::{all_credentials, at, cross_device, same_device},
    },
    error::Reason,
};

const YES: Result<(), Reason> = Ok(());
const LOG_IN: Result<(), Reason> = Err(Reason::Standard(ErrorCode::LoginRequired));
const PROVISIONAL: Result<(), Reason> = Err(Reason::ProvisionalCredential);

#[test]
fn each_level_of_session_may_do_what_the_manual_says() {
    let credentials = all_credentials();
    let sessions =
        [cross_device("password", 0), same_device("provisional", 0), same_device("password", 0)];
    let [standard, provisional, recent] = &sessions;
    let change = |id| Action::Change(credentials.get(id).unwrap());
    for (level, session) in sessions.iter().enumerate() {
        #[rustfmt::skip]
        let table = [
            //                                                    Standard  Provisional  Recent
            ("end a standard session",    Action::End(standard),      [YES,    YES,         YES]),
            ("end a provisional session", Action::End(provisional),   [LOG_IN, YES,         YES]),
            ("end a recent session",      Action::End(recent),        [LOG_IN, PROVISIONAL, YES]),
            ("add a credential",          Action::AddCredential,      [LOG_IN, YES,         YES]),
            ("log in another device",     Action::LogInAnotherDevice, [LOG_IN, YES,         YES]),
            ("change the provisional",    change("provisional"),      [LOG_IN, YES,         YES]),
            ("change its child",          change("child"),            [LOG_IN, YES,         YES]),
            ("change its parent",         change("password"),         [LOG_IN, PROVISIONAL, YES]),
            ("change an unrelated one",   change("from-service"),     [LOG_IN, PROVISIONAL, YES]),
            ("confirm a credential",      Action::ConfirmCredential,  [LOG_IN, PROVISIONAL, YES]),
            ("change the login policy",   Action::ChangeLoginPolicy,  [LOG_IN, PROVISIONAL, YES]),
            ("change the email address",  Action::ChangeEmail,        [LOG_IN, PROVISIONAL, YES]),
            ("use the admin page",        Action::Administer,         [LOG_IN, PROVISIONAL, YES]),
        ];
        for (case, action, expected) in table {
            let principal = Principal::of(session, &credentials);
            assert_eq!(principal.may(action), expected[level], "{case}, column {level}");
        }
    }
}

#[test]
fn step_up_needs_a_same_device_login_of_the_last_ten_minutes_with_a_full_credential() {
    let credentials = all_credentials();
    for (case, session, expected) in [
        ("just under ten minutes old", same_device("password", 599), YES),
        ("ten minutes old", same_device("password", 600), LOG_IN),
        ("cross-device", cross_device("password", 0), LOG_IN),
        ("provisional", same_device("provisional", 599), PROVISIONAL),
        ("provisional, ten minutes old", same_device("provisional", 600), LOG_IN),
        ("provisional until this moment", same_device("matured", 0), YES),
        ("with a credential that is gone", same_device("removed", 0), LOG_IN),
    ] {
        assert_eq!(
            Principal::of(&session, &credentials).may(Action::ConfirmCredential),
            expected,
            "{case}"
        );
    }
    assert_eq!(Principal::privileged(&credentials).may(Action::ConfirmCredential), YES);
}

#[test]
fn this_is_my_computer_allows_a_passkey_only_until_the_offer_ends() {
    let credentials = all_credentials();
    for (offer_ends, expected) in [(None, false), (Some(1), true), (Some(0), false)] {
        let mut session = cross_device("password", 0);
        session.enrol_until = offer_ends.map(at);
        assert_eq!(Principal::of(&session, &credentials).may_enrol(), expected, "{offer_ends:?}");
    }
}

#[test]
fn a_borrowed_session_may_do_nothing_alone_and_no_confirmation_lets_a_further_device_in() {
    const BORROWED: Result<(), Reason> = Err(Reason::BorrowedSession);
    const NO_PASSKEY: Result<(), Reason> = Err(Reason::BorrowedCredential);
    const ON_THE_PHONE: Result<(), Reason> = Err(Reason::SameDeviceOnly);
    let credentials = all_credentials();
    let standard = cross_device("password", 0);
    let recent = same_device("passkey", 0);
    let mut borrowed = cross_device("password", 0);
    borrowed.grant.borrowing = Some(Default::default());
    let of = |session| Principal::of(session, &credentials);
    let principals = [of(&borrowed), of(&borrowed).if_confirmed(), of(&standard).if_confirmed()];
    let password = credentials.get("password").unwrap();
    #[rustfmt::skip]
    let table = [
        //                                                      Borrowed    Borrowed, confirmed  Standard, confirmed
        ("use the account page",     Action::UseAccountPage,     [BORROWED,   YES,          YES]),
        ("end a standard session",   Action::End(&standard),     [BORROWED,   YES,          YES]),
        ("end a recent session",     Action::End(&recent),       [BORROWED,   YES,          YES]),
        ("add a credential",         Action::AddCredential,      [NO_PASSKEY, NO_PASSKEY,   YES]),
        ("change a credential",      Action::Change(password),   [BORROWED,   YES,          YES]),
        ("confirm a credential",     Action::ConfirmCredential,  [BORROWED,   YES,          YES]),
        ("change the email address", Action::ChangeEmail,        [BORROWED,   YES,          YES]),
        ("use the admin page",       Action::Administer,         [BORROWED,   YES,          YES]),
        ("tighten the login policy", Action::TightenLoginPolicy, [BORROWED,   YES,          YES]),
        ("loosen the login policy",  Action::ChangeLoginPolicy,  [BORROWED,   ON_THE_PHONE, ON_THE_PHONE]),
        ("enrol a browser",          Action::EnrolBrowser,       [BORROWED,   ON_THE_PHONE, ON_THE_PHONE]),
        ("log in another device",    Action::LogInAnotherDevice, [BORROWED,   ON_THE_PHONE, ON_THE_PHONE]),
    ];
    for (case, action, expected) in table {
        assert_eq!(principals.map(|principal| principal.may(action)), expected, "{case}");
    }
}
