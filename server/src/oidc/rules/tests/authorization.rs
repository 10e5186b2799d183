//! The authorization request (OpenID Connect Core, sections 3.1.2.1 and 3.1.2.6).

use super::{CHALLENGE, outcome, request};
use crate::{
    authority::{
        SessionRecord,
        fixtures::{at, client, cross_device, same_device, strings},
    },
    oidc::rules::{Authorization, Next, OAuthError, Parameters, Prompted, Requester, Scope},
};

fn step(next: Result<Next<'_>, OAuthError>) -> &'static str {
    match next {
        Ok(Next::LogIn) => "log in",
        Ok(Next::LogInAnotherWay) => "log in another way",
        Ok(Next::Forbid(_)) => "error page",
        Ok(Next::Grant(_)) => "code",
        Err(error) => error.code,
    }
}

#[test]
fn a_parameter_may_occur_once_and_counts_as_absent_if_empty() {
    let longest = "s".repeat(4096);
    for (query, expected) in [
        ("state=a+b%26", Ok(Some("a b&"))),
        ("state=", Ok(None)),
        ("state=&state=a", Ok(Some("a"))),
        ("unknown=1&unknown=2", Ok(None)),
        ("state=a&state=a", Err("invalid_request")),
        ("state=%FF", Err("invalid_request")),
        ("state=a%0Ab", Err("invalid_request")),
        (&format!("state={longest}"), Ok(Some(&*longest))),
        (&format!("state={longest}s"), Err("invalid_request")),
    ] {
        let state = Requester::state(&Parameters::parse(query.as_bytes()));
        let state = state.as_ref().map(Option::as_deref).map_err(|error| error.code);
        assert_eq!(state, expected, "{query}");
    }
}

#[test]
fn an_unsupported_or_malformed_request_gets_the_specified_error() {
    for (query, expected) in [
        ("response_type=code", "ok"),
        ("", "invalid_request"),
        ("response_type=token", "unsupported_response_type"),
        ("response_type=code+id_token", "unsupported_response_type"),
        ("response_type=code&request=a", "request_not_supported"),
        ("response_type=code&request_uri=a", "request_uri_not_supported"),
        ("response_type=code&registration=a", "registration_not_supported"),
        ("response_type=code&prompt=none+login", "invalid_request"),
        ("response_type=code&max_age=-1", "invalid_request"),
        ("response_type=code&max_age=1.5", "invalid_request"),
        ("response_type=code&display=a&login_hint=a&ui_locales=a&acr_values=a&claims=a", "ok"),
        (&format!("response_type=code&nonce={}", "n".repeat(513)), "invalid_request"),
    ] {
        let request = Authorization::read(&Parameters::parse(query.as_bytes()), &client());
        assert_eq!(outcome(request), expected, "{query}");
    }
}

#[test]
fn pkce_is_s256_only_and_a_public_client_must_use_it() {
    // The outcome for a confidential client, and for a public client.
    for (challenge, method, expected) in [
        (CHALLENGE, "S256", ["ok", "ok"]),
        ("", "", ["ok", "invalid_request"]),
        ("", "S256", ["invalid_request"; 2]),
        (CHALLENGE, "plain", ["invalid_request"; 2]),
        // An absent method means `plain`.
        (CHALLENGE, "", ["invalid_request"; 2]),
        (&CHALLENGE[1..], "S256", ["invalid_request"; 2]),
    ] {
        let query =
            format!("response_type=code&code_challenge={challenge}&code_challenge_method={method}");
        let outcomes = [false, true].map(|public| {
            let mut client = client();
            client.settings.public = public;
            outcome(Authorization::read(&Parameters::parse(query.as_bytes()), &client))
        });
        assert_eq!(outcomes, expected, "{query}");
    }
}

#[test]
fn prompt_and_max_age_decide_whether_a_session_will_do() {
    // The session's age in seconds, if there is a session.
    for (query, age, expected) in [
        ("", None, "log in"),
        ("", Some(9999), "code"),
        ("prompt=consent", Some(9999), "code"),
        ("prompt=none", Some(9999), "code"),
        ("prompt=none", None, "login_required"),
        ("prompt=login", Some(0), "log in"),
        ("prompt=select_account", Some(0), "log in"),
        ("prompt=login&max_age=60", Some(0), "log in"),
        ("max_age=0", Some(0), "log in"),
        ("max_age=60", Some(59), "code"),
        ("max_age=60", Some(61), "log in"),
        ("max_age=60&prompt=none", Some(61), "login_required"),
        ("max_age=18446744073709551615", Some(9999), "code"),
    ] {
        let session = age.map(|age| same_device("password", age));
        let next = request(query).next(&client(), session.as_ref(), None, at(0));
        assert_eq!(step(next), expected, "{query}, {age:?}");
    }
}

#[test]
fn only_a_new_and_recent_login_answers_prompt_login() {
    let former = same_device("password", 10);
    let mut approved_earlier = cross_device("passkey", 0);
    approved_earlier.grant.identity.authenticated_at = Some(at(-11));
    let table: [(&str, &SessionRecord, i64, &str); 5] = [
        ("a new login", &same_device("passkey", 0), 599, "code"),
        ("a new login, ten minutes on", &same_device("passkey", 0), 600, "log in"),
        ("the session that was refused", &former, 0, "log in"),
        ("another session from before", &same_device("passkey", 11), 0, "log in"),
        ("a phone that authenticated before", &approved_earlier, 0, "log in"),
    ];
    for (case, session, now, expected) in table {
        let prompted = Prompted { at: at(-10), former: Some(former.token_hash) };
        let next = request("prompt=login").next(&client(), Some(session), Some(prompted), at(now));
        assert_eq!(step(next), expected, "{case}");
    }
}

#[test]
fn the_account_must_match_the_hint_and_be_in_one_of_the_clients_groups() {
    let session = same_device("password", 0);
    let after_login = Some(Prompted { at: at(-1), former: None });
    for (query, hint, groups, prompted, expected) in [
        ("", Some("ann-id"), "", None, "code"),
        ("", Some("bob-id"), "", None, "log in"),
        ("", Some("bob-id"), "", after_login, "login_required"),
        ("prompt=none", Some("bob-id"), "", None, "login_required"),
        ("", None, "staff", None, "error page"),
        ("prompt=none", None, "staff", None, "access_denied"),
    ] {
        let mut request = request(query);
        request.expected = hint.map(String::from);
        let mut client = client();
        client.settings.groups = strings(groups);
        let next = request.next(&client, Some(&session), prompted, at(0));
        assert_eq!(step(next), expected, "{query}, {hint:?}, {groups}");
    }
}

#[test]
fn unknown_scopes_are_ignored_and_no_known_scope_means_all() {
    for (requested, expected) in [
        (None, "openid profile email groups"),
        (Some("offline_access OPENID"), "openid profile email groups"),
        (Some("openid offline_access"), "openid"),
        (Some("email profile email"), "profile email"),
    ] {
        assert_eq!(Scope::asked(requested).to_string(), expected, "{requested:?}");
    }
}
