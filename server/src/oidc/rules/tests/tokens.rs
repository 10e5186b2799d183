//! Authorization codes, refresh token rotation, and token revocation.

use crosslogin_protocol::TokenHash;

use super::{CHALLENGE, REDIRECT_URI, TestGrant, VERIFIER, WITHOUT_PKCE, token};
use crate::{
    authority::fixtures::{at, same_device},
    oidc::rules::Exchange,
};

fn grant(query: &str) -> TestGrant {
    TestGrant::new(query, &same_device("password", 0))
}

#[test]
fn the_code_verifier_must_match_the_challenge() {
    let [short, longest, too_long] = [42, 128, 129].map(|length| "v".repeat(length));
    let s256 = |verifier: &str| TokenHash::of(verifier).to_string();
    for (challenge, verifier, error) in [
        (Some(CHALLENGE), Some(VERIFIER), None),
        (None, None, None),
        (Some(CHALLENGE), None, Some("invalid_grant")),
        (Some(CHALLENGE), Some(CHALLENGE), Some("invalid_grant")),
        // A PKCE downgrade: the challenge was stripped from the request.
        (None, Some(VERIFIER), Some("invalid_grant")),
        (Some(&*s256(&short)), Some(&*short), Some("invalid_grant")),
        (Some(&*s256(&longest)), Some(&*longest), None),
        (Some(&*s256(&too_long)), Some(&*too_long), Some("invalid_grant")),
    ] {
        let query =
            challenge.map(|text| format!("code_challenge={text}&code_challenge_method=S256"));
        let how = Exchange::Code { redirect_uri: REDIRECT_URI, verifier };
        let result = grant(&query.unwrap_or_default()).exchange(&token("code"), how, 0);
        assert_eq!(result.err(), error, "{challenge:?}, {verifier:?}");
    }
}

#[test]
fn an_authorization_code_works_once_and_a_wrong_request_does_not_use_it_up() {
    let elsewhere = Exchange::Code { redirect_uri: "https://wiki.example/other", verifier: None };
    let mut grant = grant("");
    for (step, secret, how, error) in [
        ("another code", "guess", WITHOUT_PKCE, Some("invalid_grant")),
        ("another redirect URI", "code", elsewhere, Some("invalid_grant")),
        ("as a device code", "code", Exchange::Device, Some("invalid_grant")),
        ("as a refresh token", "code", Exchange::Refresh { scope: None }, Some("invalid_grant")),
        ("the first use", "code", WITHOUT_PKCE, None),
        ("a wrong request afterwards", "code", elsewhere, Some("invalid_grant")),
        ("the second use", "code", WITHOUT_PKCE, Some("reused")),
    ] {
        assert_eq!(grant.exchange(&token(secret), how, 0).err(), error, "{step}");
    }
}

#[test]
fn a_used_refresh_token_gives_the_newest_for_30_seconds_and_is_then_reuse() {
    // Token 0 is used at 0 seconds and token 1 at 10 seconds, so token 2 is the newest.
    for (presented, now, expected) in [
        (0, 29, "the newest"),
        (0, 30, "reused"),
        (1, 39, "the newest"),
        (1, 40, "reused"),
        (2, 11, "a new token"),
        (2, 9999, "a new token"),
    ] {
        let mut grant = grant("");
        let first = grant.redeem().refresh;
        let second = grant.refresh(&first, 0).unwrap().refresh;
        let third = grant.refresh(&second, 10).unwrap().refresh;
        let tokens = [first, second, third];
        let result = grant.refresh(&tokens[presented], now).map(|issued| {
            match tokens.iter().position(|token| token.secret == issued.refresh.secret) {
                None => "a new token",
                Some(2) => "the newest",
                Some(_) => "a used token",
            }
        });
        assert_eq!(result.unwrap_or_else(|error| error), expected, "token {presented} at {now}");
    }
}

#[test]
fn a_refresh_may_narrow_the_access_tokens_scope_but_not_widen_it() {
    for (scope, expected) in [
        (None, Ok("openid email")),
        (Some("email"), Ok("email")),
        (Some("offline_access"), Ok("openid email")),
        (Some("email profile"), Err("invalid_scope")),
    ] {
        let mut grant = grant("scope=openid+email");
        let refresh = grant.redeem().refresh;
        let issued = grant.exchange(&refresh, Exchange::Refresh { scope }, 0);
        let granted = issued.map(|issued| grant.family.scope_of(&issued.access, at(0)).unwrap());
        assert_eq!(granted.map(ToString::to_string), expected.map(String::from), "{scope:?}");
    }
}

#[test]
fn only_an_unexpired_access_token_gives_access() {
    let mut grant = grant("");
    let issued = grant.redeem();
    for (case, token, now, expected) in [
        ("access token", &issued.access, 899, true),
        ("expired access token", &issued.access, 900, false),
        ("refresh token", &issued.refresh, 0, false),
        ("authorization code", &token("code"), 0, false),
    ] {
        assert_eq!(grant.family.scope_of(token, at(now)).is_some(), expected, "{case}");
    }
    assert_eq!(grant.refresh(&issued.access, 0).err(), Some("invalid_grant"));
}

#[test]
fn revoking_a_refresh_token_ends_the_grant_but_an_access_token_goes_alone() {
    // Whether the first and the second access token still work, if the grant remains.
    for (revoked, expected) in [
        ("first access token", Some([false, true])),
        ("used refresh token", None),
        ("newest refresh token", None),
        ("unknown token", Some([true, true])),
    ] {
        let mut grant = grant("");
        let first = grant.redeem();
        let second = grant.refresh(&first.refresh, 0).unwrap();
        let unknown = token("unknown");
        let rest = grant.family.without(match revoked {
            "first access token" => &first.access,
            "used refresh token" => &first.refresh,
            "newest refresh token" => &second.refresh,
            _ => &unknown,
        });
        let working = rest.map(|family| {
            [&first, &second].map(|issued| family.scope_of(&issued.access, at(0)).is_some())
        });
        assert_eq!(working, expected, "{revoked}");
    }
}
